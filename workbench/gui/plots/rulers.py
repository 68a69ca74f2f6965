"""The scales beside and below plots, and the bar that scrolls time."""

import math
from itertools import count

from PySide6.QtCore import QLineF, QRectF, QSignalBlocker, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QScrollBar, QWidget

from workbench.gui.plots.plot import GUTTER_PX, MARGIN_PX, Frame, Ticks
from workbench.gui.plots.time_axis import TimeAxis
from workbench.gui.widgets.theme import APPEARANCE, CENTRE, RIGHT, Theme, font, pen

_TICK_GAP_PX = 60
_STEPS_PER_S = 1000  # of the scroll bar


def draw_scale(painter: QPainter, ticks: Ticks, theme: Theme) -> None:
    """Draw a vertical scale to the left of the painter's origin."""
    painter.setFont(font(10))
    for y, label in ticks:
        painter.setPen(pen(theme.faint))
        painter.drawLine(QLineF(-3, y, -0.5, y))
        painter.setPen(QColor(theme.muted))
        painter.drawText(QRectF(-GUTTER_PX, y - 8, GUTTER_PX - 6, 16), RIGHT, label)


def draw_times(painter: QPainter, frame: Frame, unit: str = "") -> None:
    """Draw a time scale below the painter's origin."""
    steps_s = (size * 10.0**power for power in count(-3) for size in (1, 2, 5))
    step_s = next(step_s for step_s in steps_s if step_s * frame.px_per_s >= _TICK_GAP_PX)
    painter.setFont(font(10))
    for tick in range(math.ceil(frame.view_s[0] / step_s), int(frame.view_s[1] / step_s) + 1):
        x, label = frame.x_of(tick * step_s), f"{round(tick * step_s, 6):.9g}{unit}"
        painter.setPen(pen(frame.theme.faint))
        painter.drawLine(QLineF(x, 0, x, 3))
        if x + painter.fontMetrics().horizontalAdvance(label) / 2 < frame.width + MARGIN_PX - 1:
            painter.setPen(QColor(frame.theme.muted))
            painter.drawText(QRectF(x - 30, 3, 60, 14), CENTRE, label)


class Ruler(QWidget):
    """The time scale under a stack of tracks."""

    def __init__(self, axis: TimeAxis) -> None:
        super().__init__()
        self._axis = axis
        self.setFixedHeight(17)
        self.setAccessibleName("Time in seconds")
        axis.view_changed.connect(self.update, check_nargs=False)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, width = APPEARANCE.theme, max(self.width() - GUTTER_PX - MARGIN_PX, 1)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            painter.translate(GUTTER_PX, 0)
            painter.fillRect(QRectF(-1, 0, width + 1, 1), QColor(theme.rule))
            draw_times(painter, Frame(self._axis.view_s, width, self.height(), theme), " s")


class TimeScrollBar(QScrollBar):
    def __init__(self, axis: TimeAxis) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._axis = axis
        self.setObjectName("time")
        self.setAccessibleName("Scroll through time")
        self.valueChanged.connect(lambda steps: axis.scroll_to(steps / _STEPS_PER_S))
        axis.view_changed.connect(self._follow_view)

    def _follow_view(self) -> None:
        axis = self._axis
        with QSignalBlocker(self):
            self.setMaximum(round((axis.duration_s - axis.width_s) * _STEPS_PER_S))
            self.setPageStep(round(axis.width_s * _STEPS_PER_S))
            self.setSingleStep(self.pageStep() // 10)
            self.setValue(round(axis.view_s[0] * _STEPS_PER_S))
        self.setEnabled(self.maximum() > 0)
