"""Training of the symbolic model.

The linguistic model learns the corpus's early labels and then its final ones. The metric model, and
the fusion of the two, are fitted last.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.base.errors import WorkbenchError
from workbench.formats.helsinki import HelsinkiToken
from workbench.prosody.features import CATEGORIES, MEASURES, Features, Vocabulary
from workbench.prosody.labelled_sentences import LabelledSentence
from workbench.prosody.network import DILATIONS, Trace, Weights, backward, forward, softmax
from workbench.prosody.predictor import BOUNDARY, PROMINENCE, Predictor
from workbench.prosody.symbolic_model import (
    OPENING_STATE,
    STATES,
    Fusion,
    Metre,
    SymbolicModel,
    lengths_reached,
    state_probabilities,
)
from workbench.text.utterance import Break

UNLABELLED = -1
# Boundary class 2 starts at 1.13 and holds 6.5% of unpunctuated words, far more than readers
# pause at. Above this value lie 3% of them, about half of the commas, and 96% of the full stops.
PAUSE_VALUE = 1.5

_VALUES = slice(7, 9)
_EARLY_PROMINENCE = slice(9, 12)
_EARLY_BOUNDARY = slice(12, 15)
_OUTPUTS = 15

# Sizes are first guesses, kept small for speed. The rest was chosen among six tries on held-out
# speakers, which differed by less than 0.4 points.
_EMBEDDING_WIDTHS = {"word": 16, "ending": 8, "tag": 12, "stresses": 6, "punctuation": 6}
_HIDDEN_WIDTH = 64
_BATCH_SENTENCES = 40
_DROPOUT = 0.2
_WEIGHT_DECAY = 0.05
_VALUE_WEIGHT = 2.0  # of the squared error on the real values, beside the cross-entropies
# Adam's usual memories. Its epsilon is large, so that one sighting moves a rare word only a little.
_MEAN_MEMORY, _SQUARE_MEMORY, _EPSILON = 0.9, 0.999, 1e-4
_BREAK_OF_STRENGTH = np.array([Break.NONE, Break.INTERMEDIATE, Break.INTERMEDIATE, Break.PHRASE])
_METRE_WEIGHTS = np.linspace(0, 1, 21)
# Added to a transition's observed and expected counts, so that a rare one stays near neutral.
_SMOOTHING_WORDS = 20


@dataclass(frozen=True)
class Schedule:
    epochs: int
    rate: float  # Adam's, at the start; it falls linearly to nothing


_PRETRAINING = Schedule(epochs=4, rate=4e-3)
_FINE_TUNING = Schedule(epochs=5, rate=2e-3)


@dataclass(frozen=True)
class Examples:
    """Sentences laid end to end, one row a word."""

    features: Features
    prominence: Ints  # UNLABELLED where the corpus has none
    strength: Ints  # as in `Prediction.strength`
    values: Floats  # (words, 2): real prominence and boundary, NaN where the corpus has none

    @classmethod
    def of(cls, sentences: Sequence[LabelledSentence], vocabulary: Vocabulary) -> "Examples":
        labels = [label for sentence in sentences for label in sentence.labels]
        return cls(
            Features.join([vocabulary.describe(sentence.words) for sentence in sentences]),
            np.array([UNLABELLED if at.prominence is None else at.prominence for at in labels]),
            np.array([_strength(label) for label in labels]),
            np.array([(at.prominence_value, at.boundary_value) for at in labels], np.float32),
        )

    def batches(self, random: np.random.Generator) -> Iterator["Examples"]:
        starts = np.flatnonzero(self.features.margins[:, 0] == 0)
        sentences = np.split(np.arange(len(self.prominence)), starts[1:])
        order = random.permutation(len(sentences))
        for first in range(0, len(order), _BATCH_SENTENCES):
            rows = np.concatenate([sentences[at] for at in order[first : first + _BATCH_SENTENCES]])
            yield Examples(
                self.features.take(rows),
                self.prominence[rows],
                self.strength[rows],
                self.values[rows],
            )


def pretrain(
    sentences: Sequence[LabelledSentence], networks: int, announce: Callable[[str], None]
) -> Predictor:
    """Count the words of the early labelling and learn to predict it. Fit only for `fine_tune`."""
    vocabulary = Vocabulary.count((sentence.words for sentence in sentences), sentences[0].language)
    examples = Examples.of(sentences, vocabulary)
    trained = []
    for seed in range(networks):
        announce(f"Training network {seed + 1} of {networks} on the early labels")
        random = np.random.default_rng(seed)
        start = initial_weights(vocabulary, random)
        trained.append(_descend(start, examples, _early_slope, _PRETRAINING, random))
    return Predictor(vocabulary, tuple(trained))


def fine_tune(pretrained: Predictor, sentences: Sequence[LabelledSentence]) -> Predictor:
    """Train the pretrained networks further, on the final labels."""
    examples = Examples.of(sentences, pretrained.vocabulary)
    tuned = []
    for seed, weights in enumerate(pretrained.networks):
        # The outputs for the final labels start as those for the early ones.
        start = dict(weights)
        for name in ("output", "output_bias"):
            start[name] = weights[name].copy()
            start[name][..., PROMINENCE] = weights[name][..., _EARLY_PROMINENCE]
            start[name][..., BOUNDARY] = weights[name][..., _EARLY_BOUNDARY][..., [0, 1, 2, 2]]
        random = np.random.default_rng(seed)
        tuned.append(_descend(start, examples, _final_slope, _FINE_TUNING, random))
    return Predictor(pretrained.vocabulary, tuple(tuned))


def initial_weights(vocabulary: Vocabulary, random: np.random.Generator) -> Weights:
    weights = {
        name: random.normal(0, 0.05, (len(values), _EMBEDDING_WIDTHS[name]))
        for name, values in zip(CATEGORIES, vocabulary.values, strict=True)
    }
    layers = {"input": (sum(_EMBEDDING_WIDTHS.values()) + MEASURES, _HIDDEN_WIDTH)}
    layers |= {f"block{at}": (3 * _HIDDEN_WIDTH, _HIDDEN_WIDTH) for at in range(len(DILATIONS))}
    for layer, shape in layers.items():
        weights[layer] = random.normal(0, shape[0] ** -0.5, shape)
        weights[f"{layer}_bias"] = np.zeros(shape[1])
    weights["output"] = np.zeros((_HIDDEN_WIDTH, _OUTPUTS))
    weights["output_bias"] = np.zeros(_OUTPUTS)
    return {name: array.astype(np.float32) for name, array in weights.items()}


def _strength(label: HelsinkiToken) -> int:
    if label.boundary is None:
        return UNLABELLED
    return label.boundary + (label.boundary == 2 and (label.boundary_value or 0) >= PAUSE_VALUE)


def _descend(
    start: Weights,
    examples: Examples,
    loss_slope: Callable[[Floats, Examples], Floats],
    schedule: Schedule,
    random: np.random.Generator,
) -> Weights:
    """Train by Adam with decoupled weight decay."""

    def dropout(shape: tuple[int, ...]) -> Floats:
        return (random.random(shape, np.float32) >= _DROPOUT) * np.float32(1 / (1 - _DROPOUT))

    weights = {name: array.copy() for name, array in start.items()}
    means = {name: np.zeros_like(array) for name, array in start.items()}
    squares = {name: np.zeros_like(array) for name, array in start.items()}
    sentences = np.count_nonzero(examples.features.margins[:, 0] == 0)
    steps = schedule.epochs * -(-sentences // _BATCH_SENTENCES)
    batches = (batch for _ in range(schedule.epochs) for batch in examples.batches(random))
    for step, batch in enumerate(batches, 1):
        trace = Trace(dropout)
        outputs = forward(weights, batch.features, trace)
        slope = loss_slope(outputs, batch) / len(outputs)
        rate = float(schedule.rate * (1 - (step - 1) / steps))
        unbiased_rate = rate * (1 - _SQUARE_MEMORY**step) ** 0.5 / (1 - _MEAN_MEMORY**step)
        for name, gradient in backward(weights, batch.features, trace, slope).items():
            # The tiny term keeps a rare word's mean from decaying into slow subnormal numbers.
            means[name] += (1 - _MEAN_MEMORY) * (gradient - means[name] + 1e-20)
            squares[name] += (1 - _SQUARE_MEMORY) * (gradient * gradient - squares[name])
            weights[name] *= 1 - rate * _WEIGHT_DECAY
            weights[name] -= unbiased_rate * means[name] / (np.sqrt(squares[name]) + _EPSILON)
    return weights


def _early_slope(outputs: Floats, batch: Examples) -> Floats:
    slope = np.zeros_like(outputs)
    boundary = np.minimum(batch.strength, 2)
    slope[:, _EARLY_PROMINENCE] = _class_slope(outputs[:, _EARLY_PROMINENCE], batch.prominence)
    slope[:, _EARLY_BOUNDARY] = _class_slope(outputs[:, _EARLY_BOUNDARY], boundary)
    return slope


def _final_slope(outputs: Floats, batch: Examples) -> Floats:
    slope = np.zeros_like(outputs)
    slope[:, PROMINENCE] = _class_slope(outputs[:, PROMINENCE], batch.prominence)
    slope[:, BOUNDARY] = _class_slope(outputs[:, BOUNDARY], batch.strength)
    slope[:, _VALUES] = _VALUE_WEIGHT * np.nan_to_num(outputs[:, _VALUES] - batch.values)
    return slope


def _class_slope(logits: Floats, classes: Ints) -> Floats:
    """Return the gradient of the cross-entropy."""
    slope = softmax(logits)
    slope[np.arange(len(classes)), classes] -= 1
    slope[classes == UNLABELLED] = 0
    return slope


def fuse(predictor: Predictor, sentences: Sequence[LabelledSentence]) -> SymbolicModel:
    """Fit the metre and transitions on the sentences in which every word has both labels."""
    sentences = [sentence for sentence in sentences if _is_complete(sentence)]
    if not sentences:
        raise WorkbenchError("No sentence has both labels on all of its words.")
    examples = Examples.of(sentences, predictor.vocabulary)
    prediction = predictor.predict_from(examples.features)
    first, last = (examples.features.margins == 0).T

    # As in the search, a sentence is sure to end in a phrase break.
    breaks = np.where(last, Break.PHRASE, _BREAK_OF_STRENGTH[examples.strength])
    break_chances = np.where(last[:, None], np.eye(len(Break))[Break.PHRASE], prediction.breaks)
    linguistic = state_probabilities(prediction.accent, break_chances)
    pairs = zip((examples.prominence > 0).tolist(), map(Break, breaks.tolist()), strict=True)
    states = np.array([STATES.index(pair) for pair in pairs])
    rows = np.arange(len(states))
    before = np.where(first, OPENING_STATE, np.roll(states, 1))
    syllables = [len(word.syllables) for sentence in sentences for word in sentence.words]
    lengths = lengths_reached(syllables, breaks.tolist())
    metre = Metre.count(syllables, breaks.tolist())

    def fitted(metre_weight: float) -> tuple[float, Fusion]:
        observed, expected = np.full((2, len(STATES), len(STATES)), float(_SMOOTHING_WORDS))
        neutral = Fusion(np.zeros_like(observed), metre, metre_weight)
        chances = linguistic * np.exp(neutral.log_factors(before, lengths))
        np.add.at(observed, (before, states), 1)
        np.add.at(expected, before, chances / chances.sum(axis=1, keepdims=True))
        fusion = Fusion(np.log(observed / expected), metre, metre_weight)
        chances = linguistic * np.exp(fusion.log_factors(before, lengths))
        return np.log(chances[rows, states] / chances.sum(axis=1)).mean(), fusion

    _, fusion = max(map(fitted, _METRE_WEIGHTS.tolist()), key=lambda fit: fit[0])
    fused = np.log(linguistic[rows, states]) + fusion.log_factors(before, lengths)[rows, states]
    return SymbolicModel(predictor, fusion, float(fused.mean()), float(fused.std()))


def _is_complete(sentence: LabelledSentence) -> bool:
    return all(None not in (label.prominence, label.boundary) for label in sentence.labels)
