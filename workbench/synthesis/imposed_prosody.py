"""Impose a model's durations, levels and F0 on the units, before the marks are shaped."""

import numpy as np

from workbench.base.array_types import Floats
from workbench.shaping.frames import ProsodyFrames
from workbench.shaping.mark_targets import MOST_SHIFT_SEMITONES
from workbench.synthesis.selection.search import Selection
from workbench.voice.contexts import IS_ABRUPT, NUCLEUS, SILENCE_ID, Column
from workbench.voice.units import LEVEL, LOG_DURATION, N_SPECTRAL, Measures

_STRETCH_LIMITS = (0.4, 3.0)
_STOP_LIMITS = (0.6, 1.4)  # a burst that is stretched further is heard twice
_PACE = 1.05  # the predictor gives geometric means, which fall this far short of the usual length
_MOST_GAIN_DB = 6.0


def impose(canvas: ProsodyFrames, selection: Selection, measures: Measures) -> None:
    targets = selection.search.targets
    if targets.imposes_timing:
        _impose_lengths(canvas, selection)
        _impose_levels(canvas, selection, measures)
    if targets.contour is not None:
        _impose_contour(canvas, selection, targets.contour)
    canvas.settle()


def _impose_lengths(canvas: ProsodyFrames, selection: Selection) -> None:
    targets, owners = selection.search.targets, canvas.frame_phones
    phones = targets.contexts.table[:, Column.PHONE]
    wanted_s = _PACE * np.exp(targets.predicted[:, LOG_DURATION]).reshape(-1, 2).sum(axis=1)
    own_s = np.bincount(owners, canvas.lengths_s, len(phones))
    limits = np.where(IS_ABRUPT[phones, None], _STOP_LIMITS, _STRETCH_LIMITS)
    stretch = np.clip(wanted_s / np.maximum(own_s, 1e-4), *limits.T)
    canvas.changes.stretch[:] = np.where(phones == SILENCE_ID, 1, stretch)[owners]


def _impose_levels(canvas: ProsodyFrames, selection: Selection, measures: Measures) -> None:
    """Both sides of each cut come to the level predicted there, and the gain glides between."""
    targets, units = selection.search.targets, selection.units
    second_half = np.arange(targets.steps) % 2 == 0
    middles = targets.predicted[0::2, LEVEL + N_SPECTRAL] + targets.predicted[1::2, 0]
    phones = (np.arange(targets.steps) + 1) // 2
    gains = middles[phones] / 2 - measures.spectra[units, np.where(second_half, 0, 2), 0]
    gains = np.clip(gains, -_MOST_GAIN_DB, _MOST_GAIN_DB)
    gains[targets.contexts.words[phones] < 0] = 0
    # Steps 2n and 2n + 1 are one diphone, and their outer edges are its cuts.
    edges = canvas.step_edges
    places = np.where(second_half, edges[:-1], edges[1:] - 1)
    spoken = targets.contexts.words[canvas.frame_phones] >= 0
    canvas.changes.gain_db[:] = spoken * np.interp(np.arange(edges[-1]), places, gains)


def _impose_contour(canvas: ProsodyFrames, selection: Selection, contour: Floats) -> None:
    """A smooth line through the middles of the vowels, phrase by phrase."""
    contexts, lengths_s = selection.search.targets.contexts, canvas.lengths_s
    times_s, owners = np.cumsum(lengths_s) - lengths_s / 2, canvas.frame_phones
    size = len(contexts.table)
    middles_s = np.bincount(owners, times_s, size) / np.maximum(np.bincount(owners, None, size), 1)
    knots_s = middles_s[contexts.table[:, Column.SYLLABLE_PART] == NUCLEUS]
    # A silence is shared between the phrases beside it, for what voicing strays into it.
    pauses_s = middles_s[contexts.words < 0][1:-1]
    phrases, line = np.searchsorted(pauses_s, times_s), np.zeros(len(times_s))
    for phrase in range(len(pauses_s) + 1):
        own = contexts.phrases == phrase
        line[phrases == phrase] = _through(times_s[phrases == phrase], knots_s[own], contour[own])
    canvas.shift(np.clip(line - canvas.pitch, -MOST_SHIFT_SEMITONES, MOST_SHIFT_SEMITONES))


def _through(times_s: Floats, knots_s: Floats, values: Floats) -> Floats:
    """Partly eased at each knot, so that peaks are round and nothing overshoots."""
    place = np.interp(times_s, knots_s, np.arange(len(knots_s)))
    eased = place - np.sin(2 * np.pi * place) / (4 * np.pi)
    return np.interp(eased, np.arange(len(values)), values)
