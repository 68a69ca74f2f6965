"""Move a boundary or a point, and with it those at the same time on other tiers."""

import math
from dataclasses import dataclass, replace

from workbench.base.errors import WorkbenchError
from workbench.corpus.annotation.tier_edits import (
    SAME_TIME_S,
    editable_span,
    mark_near,
    spliced,
    tier_at,
)
from workbench.formats.grid import IntervalTier, PointTier, TextGrid

LEAST_GAP_S = 0.001  # what a move leaves between marks: the finest time that ELAN can store


@dataclass(frozen=True)
class _Mark:
    tier: int
    index: int
    earliest_s: float
    latest_s: float
    ends_left: bool = False  # beside a gap or an overlap, a boundary belongs to one interval only
    starts_right: bool = False


@dataclass(frozen=True)
class BoundaryMove:
    """The boundaries and points that one drag moves. Make it at the press, and keep it."""

    grid: TextGrid
    time_s: float
    _marks: tuple[_Mark, ...]

    @property
    def tiers(self) -> tuple[int, ...]:
        return tuple(mark.tier for mark in self._marks)

    def clamped(self, to_s: float) -> float:
        """Return the time nearest to `to_s` that collapses no interval and passes no point."""
        earliest_s = min(self.time_s, max(mark.earliest_s for mark in self._marks))
        latest_s = max(self.time_s, min(mark.latest_s for mark in self._marks))
        return self.time_s if math.isnan(to_s) else min(max(to_s, earliest_s), latest_s)

    def moved(self, to_s: float) -> TextGrid:
        """Return the grid with the boundaries and points at `clamped(to_s)`."""
        grid, to_s = self.grid, self.clamped(to_s)
        if to_s != self.time_s:
            for mark in self._marks:
                grid = _moved(grid, mark, to_s)
        return grid


def begin_move(
    grid: TextGrid, tier_index: int, time_s: float, *, linked: bool = True
) -> BoundaryMove:
    """Begin to drag a tier's boundary or point; if `linked`, other tiers' at that time too."""
    tier = tier_at(grid, tier_index)
    if not (found := mark_near(tier, time_s)):
        kind = "point" if isinstance(tier, PointTier) else "boundary"
        raise WorkbenchError(f"{tier.name} has no {kind} at {time_s:g} s.")
    time_s = found[1]
    indices = range(len(grid.tiers)) if linked else [tier_index]
    marks = tuple(mark for index in indices if (mark := _mark(grid, index, time_s)))
    if not any(mark.tier == tier_index for mark in marks):
        raise WorkbenchError("The start and the end of a tier cannot be moved.")
    return BoundaryMove(grid, time_s, marks)


def _mark(grid: TextGrid, tier_index: int, time_s: float) -> _Mark | None:
    tier = grid.tiers[tier_index]
    if not (found := mark_near(tier, time_s)):
        return None
    index = found[0]
    start_s, end_s = editable_span(grid, tier)
    floors, ceilings = [start_s], [end_s]
    ends_left = starts_right = False
    if isinstance(tier, PointTier):
        before = [point.time_s for point in tier.points[max(index - 1, 0) : index]]
        after = [point.time_s for point in tier.points[index + 1 : index + 2]]
    else:
        if min(abs(time_s - start_s), abs(time_s - end_s)) <= SAME_TIME_S:
            return None
        before, after = [], []
        if index:
            left = tier.intervals[index - 1]
            before.append(left.start_s)
            if not (ends_left := abs(left.end_s - time_s) <= SAME_TIME_S):
                floors.append(min(left.end_s, time_s))
        if index < len(tier.intervals):
            right = tier.intervals[index]
            if starts_right := abs(right.start_s - time_s) <= SAME_TIME_S:
                after += [right.end_s, *(i.start_s for i in tier.intervals[index + 1 : index + 2])]
            else:
                ceilings.append(max(right.start_s, time_s))
    if any(other > time_s for other in before) or any(other < time_s for other in after):
        return None  # an interval shorter than `SAME_TIME_S` lies between
    earliest_s = max(floors + [other + LEAST_GAP_S for other in before])
    latest_s = min(ceilings + [other - LEAST_GAP_S for other in after])
    return _Mark(tier_index, index, earliest_s, latest_s, ends_left, starts_right)


def _moved(grid: TextGrid, mark: _Mark, to_s: float) -> TextGrid:
    tier, index = grid.tiers[mark.tier], mark.index
    if isinstance(tier, IntervalTier):
        new = [replace(tier.intervals[index - 1], end_s=to_s)] if mark.ends_left else []
        new += [replace(tier.intervals[index], start_s=to_s)] if mark.starts_right else []
        return spliced(grid, mark.tier, index - mark.ends_left, index + mark.starts_right, *new)
    point = tier.points[index]
    if tier.hidden:  # points at one time go together
        hidden = (replace(p, time_s=to_s) if p.time_s == point.time_s else p for p in tier.hidden)
        tiers = list(grid.tiers)
        tiers[mark.tier] = replace(tier, hidden=tuple(hidden))
        grid = replace(grid, tiers=tuple(tiers))
    return spliced(grid, mark.tier, index, index + 1, replace(point, time_s=to_s))
