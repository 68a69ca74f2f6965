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
    """What a drag has hold of. Take it once at the press, and ask it for each new position."""

    grid: TextGrid
    time_s: float
    _marks: tuple[_Mark, ...]

    @property
    def tiers(self) -> tuple[int, ...]:
        return tuple(mark.tier for mark in self._marks)

    def clamped(self, to_s: float) -> float:
        """The nearest time that collapses no interval and passes no point."""
        earliest_s = min(self.time_s, max(mark.earliest_s for mark in self._marks))
        latest_s = max(self.time_s, min(mark.latest_s for mark in self._marks))
        return self.time_s if math.isnan(to_s) else min(max(to_s, earliest_s), latest_s)

    def moved(self, to_s: float) -> TextGrid:
        """The grid with the marks at `clamped(to_s)`."""
        grid, to_s = self.grid, self.clamped(to_s)
        if to_s != self.time_s:
            for mark in self._marks:
                grid = _moved(grid, mark, to_s)
        return grid


def begin_move(grid: TextGrid, tier: int, time_s: float, *, linked: bool = True) -> BoundaryMove:
    """The boundary or point of `tier` at the time; if `linked`, those of other tiers too."""
    own = tier_at(grid, tier)
    if not (found := mark_near(own, time_s)):
        kind = "point" if isinstance(own, PointTier) else "boundary"
        raise WorkbenchError(f"{own.name} has no {kind} at {time_s:g} s.")
    time_s = found[1]
    indices = range(len(grid.tiers)) if linked else [tier]
    marks = tuple(mark for index in indices if (mark := _mark(grid, index, time_s)))
    if not any(mark.tier == tier for mark in marks):
        raise WorkbenchError("The start and the end of a tier cannot be moved.")
    return BoundaryMove(grid, time_s, marks)


def move(grid: TextGrid, tier: int, time_s: float, to_s: float, *, linked: bool = True) -> TextGrid:
    return begin_move(grid, tier, time_s, linked=linked).moved(to_s)


def _mark(grid: TextGrid, tier: int, time_s: float) -> _Mark | None:
    own = grid.tiers[tier]
    if not (found := mark_near(own, time_s)):
        return None
    index = found[0]
    start_s, end_s = editable_span(grid, own)
    floors, ceilings = [start_s], [end_s]
    ends_left = starts_right = False
    if isinstance(own, PointTier):
        before = [point.time_s for point in own.points[max(index - 1, 0) : index]]
        after = [point.time_s for point in own.points[index + 1 : index + 2]]
    else:
        if min(abs(time_s - start_s), abs(time_s - end_s)) <= SAME_TIME_S:
            return None
        before, after = [], []
        if index:
            left = own.intervals[index - 1]
            before.append(left.start_s)
            if not (ends_left := abs(left.end_s - time_s) <= SAME_TIME_S):
                floors.append(min(left.end_s, time_s))
        if index < len(own.intervals):
            right = own.intervals[index]
            if starts_right := abs(right.start_s - time_s) <= SAME_TIME_S:
                after += [right.end_s, *(i.start_s for i in own.intervals[index + 1 : index + 2])]
            else:
                ceilings.append(max(right.start_s, time_s))
    if any(other > time_s for other in before) or any(other < time_s for other in after):
        return None  # an interval shorter than `SAME_TIME_S` lies between
    earliest_s = max(floors + [other + LEAST_GAP_S for other in before])
    latest_s = min(ceilings + [other - LEAST_GAP_S for other in after])
    return _Mark(tier, index, earliest_s, latest_s, ends_left, starts_right)


def _moved(grid: TextGrid, mark: _Mark, to_s: float) -> TextGrid:
    own, index = grid.tiers[mark.tier], mark.index
    if isinstance(own, IntervalTier):
        new = [replace(own.intervals[index - 1], end_s=to_s)] if mark.ends_left else []
        new += [replace(own.intervals[index], start_s=to_s)] if mark.starts_right else []
        return spliced(grid, mark.tier, index - mark.ends_left, index + mark.starts_right, *new)
    point = own.points[index]
    if own.hidden:  # points at one time go together
        hidden = (replace(p, time_s=to_s) if p.time_s == point.time_s else p for p in own.hidden)
        tiers = list(grid.tiers)
        tiers[mark.tier] = replace(own, hidden=tuple(hidden))
        grid = replace(grid, tiers=tuple(tiers))
    return spliced(grid, mark.tier, index, index + 1, replace(point, time_s=to_s))
