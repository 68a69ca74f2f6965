"""A sound as a waveform or as a spectrogram. Only the samples in view are read."""

import math

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from workbench.audio.sound import Sound
from workbench.gui.plots.painting import draw_path, draw_segments
from workbench.gui.plots.plot import DrawSteps, Frame, Ticks
from workbench.gui.widgets.theme import Theme, pen

_FEWEST_FOR_ENVELOPE = 6  # samples a pixel; with fewer, the samples themselves are joined up
_SAMPLES_PER_STEP = 500_000
# Praat's broad-band defaults. Its Gaussian window is twice as long as its nominal 5 ms.
_WINDOW_S, _CEILING_HZ = 0.01, 5000.0
_PRE_EMPHASIS = 0.97
# Chosen by eye on two voices: full ink lies this far under a sine at the sound's peak.
_DARKEST_DB, _RANGE_DB = -17.0, 50.0
_COLUMNS_PER_STEP = 96


def peak_of(sound: Sound) -> float:
    """Return a sound's peak. Find it once, so that the picture does not change with the view."""
    samples = sound.samples
    return max(float(samples.max(initial=0)), -float(samples.min(initial=0)), 1e-3)


def draw_waveform(
    painter: QPainter, frame: Frame, sound: Sound, box: QRectF, colour: str, peak: float
) -> DrawSteps:
    """Draw a waveform in `box`, which spans the frame's width, with `peak` at its top."""
    first, last = (max(round(time_s * sound.rate), 0) for time_s in frame.view_s)
    samples, per_px = sound.samples[first : last + 1], sound.rate / frame.px_per_s
    middle, gain = box.center().y(), box.height() / 2 / peak
    if len(samples) < 2:
        return
    if per_px < _FEWEST_FOR_ENVELOPE:
        xs = frame.x_of((first + np.arange(len(samples))) / sound.rate)
        yield from draw_path(painter, frame, pen(colour), xs, middle - gain * samples)
        return
    ratio = frame.pixel_ratio
    edges = np.append(np.arange(0, len(samples) - 1, per_px / ratio).astype(int), len(samples) - 1)
    columns = max(int(_SAMPLES_PER_STEP / per_px), 1)
    for start in range(0, len(edges) - 1, columns):
        bounds = edges[start : start + columns + 1]
        part, starts = samples[bounds[0] : bounds[-1] + 1], bounds[:-1] - bounds[0]
        # Each column reaches to the next one's first sample, so that a steep slope has no gaps.
        lows = np.minimum(np.minimum.reduceat(part, starts), samples[bounds[1:]])
        highs = np.maximum(np.maximum.reduceat(part, starts), samples[bounds[1:]])
        xs = (start + np.arange(len(starts)) + 0.5) / ratio
        ends = np.array([xs, middle - gain * lows + 0.3, xs, middle - gain * highs - 0.3])
        yield from draw_segments(painter, pen(colour, 1 / ratio), ends)


def draw_spectrogram(
    painter: QPainter, frame: Frame, sound: Sound, box: QRectF, peak: float
) -> DrawSteps:
    """Draw a spectrogram in `box`, which spans the frame's width: one analysis a pixel column."""
    size = max(round(_WINDOW_S * sound.rate), 8)
    window = np.exp(-12 * np.linspace(-1, 1, size) ** 2).astype(np.float32)
    window *= 2 / window.sum() / peak
    padded = 2 << (size - 1).bit_length()
    rows = int(_ceiling_hz(sound) / sound.rate * padded) + 1
    columns = math.ceil(frame.width * frame.pixel_ratio)
    centres = (np.linspace(*frame.view_s, 2 * columns + 1)[1::2] * sound.rate).astype(int)
    shades = np.zeros((rows, columns), np.uint8)
    for start in range(0, columns if len(sound.samples) else 0, _COLUMNS_PER_STEP):
        batch = slice(start, start + _COLUMNS_PER_STEP)
        at = centres[batch, None] + np.arange(size + 1) - size // 2
        frames = sound.samples.take(at, mode="clip") * ((at >= 0) & (at < len(sound.samples)))
        frames = (frames[:, 1:] - _PRE_EMPHASIS * frames[:, :-1]) * window
        level_db = 20 * np.log10(np.abs(np.fft.rfft(frames, padded)[:, :rows]) + 1e-9)
        shades[::-1, batch] = 255 * np.clip(1 + (level_db.T - _DARKEST_DB) / _RANGE_DB, 0, 1)
        yield
    pixels = np.ascontiguousarray(_greys(frame.theme)[shades])
    image = QImage(pixels.data, columns, rows, QImage.Format.Format_RGB32).copy()
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.drawImage(box, image)
    yield


def spectrogram_ticks(sound: Sound, box: QRectF) -> Ticks:
    px_per_khz = 1000 * box.height() / _ceiling_hz(sound)
    step = 1 if px_per_khz >= 15 else 2
    heights = ((box.bottom() - khz * px_per_khz, khz) for khz in range(step, 10, step))
    return [(y, f"{khz} kHz") for y, khz in heights if y > box.top() + 8]


def _ceiling_hz(sound: Sound) -> float:
    return min(_CEILING_HZ, sound.rate / 2)


def _greys(theme: Theme) -> np.ndarray:
    """Return 256 pixel values, from the theme's paper to its ink."""
    paper, ink = (QColor(colour) for colour in (theme.paper, theme.ink))
    ends = [(colour.red(), colour.green(), colour.blue()) for colour in (paper, ink)]
    red, green, blue = np.linspace(ends[0], ends[1], 256).astype(np.uint32).T
    return np.asarray(np.uint32(0xFF000000) | red << 16 | green << 8 | blue, np.uint32)
