"""The time-normalised contours of hits, with a mean for each group of them."""

from collections import Counter
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from workbench.audio.contour import semitones
from workbench.base.array_types import Floats, Ints
from workbench.corpus.query.acoustics.measurements import Measurements
from workbench.corpus.query.hits import Hits

STEPS = 20
MOST_GROUPS = 8  # more means than this cannot be told apart
# Where fewer of a group's contours are voiced, their mean would be that of a few odd ones.
_LEAST_VOICED_SHARE = 0.25


class By(StrEnum):
    NOTHING = "nothing"
    SPEAKER = "speaker"
    LABEL = "label"
    RECORDING = "recording"


@dataclass(frozen=True)
class OnTier:
    """Groups hits by the labels that they overlap on this tier."""

    name: str


@dataclass(frozen=True)
class ContourGroup:
    name: str
    size: int  # of its hits, those that have a contour
    mean: Floats  # taken in semitones


@dataclass(frozen=True, eq=False)
class Overlay:
    unit: str  # Hz, or st from each speaker's median
    contours: Floats  # (hits, STEPS); NaN where there is no voice
    group_of: Ints  # for each hit; -1 if its group is not among the largest
    groups: tuple[ContourGroup, ...]  # the largest first
    groups_left_out: int


def overlay(hits: Hits, measurements: Measurements, by: By | OnTier, unit: str) -> Overlay:
    f0_hz = measurements.contours_hz(STEPS)
    contours = semitones(f0_hz / measurements.median_hz[:, None] if unit == "st" else f0_hz, 1)
    names, voiced = _group_names(hits, by), np.isfinite(contours)
    sizes = Counter(names[hit] for hit in np.flatnonzero(voiced.any(axis=1)).tolist())
    largest = sizes.most_common(MOST_GROUPS)
    numbers = {name: number for number, (name, _) in enumerate(largest)}
    group_of = np.array([numbers.get(name, -1) for name in names], int)
    groups = []
    for number, (name, size) in enumerate(largest):
        counts = voiced[group_of == number].sum(axis=0)
        mean = np.nansum(contours[group_of == number], axis=0) / np.maximum(counts, 1)
        mean[counts < _LEAST_VOICED_SHARE * size] = np.nan
        groups.append(ContourGroup(name, size, mean if unit == "st" else 2 ** (mean / 12)))
    shown = contours if unit == "st" else f0_hz
    return Overlay(unit, shown, group_of, tuple(groups), len(sizes) - len(groups))


def _group_names(hits: Hits, by: By | OnTier) -> list[str]:
    if isinstance(by, OnTier):
        return [label or "(none)" for label in hits.labels_on(by.name)]
    if by is By.LABEL:
        return [hit.label or "(blank)" for hit in hits]
    recordings = [hits.corpus.recordings[number] for number in hits.recording.tolist()]
    if by is By.NOTHING:
        return ["all"] * len(hits)
    return [recording.speaker if by is By.SPEAKER else recording.name for recording in recordings]
