"""Add, rename, copy, reorder and remove tiers."""

from PySide6.QtWidgets import (
    QInputDialog,
    QWidget,
)

from workbench.corpus.annotation import tier_edits
from workbench.gui.corpus.model.annotation_document import TierSelection
from workbench.gui.corpus.model.editor_state import EditorState


def add(state: EditorState, parent: QWidget, *, points: bool) -> None:
    title = "Add a Point Tier" if points else "Add an Interval Tier"
    name, is_given = QInputDialog.getText(parent, title, "Name:")
    if is_given:
        at = state.tier_index + 1 if state.tiers else 0
        state.edit(
            f"Add tier {name}",
            lambda grid: tier_edits.add_tier(grid, name, points=points, at=at),
            TierSelection(at, state.span_s),
        )


def rename(state: EditorState, parent: QWidget) -> None:
    if state.selected_tier:
        tier_index, old = state.tier_index, state.selected_tier.name
        name, is_given = QInputDialog.getText(parent, "Rename the Tier", "Name:", text=old)
        if is_given:
            state.edit(
                f"Rename {old} to {name}",
                lambda grid: tier_edits.rename_tier(grid, tier_index, name),
            )


def duplicate(state: EditorState) -> None:
    if state.selected_tier:
        tier_index, old = state.tier_index, state.selected_tier.name
        state.edit(
            f"Duplicate tier {old}",
            lambda grid: tier_edits.duplicate_tier(grid, tier_index, name=f"{old} copy"),
            TierSelection(tier_index + 1, state.span_s),
        )


def move(state: EditorState, to: int) -> None:
    if state.selected_tier:
        tier_index, name = state.tier_index, f"Move tier {state.selected_tier.name}"
        state.edit(
            name,
            lambda grid: tier_edits.move_tier(grid, tier_index, to),
            TierSelection(to, state.span_s),
        )


def remove(state: EditorState) -> None:
    if state.selected_tier:
        tier_index = state.tier_index
        state.edit(
            f"Remove tier {state.selected_tier.name}",
            lambda g: tier_edits.remove_tier(g, tier_index),
        )
