"""Add, rename, copy, reorder and remove tiers."""

from PySide6.QtWidgets import (
    QInputDialog,
    QWidget,
)

from workbench.corpus import editing
from workbench.gui.corpus.desk import Desk
from workbench.gui.corpus.document import Place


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
