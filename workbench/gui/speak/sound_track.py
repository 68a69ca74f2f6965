"""The chosen alternative's waveform, with its phones and its joins."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from workbench.audio.sound import Sound
from workbench.gui.headings import Key, line_key
from workbench.gui.speak.editor import Editor
from workbench.gui.speak.rendition_track import RenditionTrack
from workbench.gui.speak.strokes import draw_path, draw_segments
from workbench.gui.theme import Theme, font, pen
from workbench.gui.time_axis import TimeAxis
from workbench.synthesis.rendition import Rendition
from workbench.text.english.inventory import INVENTORY

_PHONES_PX, _JOINS_PX = 19, 9
_FEWEST_FOR_ENVELOPE = 6  # samples a pixel; with fewer, the samples themselves are joined up
_REDUCED = {"AH0": "ə", "ER0": "ɚ"}


class SoundTrack(RenditionTrack):
    def __init__(self, editor: Editor, axis: TimeAxis, theme: Theme) -> None:
        super().__init__("Waveform, phones and joins", editor, axis, theme)
        self._peak = 1.0
        self.box.invertY()
        self.box.sigResized.connect(self._name_rows)

    def keys(self) -> list[Key]:
        return [
            Key("join of two recordings", self._draw_join),
            line_key("phone edge", pen(self.theme.faint), upright=True),
        ]

    def prepare(self, rendition: Rendition) -> None:
        self._peak = max(float(np.abs(rendition.sound.samples).max()), 1e-3)

    def _name_rows(self) -> None:
        height = self.area.height()
        self.box.setYRange(0, height, padding=0)
        self.scale_axis.setTicks([[(_JOINS_PX, "joins"), (height - _PHONES_PX / 2, "phones")]])

    def draw_rendition(self, painter: QPainter, rendition: Rendition) -> None:
        theme, height = self.theme, self.area.height()
        floor = height - _PHONES_PX
        painter.fillRect(QRectF(0, floor, self.area.width(), _PHONES_PX), QColor(theme.panel))
        self.draw_word_edges(painter, rendition)
        self._draw_wave(painter, rendition.sound, _JOINS_PX + 2, floor - 2)
        joins = self.x_of(rendition.joins_s)
        self.draw_uprights(painter, joins, pen(theme.ink, opacity=0.12), _JOINS_PX, floor)
        for x in joins[(joins > 0) & (joins < self.area.width())].tolist():
            self._draw_join(painter, QPointF(int(x) + 0.5, _JOINS_PX - 2))

        edges = np.unique([edge for word in rendition.words for edge in word.edges_s])
        self.draw_uprights(painter, self.x_of(edges), pen(theme.faint), floor, height)
        painter.setFont(font(12))
        painter.setPen(QColor(theme.ink))
        metrics = QFontMetricsF(font(12))
        for word in rendition.words:
            xs = self.x_of(np.array(word.edges_s)).tolist()
            for phone, left, right in zip(word.phones, xs, xs[1:], strict=False):
                sign = ipa(phone)
                if metrics.horizontalAdvance(sign) <= right - left:
                    box = QRectF(left, floor, right - left, _PHONES_PX)
                    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, sign)

    def _draw_wave(self, painter: QPainter, sound: Sound, top: float, bottom: float) -> None:
        first, last = (round(time_s * sound.rate) for time_s in self.time_axis.view_s)
        samples = sound.samples[first : last + 1]
        if len(samples) < 2:
            return
        ys = (top + bottom) / 2 - samples * ((bottom - top) / 2 / self._peak)
        line = pen(self.theme.colour(self.document.chosen))
        per_px = (last - first) / self.area.width()
        if per_px < _FEWEST_FOR_ENVELOPE:
            draw_path(painter, line, np.arange(len(ys)) / per_px, ys)
            return
        starts = np.arange(0, len(ys) - 1, per_px).astype(int)
        xs = np.arange(len(starts)) + 0.5
        # Each column reaches to the next one's first sample, so that a steep slope has no gaps.
        onward = ys[np.append(starts[1:], -1)]
        lows = np.minimum(np.minimum.reduceat(ys, starts), onward) - 0.3
        highs = np.maximum(np.maximum.reduceat(ys, starts), onward) + 0.3
        draw_segments(painter, line, np.array([xs, lows, xs, highs]))

    def _draw_join(self, painter: QPainter, centre: QPointF) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(self.theme.muted))
        corners = ((-2.5, -3), (2.5, -3), (0, 3))
        painter.drawPolygon([centre + QPointF(*corner) for corner in corners])


def ipa(phone: str) -> str:
    """Of an ARPAbet phone, with or without its stress digit."""
    return _REDUCED.get(phone) or INVENTORY[phone.rstrip("012")].ipa
