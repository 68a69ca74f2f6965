import time

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.evaluation.listening.made import make
from tests.evaluation.listening.running.test_answers import choices_by_name, sent_by
from tests.gui.gestures import wait_until
from workbench.evaluation.listening.running.answers import collect_answers
from workbench.evaluation.listening.running.session import ListenerSession
from workbench.gui.listen.running.standalone import ask_in_window
from workbench.gui.widgets.notices import Topic


def test_a_ranking_needs_sound_and_a_rank_for_each_version(researcher, tmp_path, device):
    test = make(tmp_path, "ranking", "s", "xyz")
    researcher.choose("Ctrl+Shift+T", test.folder)
    device.has_card = False
    listener = researcher.start_listener("P1")
    wait_until(lambda: "no sound card" in listener.notice(Topic.SOUND))
    device.has_card = True
    listener.press("Space")
    listener.hear_to_the_end()
    listener.hold_key("1")
    assert set(listener.choices) == {None}  # a key that is held answers nothing
    listener.press(*"111234", "Return")
    assert listener.hint == "Choose in every row."
    listener.press(*["Up"] * 5, "Right")
    listener.click_option(1, 2)
    listener.click_button("Next")
    assert collect_answers(test).by_listener["P1"].answers[0].choices == (1, 2, 0, 1, 2, 3)
    listener.leave()


def test_a_missing_stimulus_is_reported_before_a_listener_sits_down(researcher, tmp_path):
    test = make(tmp_path, "cmos")
    researcher.choose("Ctrl+Shift+T", test.folder)
    (gone := test.path_of(min(test.stimuli))).unlink()
    researcher.keys("P1")
    researcher.press("Return")
    assert not researcher.has_listener
    assert gone.name in researcher.notice()


def test_a_listener_begins_afresh_beside_an_imported_namesake(researcher, tmp_path):
    test = make(tmp_path, "preference")
    researcher.choose("Ctrl+Shift+T", test.folder)
    researcher.choose("Ctrl+Shift+M", sent_by("Kim", test, tmp_path / "remote"))
    listener = researcher.start_listener("Kim")
    assert listener.position == "1 of 2"
    listener.leave()
    assert choices_by_name(test) == {"Kim": [], "Kim (2)": [1]}
    assert "counted apart" in researcher.notice()


def test_the_command_line_has_the_listeners_window_by_itself(qtbot, device, tmp_path):
    test = make(tmp_path, "identification", "s", labels=("fall", "rise"))
    session, deadline = ListenerSession(test, "P1"), time.monotonic() + 60

    def act():
        if view := QApplication.activeModalWidget():
            for key in (Qt.Key.Key_2, Qt.Key.Key_Return):
                QTest.keyClick(view.focusWidget() or view, key)
            if session.current is None or time.monotonic() > deadline:
                view.close()

    timer = QTimer(interval=10, timeout=act)
    timer.start()
    ask_in_window(session)
    timer.stop()
    assert [given.choices for given in collect_answers(test).by_listener["P1"].answers] == [
        (1,),
        (1,),
    ]
