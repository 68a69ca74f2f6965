"""The linguistic model: each word's prominence and boundary, from the text alone."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from workbench.base.array_types import Floats
from workbench.prosody.features import Features, Vocabulary
from workbench.prosody.network import Weights, forward, softmax
from workbench.text.utterance import Word

# A network's outputs. The corpus's strongest boundary class is split in two: without a pause,
# and with one. Outputs after these serve only in training.
PROMINENCE = slice(0, 3)
BOUNDARY = slice(3, 7)
# The chances that a language without a trained model gets, set by eye.
_CONTENT_PROMINENCE, _FUNCTION_PROMINENCE = (0.25, 0.5, 0.25), (0.9, 0.08, 0.02)
_PUNCTUATED_STRENGTH, _PLAIN_STRENGTH = (0.1, 0.1, 0.1, 0.7), (0.85, 0.1, 0.03, 0.02)


@dataclass(frozen=True)
class Prediction:
    """The probabilities of prominence and of boundary strength, a row a word."""

    prominence: Floats  # (words, 3): the corpus's classes
    strength: Floats  # (words, 4): boundary class 0, 1, 2 without a pause, 2 with one

    @property
    def accent(self) -> Floats:
        return self.prominence[:, 1:].sum(axis=1)

    @property
    def boundary(self) -> Floats:
        """The probabilities of the corpus's boundary classes, of shape (words, 3)."""
        return np.add.reduceat(self.strength, [0, 1, 2], axis=1)

    @property
    def breaks(self) -> Floats:
        """The probabilities of each `Break`, of shape (words, 3)."""
        return np.add.reduceat(self.strength, [0, 1, 3], axis=1)


@dataclass(frozen=True)
class Predictor:
    vocabulary: Vocabulary
    networks: tuple[Weights, ...]  # their outputs are averaged

    def predict(self, words: Sequence[Word]) -> Prediction:
        """Return the probabilities for the words of one sentence."""
        return self.predict_from(self.vocabulary.describe(words))

    def predict_from(self, features: Features) -> Prediction:
        outputs = np.mean([forward(weights, features) for weights in self.networks], 0, float)
        return Prediction(softmax(outputs[:, PROMINENCE]), softmax(outputs[:, BOUNDARY]))


class RulePredictor(Predictor):
    """A predictor with no networks: content words tend to be accented, and punctuation to pause."""

    def predict(self, words: Sequence[Word]) -> Prediction:
        is_content = [[self.vocabulary.language.is_content_tag(word.tag)] for word in words]
        is_punctuated = [[word.tone is not None] for word in words]
        return Prediction(
            np.where(is_content, _CONTENT_PROMINENCE, _FUNCTION_PROMINENCE),
            np.where(is_punctuated, _PUNCTUATED_STRENGTH, _PLAIN_STRENGTH),
        )
