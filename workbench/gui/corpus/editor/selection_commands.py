"""What keys and menus do to the selection. No label changes."""

from workbench.corpus.annotation.tier_edits import SAME_TIME_S
from workbench.gui.corpus.model.editor_state import EditorState


def step(desk: EditorState, by: int, *, extends: bool = False) -> None:
    """Select the next interval or point, or the one before."""
    if not (lane := desk.lane):
        return
    (start_s, end_s), index = desk.span_s, desk.index
    if extends:
        reach_s = desk.axis.duration_s
        before = lane.marks_in((0, start_s - SAME_TIME_S))[-1:].tolist()
        after = lane.marks_in((end_s + SAME_TIME_S, reach_s))[:1].tolist()
        spans_s = [start_s, end_s, *(after if by > 0 else before)]
        desk.go(desk.tier, (min(spans_s), max(spans_s)))
        return
    from_s = start_s if index is None else lane.span_of(index)[0]
    if (found := lane.following(from_s) if by > 0 else lane.preceding(from_s)) is not None:
        desk.go(desk.tier, lane.span_of(found))


def change_tier(desk: EditorState, by: int) -> None:
    """The selection stays, so that Enter copies it to that tier."""
    if desk.lanes:
        desk.go((desk.tier + by) % len(desk.lanes), desk.span_s)


def shift_selection(desk: EditorState, start_by_s: float, end_by_s: float) -> None:
    start_s, end_s = desk.span_s
    desk.go(desk.tier, (start_s + start_by_s, max(end_s + end_by_s, start_s + start_by_s)))
