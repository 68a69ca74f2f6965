"""A query's tree, worked out over an index."""

from collections.abc import Iterable, Iterator

import numpy as np

from workbench.base.array_types import Bools
from workbench.base.grouping import grouped
from workbench.base.progress import Checkpoint
from workbench.corpus.query.matching import relations
from workbench.corpus.query.matching.index import Index
from workbench.corpus.query.matching.label_tests import Matcher, needs_audio
from workbench.corpus.query.matching.tables import Found, TierTable
from workbench.corpus.query.parsing.syntax import (
    Either,
    Items,
    Nth,
    Query,
    QueryError,
    Related,
    Then,
)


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
    def __init__(self, index: Index, matcher: Matcher, checkpoint: Checkpoint) -> None:
        self._index, self._matcher, self._checkpoint = index, matcher, checkpoint

    def find(self, query: Query, scope: Bools | None = None) -> list[Found]:
        """Return the hits on each tier that is searched, in the recordings that `scope` marks."""
        self._checkpoint()
        if scope is None:
            scope = np.ones(len(self._index.corpus.recordings), bool)
        if isinstance(query, Items):
            return [self._matcher.select(tier, query.test, scope) for tier in self.tiers(query)]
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
        named = self._matcher.names(items.tier, [tier.name for tier in tiers])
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
