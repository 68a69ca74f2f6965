"""A tier's times as arrays, to find what is in view among many thousands of labels."""

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.corpus.annotation.tier_edits import SAME_TIME_S
from workbench.formats.grid import PointTier, Tier, items_of
from workbench.gui.plots.time_axis import Span


class IndexedTier:
    """A tier whose items can be found by time. An item with an undefined time is never found."""

    def __init__(self, tier: Tier) -> None:
        self.tier, self.name, self.items = tier, tier.name, items_of(tier)
        self.is_points = isinstance(tier, PointTier)
        self.mark_kind = "point" if self.is_points else "boundary"
        if isinstance(tier, PointTier):
            self.starts_s = self.ends_s = np.array([point.time_s for point in tier.points], float)
        else:
            self.starts_s = np.array([interval.start_s for interval in tier.intervals], float)
            self.ends_s = np.array([interval.end_s for interval in tier.intervals], float)
        self._is_timed = np.isfinite(self.starts_s) & np.isfinite(self.ends_s)
        self.marks_s = np.union1d(self.starts_s[self._is_timed], self.ends_s[self._is_timed])

    def span_of(self, index: int) -> Span:
        return float(self.starts_s[index]), float(self.ends_s[index])

    def touching(self, span_s: Span) -> Ints:
        is_in = (self.ends_s >= span_s[0]) & (self.starts_s <= span_s[1])
        return np.flatnonzero(is_in & self._is_timed)

    def inside(self, span_s: Span) -> Ints:
        after_start = self.starts_s >= span_s[0] - SAME_TIME_S
        return np.flatnonzero(after_start & (self.ends_s <= span_s[1] + SAME_TIME_S))

    def marks_in(self, span_s: Span) -> Floats:
        """Return the times of the tier's marks (its points or its boundaries) within a span."""
        first = np.searchsorted(self.marks_s, span_s[0])
        return self.marks_s[first : np.searchsorted(self.marks_s, span_s[1], "right")]

    def mark_near(self, time_s: float, within_s: float = SAME_TIME_S) -> float | None:
        near = self.marks_in((time_s - within_s, time_s + within_s))
        return float(near[np.abs(near - time_s).argmin()]) if len(near) else None

    def index_at(self, time_s: float) -> int | None:
        """Find the point at a time, or the interval that holds it: at a boundary, the later one."""
        found = self.touching((time_s - SAME_TIME_S, time_s + SAME_TIME_S))
        return int(found[-1]) if len(found) else None

    def following(self, time_s: float) -> int | None:
        found = np.flatnonzero((self.starts_s > time_s + SAME_TIME_S) & self._is_timed)
        return int(found[0]) if len(found) else None

    def preceding(self, time_s: float) -> int | None:
        found = np.flatnonzero((self.starts_s < time_s - SAME_TIME_S) & self._is_timed)
        return int(found[-1]) if len(found) else None
