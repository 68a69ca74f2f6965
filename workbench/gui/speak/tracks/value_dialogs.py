"""Dialogs that take a pause, a length or an F0 as a number."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QInputDialog, QWidget

from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.pitch_and_length_edits import (
    Line,
    length_of,
    point_at,
    quoted,
    time_of,
)
from workbench.shaping.edits import F0_LIMITS_HZ, LENGTH_LIMITS_S
from workbench.text.limits import MAX_PAUSE_MS

_USUAL_PAUSE_MS = 300
_LENGTH_LIMITS_MS = 1000 * LENGTH_LIMITS_S[0], 1000 * LENGTH_LIMITS_S[1]


class ValueDialogs:
    def __init__(self, parent: QWidget, commands: EditCommands) -> None:
        self._parent, self._commands, self._document = parent, commands, commands.document

    def ask_for_pause(self, word: int) -> None:
        if view := self._document.editable_view:
            label = f"Pause after {quoted(view, word)}, in ms (0 for none):"
            now_ms = self._document.marks(word).pause_ms or _USUAL_PAUSE_MS
            self._ask(label, now_ms, (0, MAX_PAUSE_MS), partial(self._commands.set_pause, word))

    def ask_for_length(self, word: int, syllable: int | None) -> None:
        if view := self._document.editable_view:
            label = f"Length of {quoted(view, word, syllable)}, in ms:"
            now_ms = 1000 * length_of(view, self._document.edits_in_view, word, syllable)
            set_length = partial(self._commands.set_length, word, syllable)
            self._ask(label, now_ms, _LENGTH_LIMITS_MS, lambda ms: set_length(ms / 1000))

    def ask_for_f0(self, time_s: float, drawn: Line) -> None:
        """Ask for the F0 of the drawn point, if `drawn` is one alone, or else of a new point."""
        if (view := self._document.editable_view) is None:
            return
        replaced = drawn if len(drawn) == 1 else ()
        time_s = time_of(view, replaced[0]) if replaced else time_s

        def use(f0_hz: int) -> None:
            self._commands.set_pitch((point_at(view, time_s, f0_hz),), replaced, "Set")

        label = f"F0 at {time_s:.3f} s, in {quoted(view, view.syllable_at(time_s).word)}, in Hz:"
        self._ask(label, replaced[0].f0_hz if replaced else view.f0_at(time_s), F0_LIMITS_HZ, use)

    def _ask(
        self, label: str, now: float, limits: tuple[float, float], use: Callable[[int], None]
    ) -> None:
        dialog, request = QInputDialog(self._parent), self._document.request

        def accept(value: int) -> None:
            if self._document.request == request:
                use(value)

        dialog.setWindowTitle(label.split()[0])
        dialog.setLabelText(label)
        dialog.setIntRange(round(limits[0]), round(limits[1]))
        dialog.setIntValue(round(now))
        dialog.intValueSelected.connect(accept)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()
