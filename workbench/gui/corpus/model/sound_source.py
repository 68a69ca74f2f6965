"""A recording of any length, read and analysed a block at a time."""

import math
from functools import lru_cache
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from workbench.audio.contour import FRAME_S
from workbench.audio.pitch import PitchLimits, f0_at, find_limits, rough_f0_hz
from workbench.audio.sound import Sound, duration_of, read_stretch
from workbench.base.array_types import Floats
from workbench.base.errors import WorkbenchError
from workbench.gui.plots.time_axis import Span

BLOCK_S = 2  # Praat finds its F0 in about 10 ms, and holds the GIL for no longer
LONGEST_ANALYSIS_S = 60  # in a wider view, a syllable is a few pixels
_FRAMES = round(BLOCK_S / FRAME_S)  # in a block
_KEPT_BLOCKS = LONGEST_ANALYSIS_S  # two of the widest views: 46 MB at 96 kHz
_SURVEYED_BLOCKS = 12  # for the peak and the speaker's range
_MARGIN_S = 0.3  # analysed with a block, so that Praat's best path has settled at its edges
_PERIODS = 3  # of the floor, in the window of Praat's autocorrelation method
_PULSE_S = 0.002
# Praat's intensity for a pitch floor of 100 Hz: its Kaiser window, and the threshold of hearing.
_WINDOW_S, _KAISER_BETA, _REFERENCE_PA = 0.064, 2 * math.pi**2 + 0.5, 2e-5


class SoundSource:
    """A sound's analyses, a value each 10 ms. One thread may fill them while another reads."""

    def __init__(self, path: Path, limits: PitchLimits | None = None) -> None:
        """Without `limits`, the F0 range is found from the recording when it is first analysed."""
        self.path, self.limits, self.duration_s = path, limits, duration_of(path)
        if not self.duration_s:
            raise WorkbenchError(f"{path} holds no audio.")
        self.block = lru_cache(_KEPT_BLOCKS)(
            lambda number: read_stretch(path, number * BLOCK_S, (number + 1) * BLOCK_S)
        )
        count = math.ceil(self.duration_s / BLOCK_S)
        self._surveyed = sorted(set(np.linspace(0, count - 1, _SURVEYED_BLOCKS).round().tolist()))
        survey = (self.block(int(number)).samples for number in self._surveyed)
        self.peak = max(1e-3, *(float(np.abs(samples).max(initial=0)) for samples in survey))
        self.rate: int = self.block(0).rate
        self.f0_hz, self.intensity_db = np.full((2, count * _FRAMES), np.nan, np.float32)
        self.lows, self.highs = np.zeros((2, count * _FRAMES), np.float32)
        self.is_analysed, self.is_outlined = np.zeros((2, count), bool)

    def blocks_in(self, span_s: Span) -> range:
        last = min(int(span_s[1] / BLOCK_S) + 1, len(self.is_analysed))
        return range(max(int(span_s[0] / BLOCK_S), 0), last)

    def frames_in(self, span_s: Span) -> slice:
        """Return the frames that a span covers; for a span of no length, the frame it is in."""
        first = min(max(int(span_s[0] / FRAME_S), 0), len(self.f0_hz))
        return slice(first, min(max(math.ceil(span_s[1] / FRAME_S), first + 1), len(self.f0_hz)))

    def times_of(self, frames: slice) -> Floats:
        return (np.arange(frames.start, frames.stop) + 0.5) * FRAME_S

    def outline(self, first: int, stop: int) -> None:
        """Find the lowest and highest sample of each frame in those blocks."""
        samples = read_stretch(self.path, first * BLOCK_S, stop * BLOCK_S).samples
        starts = np.arange(0, len(samples), self.rate * FRAME_S).astype(int)
        starts = starts[: (stop - first) * _FRAMES]
        if len(starts):
            frames = slice(first * _FRAMES, first * _FRAMES + len(starts))
            self.lows[frames] = np.minimum.reduceat(samples, starts)
            self.highs[frames] = np.maximum.reduceat(samples, starts)
        self.is_outlined[first:stop] = True

    def analyse(self, number: int) -> None:
        """Find one block's F0 and intensity."""
        if self.is_analysed[number]:
            return
        if self.limits is None:
            survey = (self._with_peak_pulse(self.block(int(block))) for block in self._surveyed)
            self.limits = find_limits(map(rough_f0_hz, survey))
        # Praat centres its frames in the sound. With an even number, they fall on ours.
        window_s = _PERIODS / self.limits.floor_hz
        margin_s = _MARGIN_S + window_s / 2 - FRAME_S / 4
        start_s, length_s = number * BLOCK_S - margin_s, BLOCK_S + 2 * margin_s
        recorded = read_stretch(self.path, start_s, start_s + length_s).samples
        samples = np.zeros(round(length_s * self.rate) + 2, np.float32)
        before = max(round(-start_s * self.rate), 0)
        samples[before : before + len(recorded)] = recorded
        sound, frames = Sound(samples, self.rate), slice(number * _FRAMES, (number + 1) * _FRAMES)
        times_s = self.times_of(frames)
        beyond = np.where(times_s > self.duration_s, np.nan, 0)
        self.f0_hz[frames] = beyond + f0_at(
            self._with_peak_pulse(sound), self.limits, times_s - start_s
        )
        self.intensity_db[frames] = beyond + _intensity_db(sound, times_s - start_s)
        self.is_analysed[number] = True

    def contour(self, span_s: Span) -> list[tuple[float, float]]:
        """Return F0 as (seconds, hertz), NaN where unvoiced, after analysing what is missing."""
        for number in self.blocks_in(span_s):
            self.analyse(number)
        frames = self.frames_in(span_s)
        return list(zip(self.times_of(frames).tolist(), self.f0_hz[frames].tolist(), strict=True))

    def _with_peak_pulse(self, sound: Sound) -> Sound:
        """Add a pulse at the recording's peak level, since Praat judges silence by the peak."""
        samples = sound.samples.copy()
        samples[: round(_PULSE_S * self.rate)] = self.peak
        return Sound(samples, self.rate)


def _intensity_db(sound: Sound, times_s: Floats) -> Floats:
    half = round(_WINDOW_S / 2 * sound.rate)
    window = np.kaiser(2 * half + 1, _KAISER_BETA).astype(np.float32)
    starts = np.rint(times_s * sound.rate).astype(int) - half
    frames = sliding_window_view(sound.samples, len(window))[starts]
    power = np.square(frames - frames.mean(axis=1, keepdims=True)) @ window / window.sum()
    return 10 * np.log10(np.maximum(power / _REFERENCE_PA**2, 1))
