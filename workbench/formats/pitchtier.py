"""Praat's PitchTier, in its long text form."""

import math
from collections.abc import Iterable


def format_pitchtier(points: Iterable[tuple[float, float]], duration_s: float) -> str:
    """`points` are seconds and hertz, in order of time. Those with an F0 of NaN are left out."""
    voiced = [(time_s, f0_hz) for time_s, f0_hz in points if not math.isnan(f0_hz)]
    lines = ['File type = "ooTextFile"', 'Object class = "PitchTier"', ""]
    lines += ["xmin = 0", f"xmax = {duration_s:.15g}", f"points: size = {len(voiced)}"]
    for number, (time_s, f0_hz) in enumerate(voiced, 1):
        lines += [f"points [{number}]:", f"    number = {time_s:.6f}", f"    value = {f0_hz:.3f}"]
    return "\n".join(lines) + "\n"
