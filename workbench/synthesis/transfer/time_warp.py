"""Put one rendition's times on another's clock, phone by phone."""

import numpy as np

from workbench.base.array_types import Floats
from workbench.synthesis.rendition import Contour, Rendition

_LONGEST_PERIOD_S = 0.04  # points further apart than this have had a pause put between them


def warp(times_s: Floats, source: Rendition, target: Rendition) -> Floats:
    """Map times between renditions of the same words. A word said otherwise stretches whole."""
    sources_s, targets_s = [0.0], [0.0]
    for ours, theirs in zip(source.words, target.words, strict=True):
        alike = len(ours.edges_s) == len(theirs.edges_s)
        sources_s += ours.edges_s if alike else (ours.start_s, ours.end_s)
        targets_s += theirs.edges_s if alike else (theirs.start_s, theirs.end_s)
    return np.interp(times_s, [*sources_s, source.duration_s], [*targets_s, target.duration_s])


def warped_contour(source: Rendition, target: Rendition) -> Contour:
    times_s = warp(source.contour.times_s, source, target)
    # What sounds inside a pause that the target lacks has no time to be drawn at.
    f0_hz = np.where(np.diff(times_s, append=np.inf) > 0, source.contour.f0_hz, np.nan)
    gaps = np.flatnonzero(np.diff(times_s) > _LONGEST_PERIOD_S) + 1
    times_s, f0_hz = np.insert(times_s, gaps, times_s[gaps]), np.insert(f0_hz, gaps, np.nan)
    return Contour(times_s, f0_hz)
