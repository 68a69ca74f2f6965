"""Join stretches of 16-bit audio in phase, with no click."""

from dataclasses import dataclass

import numpy as np
from numba import njit

from workbench._arrays import Floats, Ints
from workbench.audio.sound import FULL_SCALE

_CROSSFADE_S = 0.005  # on each side of a cut: about a pitch period
_EDGE_FADE_S = 0.004  # next to a gap
_CEILING = 0.98


@dataclass(frozen=True)
class Splices:
    """Stretches of a source, in the order that they are played. All are counted in samples."""

    starts: Ints
    ends: Ints
    gaps: Ints  # the silence after each

    @property
    def onsets(self) -> Ints:
        """Where each starts in the result, and then the result's length."""
        return np.concatenate([[0], np.cumsum(self.ends - self.starts + self.gaps)])

    def until(self, length: int) -> "Splices":
        """Those that make the result's first `length` samples."""
        onsets = self.onsets[:-1]
        kept = onsets < max(length, 1)
        starts, gaps = self.starts[kept], self.gaps[kept].copy()
        gaps[-1] = 0
        return Splices(starts, np.minimum(self.ends[kept], starts + length - onsets[kept]), gaps)


def splice(source: Ints, splices: Splices, rate: int) -> Floats:
    onsets, lengths = splices.onsets, splices.ends - splices.starts
    result = np.zeros(onsets[-1], np.float32)
    for start, length, onset in zip(splices.starts, lengths, onsets, strict=False):
        result[onset : onset + length] = source[start : start + length]

    joined = np.concatenate([[False], splices.gaps[:-1] == 0, [False]])
    for index, (start, length, onset) in enumerate(
        zip(splices.starts, lengths, onsets, strict=False)
    ):
        fade = _ramp(min(round(_EDGE_FADE_S * rate), length // 2))
        if not joined[index + 1]:
            result[onset + length - len(fade) : onset + length] *= fade[::-1]
        if not joined[index]:
            result[onset : onset + len(fade)] *= fade
            continue
        end = splices.ends[index - 1]
        room = min(length // 2, lengths[index - 1] // 2, start, len(source) - end)
        half = min(round(_CROSSFADE_S * rate), room)
        ramp = _ramp(2 * half)
        leaving, coming = source[end - half : end + half], source[start - half : start + half]
        result[onset - half : onset + half] = leaving * (1 - ramp) + coming * ramp
    return result / FULL_SCALE


def limit(samples: Floats, rate: int) -> Floats:
    """Turn the level down smoothly around any peak that would clip, and nowhere else."""
    if np.abs(samples).max(initial=0) <= _CEILING:
        return samples
    from scipy.ndimage import minimum_filter1d, uniform_filter1d  # slow to import, seldom needed

    width = 2 * round(2 * _CROSSFADE_S * rate) + 1
    cut = 1 - minimum_filter1d(_CEILING / np.maximum(np.abs(samples), _CEILING), width)
    return samples * (1 - uniform_filter1d(cut.astype(float), width)).astype(np.float32)


def _ramp(length: int) -> Floats:
    return np.square(np.sin(np.pi / 2 * (np.arange(length) + 0.5) / max(length, 1)))


@njit(cache=True, nogil=True)
def phase_lags(source: Ints, ends: Ints, starts: Ints, periods: Ints) -> Ints:
    """How far, within half a period, to move each start so that it carries on from its end."""
    lags = np.zeros(len(ends), np.int64)
    for join in range(len(ends)):
        end, start, period = ends[join], starts[join], periods[join]
        reach = (period - 1) // 2
        if min(end, start) < 2 * period or max(end, start) + 2 * period > len(source):
            continue
        leaving, best = source[end - period : end + period], -np.inf
        for lag in range(-reach, reach + 1):
            coming = source[start + lag - period : start + lag + period]
            product, energy = 0, 1
            for at in range(2 * period):
                product += np.int64(leaving[at]) * coming[at]
                energy += np.int64(coming[at]) * coming[at]
            if product / np.sqrt(energy) > best:
                best, lags[join] = product / np.sqrt(energy), lag
    return lags
