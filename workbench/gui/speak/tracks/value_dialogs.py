"""Dialogs that take a pause, a length or an F0 as a number."""

from collections.abc import Callable

from PySide6.QtWidgets import QInputDialog, QWidget

from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.pitch_and_length_edits import Line, length_of, point_at, quoted
from workbench.synthesis.edits import F0_LIMITS_HZ, LENGTH_LIMITS_S
from workbench.text.limits import MAX_PAUSE_MS

_USUAL_PAUSE_MS = 300


def ask_for_pause(parent: QWidget, commands: EditCommands, word: int) -> None:
    if view := commands.document.editable_view:
        label = f"Pause after {quoted(view, word)}, in ms (0 for none):"
        now = commands.document.marks(word).pause_ms or _USUAL_PAUSE_MS
        limits = 0, MAX_PAUSE_MS
        _ask(parent, commands, label, now, limits, lambda ms: commands.set_pause(word, ms))


def ask_for_length(
    parent: QWidget, commands: EditCommands, word: int, syllable: int | None
) -> None:
    if view := commands.document.editable_view:
        label = f"Length of {quoted(view, word, syllable)}, in ms:"
        now = 1000 * length_of(view, commands.document.edits_in_view, word, syllable)
        limits = 1000 * LENGTH_LIMITS_S[0], 1000 * LENGTH_LIMITS_S[1]
        _ask(
            parent,
            commands,
            label,
            now,
            limits,
            lambda ms: commands.set_length(word, syllable, ms / 1e3),
        )


def ask_for_f0(
    parent: QWidget, commands: EditCommands, time_s: float, instead_of: Line = ()
) -> None:
    if (view := commands.document.editable_view) is None:
        return

    def use(f0_hz: int) -> None:
        commands.set_pitch((point_at(view, time_s, f0_hz),), instead_of, "Set")

    label = f"F0 at {time_s:.3f} s, in {quoted(view, view.syllable_at(time_s).word)}, in Hz:"
    now = instead_of[0].f0_hz if instead_of else view.f0_at(time_s)
    _ask(parent, commands, label, now, F0_LIMITS_HZ, use)


def _ask(
    parent: QWidget,
    commands: EditCommands,
    label: str,
    now: float,
    limits: tuple[float, float],
    use: Callable[[int], None],
) -> None:
    dialog, request = QInputDialog(parent), commands.document.request

    def accept(value: int) -> None:
        if commands.document.request == request:
            use(value)

    dialog.setWindowTitle(label.split()[0])
    dialog.setLabelText(label)
    dialog.setIntRange(round(limits[0]), round(limits[1]))
    dialog.setIntValue(round(now))
    dialog.intValueSelected.connect(accept)
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()
