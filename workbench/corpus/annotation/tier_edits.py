"""Edits of a grid's tiers and labels. Each gives a new grid, which shares all that is unchanged.

Tiers and their items are named by index from 0, since names repeat. An edit that changes nothing
gives the same grid, and one that cannot be made raises `WorkbenchError`. Boundaries and points are
added and removed here, and moved in `boundary_moves`.
"""

import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from workbench.base.errors import WorkbenchError
from workbench.formats.grid import (
    Interval,
    IntervalTier,
    Point,
    PointTier,
    TextGrid,
    Tier,
    items_of,
    start_of,
)

SAME_TIME_S = 1e-5  # under one sample at 96 kHz, and over the rounding in other tools' files


def new_grid(
    duration_s: float, interval_tiers: Iterable[str] = ("words",), point_tiers: Iterable[str] = ()
) -> TextGrid:
    tiers: list[Tier] = [IntervalTier.filled(name, (), duration_s) for name in interval_tiers]
    return TextGrid(0.0, duration_s, (*tiers, *(PointTier(name, ()) for name in point_tiers)))


def tier_at(grid: TextGrid, tier_index: int) -> Tier:
    if not 0 <= tier_index < len(grid.tiers):
        raise WorkbenchError(f"There is no tier {tier_index + 1}.")
    return grid.tiers[tier_index]


def mark_near(tier: Tier, time_s: float, within_s: float = SAME_TIME_S) -> tuple[int, float] | None:
    """Return the index and exact time of the nearest point or interval edge, if one is near.

    Edge n lies between intervals n - 1 and n.
    """
    items = items_of(tier)
    after = bisect_left(items, time_s, key=start_of)
    marks = []
    for index in range(max(after - 2, 0), min(after + 1, len(items))):
        item = items[index]
        marks.append((index, start_of(item)))
        if isinstance(item, Interval):
            marks.append((index + 1, item.end_s))
    near = [mark for mark in marks if abs(mark[1] - time_s) <= within_s]
    return min(near, key=lambda mark: abs(mark[1] - time_s), default=None)


def add_boundary(
    grid: TextGrid, tier_index: int, time_s: float, *, split_at: int | None = None
) -> TextGrid:
    """Split an interval. As in Praat, its label stays on the left, or is cut at `split_at`."""
    tier = _interval_tier(grid, tier_index)
    start_s, end_s = _check_within(grid, tier, time_s)
    if mark_near(tier, time_s) or min(time_s - start_s, end_s - time_s) <= SAME_TIME_S:
        raise WorkbenchError(f"{tier.name} already has a boundary at {time_s:g} s.")
    after = bisect_right(tier.intervals, time_s, key=start_of)
    if after and time_s < tier.intervals[after - 1].end_s:
        first, whole = after - 1, tier.intervals[after - 1]
    else:  # a gap is an empty interval that the file leaves out
        start_s = tier.intervals[after - 1].end_s if after else start_s
        end_s = tier.intervals[after].start_s if after < len(tier.intervals) else end_s
        first, whole = after, Interval(start_s, end_s, "")
        if after and tier.intervals[after - 1].start_s == start_s:
            # Nothing else can start where an interval of no length does, so that one grows.
            first, whole = after - 1, replace(whole, text=tier.intervals[after - 1].text)
    cut = len(whole.text) if split_at is None else split_at
    left = Interval(whole.start_s, time_s, whole.text[:cut])
    right = Interval(time_s, whole.end_s, whole.text[cut:])
    return spliced(grid, tier_index, first, after, left, right)


def add_interval(grid: TextGrid, tier_index: int, start_s: float, end_s: float) -> TextGrid:
    """Add a boundary at each end of a selection, where the tier has none yet."""
    for time_s in (start_s, end_s):
        if not mark_near(_interval_tier(grid, tier_index), time_s):
            grid = add_boundary(grid, tier_index, time_s)
    return grid


def remove_boundary(grid: TextGrid, tier_index: int, time_s: float) -> TextGrid:
    """Merge two intervals. As in Praat, their labels are joined with nothing between them."""
    tier = _interval_tier(grid, tier_index)
    if not (mark := mark_near(tier, time_s)):
        raise WorkbenchError(f"{tier.name} has no boundary at {time_s:g} s.")
    index = mark[0]
    if not 0 < index < len(tier.intervals):
        raise WorkbenchError("The start and the end of a tier cannot be removed.")
    left, right = tier.intervals[index - 1 : index + 1]
    if right.start_s - left.end_s > SAME_TIME_S:  # beside a gap, which is taken in
        if abs(left.end_s - time_s) < abs(right.start_s - time_s):
            return spliced(grid, tier_index, index - 1, index, replace(left, end_s=right.start_s))
        if left.start_s < left.end_s:
            return spliced(grid, tier_index, index, index + 1, replace(right, start_s=left.end_s))
    joined = Interval(left.start_s, max(left.end_s, right.end_s), left.text + right.text)
    return spliced(grid, tier_index, index - 1, index + 1, joined)


def add_point(grid: TextGrid, tier_index: int, time_s: float, text: str = "") -> TextGrid:
    tier = _point_tier(grid, tier_index)
    _check_within(grid, tier, time_s)
    if mark_near(tier, time_s):
        raise WorkbenchError(f"{tier.name} already has a point at {time_s:g} s.")
    index = bisect_left(tier.points, time_s, key=start_of)
    return spliced(grid, tier_index, index, index, Point(time_s, _storable(text)))


def remove_point(grid: TextGrid, tier_index: int, time_s: float) -> TextGrid:
    tier = _point_tier(grid, tier_index)
    if not (mark := mark_near(tier, time_s)):
        raise WorkbenchError(f"{tier.name} has no point at {time_s:g} s.")
    return spliced(grid, tier_index, mark[0], mark[0] + 1)


def set_label(grid: TextGrid, tier_index: int, index: int, text: str) -> TextGrid:
    """Change the text of the interval or point at `index`."""
    items, text = items_of(tier_at(grid, tier_index)), _storable(text)
    if not 0 <= index < len(items):
        raise WorkbenchError(f"Tier {tier_index + 1} has no item {index + 1}.")
    if items[index].text == text:
        return grid
    return spliced(grid, tier_index, index, index + 1, replace(items[index], text=text))


def add_tier(grid: TextGrid, name: str, *, points: bool = False, at: int | None = None) -> TextGrid:
    """Add an empty tier, last unless `at` gives its index."""
    name, whole = _tier_name(name), Interval(grid.start_s, grid.end_s, "")
    return _inserted(grid, PointTier(name, ()) if points else IntervalTier(name, (whole,)), at)


def duplicate_tier(grid: TextGrid, tier_index: int, name: str) -> TextGrid:
    """Add a copy of a tier just below it."""
    copy = replace(tier_at(grid, tier_index), name=_tier_name(name))
    return _inserted(grid, copy, tier_index + 1)


def rename_tier(grid: TextGrid, tier_index: int, name: str) -> TextGrid:
    tier = tier_at(grid, tier_index)
    if name == tier.name or (name := _tier_name(name)) == tier.name:
        return grid
    return _with_tier(grid, tier_index, replace(tier, name=name))


def move_tier(grid: TextGrid, tier_index: int, to: int) -> TextGrid:
    """Move a tier so that its index is `to`, or as near to that as the grid allows."""
    tier = tier_at(grid, tier_index)
    if min(max(to, 0), len(grid.tiers) - 1) == tier_index:
        return grid
    return _inserted(remove_tier(grid, tier_index), tier, to)


def remove_tier(grid: TextGrid, tier_index: int) -> TextGrid:
    tier_at(grid, tier_index)
    if len(grid.tiers) == 1:
        raise WorkbenchError("The only tier cannot be removed, as a TextGrid needs one.")
    return replace(grid, tiers=grid.tiers[:tier_index] + grid.tiers[tier_index + 1 :])


def with_tiers_of(grid: TextGrid, other: TextGrid) -> TextGrid:
    """Append another grid's tiers. The grid grows to hold both, and each tier to its ends."""
    start_s, end_s = min(grid.start_s, other.start_s), max(grid.end_s, other.end_s)
    kept = grid.tiers
    if (start_s, end_s) != (grid.start_s, grid.end_s):
        kept = tuple(_filled_out(tier, start_s, end_s) for tier in kept)
    added = (_filled_out(tier, start_s, end_s) for tier in other.tiers)
    return TextGrid(start_s, end_s, (*kept, *added))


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


def spliced(
    grid: TextGrid, tier_index: int, first: int, stop: int, *new: Interval | Point
) -> TextGrid:
    """Put `new` in place of a tier's items from `first` up to `stop`, keeping time order."""
    tier = grid.tiers[tier_index]
    items: tuple[Any, ...] = items_of(tier)
    items = items[:first] + new + items[stop:]
    hidden: list[Any] = []
    # Praat will show a hidden item once nothing starts at its time. So we show it too, or, where
    # there is no room for it, hide it behind the interval that has taken its place.
    for item in tier.hidden:
        time_s = start_of(item)
        after = bisect_right(items, time_s, key=start_of)
        if math.isnan(time_s) or (after and start_of(items[after - 1]) == time_s):
            hidden.append(item)
        elif isinstance(item, Point) or _has_room(items, after, item):
            items = (*items[:after], item, *items[after:])
        else:
            start_s = items[max(after - 1, 0)].start_s
            hidden.append(Interval(start_s, max(start_s, item.end_s), item.text))
    return _with_tier(grid, tier_index, type(tier)(tier.name, items, tier.span_s, tuple(hidden)))


def _has_room(intervals: tuple[Interval, ...], index: int, new: Interval) -> bool:
    clear_before = not index or intervals[index - 1].end_s <= new.start_s
    return clear_before and (index == len(intervals) or new.end_s <= intervals[index].start_s)


def _with_tier(grid: TextGrid, index: int, tier: Tier) -> TextGrid:
    return replace(grid, tiers=(*grid.tiers[:index], tier, *grid.tiers[index + 1 :]))


def _inserted(grid: TextGrid, tier: Tier, at: int | None) -> TextGrid:
    at = len(grid.tiers) if at is None else max(at, 0)
    return replace(grid, tiers=(*grid.tiers[:at], tier, *grid.tiers[at:]))


def _interval_tier(grid: TextGrid, tier_index: int) -> IntervalTier:
    if isinstance(tier := tier_at(grid, tier_index), IntervalTier):
        return tier
    raise WorkbenchError(f"{tier.name} is a tier of points, so it has no boundaries.")


def _point_tier(grid: TextGrid, tier_index: int) -> PointTier:
    if isinstance(tier := tier_at(grid, tier_index), PointTier):
        return tier
    raise WorkbenchError(f"{tier.name} is a tier of intervals, so it has no points.")


def editable_span(grid: TextGrid, tier: Tier) -> tuple[float, float]:
    span = grid.span_of(tier)
    return (grid.start_s, grid.end_s) if math.isnan(sum(span)) else span


def _check_within(grid: TextGrid, tier: Tier, time_s: float) -> tuple[float, float]:
    start_s, end_s = editable_span(grid, tier)
    if not start_s <= time_s <= end_s:
        raise WorkbenchError(
            f"{time_s:g} s is outside {tier.name}, which runs from {start_s:g} to {end_s:g} s."
        )
    return start_s, end_s


def _storable(text: str) -> str:
    """Return the text as it will be once saved and read again."""
    return re.sub(r"[\x00\ud800-\udfff]", "", re.sub(r"\r\n?", "\n", text))


def _tier_name(name: str) -> str:
    if name := " ".join(_storable(name).split()):
        return name
    raise WorkbenchError("A tier needs a name.")
