"""A small residual network of dilated convolutions over the words of a sentence."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.prosody.features import CATEGORIES, Features

# Each block looks this many words to either side, so that an output sees eight each way.
DILATIONS = (1, 2, 1, 4)

Weights = dict[str, Floats]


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
