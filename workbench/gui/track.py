"""A plot on the shared time axis: it zooms, scrolls and selects, and shows the cursors."""

from collections.abc import Callable
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QHelpEvent, QMouseEvent, QPainter, QWheelEvent
from PySide6.QtWidgets import QApplication, QGraphicsItem, QGraphicsWidget, QToolTip

from workbench.gui.theme import Theme, font, pen, tint
from workbench.gui.time_axis import TimeAxis

GUTTER_PX = 62  # the same for every track, so that their times line up
_RIGHT_MARGIN_PX = 10
_NOTCH = 120  # of a mouse wheel, in Qt's eighths of a degree
_ZOOM_PER_NOTCH, _SCROLL_PER_NOTCH = 1.25, 0.1


class Track(pg.PlotWidget):
    """A subclass draws in pixels, so that it can suit its detail to the zoom."""

    def __init__(self, name: str, axis: TimeAxis, theme: Theme, *, ruler: bool = False) -> None:
        super().__init__(background=theme.paper, enableMenu=False, axisItems={"bottom": _Ruler()})
        self.time_axis, self.theme = axis, theme
        self._pressed: QPointF | None = None
        self.setAccessibleName(name)
        self.setMinimumHeight(70)
        self.box = self.getViewBox()
        self.box.disableAutoRange()
        self.box.setMouseEnabled(False, False)
        self.plotItem.hideButtons()
        self.plotItem.layout.setContentsMargins(0, 0, _RIGHT_MARGIN_PX, 0)
        self.plotItem.showAxis("bottom", ruler)
        self.scale_axis = self.plotItem.getAxis("left")
        self.scale_axis.setWidth(GUTTER_PX)
        self.scale_axis.setTicks([[]])
        for side in (self.scale_axis, self.plotItem.getAxis("bottom")):
            side.setPen(pen(theme.rule))
            side.setTextPen(pen(theme.muted))
            side.setStyle(tickFont=font(10), tickLength=3, maxTickLevel=1, maxTextLevel=1)
        self._canvas = _Canvas(self.draw, self.box)
        self.box.sigResized.connect(self.redraw)
        axis.view_changed.connect(self._follow_view)
        axis.cursor_moved.connect(self.viewport().update)

    def draw(self, painter: QPainter) -> None:
        """In the pixels of `x_of` and `y_of`. The picture is kept until `redraw` is called."""

    def tip_at(self, point: QPointF) -> str:
        return ""

    def clicked(self, point: QPointF) -> None:
        self.time_axis.place_cursor(self.time_at(point.x()))

    def redraw(self) -> None:
        self._canvas.setGeometry(self.box.rect())
        self._canvas.update()

    @property
    def area(self) -> QRectF:
        """Of the plot, without its axes."""
        return self.box.rect()

    def x_of(self, time_s: Any) -> Any:
        """Takes a number or an array."""
        axis = self.time_axis
        return (time_s - axis.view_s[0]) * (self.area.width() / axis.width_s)

    def y_of(self, value: Any) -> Any:
        low, high = self.box.viewRange()[1]
        share = (value - low) / (high - low)
        return self.area.height() * (share if self.box.yInverted() else 1 - share)

    def time_at(self, x: float) -> float:
        return self.time_axis.view_s[0] + x * self.time_axis.width_s / self.area.width()

    def to_widget(self, point: QPointF) -> QPoint:
        return self.mapFromScene(self.box.mapToScene(point))

    def to_area(self, point: QPoint) -> QPointF:
        return self.box.mapFromScene(self.mapToScene(point))

    def _follow_view(self) -> None:
        self.box.setXRange(*self.time_axis.view_s, padding=0)
        self.redraw()

    def drawForeground(self, painter: QPainter, _: QRectF | QRect) -> None:
        axis, height = self.time_axis, self.area.height()
        painter.save()
        painter.translate(self.box.scenePos())
        painter.setClipRect(self.area)
        if axis.selection_s:
            left, right = map(self.x_of, axis.selection_s)
            painter.fillRect(QRectF(left, 0, right - left, height), tint(self.theme.cursor, 0.09))
        resting = pen(self.theme.cursor, opacity=0.7)
        resting.setStyle(Qt.PenStyle.DashLine)
        for time_s, line in (
            (axis.cursor_s or None, resting),
            (axis.playing_s, pen(self.theme.cursor, 2)),
        ):
            if time_s is not None:
                painter.setPen(line)
                painter.drawLine(QPointF(self.x_of(time_s), 0), QPointF(self.x_of(time_s), height))
        painter.restore()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = self.to_area(event.position().toPoint())
        if event.button() == Qt.MouseButton.LeftButton and self.area.contains(point):
            self._pressed = point

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = self.to_area(event.position().toPoint())
        self.time_axis.set_pointer(self.time_at(point.x()) if self.area.contains(point) else None)
        self._drag_to(point)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed is not None and event.button() == Qt.MouseButton.LeftButton:
            if not self._drag_to(self.to_area(event.position().toPoint())):
                self.clicked(self._pressed)
            self._pressed = None

    def _drag_to(self, point: QPointF) -> bool:
        start = self._pressed
        if start is None or abs(point.x() - start.x()) < QApplication.startDragDistance():
            return False
        self.time_axis.select(self.time_at(start.x()), self.time_at(point.x()))
        return True

    def leaveEvent(self, event: QEvent) -> None:
        self.time_axis.set_pointer(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        axis, turn = self.time_axis, event.angleDelta()
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            about_s = self.time_at(self.to_area(event.position().toPoint()).x())
            axis.zoom(_ZOOM_PER_NOTCH ** (turn.y() / _NOTCH), about_s)
        else:
            notches = (turn.x() or turn.y()) / _NOTCH
            axis.scroll_to(axis.view_s[0] - notches * _SCROLL_PER_NOTCH * axis.width_s)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self.tip_at(self.to_area(event.pos())), self)
            return True
        return super().viewportEvent(event)


class _Ruler(pg.AxisItem):
    def __init__(self) -> None:
        super().__init__("bottom")

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [f"{round(value, 6):g} s" for value in values]


class _Canvas(QGraphicsWidget):
    """Cached, because the play cursor repaints a track many times a second."""

    def __init__(self, draw: Callable[[QPainter], None], parent: QGraphicsItem) -> None:
        super().__init__(parent)
        self._draw = draw
        self.setZValue(1)
        self.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._draw(painter)
