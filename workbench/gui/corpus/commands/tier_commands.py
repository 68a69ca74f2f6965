"""Add, rename, copy, reorder and remove tiers."""

from PySide6.QtWidgets import QInputDialog, QWidget

from workbench.corpus.annotation.tier_edits import (
    add_tier,
    duplicate_tier,
    move_tier,
    remove_tier,
    rename_tier,
)
from workbench.gui.corpus.model.editor_state import EditorState


def add(state: EditorState, parent: QWidget, *, points: bool) -> None:
    title = "Add a Point Tier" if points else "Add an Interval Tier"
    name, is_given = QInputDialog.getText(parent, title, "Name:")
    if is_given:
        at = state.tier_index + 1 if state.tiers else 0
        state.edit(f"Add tier {name}", lambda grid: add_tier(grid, name, points=points, at=at), at)


def rename(state: EditorState, parent: QWidget) -> None:
    if tier := state.selected_tier:
        index, old = state.tier_index, tier.name
        name, is_given = QInputDialog.getText(parent, "Rename the Tier", "Name:", text=old)
        if is_given:
            state.edit(f"Rename {old} to {name}", lambda grid: rename_tier(grid, index, name))


def duplicate(state: EditorState) -> None:
    if tier := state.selected_tier:
        index, step, copy = state.tier_index, f"Duplicate tier {tier.name}", f"{tier.name} copy"
        state.edit(step, lambda grid: duplicate_tier(grid, index, name=copy), index + 1)


def move(state: EditorState, by: int) -> None:
    if tier := state.selected_tier:
        index, to = state.tier_index, state.tier_index + by
        state.edit(f"Move tier {tier.name}", lambda grid: move_tier(grid, index, to), to)


def remove(state: EditorState) -> None:
    if tier := state.selected_tier:
        state.edit(f"Remove tier {tier.name}", lambda grid: remove_tier(grid, state.tier_index))
