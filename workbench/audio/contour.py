"""Arithmetic on F0 contours. Unvoiced frames are NaN."""

import numpy as np

from workbench._arrays import Floats

_FEWEST_FRAMES = 5


def semitones(f0_hz: Floats | float, reference_hz: float = 100.0) -> Floats:
    return np.asarray(12 * np.log2(np.asarray(f0_hz) / reference_hz))


def running_median(values: Floats, width: int) -> Floats:
    """As long as `values`; `width` is odd."""
    if not len(values):
        return values
    around = np.arange(len(values))[:, None] + np.arange(width) - width // 2
    windows = values.take(around, mode="clip")
    return np.sort(windows, axis=1)[:, width // 2]


def final_movement(contour: Floats) -> tuple[float, float]:
    """How far a stretch in semitones rises from its lowest point to its end, and where it ends.

    Both are NaN if too little of it is voiced.
    """
    voiced = contour[np.isfinite(contour)]
    if len(voiced) < _FEWEST_FRAMES:
        return np.nan, np.nan
    smooth = running_median(voiced, 3)
    end = float(np.sort(smooth[-_FEWEST_FRAMES:])[_FEWEST_FRAMES // 2])
    return end - float(smooth.min()), end
