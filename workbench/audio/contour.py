"""Arithmetic on F0 contours. Unvoiced frames are NaN."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from workbench._arrays import Floats

_FEWEST_FRAMES = 5


def semitones(f0_hz: Floats | float, reference_hz: float = 100.0) -> Floats:
    return np.asarray(12 * np.log2(np.asarray(f0_hz) / reference_hz))


def running_median(values: Floats, width: int) -> Floats:
    """As long as `values`; `width` is odd."""
    if not len(values):
        return values
    windows = sliding_window_view(np.pad(values, width // 2, mode="edge"), width)
    return np.sort(windows, axis=1)[:, width // 2]


def final_movement(contour: Floats) -> tuple[float, float]:
    """How far a stretch in semitones rises from its lowest point to its end, and where it ends.

    Both are NaN if too little of it is voiced.
    """
    voiced = contour[np.isfinite(contour)]
    if len(voiced) < _FEWEST_FRAMES:
        return np.nan, np.nan
    smooth = running_median(voiced, 3)
    end = float(np.median(smooth[-_FEWEST_FRAMES:]))
    return end - float(smooth.min()), end
