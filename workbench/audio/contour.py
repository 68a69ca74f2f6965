"""Arithmetic on F0 contours. Unvoiced frames are NaN."""

import math
from dataclasses import dataclass

import numpy as np

from workbench.base.array_types import Bools, Floats, Ints

FRAME_S = 0.01  # of every pitch track
_FEWEST_FRAMES = 5
_FEWEST_PERIODS = 8
_LEAP_SEMITONES = 3.0  # in a frame of 10 ms: far more than a larynx manages


@dataclass(frozen=True)
class Melody:
    """A pitch track in evenly spaced frames, with what tells how far to trust each."""

    times_s: Floats
    pitch: Floats  # semitones re 100 Hz; NaN where unvoiced, creaky or not believed
    level_db: Floats  # of the low band, re the loud vowels
    jumps: Bools  # frames that the tracker put an octave or so from their neighbours
    creaky: Bools  # frames with a pitch far below the voice's

    def frames(self, start_s: float, end_s: float) -> slice:
        return slice(*np.searchsorted(self.times_s, [start_s, end_s]).tolist())


def semitones(f0_hz: Floats | float, reference_hz: float = 100.0) -> Floats:
    return np.asarray(12 * np.log2(np.asarray(f0_hz) / reference_hz))


def quantile(values: Floats, share: float) -> float:
    """Return what `np.quantile` would, many times as quickly on the few values of a word."""
    ordered, place = np.sort(values), share * (len(values) - 1)
    low, high = float(ordered[math.floor(place)]), float(ordered[math.ceil(place)])
    return low + (high - low) * (place % 1)


def running_median(values: Floats, width: int) -> Floats:
    """Return the median of a window around each value. The `width` is odd."""
    if not len(values):
        return values
    padded = values.take(np.arange(-(width // 2), len(values) + width // 2), mode="clip")
    windows = [padded[at : at + len(values)] for at in range(width)]
    for done in range(width // 2 + 1):  # a bubble sort of all the windows at once
        for at in range(width - 1 - done):
            pair = windows[at : at + 2]
            windows[at : at + 2] = np.minimum(*pair), np.maximum(*pair)
    return windows[width // 2]


def eased_through(times: Floats, knots: Floats, values: Floats) -> Floats:
    """Interpolate with some easing at each knot, so that peaks are round and none overshoots."""
    places = np.arange(len(values))
    place = np.interp(times, knots, places)
    return np.interp(place - np.sin(2 * np.pi * place) / (4 * np.pi), places, values)


def steady_voicing(frames: Ints) -> Ints:
    """Return those voiced pitch periods, given by index, that lie in runs too long to be creak."""
    runs = np.split(frames, np.flatnonzero(np.diff(frames) > 1) + 1)
    return np.concatenate([frames[:0], *(run for run in runs if len(run) >= _FEWEST_PERIODS)])


def without_creak(contour: Floats) -> Floats:
    """Return the voiced frames of a track in semitones, less short runs between gaps or leaps."""
    runs = np.split(contour, np.flatnonzero(~(np.abs(np.diff(contour)) < _LEAP_SEMITONES)) + 1)
    return np.concatenate([contour[:0], *(run for run in runs if len(run) >= _FEWEST_FRAMES)])


def final_movement(contour: Floats) -> tuple[float, float]:
    """Return how far a contour in semitones rises from its lowest point, and where it ends.

    Both are NaN if too little of the contour is voiced.
    """
    voiced = contour[np.isfinite(contour)]
    if len(voiced) < _FEWEST_FRAMES:
        return np.nan, np.nan
    smooth = running_median(voiced, 3)
    end = float(np.sort(smooth[-_FEWEST_FRAMES:])[_FEWEST_FRAMES // 2])
    return end - float(smooth.min()), end
