"""One trial, as a listener sees it."""

import time
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from workbench.audio.sound import Sound
from workbench.evaluation.listening.running.response_form import (
    GAP_MS,
    LETTERS,
    FormRow,
    ResponseForm,
    key_help,
)
from workbench.gui.audio.player import Player
from workbench.gui.widgets.controls import button, named, plain_label, side_by_side
from workbench.gui.widgets.theme import APPEARANCE, font, set_text_style

_LINE_LETTERS = 70  # of options, with their padding, before they go on in another line

Key = Qt.Key
_ARROWS = Key.Key_Up, Key.Key_Down, Key.Key_Left, Key.Key_Right
_COMMAND_KEYS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier


class TrialView(QWidget):
    """A trial can be answered once every version has been heard to its end."""

    answered = Signal()

    def __init__(self, form: ResponseForm, sounds: Sequence[Sound], player: Player) -> None:
        super().__init__()
        self._form, self._sounds, self._player = form, sounds, player
        self.choices: list[int | None] = [None] * len(form.rows)
        self.plays, self.began = 0, time.monotonic()
        self._heard: set[int] = set()
        self._playing: int | None = None
        self._queue: list[int] = []
        self._row = 0
        self._gap = QTimer(self, singleShot=True, interval=GAP_MS)
        self.play_buttons = [
            button("", partial(self.play, [at]), "player") for at in range(len(sounds))
        ]
        self.options: list[list[QPushButton]] = []
        self._frames = [self._frame(index, row) for index, row in enumerate(form.rows)]
        self.hint = plain_label(style="hint", centred=True)
        self.next = button("Next", self._answer, "main")
        self._lay_out()
        self._gap.timeout.connect(self._play_next)
        player.succeeded.connect(self._ended)
        player.failed.connect(self.stop)
        self._refresh()

    def play_all(self) -> None:
        self.play(range(len(self._sounds)))

    def play(self, versions: Sequence[int]) -> None:
        self.stop()
        self._queue = list(versions)
        self._play_next()

    def stop(self) -> None:
        self._gap.stop()
        self._player.stop()
        self._playing, self._queue = None, []
        self._refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if event.modifiers() & _COMMAND_KEYS:
            super().keyPressEvent(event)
        elif event.isAutoRepeat() and key not in _ARROWS:
            return  # a digit that is held would answer every row
        elif Key.Key_1 <= key <= Key.Key_9:
            self._choose(self._row, key - Key.Key_1)
        elif 0 <= key - Key.Key_A < len(self._sounds):
            self.play([key - Key.Key_A])
        elif key == Key.Key_Space:
            self.play_all()
        elif key == Key.Key_Escape:
            self.stop()
        elif key in (Key.Key_Up, Key.Key_Down):
            self._go_to(self._row + (1 if key == Key.Key_Down else -1))
        elif key in (Key.Key_Left, Key.Key_Right):
            self._step(1 if key == Key.Key_Right else -1)
        elif key in (Key.Key_Return, Key.Key_Enter):
            self._answer()
        else:
            super().keyPressEvent(event)

    def _frame(self, index: int, row: FormRow) -> QFrame:
        frame = named(QFrame(), row.prompt, "row")
        column = QVBoxLayout(frame)
        column.setContentsMargins(*[8 if row.version is None else 3] * 4)
        if row.version is None:
            column.addWidget(plain_label(row.prompt, "question", centred=True))
        self.options.append([])
        lines: list[list[QPushButton]] = [[]]
        for choice in range(len(row.options)):
            option = _Option(row, choice)
            option.clicked.connect(lambda _=False, choice=choice: self._choose(index, choice))
            letters = sum(len(placed.text()) + 4 for placed in (*lines[-1], option))
            if letters > _LINE_LETTERS and not row.is_scale:
                lines.append([])
            lines[-1].append(option)
            self.options[-1].append(option)
        for buttons in filter(None, lines):
            column.addWidget(side_by_side(None, *buttons, None))
        return frame

    def _lay_out(self) -> None:
        form, column = self._form, QVBoxLayout(self)
        is_grid = form.rows[0].version is not None
        column.setSpacing(4 if is_grid else 12)
        column.addStretch(1)
        for text, name in ((form.text, "sentence"), (form.heading, "question")):
            if text:
                column.addWidget(plain_label(text, name, centred=True))
                column.addSpacing(6)
        rows = list(zip(form.rows, self._frames, strict=True))
        if is_grid:
            for version, play_button in enumerate(self.play_buttons):
                beside = (frame for row, frame in rows if row.version == version)
                column.addWidget(side_by_side(None, play_button, *beside, None))
        else:
            column.addWidget(side_by_side(None, *self.play_buttons, None))
            for row, frame in rows:
                frame.setMinimumWidth(min(max(10 * len(row.prompt), 300), 760))
                column.addWidget(side_by_side(None, frame, None))
        column.addWidget(self.hint)
        column.addWidget(side_by_side(None, self.next, None))
        column.addStretch(2)
        column.addWidget(plain_label(key_help(len(self._sounds), len(rows)), "hint", centred=True))
        for child in self.findChildren(QPushButton):
            child.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def _play_next(self) -> None:
        self._playing = self._queue.pop(0)
        self.plays += 1
        self._player.play_sound(self._sounds[self._playing])
        self._refresh()

    def _ended(self) -> None:
        if self._playing is not None:
            self._heard.add(self._playing)
            self._playing = None
            if self._queue:
                self._gap.start()
            self._refresh()

    def _rows_with_rank(self, index: int, choice: int) -> list[int]:
        """Return the rows, other than row `index`, that have `choice` as their rank."""
        rows = self._form.rows
        ranked = (at for at, row in enumerate(rows) if row.is_rank and rows[index].is_rank)
        return [at for at in ranked if at != index and self.choices[at] == choice]

    def _choose(self, index: int, choice: int, *, moves_on: bool = True) -> None:
        if 0 <= choice < len(self.options[index]):
            for other in self._rows_with_rank(index, choice):
                self.choices[other] = None
            self.choices[index] = choice
            self._go_to(index + moves_on)

    def _step(self, by: int) -> None:
        """Move the row's choice sideways, skipping ranks that other versions have."""
        now = self.choices[self._row]
        choice = now + by if now is not None else 0 if by > 0 else len(self.options[self._row]) - 1
        while self._rows_with_rank(self._row, choice):
            choice += by
        self._choose(self._row, choice, moves_on=False)

    def _go_to(self, index: int) -> None:
        self._row = min(max(index, 0), len(self.choices) - 1)
        self._refresh()

    def _answer(self) -> None:
        if not self._what_is_missing():
            self.stop()
            self.answered.emit()

    def _what_is_missing(self) -> str:
        if unheard := [LETTERS[at] for at in range(len(self._sounds)) if at not in self._heard]:
            return f"Listen to {', '.join(unheard) if len(self._sounds) > 1 else 'it'} to the end."
        if None in self.choices:
            return "Choose in every row." if len(self.choices) > 1 else "Choose an answer."
        return ""

    def _refresh(self) -> None:
        for version, play_button in enumerate(self.play_buttons):
            name = f" {LETTERS[version]}" * (len(self.play_buttons) > 1)
            play_button.setText(("Playing" if version == self._playing else "Play") + name)
            _set_active(play_button, version == self._playing)
        for index, (frame, options) in enumerate(zip(self._frames, self.options, strict=True)):
            _set_active(frame, index == self._row and len(self._frames) > 1)
            for choice, option in enumerate(options):
                option.setChecked(choice == self.choices[index])
        self.hint.setText(self._what_is_missing() or " ")
        self.next.setEnabled(not self._what_is_missing())


class _Option(QPushButton):
    """An answer's button, with the digit that chooses it small along its lower edge."""

    def __init__(self, row: FormRow, choice: int) -> None:
        option = row.options[choice]
        text = "\n".join(option.rsplit(" ", 1)) if row.is_scale else option
        super().__init__(text.replace("&", "&&"))
        named(self, option, "rank" if row.is_rank else "option")
        self.setProperty("wide", row.is_scale)
        self.setSizePolicy(QSizePolicy.Policy.Minimum, QSizePolicy.Policy.Minimum)  # equally high
        self.setCheckable(True)
        self.setAutoDefault(False)
        self._key = "" if row.is_rank or choice >= 9 else str(choice + 1)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        theme = APPEARANCE.theme
        place = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom
        with QPainter(self) as painter:
            set_text_style(painter, font(10), theme.paper if self.isChecked() else theme.muted)
            painter.drawText(self.rect().adjusted(0, 0, 0, -2), place, self._key)


def _set_active(widget: QWidget, is_active: bool) -> None:
    if widget.property("active") != is_active:
        widget.setProperty("active", is_active)
        widget.style().polish(widget)
        widget.update()
