"""The listener's window: instructions, practice, trials and thanks. It names no condition."""

import time

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QProgressBar, QScrollArea, QWidget

from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.running.frozen_test import counted
from workbench.evaluation.listening.running.response_form import response_form
from workbench.evaluation.listening.running.session import ListenerSession
from workbench.gui.audio.player import Player
from workbench.gui.listen.running.trial_view import TrialView
from workbench.gui.widgets.controls import button, plain_label, side_by_side
from workbench.gui.widgets.layouts import above_middle, vbox
from workbench.gui.widgets.notices import Notices, Topic
from workbench.gui.widgets.theme import APPEARANCE, Theme

_TEXT_PX = 640


class ListenerWindow(QDialog):
    """This window may be closed at any time, since every answer is already on the disk."""

    def __init__(
        self, session: ListenerSession, player: Player, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.session, self._player = session, player
        self.trial: TrialView | None = None
        self.position = plain_label(style="hint", wraps=False)
        self.progress = QProgressBar(textVisible=False)
        self.notices, self._page = Notices(), QScrollArea(widgetResizable=True)
        self._page.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._leave = button("Stop for Now", self.reject, "leave")
        QShortcut(QKeySequence("Ctrl+W"), self, self.reject)
        self._leave.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        design = session.test.design
        heading = side_by_side(plain_label(design.title, "question"), self.position, self._leave)
        parts = heading, self.progress, self.notices, self._page
        self.setLayout(vbox(*parts, margins=(28, 18, 28, 14)))
        self.setWindowTitle(design.title)
        self.setStyleSheet(APPEARANCE.theme.style_sheet + _style(APPEARANCE.theme))
        player.failed.connect(self._show_sound_fault)
        player.succeeded.connect(self._clear_sound_fault)
        done = len(session.answer_file.answers)
        count = len(session.presentations) - session.practice
        length = f"There are {counted(count, 'trial')}"
        length += f", after {session.practice} for practice." if session.practice else "."
        if done:
            length = "Welcome back. You will go on from where you stopped."
        self._show_message(f"{design.instructions}\n\n{length}", "Go On" if done else "Begin")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Take only Enter, since Esc, which stops a sound, must not also close the dialog."""
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if is_enter and not event.isAutoRepeat() and self.trial is None and self.session.current:
            self._show_trial()

    def done(self, result: int) -> None:
        if self.trial:
            self.trial.stop()
        super().done(result)

    def _show_message(self, text: str, button_text: str = "") -> None:
        page, words = QWidget(), plain_label(text, centred=len(text) < 90)
        words.setFixedWidth(_TEXT_PX)
        rows = [words, button(button_text, self._show_trial, "main")] if button_text else [words]
        page.setLayout(above_middle(*(side_by_side(None, row, None) for row in rows), spacing=24))
        self._show(page, "")

    def _show(self, page: QWidget, position: str) -> None:
        if earlier := self._page.takeWidget():  # one of its own signals may have brought us here
            earlier.setParent(self)
            earlier.deleteLater()
        self.trial = page if isinstance(page, TrialView) else None
        page.setObjectName("page")
        self._page.setWidget(page)
        page.setFocus()
        self.position.setText(position)
        self.progress.setMaximum(len(self.session.presentations))
        self.progress.setValue(len(self.session.answer_file.answers))

    def _show_trial(self) -> None:
        test, turn = self.session.test, self.session.current
        if turn is None:
            self._leave.setText("Close")
            self._show_message("That was the last one, and your answers are saved. Thank you.")
            return
        try:
            sounds = [test.sound_of(stimulus_id) for stimulus_id in turn.stimuli]
        except WorkbenchError as error:
            apology = "A sound could not be read. Your answers so far are saved."
            self._show_message(apology, "Try Again")
            self.notices.error(Topic.FILE, str(error))
            return
        self.notices.clear(Topic.FILE)
        trial = TrialView(response_form(test, turn.trial), sounds, self._player)
        trial.answered.connect(self._save_answer)
        self._show(trial, self.session.position_text)
        trial.play_all()

    def _save_answer(self) -> None:
        session, trial = self.session, self.trial
        assert trial is not None
        choices = [choice for choice in trial.choices if choice is not None]
        try:
            session.answer(choices, trial.plays, time.monotonic() - trial.began)
        except WorkbenchError as error:
            self.notices.error(Topic.FILE, f"This answer is not saved yet. {error}")
            return
        self.notices.clear(Topic.FILE)
        if len(session.answer_file.answers) == session.practice:
            self._show_message("That was the practice. From here on, your answers count.", "Go On")
        else:
            self._show_trial()

    def _show_sound_fault(self, reason: str) -> None:
        self.notices.error(Topic.SOUND, reason)

    def _clear_sound_fault(self) -> None:
        self.notices.clear(Topic.SOUND)


def _style(theme: Theme) -> str:
    return f"""
        QDialog {{ background: {theme.paper}; }}
        QLabel, QPushButton {{ font-size: 16px; }}
        QLabel#question {{ font-weight: bold; }}
        QLabel#sentence {{ font-size: 22px; }}
        QLabel#hint {{ color: {theme.muted}; font-size: 13px; }}
        QPushButton {{ border: 1px solid {theme.faint}; border-radius: 6px; padding: 7px 12px;
            background: {theme.paper}; outline: none; }}
        QPushButton:hover {{ border-color: {theme.focus}; }}
        QPushButton#rank {{ min-width: 18px; padding: 10px 12px; }}
        QPushButton#option {{ min-width: 18px; padding: 5px 12px 15px; }}
        QPushButton#option[wide="true"] {{ min-width: 84px; }}
        QPushButton#leave {{ border: none; color: {theme.muted}; font-size: 13px; }}
        QPushButton#player {{ background: {theme.panel}; font-weight: bold; min-width: 100px;
            padding: 10px 12px; }}
        QPushButton#player[active="true"] {{ background: {theme.selected};
            border-color: {theme.focus}; }}
        QPushButton:checked, QPushButton#main {{ background: {theme.focus}; color: {theme.paper};
            border-color: {theme.focus}; }}
        QPushButton#main {{ font-weight: bold; min-width: 110px; padding: 9px 12px; }}
        QPushButton#main:disabled {{ background: {theme.panel}; color: {theme.faint};
            border-color: {theme.rule}; }}
        QFrame#row {{ border: 2px solid transparent; border-radius: 9px; }}
        QFrame#row[active="true"] {{ border-color: {theme.focus}; }}
    """
