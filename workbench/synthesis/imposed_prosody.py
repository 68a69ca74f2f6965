"""Impose a model's durations, levels and F0 on the units, before the marks are shaped."""

import numpy as np

from workbench.audio.contour import eased_through
from workbench.audio.psola import Changes
from workbench.base.array_types import Floats
from workbench.shaping.frames import ProsodyFrames
from workbench.shaping.mark_sizes import MOST_SHIFT_SEMITONES
from workbench.shaping.speech import ShapeableSpeech
from workbench.synthesis.selection.search import Selection
from workbench.voice.contexts import NUCLEUS, Column
from workbench.voice.units import LEVEL, LOG_DURATION, N_SPECTRAL, Measures

_STRETCH_LIMITS = (0.4, 3.0)
_STOP_LIMITS = (0.6, 1.4)  # a burst that is stretched further is heard twice
_PACE = 1.05  # the predictor gives geometric means, which fall this far short of the usual length
_MOST_GAIN_DB = 6.0


def impose(speech: ShapeableSpeech, selection: Selection, measures: Measures) -> Changes | None:
    """Return the changes that give the units their imposed prosody, or None if they have none."""
    targets = selection.search.targets
    if not targets.imposes_timing and targets.contour is None:
        return None
    frames = ProsodyFrames(speech, targets.alternative)
    if targets.imposes_timing:
        _impose_lengths(frames, selection)
        _impose_levels(frames, selection, measures)
    if targets.contour is not None:
        _impose_contour(frames, selection, targets.contour)
    return frames.changes


def _impose_lengths(frames: ProsodyFrames, selection: Selection) -> None:
    targets, owners = selection.search.targets, frames.frame_phones
    phones = targets.contexts.table[:, Column.PHONE]
    wanted_s = _PACE * np.exp(targets.predicted[:, LOG_DURATION]).reshape(-1, 2).sum(axis=1)
    lengths_s = np.bincount(owners, frames.lengths_s, len(phones))
    is_abrupt = targets.contexts.phones.is_abrupt[phones, None]
    limits = np.where(is_abrupt, _STOP_LIMITS, _STRETCH_LIMITS)
    stretch = np.clip(wanted_s / np.maximum(lengths_s, 1e-4), *limits.T)
    frames.changes.stretch[:] = np.where(targets.contexts.words < 0, 1, stretch)[owners]


def _impose_levels(frames: ProsodyFrames, selection: Selection, measures: Measures) -> None:
    """Bring both sides of each cut to the level predicted there, and glide the gain between."""
    targets, units = selection.search.targets, selection.units
    second_half = np.arange(targets.steps) % 2 == 0
    middles = targets.predicted[0::2, LEVEL + N_SPECTRAL] + targets.predicted[1::2, 0]
    phones = (np.arange(targets.steps) + 1) // 2
    gains = middles[phones] / 2 - measures.spectra[units, np.where(second_half, 0, 2), 0]
    gains = np.clip(gains, -_MOST_GAIN_DB, _MOST_GAIN_DB)
    gains[targets.contexts.words[phones] < 0] = 0
    # Steps 2n and 2n + 1 are one diphone, and their outer edges are its cuts.
    edges = frames.speech.phones.half_edges[1:-1]
    places = np.where(second_half, edges[:-1], edges[1:] - 1)
    spoken = targets.contexts.words[frames.frame_phones] >= 0
    frames.changes.gain_db[:] = spoken * np.interp(np.arange(edges[-1]), places, gains)


def _impose_contour(frames: ProsodyFrames, selection: Selection, contour: Floats) -> None:
    """Draw a smooth line through the middles of the vowels, phrase by phrase."""
    contexts, lengths_s = selection.search.targets.contexts, frames.lengths_s
    times_s, owners = np.cumsum(lengths_s) - lengths_s / 2, frames.frame_phones
    size = len(contexts.table)
    middles_s = np.bincount(owners, times_s, size) / np.maximum(np.bincount(owners, None, size), 1)
    knots_s = middles_s[contexts.table[:, Column.SYLLABLE_PART] == NUCLEUS]
    # A silence is shared between the phrases beside it, for what voicing strays into it.
    pauses_s = middles_s[contexts.words < 0][1:-1]
    phrases, line = np.searchsorted(pauses_s, times_s), np.zeros(len(times_s))
    for phrase in range(len(pauses_s) + 1):
        in_phrase = contexts.phrases == phrase
        line[phrases == phrase] = eased_through(
            times_s[phrases == phrase], knots_s[in_phrase], contour[in_phrase]
        )
    frames.shift(np.clip(line - frames.pitch, -MOST_SHIFT_SEMITONES, MOST_SHIFT_SEMITONES))
