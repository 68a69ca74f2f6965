"""A voice's pitch range, as a histogram of its syllables."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from workbench.gui.widgets.theme import APPEARANCE, font, tint
from workbench.voice.voice import VoiceData

_REACH_SEMITONES, _BINS = 13.0, 52  # a little over an octave each way, in quarter tones
_MARGIN_PX, _AXIS_PX = 12, 16


class PitchRange(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._voice: VoiceData | None = None
        self.setAccessibleName("Pitch range")
        self.setFixedHeight(84)

    def show_voice(self, voice: VoiceData | None) -> None:
        self._voice = voice
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = APPEARANCE.theme
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            if self._voice is None:
                return
            about, span = self._voice.description, (-_REACH_SEMITONES, _REACH_SEMITONES)
            counts, edges = np.histogram(self._voice.contours.nip.pitch, _BINS, span)
            xs = np.linspace(_MARGIN_PX, self.width() - _MARGIN_PX, _BINS + 1).round()
            floor = self.height() - _AXIS_PX
            heights = (floor - 6) * counts / max(counts.max(), 1)
            centres_hz = about.median_f0_hz * 2 ** ((edges[:-1] + edges[1:]) / 24)
            for at, height in enumerate(heights.tolist()):
                is_usual = about.low_f0_hz <= centres_hz[at] <= about.high_f0_hz
                bar = QRectF(xs[at], floor - height, xs[at + 1] - xs[at] - 1, height)
                painter.fillRect(bar, tint(theme.focus, 1.0 if is_usual else 0.36))
            painter.fillRect(QRectF(xs[0], floor, xs[-1] - xs[0], 1), QColor(theme.rule))
            painter.setFont(font(10))
            painter.setPen(QColor(theme.muted))
            for step in (-12, -6, 0, 6, 12):
                x, f0_hz = float(np.interp(step, edges, xs)), about.median_f0_hz * 2 ** (step / 12)
                painter.fillRect(QRectF(x, floor, 1, 3), QColor(theme.faint))
                label = QRectF(x - 30, floor + 2, 60, _AXIS_PX - 2)
                painter.drawText(label, Qt.AlignmentFlag.AlignCenter, f"{f0_hz:.0f} Hz")
