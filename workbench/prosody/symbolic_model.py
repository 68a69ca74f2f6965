"""The metric model of phrases' lengths, its fusion with the linguistic model, and their file."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from pathlib import Path

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.formats.weights import Arrays, Header, WeightsFormat
from workbench.prosody.features import Vocabulary
from workbench.prosody.predictor import Predictor, RulePredictor
from workbench.text.language import Language
from workbench.text.utterance import Break

# Longer phrases are too few to tell apart, and share the last entry of a table.
LONGEST_SYLLABLES = 40
# Each length counts as seen this many more times at the overall rate, to steady the rare ones.
_SMOOTHING_WORDS = 50
# The share of phrases that count as of a usual length.
_USUAL_SHARE = 0.95

# Raise the version whenever the features, the network or the file's layout change.
FORMAT = WeightsFormat("accent model", "accents", version=1)

# What each state of the search means: whether its word is accented, and the break after it.
STATES: tuple[tuple[bool, Break], ...] = tuple(
    (accent, after) for after in Break for accent in (False, True)
)
STATE_ACCENTS = np.array([accent for accent, _ in STATES])
STATE_BREAKS = np.array([after for _, after in STATES])
# A sentence opens as if after an accented word and a pause.
OPENING_STATE = STATES.index((True, Break.PHRASE))
_USUAL_SYLLABLES = 20  # in a phrase, for a language without a trained model


@dataclass(frozen=True)
class Metre:
    """The distributions of length, for intermediate phrases and for full ones, as hazards.

    A hazard is the chance that a phrase ends with a word, given the length that it has reached.
    Multiplied along a phrase, hazards give the probability of its length; unlike that
    probability, they let a search compare phrases that are still open.
    """

    hazards: Floats  # (2, LONGEST_SYLLABLES + 1): of any break, and of a phrase break given any
    rates: Floats  # (2,): the same two chances, whatever the length
    usual_syllables: int  # few full phrases are longer

    @classmethod
    def count(cls, syllables: Sequence[int], breaks: Sequence[int]) -> "Metre":
        """Estimate the hazards from the syllables and the `Break` of each word of a text."""
        intermediate, full = lengths_reached(syllables, breaks).T
        broken, paused = np.greater(breaks, Break.NONE), np.equal(breaks, Break.PHRASE)
        reached = _histograms(intermediate, full[broken])
        ended = _histograms(intermediate[broken], full[paused])
        rates = (ended.sum(axis=1) + 1) / (reached.sum(axis=1) + 2)
        hazards = (ended + _SMOOTHING_WORDS * rates[:, None]) / (reached + _SMOOTHING_WORDS)
        return cls(hazards, rates, int(np.quantile(full[paused], _USUAL_SHARE)))

    def log_ratios(self) -> Floats:
        """Return how much likelier each `Break` is at a length than at any length.

        Indexed by the syllables of the intermediate phrase, those of the full phrase, and the
        break. The linguistic model already knows how common breaks are: only this ratio is new.
        """
        ends = np.log(self.hazards / self.rates[:, None])
        goes_on = np.log((1 - self.hazards) / (1 - self.rates[:, None]))
        ratios = np.empty((LONGEST_SYLLABLES + 1, LONGEST_SYLLABLES + 1, len(Break)))
        ratios[..., Break.NONE] = goes_on[0][:, None]
        ratios[..., Break.INTERMEDIATE] = ends[0][:, None] + goes_on[1]
        ratios[..., Break.PHRASE] = ends[0][:, None] + ends[1]
        return ratios


def lengths_reached(syllables: Sequence[int], breaks: Sequence[int]) -> Ints:
    """Return the lengths of the intermediate and the full phrase at each word: shape (words, 2)."""
    lengths = []
    intermediate = full = 0
    for count, after in zip(syllables, breaks, strict=True):
        intermediate, full = intermediate + count, full + count
        lengths.append((intermediate, full))
        intermediate *= after == Break.NONE
        full *= after != Break.PHRASE
    return np.minimum(lengths, LONGEST_SYLLABLES)


def _histograms(*lengths: Ints) -> Ints:
    return np.array([np.bincount(column, minlength=LONGEST_SYLLABLES + 1) for column in lengths])


def state_probabilities(accent: Floats, breaks: Floats) -> Floats:
    """Return shape (words, states) from each word's chance of an accent and of each `Break`."""
    return np.where(STATE_ACCENTS, accent[:, None], 1 - accent[:, None]) * breaks[:, STATE_BREAKS]


@dataclass(frozen=True)
class Fusion:
    """What the states before a word add to the linguistic model's log probability for it."""

    transitions: Floats  # (state before, state): log of how much likelier than predicted
    metre: Metre
    metre_weight: float

    def log_factors(self, before: Ints, lengths: Ints) -> Floats:
        """Return shape (paths, states), for the `lengths` that `metre.lengths_reached` gives."""
        return self.transitions[before] + self._metric[lengths[:, 0], lengths[:, 1]]

    @cached_property
    def _metric(self) -> Floats:
        return self.metre_weight * self.metre.log_ratios()[..., STATE_BREAKS]


@dataclass(frozen=True)
class SymbolicModel:
    predictor: Predictor
    fusion: Fusion
    # Of the fused log-likelihood of a word's true labels, in training.
    log_likelihood_mean: float
    log_likelihood_deviation: float

    def to_bytes(self) -> bytes:
        vocabulary, metre = self.predictor.vocabulary, self.fusion.metre
        header = {
            "values": vocabulary.values,
            "networks": len(self.predictor.networks),
            "usual_syllables": metre.usual_syllables,
            "metre_weight": self.fusion.metre_weight,
            "log_likelihood_mean": self.log_likelihood_mean,
            "log_likelihood_deviation": self.log_likelihood_deviation,
        }
        networks = {
            f"network{number}.{name}": array.astype(np.float16)
            for number, weights in enumerate(self.predictor.networks)
            for name, array in weights.items()
        }
        arrays: Arrays = {
            "word_counts": vocabulary.word_counts,
            "pairs": vocabulary.pairs,
            "pair_counts": vocabulary.pair_counts,
            "transitions": self.fusion.transitions,
            "hazards": metre.hazards,
            "rates": metre.rates,
        }
        return FORMAT.encode(header, {**arrays, **networks})

    @classmethod
    def load(cls, path: Path, language: Language) -> "SymbolicModel":
        return FORMAT.read(path, partial(cls._from_stored, language))

    @classmethod
    def _from_stored(cls, language: Language, header: Header, arrays: Arrays) -> "SymbolicModel":
        vocabulary = Vocabulary(
            language,
            tuple(map(tuple, header["values"])),
            arrays["word_counts"],
            arrays["pairs"],
            arrays["pair_counts"],
        )
        networks = tuple(
            {
                name.partition(".")[2]: array.astype(np.float32)
                for name, array in arrays.items()
                if name.startswith(f"network{number}.")
            }
            for number in range(header["networks"])
        )
        metre = Metre(arrays["hazards"], arrays["rates"], header["usual_syllables"])
        return cls(
            Predictor(vocabulary, networks),
            Fusion(arrays["transitions"], metre, header["metre_weight"]),
            header["log_likelihood_mean"],
            header["log_likelihood_deviation"],
        )


@cache
def symbolic_model(language: Language) -> SymbolicModel:
    """Return the language's trained model, or else one of plain rules with a neutral metre."""
    if language.accent_weights:
        return SymbolicModel.load(language.accent_weights, language)
    no_words = Vocabulary(language, (("",),), np.array([1]), np.array([-1]), np.array([0]))
    metre = Metre(np.full((2, LONGEST_SYLLABLES + 1), 0.5), np.full(2, 0.5), _USUAL_SYLLABLES)
    fusion = Fusion(np.zeros((len(STATES), len(STATES))), metre, metre_weight=0)
    return SymbolicModel(RulePredictor(no_words, ()), fusion, -1.0, 1.0)
