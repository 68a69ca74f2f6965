"""The tiers of one grid added to another."""

from dataclasses import replace

from workbench.formats.grid import Interval, IntervalTier, TextGrid, Tier


def with_tiers_of(grid: TextGrid, other: TextGrid) -> TextGrid:
    """No label is cut: the grid grows to hold both, and each tier is filled out to its ends."""
    start_s, end_s = min(grid.start_s, other.start_s), max(grid.end_s, other.end_s)
    own = grid.tiers
    if (start_s, end_s) != (grid.start_s, grid.end_s):
        own = tuple(_filled_out(tier, start_s, end_s) for tier in own)
    added = (_filled_out(tier, start_s, end_s) for tier in other.tiers)
    return TextGrid(start_s, end_s, (*own, *added))


def _filled_out(tier: Tier, start_s: float, end_s: float) -> Tier:
    if not isinstance(tier, IntervalTier):
        return replace(tier, span_s=None)
    items = list(tier.intervals) or [Interval(start_s, end_s, "")]
    if (first := items[0]).start_s > start_s:
        lead = Interval(start_s, first.start_s if first.text else first.end_s, "")
        items[: not first.text] = [lead]
    if (last := items[-1]).end_s < end_s:
        if last.text and last.end_s > last.start_s:
            items.append(Interval(last.end_s, end_s, ""))
        elif not last.text:
            items[-1] = replace(last, end_s=end_s)
    return replace(tier, intervals=tuple(items), span_s=None)
