"""Fitting of the metric model, and of its fusion with a trained linguistic one."""

from collections.abc import Sequence

import numpy as np

from workbench.base.errors import WorkbenchError
from workbench.prosody.metre import Metre, lengths_reached
from workbench.prosody.predictor import Predictor
from workbench.prosody.symbolic_model import (
    OPENING_STATE,
    STATES,
    Fusion,
    SymbolicModel,
    state_probabilities,
)
from workbench.prosody.training.labelled_sentences import LabelledSentence
from workbench.prosody.training.predictor import Examples
from workbench.text.utterance import Break

_BREAK_OF_STRENGTH = np.array([Break.NONE, Break.INTERMEDIATE, Break.INTERMEDIATE, Break.PHRASE])
_METRE_WEIGHTS = np.linspace(0, 1, 21)
# Added to a transition's observed and expected counts, so that a rare one stays near neutral.
_SMOOTHING_WORDS = 20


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
