"""The Listen workspace, by clicks and keys. The answers are a script's, and no listener's."""

import shutil
import time
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QImage, QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel

from tests.evaluation.listening.made import answer, make, tone
from tests.evaluation.listening.test_answers import choices_by_name, sent_by
from tests.gui.user import LEFT, wait_until
from workbench.audio.sound import to_pcm
from workbench.evaluation.listening.design.design import (
    Condition,
    Design,
    Kind,
    load_design,
    save_design,
)
from workbench.evaluation.listening.running.answers import collect
from workbench.evaluation.listening.running.screens import worded
from workbench.evaluation.listening.running.session import ListenerSession
from workbench.gui.listen import results_page
from workbench.gui.listen.running import trial_view
from workbench.gui.listen.running.standalone import ask_in_window
from workbench.gui.shell.tabs import WORKSPACE_TABS
from workbench.gui.widgets.notices import Topic

LISTEN = next(own for own in WORKSPACE_TABS if own.name == "Listen")
ONE, NO_KEYS = Qt.Key.Key_1, Qt.KeyboardModifier.NoModifier


class Researcher:
    def __init__(self, user):
        self.user, self.press, self.keys = user, user.press, user.keys
        self.listen = user.window.workspaces["Listen"]
        self.draft, self.results = self.listen.design.draft, self.listen.results

    @property
    def notice(self):
        return self.listen.notices.text(Topic.FILE)

    def settle(self):
        pages = self.listen.design, self.listen.run, self.results
        wait_until(lambda: not any(own.worker.busy for own in pages))

    def choose(self, keys, path):
        with self.user.answering(path):
            self.press(keys)
        self.settle()

    def write(self, box, text):
        QTest.mouseClick(box.viewport(), LEFT)
        for line in text.split("\n"):
            self.keys(line)
            self.press("Return")

    def edit(self, table, row, column, text):
        place = table.visualRect(table.model().index(row, column)).center()
        QTest.mouseClick(table.viewport(), LEFT, pos=place)
        self.press("F2", "Ctrl+A")
        self.keys(text)
        self.press("Return")
        wait_until(table.hasFocus)

    def seat(self, name):
        QTest.mouseClick(self.listen.run.name, LEFT)
        self.keys(name)
        self.press("Return")
        view = self.user.dialog()
        self.press("Return")
        return view

    def hear(self, view):
        wait_until(lambda: not view.trial.wanted.text().startswith("Listen"))

    def leave(self):
        self.press("Ctrl+W")
        self.user.activate()


@pytest.fixture
def researcher(launch, monkeypatch):
    monkeypatch.setattr(trial_view, "GAP_MS", 1)
    user = launch(LISTEN)
    user.press("Ctrl+4")
    return Researcher(user)


def test_sound_files_go_from_a_design_through_a_listener_to_results(researcher, tmp_path, device):
    names = [f"{sentence}_{name}.wav" for sentence in ("s1", "s2") for name in ("dull", "lively")]
    paths = [tone(tmp_path / name, 200 + 90 * at) for at, name in enumerate(names)]
    researcher.choose("Ctrl+Shift+A", " ".join(f'"{own}"' for own in paths))
    researcher.write(researcher.listen.design.form.questions, "Is <b>A</b> & B?")
    researcher.choose("Ctrl+Shift+F", tmp_path / "test")
    test, view = researcher.listen.test, researcher.seat("P1")
    for number in range(1, 5):
        shown = [test.stimuli[own] for own in view.sitting.turn.stimuli]
        researcher.press(str(1 + [own.condition for own in shown].index("lively")), "Return")
        assert len(view.sitting.sheet.answers) == number - 1  # it has not been heard yet
        researcher.hear(view)
        heard, last = device.streams[-1].frames, to_pcm(test.sound_of(shown[1].id).samples)
        assert np.array_equal(heard[: len(last)].ravel(), last)
        widgets = [own for own in QApplication.allWidgets() if own.isVisible()]
        texts = [own.text() for own in widgets if isinstance(own, QLabel | QAbstractButton)]
        assert "Is <b>A</b> & B?" in texts
        assert not [own for own in texts if "lively" in own]
        assert not researcher.listen.run.stimuli.isVisible()
        researcher.press("Escape", "Return")
        assert len(collect(test).named["P1"].answers) == number
        if number == 2:
            researcher.press("Return")  # the end of the practice
        if number == 3:
            researcher.leave()
            view = researcher.seat("P1")
            assert view.place.text() == "2 of 2"
    researcher.leave()
    researcher.press("Alt+3")
    researcher.settle()
    [row] = researcher.results.table.records
    assert (row["second"], row["for_first"], row["for_second"]) == ("lively", 0, 2)
    researcher.choose("Ctrl+E", tmp_path / "plot.png")
    assert QImage(str(tmp_path / "plot.png")).width() == 1980
    researcher.choose("Ctrl+Shift+E", tmp_path / "results")
    assert "P1" in (tmp_path / "results/by_listener.csv").read_text()


def test_a_ranking_needs_sound_and_a_rank_for_each_version(researcher, tmp_path, device):
    test = make(tmp_path, "ranking", "s", "xyz")
    researcher.choose("Ctrl+Shift+T", test.folder)
    device.has_card = False
    view = researcher.seat("P1")
    wait_until(lambda: "no sound card" in view.notices.text(Topic.SOUND))
    device.has_card = True
    researcher.press("Space")
    researcher.hear(view)
    QApplication.sendEvent(view.trial, QKeyEvent(QEvent.Type.KeyPress, ONE, NO_KEYS, "1", True))
    assert set(view.trial.choices) == {None}  # a key that is held answers nothing
    researcher.press(*"111234", "Return")
    assert view.trial.wanted.text() == "Choose in every row."
    researcher.press(*["Up"] * 5, "Right")
    QTest.mouseClick(view.trial.options[1][2], LEFT)
    researcher.user.click_button("Next", view)
    assert collect(test).named["P1"].answers[0].choices == (1, 2, 0, 1, 2, 3)
    researcher.leave()


def test_a_missing_stimulus_is_reported_before_a_listener_sits_down(researcher, tmp_path):
    test = make(tmp_path, "cmos")
    researcher.choose("Ctrl+Shift+T", test.folder)
    (gone := test.path_of(min(test.stimuli))).unlink()
    researcher.keys("P1")
    researcher.press("Return")
    assert researcher.listen.participant is None
    assert gone.name in researcher.notice


def test_sent_files_are_imported_and_a_listener_can_be_left_out(researcher, tmp_path):
    test = make(tmp_path, "cmos")
    sent = [shutil.move(answer(test, own, lambda _: [0]), tmp_path / f"{own}.json") for own in "ab"]
    (tmp_path / "bad.json").write_text("{")
    researcher.choose("Ctrl+Shift+T", test.folder)
    researcher.choose("Ctrl+Shift+W", tmp_path / "page.html")
    assert test.manifest.id in (tmp_path / "page.html").read_text()
    researcher.choose("Ctrl+Shift+M", " ".join(f'"{o}"' for o in (*sent, tmp_path / "bad.json")))
    assert "bad.json is damaged" in researcher.notice
    researcher.press("Alt+3")
    researcher.settle()
    assert researcher.results.description.text() == "Simulated answers: 2 listeners, 4 trials"
    researcher.user.click_row(researcher.results.listeners, 0)
    researcher.press("Space")
    researcher.settle()
    assert researcher.results.description.text().endswith("1 listener, 2 trials, without a")
    researcher.press("Down", "Space")
    researcher.settle()
    assert researcher.results.description.text() == "Every listener is left out."


def test_a_listener_begins_afresh_beside_an_imported_namesake(researcher, tmp_path):
    test = make(tmp_path, "preference")
    researcher.choose("Ctrl+Shift+T", test.folder)
    researcher.choose("Ctrl+Shift+M", sent_by("Kim", test, tmp_path / "remote"))
    assert researcher.seat("Kim").place.text() == "1 of 2"
    researcher.leave()
    assert choices_by_name(test) == {"Kim": [], "Kim (2)": [1]}
    assert "counted apart" in researcher.notice


def test_the_hints_on_the_screen_are_those_of_the_kind(researcher):
    window, form = researcher.user.window, researcher.listen.design.form

    def on_screen():
        QTest.qWait(50)
        corner = form.mapTo(window, form.rect().topLeft())
        place = corner.x(), corner.y(), form.width(), form.height()
        return window.screen().grabWindow(window.winId(), *place).toImage()

    for _ in range(len(Kind) - 1):
        on_screen()
        researcher.press("Down")
        shown = on_screen()
        window.repaint()
        assert shown == on_screen()


def test_a_change_of_kind_drops_the_usual_wording_and_keeps_the_researchers(researcher, tmp_path):
    save_design(worded(Design(Kind.RANKING, questions=("Which?",))), tmp_path / "design.json")
    researcher.choose("Ctrl+Shift+O", tmp_path / "design.json")
    researcher.listen.design.form.kind.setFocus()
    researcher.press("Down")
    assert researcher.draft.design == Design(Kind.IDENTIFICATION, questions=("Which?",))
    researcher.press("Ctrl+Z")
    assert not researcher.draft.is_modified


def test_faults_in_answers_are_shown_while_they_last(researcher, tmp_path, monkeypatch):
    test, notices = make(tmp_path, "cmos"), researcher.listen.run.notices
    (bad := answer(test, "a", lambda _: [0]).with_name("bad.json")).write_text("{")
    researcher.choose("Ctrl+Shift+T", test.folder)
    assert "bad.json" in notices.text(Topic.FILE)
    bad.unlink()
    monkeypatch.setattr(results_page, "analyse", lambda *_: 1 / 0)
    researcher.press("Alt+3")
    researcher.settle()
    assert "ZeroDivisionError" in researcher.results.description.text()
    researcher.press("Alt+2")
    assert not notices.text(Topic.FILE)


def test_a_design_is_edited_undone_and_saved(researcher, tmp_path):
    panels, user = researcher.listen.design.synthesis, researcher.user
    researcher.write(panels.sentences, "Go *home*.\nStay.")
    assert "at least one condition" in researcher.listen.design.readiness.text()
    user.click_button("Add")
    QTest.mouseClick(
        panels.add_menu,
        LEFT,
        pos=panels.add_menu.actionGeometry(panels.add_menu.actions()[0]).center(),
    )
    user.activate()
    researcher.edit(panels.table, 0, 2, "survivers=3")
    assert '"survivers" is not one of' in researcher.notice
    researcher.edit(panels.table, 0, 2, "survivors=3")
    with user.answering("Save", tmp_path / "design.json"):
        researcher.press("Ctrl+Shift+N")
    saved = load_design(tmp_path / "design.json")
    assert saved.sentences == ("Go *home*.", "Stay.")
    assert saved.conditions == (Condition("baseline", "baseline", {"survivors": 3}),)
    researcher.choose("Ctrl+Shift+O", tmp_path / "design.json")
    researcher.write(panels.sentences, "More")
    assert user.window.isWindowModified()
    researcher.press("Ctrl+Z")
    assert panels.sentences.toPlainText() == "Go *home*.\nStay."
    assert not user.window.isWindowModified()


def test_an_unsaved_design_is_recovered_by_the_next_window(researcher, launch, tmp_path):
    researcher.write(researcher.listen.design.synthesis.sentences, "Keep me.")
    researcher.user.window.keep_work()
    assert not launch(LISTEN).window.show_workspace("Listen").is_modified  # its window still runs
    researcher.user.window.finish()
    later = launch(LISTEN).window.show_workspace("Listen")
    assert (later.design.draft.design.sentences, later.is_modified) == (("Keep me.",), True)
    later.restore_state({"test": str(make(tmp_path, "cmos").folder)})
    assert "recovered" in later.notices.text(Topic.EDIT)


def test_stars_come_from_speak_as_they_sounded_there(launch, voice_folder, tmp_path):
    user = launch(LISTEN)
    user.open_voice(voice_folder)
    starred = []
    for text in ("Can *he* pay?", "Can he *pay*."):
        user.say(text)
        user.speak.menus.star.trigger()
        starred.append(user.samples)
    user.press("Ctrl+Shift+L")
    wait_until(lambda: "Listen" in user.window.workspaces)
    researcher = Researcher(user)
    researcher.press("Down", "Down")  # the kind
    researcher.choose("Ctrl+S", tmp_path / "design.json")
    saved = load_design(tmp_path / "design.json")
    assert {Path(own.file).parent.name for own in saved.sounds} == {"design-stars"}
    researcher.choose("Ctrl+Shift+F", tmp_path / "test")
    test = researcher.listen.test
    assert test.design.kind == "prominence"
    for stimulus, samples, word in zip(test.stimuli.values(), starred, (1, 2), strict=True):
        assert (stimulus.text, stimulus.emphasised) == ("Can he pay?", (word,))
        assert np.corrcoef(test.sound_of(stimulus.id).samples, samples)[0, 1] > 0.9999


def test_the_command_line_has_the_listeners_window_by_itself(qtbot, device, tmp_path):
    test = make(tmp_path, "identification", "s", labels=("fall", "rise"))
    sitting, deadline = ListenerSession(test, "P1"), time.monotonic() + 60

    def act():
        if view := QApplication.activeModalWidget():
            for key in (Qt.Key.Key_2, Qt.Key.Key_Return):
                QTest.keyClick(view.focusWidget() or view, key)
            if sitting.turn is None or time.monotonic() > deadline:
                view.close()

    timer = QTimer(interval=10, timeout=act)
    timer.start()
    ask_in_window(sitting)
    timer.stop()
    assert [own.choices for own in collect(test).named["P1"].answers] == [(1,), (1,)]
