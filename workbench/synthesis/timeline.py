"""Lay selected units out in time: where each is cut, its pitch marks, and the pauses."""

from dataclasses import dataclass

import numpy as np
from numba import njit

from workbench._arrays import Floats, Ints
from workbench.audio.sound import FULL_SCALE
from workbench.audio.splice import Splices, phase_lags
from workbench.synthesis.targets import Targets
from workbench.voice.units import SPEECH_LEVEL_DB
from workbench.voice.voice import VoiceData

_SENTENCE_PAUSE_S = 0.35
_SILENT_DB = SPEECH_LEVEL_DB - 30  # beside a pinned pause, anything quieter is cut away


@dataclass(frozen=True)
class Timeline:
    """A sentence before shaping. A frame is the stretch from one pitch mark to the next."""

    rate: int
    splices: Splices
    marks: Ints  # in samples, from 0 to the length of the sound
    fractions: Floats  # of a sample, to add to each mark for its exact place
    f0_hz: Floats  # per frame; NaN where unvoiced
    edges: Ints  # the mark at which each step starts, and the last mark
    first_sound: int  # the mark before which all is silent
    cuts: Ints  # the steps that do not follow on from the step before in a recording


def lay_out(targets: Targets, units: Ints, voice: VoiceData) -> Timeline:
    rate, contexts = voice.description.sample_rate, targets.contexts
    words = targets.alternative.utterance.words
    spans = voice.units.spans[units].copy()
    gaps, owners = np.zeros(len(spans), int), np.arange(len(spans))
    for phone in np.flatnonzero(contexts.words < 0)[1:].tolist():
        step, is_last = 2 * phone - 1, phone == len(contexts.words) - 1
        halves = spans[step : step + 2]
        pause_ms = words[contexts.words[phone - 1]].marks.pause_ms
        if pause_ms is None:
            pause_s = _SENTENCE_PAUSE_S if is_last else voice.description.pause_s
            gaps[step] = max(round(pause_s * rate) - np.diff(voice.marks[halves]).sum(), 1)
        else:
            gaps[step] = round(pause_ms * rate / 1000)
            _trim_silence(voice.audio, voice.marks, spans[step - 2 : step + 1], 1)
            if not is_last:
                _trim_silence(voice.audio, voice.marks, spans[step + 1 : step + 4], 0)
                owners[step + 1] += 1
            owners[step] -= 1  # what still sounds in the silence is the word's own end

    opening = spans[:3].copy()
    _trim_silence(voice.audio, voice.marks, opening, 0)
    sizes = spans[:, 1] - spans[:, 0]
    steps = np.repeat(np.arange(len(spans)), sizes)
    frames = np.arange(sizes.sum()) + (spans[:, 0] - (np.cumsum(sizes) - sizes))[steps]
    starts, ends, voiced = voice.marks[frames], voice.marks[frames + 1], voice.voiced[frames]
    f0_hz = np.where(voiced, rate / (ends - starts), np.nan)
    paused = np.flatnonzero(gaps)
    after_gap = np.cumsum(sizes)[paused]
    gap_before = np.zeros(len(frames) + 1, int)
    gap_before[after_gap] = gaps[paused]

    heads = np.flatnonzero((np.diff(frames, prepend=-2) != 1) | (gap_before[:-1] > 0))
    joined = heads[1:][voiced[heads[1:]] & voiced[heads[1:] - 1] & (gap_before[heads[1:]] == 0)]
    periods = (ends - starts)[joined]
    starts[joined] += phase_lags(voice.audio, ends[joined - 1], starts[joined], periods)
    tails = np.append(heads[1:], len(frames)) - 1

    places = np.arange(len(frames)) + np.cumsum(gap_before[:-1] > 0)

    def with_gaps(values: np.ndarray, in_gaps: Ints | float) -> np.ndarray:
        result = np.empty(len(frames) + len(paused), values.dtype)
        result[places], result[after_gap + np.arange(len(paused))] = values, in_gaps
        return result

    lengths = with_gaps(ends - starts, gaps[paused])
    return Timeline(
        rate,
        Splices(starts[heads], ends[tails], gap_before[tails + 1]),
        np.concatenate([[0], np.cumsum(lengths)]),
        np.append(with_gaps(voice.fractions[frames], 0), 0),
        with_gaps(f0_hz, np.nan),
        np.searchsorted(with_gaps(owners[steps], paused), np.arange(len(spans) + 1)),
        int((opening - spans[:3]).sum()),
        np.flatnonzero(np.diff(units) != 1) + 1,
    )


@njit(cache=True, nogil=True)
def _trim_silence(audio: Ints, marks: Ints, spans: Ints, side: int) -> None:
    """Shorten a silence's half, then the halves of the phone beside it, up to the first sound.

    `side` is 0 to cut from their starts and 1 to cut from their ends.
    """
    inward, loud = 1 - 2 * side, FULL_SCALE**2 * 10 ** (_SILENT_DB / 10)
    for order in range(len(spans)):
        span = spans[len(spans) - 1 - order if side else order]
        while span[1] - span[0] > min(order, 1):  # a phone keeps a frame of each half
            # One frame of sound is not enough: the fade at the cut would leave nothing of it.
            frame, least = span[side] - side, np.inf
            for own in (frame, min(max(frame + inward, 0), len(marks) - 2)):
                energy = 0.0
                for sample in audio[marks[own] : marks[own + 1]]:
                    energy += float(sample) ** 2
                least = min(least, energy / max(marks[own + 1] - marks[own], 1))
            if least > loud:
                return
            span[side] += inward
