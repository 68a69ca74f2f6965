"""A take's waveform at its true level, with its clipped samples marked."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from workbench.audio.devices.recording import CLIPPING_PEAK
from workbench.audio.sound import Sound
from workbench.gui.plots.plot import Frame, Plot, Strokes, Ticks
from workbench.gui.plots.sound_pictures import draw_waveform
from workbench.gui.plots.time_axis import TimeAxis
from workbench.gui.plots.track import Track
from workbench.gui.widgets.theme import tint

_MARGIN_PX = 8


class TakePlot(Plot):
    def __init__(self, frame: Frame, sound: Sound) -> None:
        super().__init__(frame)
        self._sound = sound
        self._box = frame.area.adjusted(0, _MARGIN_PX, 0, -_MARGIN_PX)

    def ticks(self) -> Ticks:
        middle, reach = self._box.center().y(), self._box.height() / 2
        return [(middle - reach * value, f"{value:g}") for value in (1, 0.5, 0, -0.5, -1)]

    def draw(self, painter: QPainter) -> Strokes:
        frame, sound = self.frame, self._sound
        clipped_s = np.flatnonzero(np.abs(sound.samples) >= CLIPPING_PEAK) / sound.rate
        for x in np.unique(np.clip(frame.x_of(clipped_s), -9, frame.width + 9).astype(int)):
            painter.fillRect(QRectF(x - 1, 0, 3, frame.height), tint(self.theme.error, 0.4))
        yield from draw_waveform(painter, frame, sound, self._box, self.theme.focus, 1.0)


class TakeTrack(Track[TakePlot]):
    def __init__(self) -> None:
        super().__init__("Take", TimeAxis())
        self.sound: Sound | None = None

    def show_sound(self, sound: Sound | None) -> None:
        self.sound = sound
        self.time_axis.reset(sound.duration_s if sound else 1.0)
        self.redraw()

    def make_plot(self, frame: Frame) -> TakePlot | None:
        return TakePlot(frame, self.sound) if self.sound else None
