"""The linguistic and metric models fused, and the file that holds their weights."""

from dataclasses import dataclass
from functools import cache, cached_property, partial
from pathlib import Path

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.formats.weights import Arrays, Header, WeightsFormat
from workbench.prosody.features import Vocabulary
from workbench.prosody.metre import LONGEST_SYLLABLES, Metre
from workbench.prosody.predictor import Predictor, RulePredictor
from workbench.text.language import Language
from workbench.text.utterance import Break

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
