"""A query's tree, worked out over an index: its relations, and the tests in its brackets."""

import operator
import time
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from workbench.base.array_types import Bools, Ints
from workbench.base.grouping import grouped
from workbench.base.progress import Checkpoint
from workbench.corpus.query.acoustics.measurements import Measurements
from workbench.corpus.query.acoustics.track_cache import CorpusTracks
from workbench.corpus.query.matching import label_classes, relations
from workbench.corpus.query.matching.accents import accent_marks, accented
from workbench.corpus.query.matching.index import Index
from workbench.corpus.query.matching.tables import TICKS_PER_S, Found, TierTable
from workbench.corpus.query.parsing.syntax import (
    AllOf,
    AnyOf,
    Either,
    FromSource,
    InClass,
    Items,
    LabelClass,
    Limit,
    Measure,
    Not,
    Nth,
    Pattern,
    Query,
    QueryError,
    Related,
    Test,
    Then,
    Verbatim,
)
from workbench.formats.praat.trigraphs import to_unicode
from workbench.formats.visible_text import visible

# A usual expression takes microseconds a label. The first limit bounds the wait for a cancel.
LABEL_TIMEOUT_S = 1.0
_TIER_TIMEOUT_S = 20.0
_COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}


def leaves(query: Query) -> Iterator[Items]:
    """Yield the query's tiers with their tests, in the order in which they were written."""
    if isinstance(query, Items):
        yield query
    elif isinstance(query, Either):
        for option in query.options:
            yield from leaves(option)
    elif isinstance(query, Then):
        yield from leaves(query.first)
        yield from leaves(query.second)
    else:
        yield from leaves(query.subject)
        if query.other:
            yield from leaves(query.other)


class Evaluator:
    def __init__(self, index: Index, tracks: CorpusTracks, checkpoint: Checkpoint) -> None:
        self._index, self._checkpoint = index, checkpoint
        self.matcher = Matcher(index, tracks, checkpoint)

    def find(self, query: Query, scope: Bools | None = None) -> list[Found]:
        """Return the hits on each tier that is searched, in the recordings that `scope` marks."""
        self._checkpoint()
        if scope is None:
            scope = np.ones(len(self._index.corpus.recordings), bool)
        if isinstance(query, Items):
            return [self.matcher.select(tier, query.test, scope) for tier in self.tiers(query)]
        if isinstance(query, Either):
            return _united(found for part in query.options for found in self.find(part, scope))
        if isinstance(query, Then):
            return self._sequence(query, scope)
        if query.other is None:
            assert isinstance(query, Nth)
            subjects = self.find(query.subject, scope)
            return [found[relations.nth_in_recording(found, query.position)] for found in subjects]
        needs_both = isinstance(query, Nth) or not query.negated
        subjects, others = self._both(query.subject, query.other, scope, needs_both)
        return [found[_related(found, query, others)] for found in subjects]

    def tiers(self, items: Items) -> list[TierTable]:
        tiers = self._index.tiers
        if items.tier is None:
            return list(tiers)
        named = self.matcher.names(items.tier, [tier.name for tier in tiers])
        return [tier for tier, fits in zip(tiers, named, strict=True) if fits]

    def _sequence(self, query: Then, scope: Bools) -> list[Found]:
        firsts, seconds = self._both(query.first, query.second, scope, True)
        pairs = [(left, right) for left in firsts for right in seconds if left.tier is right.tier]
        if not pairs:
            message = "Both sides of then must be on one tier. Across tiers, use before."
            raise QueryError(message, query.place, "before")
        return [relations.joined(*pair) for pair in pairs]

    def _both(
        self, left: Query, right: Query, scope: Bools, needs_both: bool
    ) -> tuple[list[Found], list[Found]]:
        """Evaluate two sides. One that needs no audio goes first, to narrow what is measured."""
        if needs_both and any(needs_audio(items.test) for items in leaves(left)):
            rights = self.find(right, scope)
            return self.find(left, _recordings(rights, scope)), rights
        lefts = self.find(left, scope)
        return lefts, self.find(right, _recordings(lefts, scope))


def _related(subject: Found, query: Related | Nth, others: list[Found]) -> Bools:
    marks = np.zeros(len(subject), bool)
    for other in others:
        if isinstance(query, Nth):
            marks |= relations.nth(subject, query.position, query.relation, other)
        elif query.position:
            marks |= relations.at_position(subject, query.position, other)
        else:
            marks |= relations.holds(subject, query.relation, other, query.reach)
    return ~marks if isinstance(query, Related) and query.negated else marks


def _recordings(results: list[Found], scope: Bools) -> Bools:
    narrowed = np.zeros_like(scope)
    for found in results:
        narrowed[found.recording] = True
    return narrowed


def _united(results: Iterable[Found]) -> list[Found]:
    return [
        Found.distinct(tier, *np.hstack([(part.first, part.last) for part in parts]))
        for tier, parts in grouped(results, lambda found: found.tier).items()
    ]


def atoms(test: Test, positive: bool = True) -> Iterator[tuple[Test, bool]]:
    """Yield each simple test, and whether it is free of a `not`."""
    if isinstance(test, Not):
        yield from atoms(test.test, not positive)
    elif isinstance(test, AllOf | AnyOf):
        for part in test.tests:
            yield from atoms(part, positive)
    else:
        yield test, positive


def needs_audio(test: Test) -> bool:
    return any(isinstance(atom, Limit) and atom.measure.is_acoustic for atom, _ in atoms(test))


def _spellings(test: Verbatim) -> set[str]:
    """Return the text as typed, and with Praat's trigraphs read. Some end in a trimmed space."""
    return {test.text, *(visible(to_unicode(test.text + end)).strip() for end in ("", " "))}


class Matcher:
    """Applies tests to a tier's rows. `checkpoint` is called often, and may raise to cancel."""

    def __init__(self, index: Index, tracks: CorpusTracks, checkpoint: Checkpoint) -> None:
        self._index, self._tracks, self._checkpoint = index, tracks, checkpoint
        self._by_label: dict[tuple[TierTable, Test], Bools] = {}

    def select(self, tier: TierTable, test: Test, scope: Bools) -> Found:
        """Return the rows in `scope` that pass. Only its label or `pause` finds a pause."""
        allowed = ~tier.is_pause
        for atom, positive in atoms(test):
            if positive and (
                isinstance(atom, Verbatim | Pattern) or atom == InClass(LabelClass.PAUSE)
            ):
                allowed |= self.labels(tier, atom)[tier.codes]
        return tier.rows(self._passing(tier, test, np.flatnonzero(allowed & scope[tier.recording])))

    def labels(self, tier: TierTable, test: Test) -> Bools:
        """Return whether each distinct label of the tier passes a test of the label alone."""
        if (tier, test) not in self._by_label:
            self._checkpoint()
            self._by_label[tier, test] = np.array(self._labels(tier, test), bool)
        return self._by_label[tier, test]

    def names(self, name: Verbatim | Pattern, among: Sequence[str]) -> list[bool]:
        """Return whether each name of a tier, speaker or recording matches, whatever its case."""
        among = [visible(candidate) for candidate in among]
        if isinstance(name, Pattern):
            return self._search(name, among)
        wanted = {text.casefold() for text in _spellings(name)}
        return [candidate.casefold() in wanted for candidate in among]

    def recordings(self, source: FromSource) -> Bools:
        recordings = self._index.corpus.recordings
        if source.of_speaker:
            return np.array(self.names(source.name, [r.speaker for r in recordings]))
        stems = self.names(source.name, [r.name.rpartition("/")[2] for r in recordings])
        return np.array(stems) | self.names(source.name, [r.name for r in recordings])

    def _passing(self, tier: TierTable, test: Test, rows: Ints) -> Ints:
        """Return the rows that pass. Audio is tested last, and only where it can still matter."""
        if isinstance(test, AllOf):
            for part in sorted(test.tests, key=needs_audio):
                rows = self._passing(tier, part, rows)
            return rows
        if isinstance(test, AnyOf):
            failing = AllOf(tuple(map(Not, test.tests)))
            return self._passing(tier, Not(failing), rows)
        if isinstance(test, Not):
            return rows[~np.isin(rows, self._passing(tier, test.test, rows), kind="table")]
        if isinstance(test, Limit):
            return rows[self._within(tier.rows(rows), test)]
        if isinstance(test, FromSource):
            return rows[self.recordings(test)[tier.recording[rows]]]
        if isinstance(test, InClass) and test.kind in (LabelClass.ACCENTED, LabelClass.UNACCENTED):
            found = tier.rows(rows)
            if test.kind is LabelClass.ACCENTED:
                return rows[accented(found, self._index)]
            labelled = accent_marks(self._index).labelled[found.recording]
            return rows[labelled & ~accented(found, self._index)]
        return rows[self.labels(tier, test)[tier.codes[rows]]]

    def _labels(self, tier: TierTable, test: Test) -> list[bool]:
        if isinstance(test, Pattern):
            return self._search(test, tier.labels)
        if isinstance(test, InClass):
            if test.kind is LabelClass.PAUSE:
                return tier.pause_labels
            classes = self._index.phone_labels(tier).classes
            return [test.kind in classes(label) for label in tier.labels]
        assert isinstance(test, Verbatim)
        wanted = _spellings(test)
        if label_classes.WORD_TIER.search(tier.name):
            wanted = set(map(label_classes.word_key, wanted))
            return [label_classes.word_key(label) in wanted for label in tier.labels]
        bare = self._index.phone_labels(tier).bare
        return [label in wanted or bare(label) in wanted for label in tier.labels]

    def _search(self, pattern: Pattern, labels: Sequence[str]) -> list[bool]:
        found, deadline = [], time.monotonic() + _TIER_TIMEOUT_S
        try:
            for label in labels:
                self._checkpoint()
                timeout = max(min(LABEL_TIMEOUT_S, deadline - time.monotonic()), 0)
                match = pattern.expression.search(label, concurrent=True, timeout=timeout)
                found.append(bool(match))
        except (TimeoutError, MemoryError):
            message = "This regular expression takes too long. Avoid a repeat inside a repeat."
            raise QueryError(message, pattern.place) from None
        return found

    def _within(self, found: Found, limit: Limit) -> Bools:
        if limit.measure.is_acoustic:
            frames = self._tracks.frames(found.recording)
            measurements = Measurements(frames, found.recording, found.start_s, found.end_s)
            values, bound = measurements.of(limit.measure, limit.unit), limit.value
        else:
            times_s = {Measure.START: found.start_s, Measure.END: found.end_s}
            # In whole ticks, or 0.42 - 0.3 would not be 120 ms.
            values = np.rint(times_s.get(limit.measure, found.end_s - found.start_s) * TICKS_PER_S)
            bound = np.rint(limit.value * TICKS_PER_S / (1000 if limit.unit == "ms" else 1))
        return _COMPARE[limit.comparison](values, bound) & np.isfinite(values)
