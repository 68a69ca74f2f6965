"""F0 and intensity over stretches of recordings. What cannot be measured is NaN."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from workbench.audio.contour import FRAME_S
from workbench.base.array_types import Floats, Ints
from workbench.corpus.query.acoustics.track_cache import Frames
from workbench.corpus.query.matching.tables import expand
from workbench.corpus.query.parsing.syntax import Measure

AROUND_POINT_S = 0.1  # each way, for a point's contour: about a syllable in all
_SAME_FRAME = 1e-6  # of a frame, against rounding where a boundary falls on a frame's centre


@dataclass(frozen=True, eq=False)
class Measurements:
    """Measures of stretches, each over the frames centred in it, or else the one at its middle."""

    frames: Frames
    recording: Ints
    start_s: Floats
    end_s: Floats

    def of(self, measure: Measure, unit: str = "") -> Floats:
        """Return a measure of each stretch. In st, a height is over the speaker's median."""
        if measure is Measure.INTENSITY:
            return self._intensity_db
        if measure is Measure.F0_JUMP:
            return self._jump_st
        if measure is Measure.F0_RANGE:
            low, high = self._f0_hz[Measure.F0_MIN], self._f0_hz[Measure.F0_MAX]
        elif measure is Measure.F0_CHANGE:
            low, high = self._f0_hz[Measure.F0_START], self._f0_hz[Measure.F0_END]
        elif unit == "st":
            low, high = self.median_hz, self._f0_hz[measure]
        else:
            return self._f0_hz[measure]
        return 12 * np.log2(high / low) if unit == "st" else high - low

    @property
    def median_hz(self) -> Floats:
        return self.frames.median_hz[self.recording]

    def contours_hz(self, steps: int) -> Floats:
        """Return F0 at the middle of each of `steps` equal parts, in shape (stretches, steps).

        It is carried over an unvoiced gap, but not beyond the first and last voiced frames.
        """
        contours = np.full((len(self.recording), steps), np.nan)
        margin_s = np.where(self.end_s > self.start_s, 0, AROUND_POINT_S)
        wide = Measurements(
            self.frames, self.recording, self.start_s - margin_s, self.end_s + margin_s
        )
        voiced, low, high = wide._voiced
        if (some := high > low).any():
            shares = (np.arange(steps) + 0.5) / steps
            times_s = wide.start_s[some, None] + np.outer((wide.end_s - wide.start_s)[some], shares)
            at = times_s / FRAME_S - 0.5 + self.frames.starts[self.recording[some], None]
            held = np.clip(at, voiced[low[some], None], voiced[high[some] - 1, None])
            f0_hz = np.interp(held, voiced, self.frames.f0_hz[voiced])
            contours[some] = np.where(abs(held - at) <= 1, f0_hz, np.nan)
        return contours

    @cached_property
    def _bounds(self) -> tuple[Ints, Ints]:
        opening, closing = self.frames.starts[[self.recording, self.recording + 1]]
        low, high = np.ceil(np.array([self.start_s, self.end_s]) / FRAME_S - 0.5 - _SAME_FRAME)
        # A point on the edge between two frames takes the earlier, as it does an interval.
        middle = np.maximum(np.ceil((self.start_s + self.end_s) / 2 / FRAME_S - _SAME_FRAME) - 1, 0)
        bounds = np.where(high > low, [low, high], [middle, middle + 1])
        low, high = opening + np.clip(bounds, 0, closing - opening).astype(int)
        return low, high

    @cached_property
    def _voiced(self) -> tuple[Ints, Ints, Ints]:
        """The numbers of all voiced frames, and each stretch's range among them."""
        voiced = np.flatnonzero(np.isfinite(self.frames.f0_hz))
        low, high = np.searchsorted(voiced, self._bounds)
        return voiced, low, high

    @cached_property
    def _f0_hz(self) -> dict[Measure, Floats]:
        voiced, low, high = self._voiced
        f0_hz = self.frames.f0_hz[voiced].astype(float)
        return {
            Measure.F0: _over(np.add, f0_hz, low, high) / np.maximum(high - low, 1),
            Measure.F0_MIN: _over(np.minimum, f0_hz, low, high),
            Measure.F0_MAX: _over(np.maximum, f0_hz, low, high),
            Measure.F0_START: _over(np.add, f0_hz, low, np.minimum(low + 1, high)),
            Measure.F0_END: _over(np.add, f0_hz, np.maximum(high - 1, low), high),
        }

    @cached_property
    def _jump_st(self) -> Floats:
        """The largest step from one voiced frame to the next, which betrays an octave error."""
        voiced, low, high = self._voiced
        steps = 12 * abs(np.diff(np.log2(self.frames.f0_hz[voiced].astype(float))))
        return np.where(high - low == 1, 0, _over(np.maximum, steps, low, high - 1))

    @cached_property
    def _intensity_db(self) -> Floats:
        """The level of each stretch's mean energy, as Praat takes it."""
        low, high = self._bounds
        energy = 10 ** (self.frames.intensity_db.astype(float) / 10)
        return 10 * np.log10(_over(np.add, energy, low, high) / np.maximum(high - low, 1))


def _over(combine: np.ufunc, values: Floats, low: Ints, high: Ints) -> Floats:
    results, some = np.full(len(low), np.nan), high > low
    if some.any():
        sizes = (high - low)[some]
        results[some] = combine.reduceat(values[expand(low, high)[1]], sizes.cumsum() - sizes)
    return results
