"""Add, rename, copy, reorder and remove tiers."""

from PySide6.QtWidgets import (
    QInputDialog,
    QWidget,
)

from workbench.corpus.annotation import tier_edits
from workbench.gui.corpus.model.annotation_document import Place
from workbench.gui.corpus.model.editor_state import EditorState


def add(desk: EditorState, parent: QWidget, *, points: bool) -> None:
    title = "Add a Point Tier" if points else "Add an Interval Tier"
    name, is_given = QInputDialog.getText(parent, title, "Name:")
    if is_given:
        at = desk.tier + 1 if desk.lanes else 0
        desk.edit(
            f"Add tier {name}",
            lambda grid: tier_edits.add_tier(grid, name, points=points, at=at),
            Place(at, desk.span_s),
        )


def rename(desk: EditorState, parent: QWidget) -> None:
    if desk.lane:
        tier, old = desk.tier, desk.lane.tier.name
        name, is_given = QInputDialog.getText(parent, "Rename the Tier", "Name:", text=old)
        if is_given:
            desk.edit(
                f"Rename {old} to {name}", lambda grid: tier_edits.rename_tier(grid, tier, name)
            )


def duplicate(desk: EditorState) -> None:
    if desk.lane:
        tier, old = desk.tier, desk.lane.tier.name
        desk.edit(
            f"Duplicate tier {old}",
            lambda grid: tier_edits.duplicate_tier(grid, tier, name=f"{old} copy"),
            Place(tier + 1, desk.span_s),
        )


def move(desk: EditorState, to: int) -> None:
    if desk.lane:
        tier, name = desk.tier, f"Move tier {desk.lane.tier.name}"
        desk.edit(name, lambda grid: tier_edits.move_tier(grid, tier, to), Place(to, desk.span_s))


def remove(desk: EditorState) -> None:
    if desk.lane:
        tier = desk.tier
        desk.edit(f"Remove tier {desk.lane.tier.name}", lambda g: tier_edits.remove_tier(g, tier))
