"""The CRF's ten best, reranked by a phone n-gram; and the file that holds the two."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.formats.weights import Arrays, Header, WeightsFormat
from workbench.pronunciation.alignment import Label, conversation_of, realise
from workbench.pronunciation.crf import Crf
from workbench.pronunciation.features import FEATURES, WordSequence
from workbench.text.language import Language

_NGRAM_ORDER = 5
_EDGE = 0  # of an utterance: its start in a history, and its end as an outcome
HYPOTHESES = 10  # Qader et al., section 4
FORMAT = WeightsFormat("pronunciation model", "pronunciation", version=1)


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
    """The phonological model: a phone 5-gram with interpolated Witten-Bell smoothing."""

    language: Language
    grams: Ints  # of the highest order, from which the others follow
    counts: Ints

    @classmethod
    def count(cls, utterances: Iterable[Sequence[str]], language: Language) -> "PhoneNgram":
        return cls(language, *np.unique(_grams(utterances, language), return_counts=True))

    @property
    def _base(self) -> int:
        return len(self.language.heard_phones) + 1

    @cached_property
    def _orders(self) -> list[tuple[_Counts, _Counts, _Counts]]:
        """For each order: the n-grams, their histories, and how many phones follow each."""
        orders = []
        for order in range(1, _NGRAM_ORDER + 1):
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
            before = suffixes // self._base
            # An unseen history has no counts, and so passes the lower order's chance on.
            kinds = np.maximum(followers.of(before), 1)
            chances = (grams.of(suffixes) + kinds * chances) / (histories.of(before) + kinds)
        owners = np.repeat(np.arange(len(utterances)), [len(phones) + 1 for phones in utterances])
        return np.bincount(owners, np.log(chances)[places]).astype(float)


def _grams(utterances: Iterable[Sequence[str]], language: Language) -> Ints:
    """Return each n-gram as a number with a digit a phone. Stored models depend on the digits."""
    digits = {name: digit for digit, name in enumerate(sorted(language.heard_phones), 1)}
    grams, base = [], len(digits) + 1
    for phones in utterances:
        key = _EDGE
        for digit in (*map(digits.__getitem__, phones), _EDGE):
            grams.append(key := (key * base + digit) % base**_NGRAM_ORDER)
    return np.array(grams, np.int64)


@dataclass(frozen=True)
class Hypotheses:
    """The CRF's best pronunciations of some words, likeliest first."""

    labels: list[list[Label]]
    phones: list[tuple[str, ...]]
    crf: Floats  # log probabilities, but for a constant
    ngram: Floats

    def scores(self, alpha: float | Floats, beta: float | Floats) -> Floats:
        """Return the log of P_crf × P_ngram^α × β^length."""
        lengths = np.array([len(phones) for phones in self.phones])
        return self.crf + alpha * self.ngram + np.log(beta) * lengths

    def winner(self, alpha: float, beta: float) -> int:
        return int(self.scores(alpha, beta).argmax())


@dataclass(frozen=True, eq=False)
class PronunciationModel:
    crf: Crf
    ngram: PhoneNgram
    alpha: float = 0.0
    beta: float = 1.0

    def hypotheses(self, sequence: WordSequence, scores: Floats | None = None) -> Hypotheses:
        """Return the CRF's best. `scores` replace the CRF's, to bar or favour some labels."""
        crf = self.crf
        paths, potentials = crf.best(crf.scores(sequence) if scores is None else scores, HYPOTHESES)
        labels = [[crf.labels[number] for number in path] for path in paths.tolist()]
        phones = [realise(path, sequence.phones) for path in labels]
        return Hypotheses(labels, phones, potentials, self.ngram.log_probabilities(phones))

    def to_bytes(self) -> bytes:
        crf = self.crf
        header = {
            "features": crf.features,
            "labels": crf.labels,
            "attributes": sorted(crf.attributes, key=crf.attributes.__getitem__),
            "possible": {phone: mask.astype(int).tolist() for phone, mask in crf.possible.items()},
            "alpha": self.alpha,
            "beta": self.beta,
        }
        arrays: Arrays = {
            "weights": crf.weights,
            "transitions": crf.transitions,
            "grams": self.ngram.grams,
            "counts": self.ngram.counts,
        }
        return FORMAT.encode(header, arrays)

    @classmethod
    def load(cls, path: Path, language: Language) -> Self:
        model = FORMAT.read(path, partial(cls._from_stored, language))
        if not set(model.crf.features) <= FEATURES.keys():
            raise FORMAT.other_version(path)
        return model

    @classmethod
    def _from_stored(cls, language: Language, header: Header, arrays: Arrays) -> Self:
        crf = Crf(
            tuple(header["features"]),
            tuple(map(tuple, header["labels"])),
            {name: row for row, name in enumerate(header["attributes"])},
            arrays["weights"],
            arrays["transitions"],
            {phone: np.array(mask, bool) for phone, mask in header["possible"].items()},
        )
        ngram = PhoneNgram(language, arrays["grams"], arrays["counts"])
        return cls(crf, ngram, header["alpha"], header["beta"])


@cache
def pronunciation_model(language: Language) -> PronunciationModel:
    return PronunciationModel.load(conversation_of(language).weights, language)
