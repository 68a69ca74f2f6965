import gc
import threading

from workbench.gui.qt.garbage_collection import collecting_on_this_thread


def test_a_busy_worker_destroys_nothing_of_the_windows(qtbot):
    destroyed_on = []

    class Cycle:
        def __del__(self):
            destroyed_on.append(threading.current_thread())

    with collecting_on_this_thread():
        dropped, kept = Cycle(), []
        dropped.itself = dropped
        del dropped
        worker = threading.Thread(target=lambda: kept.extend([] for _ in range(20_000)))
        worker.start()
        worker.join()
        qtbot.waitUntil(lambda: bool(destroyed_on))
    assert destroyed_on == [threading.main_thread()]
    assert gc.isenabled()
