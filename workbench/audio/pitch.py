"""F0 and pitch marks by Praat. Parselmouth holds the GIL: call this from worker processes."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import parselmouth
from numpy.typing import NDArray
from parselmouth.praat import call

from workbench.audio.contour import FRAME_S
from workbench.audio.sound import Sound
from workbench.base.array_types import Bools, Floats, Ints
from workbench.base.errors import WorkbenchError

_RATE = 8000  # holds the harmonics that show F0, and is quicker to search
_ANY_VOICE_HZ = (50.0, 700.0)
# The second pass of De Looze and Hirst's method, opened upward for questions and emphasis.
_FLOOR_OF_FIRST_QUARTILE = 0.7
_CEILING_OF_THIRD_QUARTILE = 2.0
# Of a period. A grain centred a little after closure holds more of the ringing that follows it.
_AFTER_CLOSURE = 0.1
_UNVOICED_SPACING_S = 0.005
_SHORTEST_S = 0.1  # Praat needs three periods of the floor, and some to spare


@dataclass(frozen=True)
class PitchLimits:
    """Where the tracker looks for one speaker's F0."""

    floor_hz: float
    ceiling_hz: float


@dataclass(frozen=True)
class Pitch:
    times_s: Floats
    f0_hz: Floats  # NaN where unvoiced
    marks: Ints  # samples: one a period where voiced, evenly spaced elsewhere, and both ends
    fractions: Floats  # of a sample, to add to each mark for its exact place
    voiced: Bools  # whether the stretch from each mark to the next is a pitch period


def rough_f0_hz(sound: Sound) -> Floats:
    """Return the F0 of the voiced frames, searched for in the range of any voice."""
    if sound.duration_s < _SHORTEST_S:
        return np.empty(0)
    floor, ceiling = _ANY_VOICE_HZ
    pitch = _to_praat(sound).to_pitch_ac(2 * FRAME_S, floor, pitch_ceiling=ceiling)
    f0_hz = pitch.selected_array["frequency"]
    return f0_hz[f0_hz > 0]


def find_limits(rough_tracks: Iterable[Floats]) -> PitchLimits:
    """Return a speaker's limits from tracks of `rough_f0_hz`, or wide ones if none is voiced."""
    f0_hz = np.concatenate([np.empty(0), *rough_tracks])
    if not len(f0_hz):
        return PitchLimits(*_ANY_VOICE_HZ)
    low, high = np.percentile(f0_hz, [25, 75]).tolist()
    return PitchLimits(_FLOOR_OF_FIRST_QUARTILE * low, _CEILING_OF_THIRD_QUARTILE * high)


def f0_at(sound: Sound, limits: PitchLimits, times_s: Floats) -> Floats:
    """Return F0 in Hz at these times: NaN if unvoiced, and interpolated between voiced frames."""
    if sound.duration_s < _SHORTEST_S:
        return np.full(len(times_s), np.nan)
    pitch = _to_praat(sound).to_pitch_ac(FRAME_S, limits.floor_hz, pitch_ceiling=limits.ceiling_hz)
    f0_hz = np.pad(pitch.selected_array["frequency"], 1)
    f0_hz[f0_hz == 0] = np.nan
    frames = np.clip((times_s - pitch.x1) / FRAME_S + 1, 0, len(f0_hz) - 1)
    between = np.interp(frames, np.arange(len(f0_hz)), f0_hz)
    return np.where(np.isnan(between), f0_hz[np.rint(frames).astype(int)], between)


def track_pitch(sound: Sound, limits: PitchLimits) -> Pitch:
    if sound.duration_s < _SHORTEST_S:
        raise WorkbenchError("The recording is too short to have a pitch.")
    narrow = sound.resampled(_RATE)
    praat = _to_praat(narrow)
    pitch = praat.to_pitch_ac(FRAME_S, limits.floor_hz, pitch_ceiling=limits.ceiling_hz)
    f0_hz = pitch.selected_array["frequency"]
    process = call([praat, pitch], "To PointProcess (cc)")
    if call(process, "Get number of points") < 2:
        raise WorkbenchError("The recording has no voiced speech.")
    pulses = call(process, "To Matrix").values[0] * _RATE
    longest_period_s = 1.25 / limits.floor_hz
    pulses = _in_phase(narrow.samples, *_fill_marks(pulses, narrow, longest_period_s))
    pulses = pulses * sound.rate / _RATE
    marks, voiced = _fill_marks(pulses, sound, longest_period_s)
    fractions = np.zeros(len(marks), np.float32)
    fractions[np.searchsorted(marks, np.rint(pulses))] = pulses - np.rint(pulses)
    return Pitch(pitch.xs(), np.where(f0_hz > 0, f0_hz, np.nan), marks, fractions, voiced)


def _in_phase(samples: Floats, marks: Ints, voiced: Bools) -> Floats:
    """Return the voiced marks, moved to the phase of the fundamental at glottal closure.

    Praat's pulses drift against the waveform, and start afresh in each voiced stretch. Periods
    that are to be overlapped, or joined to another recording's, must be cut at one phase.
    """
    periods = np.diff(marks)
    frames = np.repeat(np.arange(len(periods)), periods)
    phase = ((np.arange(marks[-1]) - marks[frames]) / periods[frames]).astype(np.float32)
    fading = 0.5 + 0.5 * np.cos(np.pi * phase)
    turning = np.cos(2 * np.pi * phase) + 1j * np.sin(2 * np.pi * phase)
    is_pulse = voiced | np.roll(voiced, 1)

    def direction(signal: Floats) -> NDArray[np.complexfloating]:
        """Return the signal's first harmonic over the periods on either side of each mark."""
        whole, after = (np.add.reduceat(signal * w * turning, marks[:-1]) for w in (1, fading))
        return (np.append(after, 0) + np.insert(whole - after, 0, 0)) * is_pulse

    fundamental = np.exp(1j * np.angle(direction(samples)))
    excitation = direction(np.square(np.diff(samples, prepend=samples[:1])))
    closure = np.sum(excitation / (np.sqrt(abs(excitation)) + 1e-12) / fundamental)
    turns = np.angle(fundamental * closure) / (2 * np.pi) + _AFTER_CLOSURE
    run_edges = np.flatnonzero(np.diff(is_pulse, prepend=False, append=False))
    for first, last in run_edges.reshape(-1, 2):
        run = np.unwrap(turns[first:last], period=1)
        turns[first:last] = run - np.round(np.sort(run)[len(run) // 2])
    mark_periods = np.where(voiced, np.append(periods, 0), np.insert(periods, 0, 0))
    pulses = np.sort((marks + turns * mark_periods)[is_pulse])
    apart = np.diff(pulses, prepend=0) > 0.4 * mark_periods[is_pulse]
    return pulses[apart & (pulses < marks[-1] - 2)]


def _fill_marks(pulses: Floats, sound: Sound, longest_period_s: float) -> tuple[Ints, Bools]:
    end = len(sound.samples)
    anchors = np.unique(np.clip(np.rint(np.concatenate([[0], pulses, [end]])), 0, end).astype(int))
    gaps_s = np.diff(anchors) / sound.rate
    is_period = gaps_s <= longest_period_s
    is_period[[0, -1]] = False
    parts = np.where(is_period, 1, np.maximum(np.rint(gaps_s / _UNVOICED_SPACING_S), 1)).astype(int)
    marks = np.interp(np.arange(parts.sum() + 1), np.concatenate([[0], parts.cumsum()]), anchors)
    return marks.astype(int), np.append(is_period.repeat(parts), False)


def _to_praat(sound: Sound) -> parselmouth.Sound:
    return parselmouth.Sound(sound.resampled(_RATE).samples.astype(np.float64), _RATE)
