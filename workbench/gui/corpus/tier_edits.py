"""Add, rename, copy, reorder and remove tiers; and the edits that ask for a number."""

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
from workbench.corpus import editing
from workbench.gui.corpus import label_edits
from workbench.gui.corpus.desk import Desk
from workbench.gui.corpus.take import Place

_FLOORS_HZ, _CEILINGS_HZ = (25, 1000), (50, 2000)  # the tracker hears nothing over 4 kHz
_PRAATS_LIMITS = PitchLimits(75, 500)


def add(desk: Desk, parent: QWidget, *, points: bool) -> None:
    title = "Add a Point Tier" if points else "Add an Interval Tier"
    name, is_given = QInputDialog.getText(parent, title, "Name:")
    if is_given:
        at = desk.tier + 1 if desk.lanes else 0
        desk.edit(
            f"Add tier {name}",
            lambda grid: editing.add_tier(grid, name, points=points, at=at),
            Place(at, desk.span_s),
        )


def rename(desk: Desk, parent: QWidget) -> None:
    if desk.lane:
        tier, old = desk.tier, desk.lane.tier.name
        name, is_given = QInputDialog.getText(parent, "Rename the Tier", "Name:", text=old)
        if is_given:
            desk.edit(f"Rename {old} to {name}", lambda grid: editing.rename_tier(grid, tier, name))


def duplicate(desk: Desk) -> None:
    if desk.lane:
        tier, old = desk.tier, desk.lane.tier.name
        desk.edit(
            f"Duplicate tier {old}",
            lambda grid: editing.duplicate_tier(grid, tier, name=f"{old} copy"),
            Place(tier + 1, desk.span_s),
        )


def move(desk: Desk, to: int) -> None:
    if desk.lane:
        tier, name = desk.tier, f"Move tier {desk.lane.tier.name}"
        desk.edit(name, lambda grid: editing.move_tier(grid, tier, to), Place(to, desk.span_s))


def remove(desk: Desk) -> None:
    if desk.lane:
        tier = desk.tier
        desk.edit(f"Remove tier {desk.lane.tier.name}", lambda g: editing.remove_tier(g, tier))


def ask_for_time(desk: Desk, parent: QWidget) -> None:
    """Of the boundary or point at the cursor; or of the cursor, if there is none."""
    mark_s = label_edits.mark_at_cursor(desk)
    what = "cursor" if mark_s is None else label_edits.kind_of(desk, desk.tier)
    now_s, end_s = desk.axis.cursor_s if mark_s is None else mark_s, desk.axis.duration_s
    to_s, is_given = QInputDialog.getDouble(
        parent, "Move to a Time", f"Time of the {what} (s):", now_s, 0, end_s, 6
    )
    if is_given and mark_s is None:
        desk.go(desk.tier, (to_s, to_s))
    elif is_given and mark_s is not None and to_s != round(mark_s, 6):
        label_edits.move(desk, desk.tier, mark_s, to_s, linked=desk.links)


def ask_for_pitch_range(desk: Desk, parent: QWidget) -> None:
    dialog, floor, ceiling = QDialog(parent), QSpinBox(), QSpinBox()
    dialog.setWindowTitle("F0 Range")
    automatic, form = QCheckBox("&Find it for each recording"), QFormLayout(dialog)
    form.addRow(automatic)
    now = desk.limits or (desk.source and desk.source.limits) or _PRAATS_LIMITS
    for title, box, reach_hz, hz in (
        ("F&loor", floor, _FLOORS_HZ, now.floor_hz),
        ("C&eiling", ceiling, _CEILINGS_HZ, now.ceiling_hz),
    ):
        box.setRange(*reach_hz)
        box.setSuffix(" Hz")
        box.setValue(round(hz))
        box.valueChanged.connect(lambda: automatic.setChecked(False))
        form.addRow(title, box)
    automatic.setChecked(desk.limits is None)
    kinds = QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    form.addRow(buttons)
    floor.setFocus()
    floor.selectAll()
    if dialog.exec():
        if not automatic.isChecked() and ceiling.value() <= floor.value():
            desk.refused.emit("The ceiling of the F0 range must be above its floor.")
        else:
            chosen = PitchLimits(floor.value(), ceiling.value())
            desk.limits = None if automatic.isChecked() else chosen
            desk.read_sound_again()
    dialog.deleteLater()
