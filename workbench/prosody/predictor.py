"""The linguistic model: each word's prominence and boundary, from the text alone.

It is a small residual network of dilated convolutions over the words of a sentence.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.prosody.features import CATEGORIES, Features, Vocabulary
from workbench.text.utterance import Word

# A network's outputs. The corpus's strongest boundary class is split in two: without a pause,
# and with one. Outputs after these serve only in training.
PROMINENCE = slice(0, 3)
BOUNDARY = slice(3, 7)
# The chances that a language without a trained model gets, set by eye.
_CONTENT_PROMINENCE, _FUNCTION_PROMINENCE = (0.25, 0.5, 0.25), (0.9, 0.08, 0.02)
_PUNCTUATED_STRENGTH, _PLAIN_STRENGTH = (0.1, 0.1, 0.1, 0.7), (0.85, 0.1, 0.03, 0.02)
# Each block looks this many words to either side, so that an output sees eight each way.
DILATIONS = (1, 2, 1, 4)

Weights = dict[str, Floats]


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


@dataclass
class Trace:
    """What a forward pass leaves behind for the backward one."""

    dropout: Callable[[tuple[int, ...]], Floats]  # a fresh mask of a given shape
    inputs: dict[str, Floats] = field(default_factory=dict)  # of each linear layer
    gates: dict[str, Floats] = field(default_factory=dict)  # slope of what follows a layer


def forward(weights: Weights, features: Features, trace: Trace | None = None) -> Floats:
    """Return the outputs, a row a word. With a `trace`, as in training, dropout applies."""

    def linear(layer: str, inputs: Floats) -> Floats:
        if trace:
            trace.inputs[layer] = inputs
        return inputs @ weights[layer] + weights[f"{layer}_bias"]

    def gated(layer: str, values: Floats, gate: Floats) -> Floats:
        if trace:
            trace.gates[layer] = gate = gate * trace.dropout(values.shape)
        return values * gate

    embedded = np.hstack(
        [weights[name][features.categories[:, at]] for at, name in enumerate(CATEGORIES)]
    )
    embedded = gated("embedding", embedded, np.ones(1, embedded.dtype))
    hidden = linear("input", np.hstack([embedded, features.measures]))
    for block, dilation in enumerate(DILATIONS):
        change = linear(f"block{block}", _window(hidden, features.margins, dilation))
        hidden = hidden + gated(f"block{block}", change, (change > 0).astype(change.dtype))
    return linear("output", hidden)


def backward(weights: Weights, features: Features, trace: Trace, slope: Floats) -> Weights:
    """Return the gradient of a loss for every weight, given its `slope` for each output."""
    gradients: Weights = {}

    def linear(layer: str, outer: Floats) -> Floats:
        gradients[layer] = trace.inputs[layer].T @ outer
        gradients[f"{layer}_bias"] = outer.sum(axis=0)
        return outer @ weights[layer].T

    slope = linear("output", slope)
    for block, dilation in reversed(list(enumerate(DILATIONS))):
        window = linear(f"block{block}", slope * trace.gates[f"block{block}"])
        left, centre, right = np.hsplit(window, 3)
        slope = slope + centre
        slope[:-dilation] += left[dilation:] * (features.margins[dilation:, :1] >= dilation)
        slope[dilation:] += right[:-dilation] * (features.margins[:-dilation, 1:] >= dilation)
    gate = trace.gates["embedding"]
    slope = linear("input", slope)[:, : gate.shape[1]] * gate
    for at, name in enumerate(CATEGORIES):
        width = weights[name].shape[1]
        cells = features.categories[:, at, None] * width + np.arange(width)
        sums = np.bincount(cells.ravel(), slope[:, :width].ravel(), weights[name].size)
        gradients[name] = sums.reshape(-1, width).astype(slope.dtype)
        slope = slope[:, width:]
    return gradients


def softmax(logits: Floats) -> Floats:
    odds = np.exp(logits - logits.max(axis=1, keepdims=True))
    return odds / odds.sum(axis=1, keepdims=True)


def _window(hidden: Floats, margins: Ints, dilation: int) -> Floats:
    """Set each word between its neighbours at `dilation`, which are zero beyond its sentence."""
    window = np.zeros((len(hidden), 3, hidden.shape[1]), hidden.dtype)
    window[dilation:, 0] = hidden[:-dilation]
    window[:, 1] = hidden
    window[:-dilation, 2] = hidden[dilation:]
    window[margins[:, 0] < dilation, 0] = 0
    window[margins[:, 1] < dilation, 2] = 0
    return window.reshape(len(hidden), -1)
