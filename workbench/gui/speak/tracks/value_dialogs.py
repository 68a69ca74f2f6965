"""Dialogs that take a pause, a length or an F0 as a number."""

from collections.abc import Callable

from PySide6.QtWidgets import QInputDialog, QWidget

from workbench.gui.speak.commands.pitch_and_length_edits import Line, length_of, point_at, quoted
from workbench.gui.speak.model.view_state import ViewState
from workbench.synthesis.edits import F0_LIMITS_HZ, LENGTH_LIMITS_S
from workbench.text.limits import MAX_PAUSE_MS

_USUAL_PAUSE_MS = 300


def ask_for_pause(parent: QWidget, stage: ViewState, word: int) -> None:
    if scene := stage.editable:
        label = f"Pause after {quoted(scene, word)}, in ms (0 for none):"
        now = stage.document.marks(word).pause_ms or _USUAL_PAUSE_MS
        limits = 0, MAX_PAUSE_MS
        _ask(parent, stage, label, now, limits, lambda ms: stage.set_pause(word, ms))


def ask_for_length(parent: QWidget, stage: ViewState, word: int, syllable: int | None) -> None:
    if scene := stage.editable:
        label = f"Length of {quoted(scene, word, syllable)}, in ms:"
        now = 1000 * length_of(scene, stage.edits, word, syllable)
        limits = 1000 * LENGTH_LIMITS_S[0], 1000 * LENGTH_LIMITS_S[1]
        _ask(
            parent, stage, label, now, limits, lambda ms: stage.set_length(word, syllable, ms / 1e3)
        )


def ask_for_f0(parent: QWidget, stage: ViewState, time_s: float, instead_of: Line = ()) -> None:
    if (scene := stage.editable) is None:
        return

    def use(f0_hz: int) -> None:
        stage.set_pitch((point_at(scene, time_s, f0_hz),), instead_of, "Set")

    label = f"F0 at {time_s:.3f} s, in {quoted(scene, scene.syllable_at(time_s).word)}, in Hz:"
    now = instead_of[0].f0_hz if instead_of else scene.f0_at(time_s)
    _ask(parent, stage, label, now, F0_LIMITS_HZ, use)


def _ask(
    parent: QWidget,
    stage: ViewState,
    label: str,
    now: float,
    limits: tuple[float, float],
    use: Callable[[int], None],
) -> None:
    dialog, recipe = QInputDialog(parent), stage.document.recipe

    def accept(value: int) -> None:
        if stage.document.recipe == recipe:
            use(value)

    dialog.setWindowTitle(label.split()[0])
    dialog.setLabelText(label)
    dialog.setIntRange(round(limits[0]), round(limits[1]))
    dialog.setIntValue(round(now))
    dialog.intValueSelected.connect(accept)
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()
