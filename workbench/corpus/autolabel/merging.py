"""New automatic labels put into a TextGrid, around all that a person has done in it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from workbench.corpus.annotation.manual_labels import WordFinder
from workbench.corpus.annotation.provenance import AutomaticLabel, Record, span_of
from workbench.corpus.autolabel.confidence import INTERVAL_TIERS, Proposal
from workbench.formats.grid import Interval, IntervalTier, Point, PointTier, TextGrid, Tier, filled

_OVERRUN_S = 0.05  # a word that runs to the end of its file may be timed a little past it


def merge(grid: TextGrid, record: Record, proposal: Proposal) -> tuple[TextGrid, Record]:
    """Return the grid and its record, brought up to date with the proposal.

    A tier that a person made stays as it is, and so does an automatic interval tier that they have
    touched, since its intervals hang together. Points are renewed in the words that they have left
    alone. A tier that they removed or renamed does not come back.
    """
    measured = proposal.measurements
    finder = WordFinder(measured.cues.words)
    if all(tier.name in record.tiers and record.is_untouched(tier) for tier in grid.tiers):
        grid = replace(grid, start_s=0.0, end_s=measured.duration_s)  # it may be a retake
    is_aligned = any(word.fits for word in measured.cues.words)
    tiers, marks = list(grid.tiers), dict(record.tiers)
    for name, proposed in proposal.tiers.items():
        place = next((i for i, tier in enumerate(tiers) if tier.name.casefold() == name), None)
        if place is None and any(known.casefold() == name for known in marks):
            continue
        kind = IntervalTier if name in INTERVAL_TIERS else PointTier
        old = kind(name, ()) if place is None else tiers[place]
        new: Tier
        if not isinstance(old, kind):
            continue
        if isinstance(old, PointTier):
            if old.name not in marks and old.points:
                continue
            inside = _points_within(grid, proposed)
            new, marks[old.name] = _merge_points(old, record, finder, inside)
        elif record.is_untouched(old):
            if not is_aligned:  # the phones were taken as they stood, so old doubts stand too
                proposed = [
                    record.automatic(old.name, Interval(m.start_s, m.end_s, m.text)) or m
                    for m in proposed
                ]
            new, marks[old.name] = _fill(old, proposed, grid)
        else:
            continue
        if place is None:
            tiers.append(new)
        else:
            tiers[place] = new
    return replace(grid, tiers=tuple(tiers)), replace(record, tiers=marks, problem=measured.problem)


def _fill(
    tier: IntervalTier, proposed: Sequence[AutomaticLabel], grid: TextGrid
) -> tuple[IntervalTier, tuple[AutomaticLabel, ...]]:
    marks, reached_s = [], grid.start_s
    for mark in proposed:
        start_s, end_s = max(mark.start_s, reached_s), min(mark.end_s, grid.end_s)
        if end_s > start_s:
            marks.append(AutomaticLabel(start_s, end_s, mark.text, mark.confidence, mark.doubt))
            reached_s = end_s
    labelled = (Interval(mark.start_s, mark.end_s, mark.text) for mark in marks)
    return replace(tier, intervals=filled(labelled, grid.start_s, grid.end_s)), tuple(marks)


def _points_within(grid: TextGrid, proposed: Sequence[AutomaticLabel]) -> Iterator[AutomaticLabel]:
    for mark in proposed:
        if grid.start_s <= mark.start_s <= grid.end_s + _OVERRUN_S:
            time_s = min(mark.start_s, grid.end_s)
            yield AutomaticLabel(time_s, time_s, mark.text, mark.confidence, mark.doubt)


def _merge_points(
    tier: PointTier, record: Record, finder: WordFinder, proposed: Iterable[AutomaticLabel]
) -> tuple[PointTier, tuple[AutomaticLabel, ...]]:
    word_of = finder.of_accent if tier.name.casefold() == "accents" else finder.of_edge
    persons = record.persons(tier)
    confirmed = [mark for mark in record.tiers.get(tier.name, ()) if mark.confirmed]
    kept = {*record.overruled(tier), *confirmed}
    taken = {word_of(*span_of(point)) for point in persons}
    taken |= {word_of(mark.start_s, mark.end_s) for mark in kept}
    fresh = [mark for mark in proposed if word_of(mark.start_s, mark.end_s) not in taken]
    points = [Point(span_of(point)[0], point.text) for point in persons]
    points += [Point(mark.start_s, mark.text) for mark in fresh]
    return (
        replace(tier, points=tuple(sorted(points, key=lambda point: point.time_s))),
        tuple(sorted([*kept, *fresh], key=lambda mark: (mark.start_s, mark.text))),
    )
