"""What a query found, in order of recording and time, with its context."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.corpus.layout.recordings import Corpus, Recording
from workbench.corpus.query.matching import label_classes
from workbench.corpus.query.matching.index import Index
from workbench.corpus.query.matching.relations import pairs_overlapping
from workbench.corpus.query.matching.tables import Found, TierTable

_CONTEXT = 3  # labels on each side
_MOST_WORDS = 12


class Hit(NamedTuple):
    recording: Recording
    tier: str
    label: str  # of a sequence, the labels with spaces between
    start_s: float
    end_s: float  # of a point, the same
    before: str
    after: str
    word: str  # the words that it lies in or covers, if the recording has a tier of words


class Hits:
    """A query's hits as columns, with each `Hit` made on demand: there may be a million."""

    def __init__(self, index: Index, results: Sequence[Found]) -> None:
        self.corpus: Corpus = index.corpus
        self.index, self._results = index, results
        which = np.repeat(np.arange(len(results)), [len(found) for found in results])
        order = np.lexsort((which, self._joined("end"), self._joined("start")))
        self._which, self._order = which[order], order
        self._first, self._last = self._joined("first")[order], self._joined("last")[order]
        self.recording: Ints = self._joined("recording")[order]
        self.start_s: Floats = self._joined("start_s")[order]
        self.end_s: Floats = self._joined("end_s")[order]

    def __len__(self) -> int:
        return len(self._order)

    def __iter__(self) -> Iterator[Hit]:
        return self._each(slice(None))

    def __getitem__(self, number: int) -> Hit:
        return next(self._each([number]))

    @property
    def summary(self) -> str:
        if not len(self):
            return "No hits."
        hits, total = f"{len(self):,} hit{'s' * (len(self) > 1)}", len(self.corpus.recordings)
        where = f" in {len(np.unique(self.recording)):,} of {total:,} recordings"
        return f"{hits}{where if total > 1 else ''}."

    def stretch_s(self, number: int) -> tuple[float, float]:
        """Return the times of a hit with the words that it lies in: the least worth playing."""
        _, start_s, end_s = self._words[self._order[number]]
        return min(start_s, float(self.start_s[number])), max(end_s, float(self.end_s[number]))

    def labels_on(self, tier_name: str) -> list[str]:
        """Return the labels that each hit overlaps on another tier, such as a word's tone."""
        tiers = [tier for tier in self.index.tiers if tier.name == tier_name]
        texts = [text for found in self._results for text, _, _ in _overlapped(found, tiers)]
        return [texts[number] for number in self._order.tolist()]

    def _each(self, numbers: slice | list[int]) -> Iterator[Hit]:
        columns = (self._which, self._order, self._first, self._last, self.recording)
        lists = (column[numbers].tolist() for column in (*columns, self.start_s, self.end_s))
        for which, found, first, last, recording, start_s, end_s in zip(*lists, strict=True):
            tier = self._results[which].tier
            opening, closing = self._rows_of[tier][recording : recording + 2]
            shown, between = tier.shown, " | " if tier.has_spaces else " "
            yield Hit(
                self.corpus.recordings[recording],
                tier.name,
                tier.texts[first] if first == last else between.join(shown[first : last + 1]),
                start_s,
                end_s,
                between.join(shown[max(first - _CONTEXT, opening) : first]),
                between.join(shown[last + 1 : min(last + 1 + _CONTEXT, closing)]),
                self._words[found][0],
            )

    def _joined(self, column: str) -> np.ndarray:
        return np.concatenate([np.empty(0, int), *(getattr(f, column) for f in self._results)])

    @cached_property
    def _rows_of(self) -> dict[TierTable, list[int]]:
        """Each recording's first row on each tier."""
        numbers = np.arange(len(self.corpus.recordings) + 1)
        return {f.tier: np.searchsorted(f.tier.recording, numbers).tolist() for f in self._results}

    @cached_property
    def _words(self) -> list[tuple[str, float, float]]:
        tiers = [t for t in self.index.tiers if label_classes.WORD_TIER.search(t.name)]
        return [words for found in self._results for words in _overlapped(found, tiers)]


def _overlapped(found: Found, tiers: list[TierTable]) -> list[tuple[str, float, float]]:
    """Return the labels that each hit overlaps, and their times, from the first tier with any."""
    result = [("", np.inf, -np.inf)] * len(found)
    for tier in sorted(tiers, key=lambda tier: tier is not found.tier)[::-1]:
        words = tier.spoken()
        hits, rows = pairs_overlapping(found, words)
        low, high = np.full(len(found), len(tier.codes)), np.full(len(found), -1)
        np.minimum.at(low, hits, words.first[rows])
        np.maximum.at(high, hits, words.first[rows])
        some = np.flatnonzero(high >= low)
        low, high = low[some], high[some]
        columns = (some, low, high + 1, tier.start_s[low], tier.end_s[high])
        for number, first, last, start_s, end_s in zip(*(c.tolist() for c in columns), strict=True):
            text = " ".join(filter(None, tier.texts[first : min(last, first + _MOST_WORDS)]))
            result[number] = (text + " …" * (last > first + _MOST_WORDS), start_s, end_s)
    return result
