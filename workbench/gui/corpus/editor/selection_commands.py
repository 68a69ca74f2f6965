"""What keys and menus do to the selection. No label changes."""

from workbench.corpus.annotation.tier_edits import SAME_TIME_S
from workbench.gui.corpus.model.editor_state import EditorState


def step(state: EditorState, by: int, *, extends: bool = False) -> None:
    """Select the next interval or point, or the one before."""
    if not (tier := state.selected_tier):
        return
    (start_s, end_s), index = state.span_s, state.index
    if extends:
        reach_s = state.axis.duration_s
        before = tier.marks_in((0, start_s - SAME_TIME_S))[-1:].tolist()
        after = tier.marks_in((end_s + SAME_TIME_S, reach_s))[:1].tolist()
        spans_s = [start_s, end_s, *(after if by > 0 else before)]
        state.go_to(state.tier_index, (min(spans_s), max(spans_s)))
        return
    from_s = start_s if index is None else tier.span_of(index)[0]
    if (found := tier.following(from_s) if by > 0 else tier.preceding(from_s)) is not None:
        state.go_to(state.tier_index, tier.span_of(found))


def change_tier(state: EditorState, by: int) -> None:
    """The selection stays, so that Enter copies it to that tier."""
    if state.tiers:
        state.go_to((state.tier_index + by) % len(state.tiers), state.span_s)


def shift_selection(state: EditorState, start_by_s: float, end_by_s: float) -> None:
    start_s, end_s = state.span_s
    state.go_to(
        state.tier_index, (start_s + start_by_s, max(end_s + end_by_s, start_s + start_by_s))
    )
