"""The F0 plot's vertical scale: linear in hertz, or in semitones from the speaker's median."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from workbench.gui.plots.plot import Ticks
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.shaping.edits import F0_LIMITS_HZ
from workbench.synthesis.edits import Edits

_STEPS_HZ, _STEPS_SEMITONES = (10, 20, 25, 50, 100, 200, 500), (1, 2, 3, 6, 12, 24)
_TICK_GAP_PX = 22
# Percent of the periods, at either extreme, that do not set the range.
_STRAY_IN_CHOSEN, _STRAY_IN_OTHERS = 0.3, 4.0
_HEADROOM_SEMITONES = 2.0
_LOOSEST = 1.45  # a range is kept until it is this much wider than it need be


@dataclass(frozen=True)
class PitchScale:
    low_hz: float
    high_hz: float
    median_hz: float
    in_semitones: bool

    def share(self, f0_hz: Any) -> Any:
        """Map F0, a number or an array, to 0 at the top of the scale and 1 at the bottom."""
        if self.in_semitones:
            return np.log(self.high_hz / f0_hz) / np.log(self.high_hz / self.low_hz)
        return (self.high_hz - f0_hz) / (self.high_hz - self.low_hz)

    def f0_at(self, share: float) -> float:
        if self.in_semitones:
            f0_hz = self.high_hz * (self.low_hz / self.high_hz) ** share
        else:
            f0_hz = self.high_hz - share * (self.high_hz - self.low_hz)
        return float(np.clip(f0_hz, *F0_LIMITS_HZ))

    def semitones(self, f0_hz: float) -> float:
        return 12 * math.log2(f0_hz / self.median_hz)

    def label(self, f0_hz: float) -> str:
        return f"{f0_hz:.0f} Hz, {self.semitones(f0_hz):+z.1f} st".replace("-", "−")

    def ticks(self, height: float) -> Ticks:
        low, high = self.low_hz, self.high_hz
        if self.in_semitones:
            low, high = self.semitones(low), self.semitones(high)
        per_px = (high - low) / height
        steps = _STEPS_SEMITONES if self.in_semitones else _STEPS_HZ
        step = next((step for step in steps if step >= _TICK_GAP_PX * per_px), steps[-1])
        room = _TICK_GAP_PX / 3 * per_px  # for half a label, at either end
        values = range(int((low + room) // step + 1) * step, math.ceil(high - room), step)
        label = "{:+} st" if self.in_semitones else "{} Hz"
        return [
            ((high - value) / per_px, label.format(value).replace("+0", "0").replace("-", "−"))
            for value in values
        ]


def fitted_range_hz(
    view: SentenceView,
    edits: Edits,
    before: tuple[float, float] | None,
    also_hz: Sequence[float] = (),
) -> tuple[float, float]:
    """Return a range for all contours. `before` is kept if it will do, so the scale holds still."""
    speaker, rendition = view.voice.description, view.rendition
    wanted = [speaker.low_f0_hz, speaker.high_f0_hz, *(point.f0_hz for point in edits.pitch)]
    wanted += also_hz
    for other in view.renditions:
        f0_hz = other.contour.f0_hz[np.isfinite(other.contour.f0_hz)]
        stray = _STRAY_IN_CHOSEN if other is rendition else _STRAY_IN_OTHERS
        if len(f0_hz):
            f0_hz.sort()
            skipped = int(len(f0_hz) * stray / 100)
            wanted += [float(f0_hz[skipped]), float(f0_hz[-1 - skipped])]
    headroom = 2 ** (_HEADROOM_SEMITONES / 12)
    low, high = min(wanted) / headroom, max(wanted) * headroom
    if before:
        least = headroom**0.25
        fits = before[0] * least <= min(wanted) and max(wanted) * least <= before[1]
        if fits and math.log(before[1] / before[0]) < _LOOSEST * math.log(high / low):
            return before
    return low, high
