"""The phonological model: a phone 5-gram with interpolated Witten-Bell smoothing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.pronunciation.alignment import heard_phones
from workbench.text.language import Language

ORDER = 5
_EDGE = 0  # of an utterance: its start in a history, and its end as an outcome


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
    language: Language
    grams: Ints  # of the highest order, from which the others follow
    counts: Ints

    @classmethod
    def count(cls, utterances: Iterable[Sequence[str]], language: Language) -> "PhoneNgram":
        return cls(language, *np.unique(_grams(utterances, language), return_counts=True))

    @property
    def _base(self) -> int:
        return len(heard_phones(self.language)) + 1

    @cached_property
    def _orders(self) -> list[tuple[_Counts, _Counts, _Counts]]:
        """For each order: the n-grams, their histories, and how many phones follow each."""
        orders = []
        for order in range(1, ORDER + 1):
            grams = _Counts.summed(self.grams % self._base**order, self.counts.astype(float))
            histories = grams.keys // self._base
            followers = _Counts.summed(histories, np.ones(len(histories)))
            orders.append((grams, _Counts.summed(histories, grams.counts), followers))
        return orders

    def log_probabilities(self, utterances: Sequence[Sequence[str]]) -> Floats:
        """Return the log probability of each whole utterance, its end included."""
        keys = _grams(utterances, self.language)
        keys, places = np.unique(keys, return_inverse=True)  # hypotheses share most of them
        chances: Floats = np.full(len(keys), 1 / self._base)
        for order, (grams, histories, followers) in enumerate(self._orders, 1):
            suffixes = keys % self._base**order
            # An unseen history has no counts, and so passes the lower order's chance on.
            kinds = np.maximum(followers.of(suffixes // self._base), 1)
            chances = (grams.of(suffixes) + kinds * chances) / (
                histories.of(suffixes // self._base) + kinds
            )
        owners = np.repeat(np.arange(len(utterances)), [len(phones) + 1 for phones in utterances])
        return np.bincount(owners, np.log(chances)[places]).astype(float)


def _grams(utterances: Iterable[Sequence[str]], language: Language) -> Ints:
    """Return each n-gram as a number with a digit a phone. Stored models depend on the digits."""
    digits = {name: digit for digit, name in enumerate(sorted(heard_phones(language)), 1)}
    grams, base = [], len(digits) + 1
    for phones in utterances:
        key = _EDGE
        for digit in (*map(digits.__getitem__, phones), _EDGE):
            grams.append(key := (key * base + digit) % base**ORDER)
    return np.array(grams, np.int64)
