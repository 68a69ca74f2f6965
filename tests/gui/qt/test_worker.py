import threading

from PySide6.QtCore import QObject

from workbench.gui.qt.worker import Worker, finish_workers


def test_finishing_cancels_every_worker_below_an_owner_but_lets_a_writer_end(qapp):
    owner, begun, written = QObject(), threading.Event(), []
    searcher, writer = Worker(QObject(owner)), Worker(owner, must_finish=True)

    def search(progress):
        while True:
            begun.set()
            progress("Searching", 0, 1)

    def write(progress):
        while searcher.busy:
            progress("Writing", 0, 1)
        progress("Writing", 1, 1)
        written.append("file")

    searcher.submit(search, print, print)
    writer.submit(write, lambda _: None, print)
    begun.wait()
    finish_workers(owner)
    assert written == ["file"]
    searcher.submit(search, print, print)
    assert not searcher.busy
