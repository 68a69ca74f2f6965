"""The commands that ask for numbers: an exact time, and the range of F0."""

from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QInputDialog,
    QSpinBox,
    QWidget,
)

from workbench.audio.pitch import PitchLimits
from workbench.gui.corpus.commands import label_commands
from workbench.gui.corpus.model.editor_state import EditorState

_FLOORS_HZ, _CEILINGS_HZ = (25, 1000), (50, 2000)  # the tracker hears nothing over 4 kHz
_PRAATS_LIMITS = PitchLimits(75, 500)


def ask_for_time(state: EditorState, parent: QWidget) -> None:
    """Ask where to move the boundary or point at the cursor; or the cursor, if there is none."""
    mark_s = state.mark_at_cursor_s
    what = "cursor" if mark_s is None else state.tiers[state.tier_index].mark_kind
    now_s, end_s = state.axis.cursor_s if mark_s is None else mark_s, state.axis.duration_s
    to_s, is_given = QInputDialog.getDouble(
        parent, "Move to a Time", f"Time of the {what} (s):", now_s, 0, end_s, 6
    )
    if is_given and mark_s is None:
        state.go_to((to_s, to_s))
    elif is_given and mark_s is not None and to_s != round(mark_s, 6):
        label_commands.move(state, mark_s, to_s)


def ask_for_pitch_range(state: EditorState, parent: QWidget) -> None:
    dialog, floor, ceiling = QDialog(parent), QSpinBox(), QSpinBox()
    dialog.setWindowTitle("F0 Range")
    automatic, form = QCheckBox("&Find it for each recording"), QFormLayout(dialog)
    form.addRow(automatic)
    now = state.limits or (state.source and state.source.limits) or _PRAATS_LIMITS
    for title, box, reach_hz, hz in (
        ("F&loor", floor, _FLOORS_HZ, now.floor_hz),
        ("C&eiling", ceiling, _CEILINGS_HZ, now.ceiling_hz),
    ):
        box.setRange(*reach_hz)
        box.setSuffix(" Hz")
        box.setValue(round(hz))
        box.valueChanged.connect(lambda: automatic.setChecked(False))
        form.addRow(title, box)
    automatic.setChecked(state.limits is None)
    kinds = QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    form.addRow(buttons)
    floor.setFocus()
    floor.selectAll()
    if dialog.exec():
        if not automatic.isChecked() and ceiling.value() <= floor.value():
            state.refused.emit("The ceiling of the F0 range must be above its floor.")
        else:
            chosen = PitchLimits(floor.value(), ceiling.value())
            state.limits = None if automatic.isChecked() else chosen
            state.read_sound_again()
    dialog.deleteLater()
