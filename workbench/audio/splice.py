"""Join stretches of 16-bit audio in phase, with no click."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from workbench.audio.blending import JoinSmoother
from workbench.audio.sound import FULL_SCALE
from workbench.base.array_types import Floats, Ints
from workbench.base.kernels import kernel

_CROSSFADE_S = 0.005  # on each side of a cut: about a pitch period
_EDGE_FADE_S = 0.004  # next to a gap
_READ_AROUND_S = 0.012  # a crossfade, and the reach of the filter that blends it
_CEILING, _LIMITER_S = 0.98, 0.01


@dataclass(frozen=True)
class Splices:
    """Stretches of a source, in the order that they are played. All are counted in samples."""

    starts: Ints
    ends: Ints
    gaps: Ints  # the silence after each


def splice(source: Ints, splices: Splices, steps_db: Floats, rate: int) -> Floats:
    """Join the stretches, smoothing `steps_db` at each cut. A cut beside a gap is only faded."""
    starts, ends, lengths = splices.starts, splices.ends, splices.ends - splices.starts
    onsets = np.concatenate([[0], np.cumsum(lengths + splices.gaps)])
    room = [lengths[:-1] // 2, lengths[1:] // 2, starts[1:], len(source) - ends[:-1]]
    halves = np.minimum(np.min(room, axis=0), round(_CROSSFADE_S * rate))
    overlaps = [0, *(halves * (splices.gaps[:-1] == 0)).tolist(), 0]
    result, smoother = np.zeros(onsets[-1], np.float32), JoinSmoother(source, steps_db, rate)
    for at, (start, length) in enumerate(zip(starts.tolist(), lengths.tolist(), strict=True)):
        lead, trail = overlaps[at : at + 2]
        piece = source[start - lead : start + length + trail].astype(np.float32)
        if lead:
            smoother.lead_in(piece, start - lead, at - 1, lead, length)
        if trail:
            smoother.lead_out(piece, start - lead, at, trail, length)
        edge = min(round(_EDGE_FADE_S * rate), length // 2)
        fade_in, fade_out = _ramp(2 * lead or edge), _ramp(2 * trail or edge)
        piece[: len(fade_in)] *= fade_in
        piece[len(piece) - len(fade_out) :] *= fade_out[::-1]
        result[onsets[at] - lead :][: len(piece)] += piece
    return result / FULL_SCALE


def excerpt(source: Ints, splices: Splices, rate: int) -> tuple[Ints, Splices]:
    """Copy out all of `source` that `splice` would read, and give the splices' places in it."""
    margin = round(_READ_AROUND_S * rate)
    firsts, lasts = np.maximum(splices.starts - margin, 0), splices.ends + margin
    pieces = [
        source[first:last] for first, last in zip(firsts.tolist(), lasts.tolist(), strict=True)
    ]
    moves = np.cumsum([0, *map(len, pieces[:-1])]) - firsts
    moved = Splices(splices.starts + moves, splices.ends + moves, splices.gaps)
    return np.concatenate(pieces), moved


def faded_out(samples: Floats, rate: int) -> Floats:
    """Return a copy with its end faded, so that a sound which is cut short has no click."""
    fade = _ramp(min(round(_EDGE_FADE_S * rate), len(samples)))[::-1]
    samples = samples.copy()
    samples[len(samples) - len(fade) :] *= fade
    return samples


def limit(samples: Floats, rate: int) -> Floats:
    """Turn the level down smoothly around any peak that would clip, and nowhere else."""
    if np.abs(samples).max(initial=0) <= _CEILING:
        return samples
    from scipy.ndimage import minimum_filter1d, uniform_filter1d  # slow to import, seldom needed

    width = 2 * round(_LIMITER_S * rate) + 1
    cut = 1 - minimum_filter1d(_CEILING / np.maximum(np.abs(samples), _CEILING), width)
    return samples * (1 - uniform_filter1d(cut.astype(float), width)).astype(np.float32)


@lru_cache(maxsize=64)
def _ramp(length: int) -> Floats:
    return np.square(np.sin(np.pi / 2 * (np.arange(length) + 0.5) / max(length, 1)))


@kernel(fastmath={"reassoc", "contract"})
def phase_lags(source: Ints, ends: Ints, starts: Ints, periods: Ints) -> Ints:
    """Return how far, within half a period, to move each start into phase with its end."""
    lags = np.zeros(len(ends), np.int64)
    for join in range(len(ends)):
        end, start, period = ends[join], starts[join], periods[join]
        reach, size = (period - 1) // 2, 2 * period
        if not period or min(end, start) < size or max(end, start) + size > len(source):
            continue
        leaving, around = np.empty(size, np.float32), np.empty(size + 2 * reach + 1, np.float32)
        for at in range(len(around)):
            around[at] = source[start - period - reach + at]
        energy, best = 1.0, -np.inf
        for at in range(size):
            leaving[at], energy = source[end - period + at], energy + np.float64(around[at]) ** 2
        for shift in range(2 * reach + 1):
            product, coming = np.float32(0), around[shift : shift + size]
            for at in range(size):
                product += leaving[at] * coming[at]
            if product / np.sqrt(energy) > best:
                best, lags[join] = product / np.sqrt(energy), shift - reach
            energy += np.float64(around[shift + size]) ** 2 - np.float64(around[shift]) ** 2
    return lags
