"""A chart with two scales, for plots whose horizontal axis is not a recording's time."""

import math
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QWidget

from workbench.base.array_types import Floats
from workbench.gui.widgets.theme import APPEARANCE, CENTRE, RIGHT, Theme, font, pen, set_text_style

_LEFT_PX, _TOP_PX, _BOTTOM_PX = 48, 10, 32


@dataclass(frozen=True)
class Scale:
    title: str
    low: float
    high: float
    finest_step: float = 0.01

    def ticks(self, length_px: float, gap_px: float) -> list[float]:
        steps = (size * 10.0**power for power in count(-2) for size in (1, 2, 5))
        least = max(gap_px * (self.high - self.low) / max(length_px, 1), self.finest_step)
        step = next(step for step in steps if step >= least)
        numbers = range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
        return [round(number * step, 6) for number in numbers]


class Chart(QWidget):
    """Subclasses draw their data in `draw`, which is kept as a picture until `set_scales`."""

    right_px = 14

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setMinimumSize(160, 100)
        self.scales: tuple[Scale, Scale] | None = None
        self.placeholder = ""
        self._chosen: int | None = None
        self._picture: tuple[object, QPixmap] | None = None
        APPEARANCE.changed.connect(self.update, check_nargs=False)

    @property
    def area(self) -> QRectF:
        return QRectF(self.rect()).adjusted(_LEFT_PX, _TOP_PX, -self.right_px, -_BOTTOM_PX)

    def set_scales(self, scales: tuple[Scale, Scale] | None, placeholder: str = "") -> None:
        """Redraw with these scales. Without scales, show the placeholder text."""
        self.scales, self.placeholder, self._picture = scales, placeholder, None
        self.update()

    def choose(self, number: int | None) -> None:
        self._chosen = number
        self.update()

    def to_px(self, x: Any, y: Any) -> tuple[Any, Any]:
        """Convert values on the two scales, as numbers or arrays, to pixels."""
        assert self.scales
        (across, up), area = self.scales, self.area
        return (
            area.left() + (x - across.low) / (across.high - across.low) * area.width(),
            area.bottom() - (y - up.low) / (up.high - up.low) * area.height(),
        )

    def draw(self, painter: QPainter, theme: Theme) -> None:
        raise NotImplementedError

    def draw_over(self, painter: QPainter, theme: Theme) -> None:
        """Draw what changes often, such as the selection, over the kept picture."""

    def draw_line(self, painter: QPainter, x: Floats, y: Floats) -> None:
        """Draw a line through the points whose `y` is finite."""
        known = np.isfinite(y)
        points = list(map(QPointF, *self.to_px(x[known], y[known])))
        if len(points) == 1:
            painter.drawPoint(points[0])
        else:
            painter.drawPolyline(points)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, ratio = APPEARANCE.theme, self.devicePixelRatioF()
        key = (theme, self.size(), ratio)
        if self._picture is None or self._picture[0] != key:
            picture = QPixmap(self.size() * ratio)
            picture.setDevicePixelRatio(ratio)
            picture.fill(QColor(theme.paper))
            with QPainter(picture) as painter:
                self._draw_all(painter, theme)
            self._picture = key, picture
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture[1])
            if self.scales:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                self.draw_over(painter, theme)

    def _draw_all(self, painter: QPainter, theme: Theme) -> None:
        if not self.scales:
            set_text_style(painter, font(12), theme.muted)
            box = self.rect().adjusted(16, 0, -16, 0)
            painter.drawText(box, CENTRE | Qt.TextFlag.TextWordWrap, self.placeholder)
            return
        (across, up), area = self.scales, self.area
        painter.setFont(font(10))
        for value in up.ticks(area.height(), 26):
            y = round(self.to_px(across.low, value)[1])
            painter.setPen(pen(theme.rule))
            painter.drawLine(QLineF(area.left(), y, area.right(), y))
            painter.setPen(QColor(theme.muted))
            painter.drawText(QRectF(0, y - 8, area.left() - 5, 16), RIGHT, f"{value:zg}")
        for value in across.ticks(area.width(), 36):
            x = round(self.to_px(value, up.low)[0])
            painter.setPen(pen(theme.faint))
            painter.drawLine(QLineF(x, area.bottom(), x, area.bottom() + 3))
            painter.setPen(QColor(theme.muted))
            painter.drawText(QRectF(x - 30, area.bottom() + 3, 60, 13), CENTRE, f"{value:zg}")
        middle = area.center()
        painter.drawText(
            QRectF(middle.x() - 200, area.bottom() + 16, 400, 14), CENTRE, across.title
        )
        painter.rotate(-90)
        painter.drawText(QRectF(-middle.y() - 200, 3, 400, 14), CENTRE, up.title)
        painter.rotate(90)
        painter.setPen(pen(theme.faint))
        painter.drawLine(QLineF(area.bottomLeft(), area.bottomRight()))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.draw(painter, theme)
