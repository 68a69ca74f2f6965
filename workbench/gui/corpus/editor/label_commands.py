"""What keys and menus do to the boundaries, points and labels at the cursor."""

from dataclasses import replace

import numpy as np

from workbench.audio.sound import read_stretch
from workbench.base.errors import WorkbenchError
from workbench.corpus.annotation import tier_edits
from workbench.corpus.annotation.boundary_moves import begin_move
from workbench.corpus.annotation.provenance import labels_of
from workbench.formats.grid import PointTier, TextGrid
from workbench.gui.corpus.editor.selection_commands import shift_selection, step
from workbench.gui.corpus.model.annotation_document import Place
from workbench.gui.corpus.model.editor_state import EditorState, quoted

_CROSSING_REACH_S = 0.02  # a period of the lowest voice


def kind_of(desk: EditorState, tier: int) -> str:
    return "point" if desk.lanes[tier].is_points else "boundary"


def add(desk: EditorState, tier: int, split_at: int | None = None) -> None:
    """At the cursor, or at both ends of the selection."""
    if tier >= len(desk.lanes):
        desk.refused.emit(f"There is no tier {tier + 1}.")
        return
    lane, (start_s, end_s) = desk.lanes[tier], desk.span_s
    if lane.is_points:
        start_s = end_s = (start_s + end_s) / 2

    def change(grid: TextGrid) -> TextGrid:
        if lane.is_points:
            return tier_edits.add_point(grid, tier, start_s)
        if end_s > start_s:
            return tier_edits.add_interval(grid, tier, start_s, end_s)
        return tier_edits.add_boundary(grid, tier, start_s, split_at=split_at)

    kind = "interval" if end_s > start_s else kind_of(desk, tier)
    desk.edit(f"Add {kind} on {lane.tier.name}", change, Place(tier, (start_s, end_s)))


def add_or_go_on(desk: EditorState, split_at: int | None) -> None:
    """Enter. Where there is nothing to add, a label has just been typed, and the next awaits."""
    lane = desk.lane
    if lane and (
        desk.index is not None
        if lane.is_points
        else all(lane.mark_near(time_s) is not None for time_s in desk.span_s)
    ):
        step(desk, 1)
    else:
        add(desk, desk.tier, split_at)


def add_on_all(desk: EditorState) -> None:
    def change(grid: TextGrid) -> TextGrid:
        for tier, lane in enumerate(desk.lanes):
            if not lane.is_points:
                grid = tier_edits.add_interval(grid, tier, *desk.span_s)
        return grid

    desk.edit("Add boundary on all tiers", change)


def mark_at_cursor(desk: EditorState) -> float | None:
    """The time of the selected point, or of the boundary at the cursor."""
    if (lane := desk.lane) and lane.is_points:
        return None if (index := desk.index) is None else lane.span_of(index)[0]
    return lane.mark_near(desk.axis.cursor_s) if lane else None


def remove(desk: EditorState) -> None:
    if not (lane := desk.lane):
        return
    tier, kind, time_s = desk.tier, kind_of(desk, desk.tier), mark_at_cursor(desk)
    if time_s is None:
        desk.refused.emit(f"First click on a {kind} of {lane.tier.name}.")
        return
    removal = tier_edits.remove_point if lane.is_points else tier_edits.remove_boundary
    name, then = f"Remove {kind} from {lane.tier.name}", Place(tier, (time_s, time_s))
    desk.edit(name, lambda grid: removal(grid, tier, time_s), then)


def move(
    desk: EditorState, tier: int, time_s: float, to_s: float, *, linked: bool, run: object = None
) -> None:
    try:
        held = begin_move(desk.grid, tier, time_s, linked=linked)
    except WorkbenchError as error:
        desk.refused.emit(str(error))
        return
    to_s = held.clamped(to_s)
    where = f"{len(held.tiers)} tiers" if len(held.tiers) > 1 else desk.grid.tiers[tier].name
    name = f"Move {kind_of(desk, tier)} on {where}"
    desk.edit(name, lambda _: held.moved(to_s), Place(tier, (to_s, to_s)), run)


def nudge(desk: EditorState, by_s: float) -> None:
    """The boundary or point at the cursor; or the cursor, if there is none."""
    if (time_s := mark_at_cursor(desk)) is None:
        shift_selection(desk, by_s, by_s)
    else:
        run = "nudge", desk.tier, desk.index
        move(desk, desk.tier, time_s, round(time_s + by_s, 12), linked=desk.links, run=run)


def fetch_nearest(desk: EditorState) -> None:
    """Bring the selected tier's nearest boundary or point to the cursor."""
    if not (lane := desk.lane):
        return
    cursor_s, marks_s = desk.axis.cursor_s, lane.marks_s if lane.is_points else lane.marks_s[1:-1]
    if len(marks_s):
        nearest_s = float(marks_s[np.abs(marks_s - cursor_s).argmin()])
        move(desk, desk.tier, nearest_s, cursor_s, linked=desk.links)
    else:
        desk.refused.emit(f"{lane.tier.name} has no {kind_of(desk, desk.tier)} to move.")


def to_zero_crossing(desk: EditorState) -> None:
    """The boundary or point at the cursor; or the cursor, if there is none."""
    if not desk.source:
        return
    mark_s = mark_at_cursor(desk)
    time_s = desk.axis.cursor_s if mark_s is None else mark_s
    first = max(round((time_s - _CROSSING_REACH_S) * desk.source.rate), 0)
    try:
        sound = read_stretch(desk.source.path, first / desk.source.rate, time_s + _CROSSING_REACH_S)
    except WorkbenchError as error:
        desk.failed.emit(error)
        return
    values = sound.samples.astype(float)
    at = np.flatnonzero((values[:-1] < 0) != (values[1:] < 0))
    if not len(at):
        desk.refused.emit("The sound does not cross zero near the cursor.")
        return
    times_s = (first + at + values[at] / (values[at] - values[at + 1])) / sound.rate
    to_s = float(times_s[np.abs(times_s - time_s).argmin()])
    if mark_s is None:
        desk.axis.place_cursor(to_s)
    else:
        move(desk, desk.tier, mark_s, to_s, linked=desk.links)


def type_label(desk: EditorState, text: str) -> None:
    """Between points, typing makes a point."""
    if not (lane := desk.lane):
        return
    tier, index, then = desk.tier, desk.index, desk.place
    time_s = sum(desk.span_s) / 2
    if index is None and len(lane.inside(desk.span_s)):  # among others, it would not be selected
        then = Place(tier, (time_s, time_s))

    def change(grid: TextGrid) -> TextGrid:
        if index is not None:
            return tier_edits.set_label(grid, tier, index, text)
        if isinstance(grid.tiers[tier], PointTier):
            return tier_edits.add_point(grid, tier, time_s, text)
        raise WorkbenchError(f"{lane.tier.name} has no interval here. Add a boundary first.")

    name = f"Label {quoted(text)} on" if text else "Clear label on"
    desk.edit(f"{name} {lane.tier.name}", change, then, run=("type", then))


def confirm_typed(desk: EditorState) -> None:
    """Make the selected label the user's if it is automatic, in one undo step with its typing."""
    if desk.automatic and (label := desk.label):
        name, run = f"Confirm {quoted(label.text)}", ("type", desk.place)
        desk.edit(name, lambda grid: grid, run=run, chosen=(desk.tier, label))


def confirm(desk: EditorState, *, everything: bool = False) -> None:
    """Make automatic labels the user's: the selected tier's that are selected, or all there are."""
    if not (desk.document and (lane := desk.lane)):
        return
    record, name = desk.sheet.record, "Confirm all labels"
    if everything:
        for tier in desk.grid.tiers:
            record = record.confirming(tier.name, labels_of(tier))
    else:
        labels = [lane.items[index] for index in lane.inside(desk.span_s).tolist()]
        labels = labels or ([desk.label] if desk.label else [])
        record = record.confirming(lane.tier.name, labels)
        name = f"Confirm {quoted(labels[0].text) if len(labels) == 1 else 'labels'}"
    if record.tiers == desk.sheet.record.tiers:
        desk.refused.emit("There is no automatic label here to confirm.")
    else:
        desk.document.edit(name, replace(desk.sheet, record=record), (desk.place, desk.place))
