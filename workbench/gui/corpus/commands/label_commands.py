"""What keys and menus do to the boundaries, points and labels at the cursor."""

from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QInputDialog, QWidget

from workbench.audio.sound import read_stretch
from workbench.base.errors import WorkbenchError
from workbench.corpus.annotation import tier_edits
from workbench.corpus.annotation.boundary_moves import BoundaryMove, begin_move
from workbench.corpus.annotation.provenance import labels_of
from workbench.formats.grid import PointTier, TextGrid
from workbench.gui.corpus.model.editor_state import EditorState, quoted

_CROSSING_REACH_S = 0.02  # a period of the lowest voice


def add(state: EditorState, tier_index: int, split_at: int | None = None) -> None:
    """Add a point or a boundary at the cursor, or boundaries at both ends of the selection."""
    if tier_index >= len(state.tiers):
        state.refused.emit(f"There is no tier {tier_index + 1}.")
        return
    tier, (start_s, end_s) = state.tiers[tier_index], state.span_s
    if tier.is_points:
        start_s = end_s = (start_s + end_s) / 2

    def change(grid: TextGrid) -> TextGrid:
        if tier.is_points:
            return tier_edits.add_point(grid, tier_index, start_s)
        if end_s > start_s:
            return tier_edits.add_interval(grid, tier_index, start_s, end_s)
        return tier_edits.add_boundary(grid, tier_index, start_s, split_at=split_at)

    kind = "interval" if end_s > start_s else tier.mark_kind
    state.edit(f"Add {kind} on {tier.name}", change, tier_index, (start_s, end_s))


def add_or_go_on(state: EditorState, split_at: int | None) -> None:
    """Handle Enter: add a boundary or point, or select the next item if one is there already."""
    tier = state.selected_tier
    if tier and (
        state.index is not None
        if tier.is_points
        else all(tier.mark_near(time_s) is not None for time_s in state.span_s)
    ):
        state.select_neighbour(1)
    else:
        add(state, state.tier_index, split_at)


def add_on_all(state: EditorState) -> None:
    def change(grid: TextGrid) -> TextGrid:
        for tier_index, tier in enumerate(state.tiers):
            if not tier.is_points:
                grid = tier_edits.add_interval(grid, tier_index, *state.span_s)
        return grid

    state.edit("Add boundary on all tiers", change)


def remove(state: EditorState) -> None:
    if not (tier := state.selected_tier):
        return
    if (time_s := state.mark_at_cursor_s) is None:
        state.refused.emit(f"First click on a {tier.mark_kind} of {tier.name}.")
        return
    removal = tier_edits.remove_point if tier.is_points else tier_edits.remove_boundary
    name = f"Remove {tier.mark_kind} from {tier.name}"
    state.edit(name, lambda grid: removal(grid, state.tier_index, time_s), span_s=(time_s, time_s))


def move(state: EditorState, from_s: float, to_s: float, merge_key: object = None) -> None:
    """Move the selected tier's boundary or point that is at `from_s`."""
    try:
        moving = begin_move(state.grid, state.tier_index, from_s, linked=state.moves_shared)
    except WorkbenchError as error:
        state.refused.emit(str(error))
    else:
        finish_move(state, state.tier_index, moving, to_s, merge_key)


def finish_move(
    state: EditorState, tier_index: int, moving: BoundaryMove, to_s: float, merge_key: object = None
) -> None:
    tier, to_s = state.tiers[tier_index], moving.clamped(to_s)
    where = f"{len(moving.tiers)} tiers" if len(moving.tiers) > 1 else tier.name
    name = f"Move {tier.mark_kind} on {where}"
    state.edit(name, lambda _: moving.moved(to_s), tier_index, (to_s, to_s), merge_key=merge_key)


def nudge(state: EditorState, by_s: float) -> None:
    """Move the boundary or point at the cursor a little; or the cursor, if there is none."""
    if (time_s := state.mark_at_cursor_s) is None:
        state.shift_selection(by_s, by_s)
    else:
        move(state, time_s, round(time_s + by_s, 12), ("nudge", state.tier_index, state.index))


def move_nearest(state: EditorState) -> None:
    """Bring the selected tier's nearest boundary or point to the cursor."""
    if not (tier := state.selected_tier):
        return
    cursor_s, marks_s = state.axis.cursor_s, tier.marks_s if tier.is_points else tier.marks_s[1:-1]
    if len(marks_s):
        move(state, float(marks_s[np.abs(marks_s - cursor_s).argmin()]), cursor_s)
    else:
        state.refused.emit(f"{tier.name} has no {tier.mark_kind} to move.")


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
        move(state, mark_s, to_s)


def move_to_zero_crossing(state: EditorState) -> None:
    """Move the boundary or point at the cursor; or the cursor, if there is none."""
    if not (source := state.source):
        return
    mark_s = state.mark_at_cursor_s
    time_s = state.axis.cursor_s if mark_s is None else mark_s
    first = max(round((time_s - _CROSSING_REACH_S) * source.rate), 0)
    try:
        sound = read_stretch(source.path, first / source.rate, time_s + _CROSSING_REACH_S)
    except WorkbenchError as error:
        state.failed.emit(error)
        return
    values = sound.samples.astype(float)
    at = np.flatnonzero((values[:-1] < 0) != (values[1:] < 0))
    if not len(at):
        state.refused.emit("The sound does not cross zero near the cursor.")
        return
    times_s = (first + at + values[at] / (values[at] - values[at + 1])) / sound.rate
    to_s = float(times_s[np.abs(times_s - time_s).argmin()])
    if mark_s is None:
        state.axis.place_cursor(to_s)
    else:
        move(state, mark_s, to_s)


def type_label(state: EditorState, text: str) -> None:
    """Set the selected label's text. Between the points of a tier, add a point with that text."""
    if not (tier := state.selected_tier):
        return
    tier_index, index, span_s = state.tier_index, state.index, state.span_s
    time_s = sum(state.span_s) / 2
    if index is None and len(tier.inside(state.span_s)):  # select the new point alone
        span_s = time_s, time_s

    def change(grid: TextGrid) -> TextGrid:
        if index is not None:
            return tier_edits.set_label(grid, tier_index, index, text)
        if isinstance(grid.tiers[tier_index], PointTier):
            return tier_edits.add_point(grid, tier_index, time_s, text)
        raise WorkbenchError(f"{tier.name} has no interval here. Add a boundary first.")

    name = f"Label {quoted(text)} on" if text else "Clear label on"
    state.edit(f"{name} {tier.name}", change, span_s=span_s, merge_key=(tier_index, span_s))


def confirm_typed(state: EditorState) -> None:
    """Make the selected label the user's if it is automatic, in one undo step with its typing."""
    if state.automatic and (label := state.label):
        name, merge_key = f"Confirm {quoted(label.text)}", (state.tier_index, state.span_s)
        state.edit(name, lambda grid: grid, merge_key=merge_key, confirms=(state.tier_index, label))


def confirm(state: EditorState, *, everything: bool = False) -> None:
    """Make automatic labels the user's: the selected tier's that are selected, or all there are."""
    if not (state.document and (tier := state.selected_tier)):
        return
    record, name = state.content.record, "Confirm all labels"
    if everything:
        for grid_tier in state.grid.tiers:
            record = record.confirming(grid_tier.name, labels_of(grid_tier))
    else:
        labels = [tier.items[index] for index in tier.inside(state.span_s).tolist()]
        labels = labels or ([state.label] if state.label else [])
        record = record.confirming(tier.name, labels)
        name = f"Confirm {quoted(labels[0].text) if len(labels) == 1 else 'labels'}"
    if record.tiers == state.content.record.tiers:
        state.refused.emit("There is no automatic label here to confirm.")
    else:
        state.document.edit(name, replace(state.content, record=record), [state.selection] * 2)
