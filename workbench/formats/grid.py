"""Tiers of labelled intervals and points: what every annotation format is read into."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from workbench.base.errors import WorkbenchError


@dataclass(frozen=True, slots=True)
class Interval:
    start_s: float
    end_s: float
    text: str


@dataclass(frozen=True, slots=True)
class Point:
    time_s: float
    text: str


@dataclass(frozen=True)
class IntervalTier:
    """Intervals in order of start. One read from a file may have gaps and overlaps."""

    name: str
    intervals: tuple[Interval, ...]
    span_s: tuple[float, float] | None = None  # where it differs from the grid's
    # Praat shows only the first of the items that start at one time. The rest are kept here.
    hidden: tuple[Interval, ...] = ()

    @classmethod
    def filled(cls, name: str, labelled: Iterable[Interval], end_s: float) -> "IntervalTier":
        """Return a tier from 0 to `end_s`, with empty intervals between the labelled ones."""
        return cls(name, filled(labelled, 0.0, end_s))


@dataclass(frozen=True)
class PointTier:
    name: str
    points: tuple[Point, ...]
    span_s: tuple[float, float] | None = None
    hidden: tuple[Point, ...] = ()


Tier = IntervalTier | PointTier


@dataclass(frozen=True)
class TextGrid:
    start_s: float
    end_s: float
    tiers: tuple[Tier, ...]

    def span_of(self, tier: Tier) -> tuple[float, float]:
        return tier.span_s or (self.start_s, self.end_s)


@dataclass(frozen=True)
class EncodedFile:
    """A file's bytes, and a sentence for each thing that its format could not hold."""

    data: bytes
    losses: tuple[str, ...] = ()


def unreadable(path: Path, line: int, cause: str) -> WorkbenchError:
    return WorkbenchError(f"Cannot read {path}, line {line}: {cause}.")


def start_of(item: Interval | Point) -> float:
    return item.start_s if isinstance(item, Interval) else item.time_s


def items_of(tier: Tier) -> tuple[Interval, ...] | tuple[Point, ...]:
    return tier.intervals if isinstance(tier, IntervalTier) else tier.points


def timed_spans(tier: Tier) -> list[Interval]:
    """Return the items whose times are defined, with points as intervals of no length."""
    if isinstance(tier, PointTier):
        spans = [Interval(point.time_s, point.time_s, point.text) for point in tier.points]
    else:
        spans = list(tier.intervals)
    return [span for span in spans if math.isfinite(span.start_s + span.end_s)]


def grid_from_spans(
    named: Iterable[tuple[str, list[Interval]]], *, least_end_s: float = 0.0
) -> TextGrid:
    """Return a grid that Praat reads whole, from spans in any order.

    Spans that overlap go to further tiers, and those of no length to point tiers.
    """
    lists = [(name, sorted(spans, key=start_of)) for name, spans in named]
    start_s = min([0.0, *(spans[0].start_s for _, spans in lists if spans)])
    end_s = max([least_end_s, *(span.end_s for _, spans in lists for span in spans)])
    if end_s <= start_s:  # Praat cannot show a grid of no length
        end_s = start_s + 1
    tiers: list[Tier] = []
    for name, spans in lists:
        lasting = _lanes(span for span in spans if span.end_s > span.start_s)
        instants = _lanes(s for s in spans if s.end_s == s.start_s and (s.text or not lasting))
        for number, lane in enumerate(lasting + instants or [[]], 1):
            tier_name = name if number == 1 else f"{name} ({number})"
            if lane and number > len(lasting):
                tiers.append(PointTier(tier_name, tuple(Point(s.start_s, s.text) for s in lane)))
            else:
                tiers.append(IntervalTier(tier_name, filled(lane, start_s, end_s)))
    return TextGrid(start_s, end_s, tuple(tiers))


def _lanes(spans: Iterable[Interval]) -> list[list[Interval]]:
    lanes: list[list[Interval]] = []
    for span in spans:
        for lane in lanes:
            if lane[-1].end_s <= span.start_s and lane[-1].start_s < span.start_s:
                lane.append(span)
                break
        else:
            lanes.append([span])
    return lanes


def filled(labelled: Iterable[Interval], start_s: float, end_s: float) -> tuple[Interval, ...]:
    """Cut ordered intervals to fit the span and each other, and put blank ones in the gaps."""
    intervals, reached = [], start_s
    for interval in labelled:
        start, end = max(interval.start_s, reached), min(interval.end_s, end_s)
        if end > start:
            if start > reached:
                intervals.append(Interval(reached, start, ""))
            intervals.append(Interval(start, end, interval.text))
            reached = end
    if end_s > reached:
        intervals.append(Interval(reached, end_s, ""))
    return tuple(intervals)
