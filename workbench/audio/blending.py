"""Bring the two sides of a cut to meet half-way: in level, in spectrum and in pitch."""

import math
from functools import cache

import numpy as np

from workbench.audio.spectrum import cepstral_shapes
from workbench.base.array_types import Floats, Ints
from workbench.base.kernels import kernel

# Tuned on our own sentences.
_SPECTRUM_REACH_S, _PITCH_REACH_S = 0.05, 0.07  # from a cut, over which its correction dies away
_MOST_LEVEL_DB, _MOST_SPECTRUM_DB = 6.0, 9.0  # on each side
_JUMP_SEMITONES = (0.2, 6.0)  # a smaller is not heard, and a larger is creak or a tracking error
_FILTER_S = 0.004  # on each side of its middle: enough for the cepstra's finest ripple
_SINC_REACH = 8  # samples on each side, to read between two


class JoinSmoother:
    """Evens out cuts. `steps_db` has a row for each: the change in level and cepstra there."""

    def __init__(self, source: Ints, steps_db: Floats, rate: int) -> None:
        self._source, self._reach = source, round(_SPECTRUM_REACH_S * rate)
        self._before, self._after = (_half_way(way * steps_db, rate) for way in (1, -1))

    def lead_in(self, piece: Floats, first: int, cut: int, overlap: int, length: int) -> None:
        """Correct the start of `piece`, which holds the source's samples from `first` on.

        The piece has `overlap` samples before the cut, and `length` from there to its next cut.
        """
        shares, (taps, gains) = self._shares(overlap, length), self._after
        _blend_filtered(piece[: len(shares)], self._source, first, shares, taps[cut], gains[cut])

    def lead_out(self, piece: Floats, first: int, cut: int, overlap: int, length: int) -> None:
        """Correct the end of `piece`, which has `overlap` samples after the cut."""
        shares, (taps, gains) = self._shares(overlap, length)[::-1].copy(), self._before
        skipped = len(piece) - len(shares)
        _blend_filtered(
            piece[skipped:], self._source, first + skipped, shares, taps[cut], gains[cut]
        )

    def _shares(self, overlap: int, length: int) -> Floats:
        reach = min(self._reach, length)
        return np.minimum(np.arange(overlap + reach, 0, -1) / reach, 1)


def _half_way(steps_db: Floats, rate: int) -> tuple[Floats, Floats]:
    """Return filter taps and a gain that make half of each step in cepstra and level."""
    shapes, cosines = _filter_design(rate)
    spectra_db = np.clip(steps_db[:, 1:] @ shapes / 2, -_MOST_SPECTRUM_DB, _MOST_SPECTRUM_DB)
    levels_db = np.clip(steps_db[:, 0] / 2, -_MOST_LEVEL_DB, _MOST_LEVEL_DB)
    return (10 ** (spectra_db / 20) @ cosines).astype(np.float32), 10 ** (levels_db / 20)


@cache
def _filter_design(rate: int) -> tuple[Floats, Floats]:
    """Return two matrices: from cepstra to a spectrum in dB, and from gains to filter taps."""
    reach = round(_FILTER_S * rate)
    cycles = (np.arange(2 * reach) + 0.5) / (4 * reach)
    cosines = np.cos(2 * np.pi * np.outer(cycles, np.arange(-reach, reach + 1))) / len(cycles)
    return cepstral_shapes(cycles * rate, rate), cosines * np.hanning(2 * reach + 3)[1:-1]


@kernel(fastmath={"reassoc", "contract"})
def _blend_filtered(
    piece: Floats, source: Ints, first: int, shares: Floats, taps: Floats, gain: float
) -> None:
    """Move `piece`, cut from `source` at `first`, by `shares` towards a filtered copy of itself.

    The filter only shapes the spectrum: the level is the gain's alone.
    """
    around, filtered = np.empty(len(piece) + len(taps), np.float32), np.empty(len(piece))
    for at in range(len(around)):
        around[at] = source[min(max(first + at - len(taps) // 2, 0), len(source) - 1)]
    before, after = 1.0, 1.0
    for at in range(len(piece)):
        total, window = np.float32(0), around[at : at + len(taps)]
        for tap in range(len(taps)):
            total += taps[tap] * window[tap]
        filtered[at] = total
        before += (shares[at] * window[len(taps) // 2]) ** 2
        after += (shares[at] * total) ** 2
    gain *= np.sqrt(before / after)
    for at in range(len(piece)):
        piece[at] += shares[at] * (gain * filtered[at] - around[at + len(taps) // 2])


@kernel()
def even_pitch(lengths: Ints, f0_hz: Floats, cuts: Ints, jumps: Floats, rate: int) -> Floats:
    """Return how many samples to move each pitch mark by, so that F0 does not jump at `cuts`.

    A frame runs from one mark to the next. `f0_hz`, NaN where unvoiced, is corrected in place.
    `jumps` are in semitones. Outside voicing the moves are whole, so its samples stay as they are.
    """
    semitones, reach = np.zeros(len(lengths)), _PITCH_REACH_S * rate
    for index, cut in enumerate(cuts):
        jump, is_voiced = jumps[index], f0_hz[cut - 1] > 0 and f0_hz[cut] > 0
        if not is_voiced or not _JUMP_SEMITONES[0] <= abs(jump) <= _JUMP_SEMITONES[1]:
            continue
        for way in (-1, 1):
            frame, distance = cut - (way < 0), 0.0
            while 0 <= frame < len(lengths) and f0_hz[frame] > 0 and distance < reach:
                share = max(1 - (distance + lengths[frame] / 2) / reach, 0.0)
                semitones[frame] -= way * share * jump / 2
                frame, distance = frame + way, distance + lengths[frame]
    moves = np.zeros(len(lengths) + 1)
    for frame in range(len(lengths)):
        if semitones[frame]:
            ratio = 2 ** (semitones[frame] / 12)
            f0_hz[frame] *= ratio
            moves[frame + 1] = moves[frame] + lengths[frame] * (1 / ratio - 1)
        elif f0_hz[frame] > 0:
            moves[frame + 1] = moves[frame]
        else:
            moves[frame + 1] = np.rint(moves[frame])
    return moves


@kernel(fastmath={"contract"})
def move_marks(samples: Floats, marks: Ints, moves: Floats) -> Floats:
    """Return the sound with each pitch mark, and the periods around it, moved to `marks`."""
    result = np.empty(marks[-1], np.float32)
    for frame in range(len(marks) - 1):
        period = result[marks[frame] : marks[frame + 1]]
        _read(period, samples, marks[frame] - moves[frame])
        if moves[frame + 1] != moves[frame]:
            shifted = np.empty(len(period), np.float32)
            _read(shifted, samples, marks[frame] - moves[frame + 1])
            for at in range(len(period)):
                gone = at / len(period)
                period[at] += gone * gone * (3 - 2 * gone) * (shifted[at] - period[at])
    return result


@kernel(fastmath={"contract"})
def _read(into: Floats, samples: Floats, start: float) -> None:
    """Fill `into` from a place that may lie between two samples. Past either end is silence."""
    whole = math.floor(start)
    part, sine = start - whole, math.sin(math.pi * (start - whole))
    into[:] = 0
    for tap in range(1 - _SINC_REACH if part else 0, _SINC_REACH + 1 if part else 1):
        away, first = part - tap, whole + tap
        weight = sine / (math.pi * away) * (-1 if tap % 2 else 1) if part else 1.0
        weight *= (1 - (away / _SINC_REACH) ** 2) ** 2
        target, source = into[max(-first, 0) :], samples[max(first, 0) :]
        for at in range(min(len(target), len(source))):
            target[at] += np.float32(weight) * source[at]
