"""Agreement against the number of speakers: the paper's Figure 2."""

import random
from collections import Counter
from dataclasses import dataclass
from itertools import combinations
from math import comb

import numpy as np

from workbench.base.array_types import Bools
from workbench.base.progress import Checkpoint

# Every combination of up to thirteen speakers is tried.
MOST_COMBINATIONS = 2000
_Speakers = tuple[int, ...]


@dataclass(frozen=True)
class AgreementLevel:
    """The share of words on which all the speakers of a group agree, over groups of one size."""

    speakers: int
    mean_percent: float  # of every group's every word, so always exact
    lowest_percent: float
    highest_percent: float
    lowest: _Speakers  # columns of the table
    highest: _Speakers
    groups: int  # how many were tried for the lowest and highest
    is_exhaustive: bool


def agreement_curve(
    read: Bools, accented: Bools, checkpoint: Checkpoint = lambda: None
) -> tuple[AgreementLevel, ...]:
    """Return the agreement for each size of group, judged on the words that all of a group read.

    `read` and `accented` have shape (words, speakers).
    """
    tallies = Counter(zip(read.sum(axis=1).tolist(), accented.sum(axis=1).tolist(), strict=True))
    reader_sets = [tuple(np.flatnonzero(row).tolist()) for row in np.unique(read, axis=0)]
    # A bit for each word makes a group's agreement a few operations on long integers.
    with_accent, without = _bits(accented), _bits(read & ~accented)
    levels = []
    for size in range(2, max(map(len, reader_sets), default=0) + 1):
        checkpoint()
        groups, is_exhaustive = _groups(
            [readers for readers in reader_sets if len(readers) >= size], size
        )
        shares = {}
        for group in groups:
            yes = no = either = -1
            for speaker in group:
                yes &= with_accent[speaker]
                no &= without[speaker]
                either &= with_accent[speaker] | without[speaker]
            shares[group] = 100 * (yes | no).bit_count() / either.bit_count()
        agreed = sum(n * (comb(a, size) + comb(m - a, size)) for (m, a), n in tallies.items())
        mean = 100 * agreed / sum(n * comb(m, size) for (m, _), n in tallies.items())
        low, high = min(shares, key=shares.__getitem__), max(shares, key=shares.__getitem__)
        levels.append(
            AgreementLevel(
                size, mean, shares[low], shares[high], low, high, len(shares), is_exhaustive
            )
        )
    return tuple(levels)


def _groups(reader_sets: list[_Speakers], size: int) -> tuple[list[_Speakers], bool]:
    """Return groups that have a word in common, and whether they are all or a fixed sample."""
    groups: set[_Speakers] = set()
    for readers in sorted(reader_sets, key=len, reverse=True):
        if comb(len(readers), size) > MOST_COMBINATIONS or len(groups) > MOST_COMBINATIONS:
            draw = random.Random(size)
            drawn = (draw.sample(draw.choice(reader_sets), size) for _ in range(MOST_COMBINATIONS))
            return sorted({tuple(sorted(group)) for group in drawn}), False
        groups.update(combinations(readers, size))
    return sorted(groups), True


def _bits(table: Bools) -> list[int]:
    return [int.from_bytes(np.packbits(column).tobytes()) for column in table.T]
