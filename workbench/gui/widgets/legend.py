"""Legends: a sample of each line or colour in a plot, with its meaning."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFontMetricsF, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from workbench.gui.widgets.theme import APPEARANCE, RIGHT, Theme, font, set_text_style

_SAMPLE_PX, _GAP_PX = 18, 12


class LegendKey(NamedTuple):
    """One entry of a legend. `draw` puts its sample about a point."""

    label: str
    draw: Callable[[QPainter, QPointF], None]


def line_key(label: str, line: QPen, *, upright: bool = False) -> LegendKey:
    reach = QPointF(0, 6) if upright else QPointF(_SAMPLE_PX / 2 - 1, 0)

    def draw(painter: QPainter, centre: QPointF) -> None:
        painter.setPen(line)
        painter.drawLine(centre - reach, centre + reach)

    return LegendKey(label, draw)


def key_width(key: LegendKey) -> float:
    return _GAP_PX + _SAMPLE_PX + 3 + QFontMetricsF(font(10)).horizontalAdvance(key.label)


def draw_keys(painter: QPainter, box: QRectF, keys: Sequence[LegendKey], theme: Theme) -> None:
    """Draw a legend against the right edge of `box`, leaving out the keys that do not fit."""
    widths = list(map(key_width, keys))
    while sum(widths) > box.width():
        widths.pop()
    left = box.right() - sum(widths)
    for key, width in zip(keys, widths, strict=False):
        key.draw(painter, QPointF(left + _GAP_PX + _SAMPLE_PX / 2, box.center().y()))
        set_text_style(painter, font(10), theme.muted)
        painter.drawText(QRectF(left, box.top(), width, box.height()), RIGHT, key.label)
        left += width


class Legend(QWidget):
    """A legend asks for its keys when it is painted, so call `update` when they change."""

    def __init__(self, keys: Callable[[], Sequence[LegendKey]]) -> None:
        super().__init__()
        self.keys = keys
        self.setAccessibleName("Legend")

    def paintEvent(self, event: QPaintEvent) -> None:
        keys = self.keys()
        self.setAccessibleDescription(", ".join(key.label for key in keys))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            draw_keys(painter, QRectF(self.rect()), keys, APPEARANCE.theme)
