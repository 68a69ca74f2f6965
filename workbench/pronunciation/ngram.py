"""The phonological model: a phone 5-gram with interpolated Witten-Bell smoothing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.pronunciation.alignment import PHONES

ORDER = 5
# An n-gram is a number with a digit for each phone. Stored models depend on this numbering.
_DIGITS = {name: digit for digit, name in enumerate(sorted(PHONES), 1)}
_EDGE = 0  # of an utterance: its start in a history, and its end as an outcome
_BASE = len(_DIGITS) + 1


class _Counts(NamedTuple):
    keys: Ints  # sorted
    counts: Floats

    @classmethod
    def summed(cls, keys: Ints, counts: Floats) -> "_Counts":
        distinct, places = np.unique(keys, return_inverse=True)
        return cls(distinct, np.bincount(places, counts).astype(float))

    def of(self, keys: Ints) -> Floats:
        places = np.minimum(np.searchsorted(self.keys, keys), len(self.keys) - 1)
        return np.where(self.keys[places] == keys, self.counts[places], 0)


@dataclass(frozen=True, eq=False)
class PhoneNgram:
    grams: Ints  # of the highest order, from which the others follow
    counts: Ints

    @classmethod
    def count(cls, utterances: Iterable[Sequence[str]]) -> "PhoneNgram":
        grams = [gram for phones in utterances for gram in _grams(phones)]
        return cls(*np.unique(np.array(grams, np.int64), return_counts=True))

    @cached_property
    def _orders(self) -> list[tuple[_Counts, _Counts, _Counts]]:
        """From unigrams up: the n-grams, their histories, and how many phones follow each."""
        orders = []
        for order in range(1, ORDER + 1):
            grams = _Counts.summed(self.grams % _BASE**order, self.counts.astype(float))
            histories = grams.keys // _BASE
            followers = _Counts.summed(histories, np.ones(len(histories)))
            orders.append((grams, _Counts.summed(histories, grams.counts), followers))
        return orders

    def log_probabilities(self, utterances: Sequence[Sequence[str]]) -> Floats:
        """Of each whole utterance, its end included."""
        keys = np.array([gram for phones in utterances for gram in _grams(phones)], np.int64)
        keys, places = np.unique(keys, return_inverse=True)  # hypotheses share most of them
        chances: Floats = np.full(len(keys), 1 / _BASE)
        for order, (grams, histories, followers) in enumerate(self._orders, 1):
            own = keys % _BASE**order
            # An unseen history has no counts, and so passes the lower order's chance on.
            kinds = np.maximum(followers.of(own // _BASE), 1)
            chances = (grams.of(own) + kinds * chances) / (histories.of(own // _BASE) + kinds)
        owners = np.repeat(np.arange(len(utterances)), [len(own) + 1 for own in utterances])
        return np.bincount(owners, np.log(chances)[places]).astype(float)


def _grams(phones: Sequence[str]) -> list[int]:
    grams, key, limit = [], _EDGE, _BASE**ORDER
    for digit in (*map(_DIGITS.__getitem__, phones), _EDGE):
        grams.append(key := (key * _BASE + digit) % limit)
    return grams
