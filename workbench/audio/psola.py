"""Change pitch, length and level by pitch-synchronous overlap-add, only where asked."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import soxr

from workbench.base.array_types import Bools, Floats, Ints
from workbench.base.kernels import kernel

_LEVEL_MATCH = (0.7, 1.6)  # bounds on the gain that gives a reshaped period its old level back
_LEVEL_MATCH_REACH = 2  # periods on either side
# Grains are placed between samples: rounding would be jitter, which is heard as hoarseness.
_OVERSAMPLING = 8


@dataclass(frozen=True)
class Changes:
    """What to change in each frame, which is the stretch from one pitch mark to the next."""

    semitones: Floats
    stretch: Floats
    gain_db: Floats
    rebuilt: Bools | None = None  # frames to resynthesise even if nothing changes in them


@dataclass(frozen=True)
class Warp:
    """The new place of each pitch mark, which gives a result's times without its samples."""

    old_marks: Ints
    voiced: Bools  # per old frame
    gain_db: Floats  # per old frame
    moved: Ints  # per old mark: where that instant now is
    marks: Floats  # the new pitch marks; whole numbers at the ends of a rebuilt stretch
    sources: Floats  # per new mark: the place among the old marks that it is copied from
    rebuilt: Bools  # per new frame; the others are old frames, sample for sample


def plan(marks: Ints, voiced: Bools, changes: Changes) -> Warp:
    periods = changes.stretch * np.exp2(np.where(voiced, changes.semitones, 0) / 12)
    changed = (changes.stretch != 1) | (periods != 1)
    if changes.rebuilt is not None:
        changed |= changes.rebuilt
    lengths = (marks[1:] - marks[:-1]) * changes.stretch
    sources, rebuilt = _place_marks(lengths, periods, voiced, changed)
    moved = np.zeros(len(marks))
    lengths.cumsum(out=moved[1:])
    new_marks = np.interp(sources, np.arange(len(marks)), moved)
    return Warp(
        marks, voiced, changes.gain_db, np.rint(moved).astype(int), new_marks, sources, rebuilt
    )


@kernel()
def _place_marks(
    lengths: Floats, periods: Floats, voiced: Bools, changed: Bools
) -> tuple[Floats, Bools]:
    """Return a `Warp`'s `sources` and `rebuilt`, and fit `lengths` and `periods` in place."""
    size = len(periods) + 1
    for frame_periods in periods:
        size += int(frame_periods) + 1
    sources, rebuilt, made, first = np.empty(size), np.zeros(size, np.bool_), 0, 0
    while first < len(periods):
        last, total, noise = first, 0.0, 0.0
        while last < len(periods) and changed[last]:
            total, noise = total + periods[last], noise + periods[last] * (not voiced[last])
            last += 1
        if last == first:
            sources[made], made, first = first, made + 1, first + 1
            continue
        # A whole number of periods must fit. Noise takes up the difference where there is some;
        # elsewhere the length gives way, so that the pitch is exact.
        count, length = max(round(total), 1), 0.0
        for frame in range(first, last):
            if noise >= 1 and not voiced[frame]:
                periods[frame] *= 1 + (count - total) / noise
            length += lengths[frame]
        total = float(count) if noise >= 1 else total
        fitted = math.ceil(length * count / total - 1e-6) / length  # whole samples
        for frame in range(first, last):
            lengths[frame] *= fitted
        frame, phase = first, 0.0
        for period in range(count):
            wanted = period * total / count
            while frame < last - 1 and phase + periods[frame] <= wanted:
                frame, phase = frame + 1, phase + periods[frame]
            sources[made], rebuilt[made] = frame + (wanted - phase) / periods[frame], True
            made += 1
        first = last
    sources[made] = len(periods)
    return sources[: made + 1], rebuilt[:made]


def apply(samples: Floats, warp: Warp, fractions: Floats) -> Floats:
    """Return the warped samples. `fractions` of a sample refine the old pitch marks."""
    if warp.gain_db.any():
        middles = (warp.old_marks[:-1] + warp.old_marks[1:]) / 2
        gains = 10 ** (np.interp(np.arange(len(samples)), middles, warp.gain_db) / 20)
        samples = samples * gains.astype(np.float32)
    flips = np.flatnonzero(np.diff(warp.rebuilt)) + 1
    parts = []
    for first, last in pairwise([0, *flips, len(warp.rebuilt)]):
        old = slice(int(warp.sources[first]), int(warp.sources[last]) + 1)
        if warp.rebuilt[first]:
            parts.append(_rebuild(samples, warp, fractions, slice(first, last + 1), old))
        else:
            parts.append(samples[warp.old_marks[old][0] : warp.old_marks[old][-1]])
    return np.concatenate(parts)


def _rebuild(samples: Floats, warp: Warp, fractions: Floats, new: slice, old: slice) -> Floats:
    old_marks, sources = warp.old_marks[old], warp.sources[new] - old.start
    centres, start = old_marks + fractions[old], warp.marks[new.start]
    places = warp.marks[new] - start + np.interp(sources, np.arange(len(centres)), fractions[old])
    length = round(warp.marks[new.stop - 1] - start)

    # A voiced grain is a mix of the two periods beside it, so that none is heard twice or missed.
    earlier = np.minimum(sources.astype(int), len(centres) - 2)
    later_share, voiced = sources - earlier, warp.voiced[old][earlier]
    later_share[~voiced] = later_share[~voiced].round()
    grains = np.concatenate([earlier, earlier + 1])
    spacing = np.diff(centres)
    before = np.insert(spacing, 0, spacing[0])[grains]
    after = np.append(spacing, spacing[-1])[grains]
    # Noise that is repeated exactly buzzes, so a repeat is taken from a little way off.
    repeated = ~voiced & (np.diff(earlier + later_share, prepend=-1) == 0)
    repeated[-1] = False
    jitter = np.random.default_rng(0).uniform(-0.5, 0.5, len(grains)) * np.tile(repeated, 2) * after

    margin = round(2 * spacing.max())
    around = samples.take(np.arange(old_marks[0] - margin, old_marks[-1] + margin), mode="clip")
    result = _overlap_add(
        soxr.resample(around, 1, _OVERSAMPLING),
        centres[grains] + jitter - old_marks[0] + margin,
        np.tile(places, 2),
        before,
        after,
        np.concatenate([1 - later_share, later_share]),
        length,
    )
    wanted = _mean_power(samples[old_marks[0] : old_marks[-1]], old_marks - old_marks[0])
    marks = np.minimum(np.rint(warp.marks[new] - start).astype(int), length)
    gains = np.sqrt(wanted[earlier[:-1]] / _mean_power(result, marks))
    gains = np.interp(np.arange(length), marks, [1, *np.clip(gains, *_LEVEL_MATCH)[1:], 1])
    return result * gains.astype(np.float32)


def _mean_power(samples: Floats, marks: Ints) -> Floats:
    """Return each frame's power, averaged over the few frames around it."""
    energy = np.concatenate([[0], np.cumsum(np.square(samples, dtype=float))])
    frames = np.arange(len(marks) - 1)
    starts = marks.take(frames - _LEVEL_MATCH_REACH, mode="clip")
    ends = marks.take(frames + _LEVEL_MATCH_REACH + 1, mode="clip")
    return (energy[ends] - energy[starts]) / np.maximum(ends - starts, 1) + 1e-12


@kernel()
def _overlap_add(
    oversampled: Floats,
    centres: Floats,
    places: Floats,
    before: Floats,
    after: Floats,
    weights: Floats,
    length: int,
) -> Floats:
    """Move each grain, a Hann window over the periods before and after its centre, to its place."""
    result = np.zeros(length, np.float32)
    for grain in range(len(centres)):
        if not weights[grain]:
            continue
        first = max(math.ceil(places[grain] - before[grain]), 0)
        for at in range(first, min(math.ceil(places[grain] + after[grain]), length)):
            offset = at - places[grain]
            window = 0.5 + 0.5 * math.cos(
                math.pi * offset / (before[grain] if offset < 0 else after[grain])
            )
            source = int((centres[grain] + offset) * _OVERSAMPLING + 0.5)
            result[at] += weights[grain] * window * oversampled[source]
    return result
