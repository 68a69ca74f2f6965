"""A plot on the shared time axis: it zooms, scrolls and selects, and shows the cursors."""

import math
import time
from typing import Any, Generic, Protocol, TypeVar

from PySide6.QtCore import QEvent, QLineF, QObject, QPoint, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QHideEvent,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QFrame, QToolTip, QWidget

from workbench.gui.plots.plot import GUTTER_PX, MARGIN_PX, DrawSteps, Frame, Plot
from workbench.gui.plots.rulers import draw_scale
from workbench.gui.plots.time_axis import TimeAxis
from workbench.gui.widgets.legend import LegendKey
from workbench.gui.widgets.theme import APPEARANCE, pen, tint

_NOTCH = 120  # of a mouse wheel, in Qt's eighths of a degree
_ZOOM_PER_NOTCH, _SCROLL_PER_NOTCH = 1.25, 0.1
_LEAST_DRAG_PX = 5  # Qt's own ten would be a semitone or more

ShownPlot = TypeVar("ShownPlot", bound=Plot)
_SLICE_S = 0.0025  # four tracks may each take two in the same turn of the event loop


class PlotImageCache(QObject):
    def __init__(self, widget: QWidget) -> None:
        super().__init__(widget)
        self.plot: Plot | None = None  # whose picture is finished
        self._widget, self._image = widget, QImage()
        self._work: DrawSteps | None = None
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._go_on)

    def paint(self, painter: QPainter, plot: Plot) -> None:
        """Paint the plot's image. Until it is ready, the previous one stands in, moved in time."""
        if self._work is None and self.plot is not plot:
            self._work = self._draw(plot)
            self._advance()
        if self.plot is None:
            return
        drawn, frame = self.plot.frame, plot.frame
        if drawn == frame:
            painter.drawImage(QPointF(), self._image)
        else:
            left, right = map(frame.x_of, drawn.view_s)
            painter.drawImage(QRectF(left, 0, right - left, frame.height), self._image)

    def clear(self) -> None:
        self._timer.stop()
        self.plot, self._work, self._image = None, None, QImage()

    def _go_on(self) -> None:
        self._advance()
        if self._work is None:
            self._widget.update()

    def _advance(self) -> None:
        deadline = time.perf_counter() + _SLICE_S
        for _ in self._work or ():
            if time.perf_counter() > deadline:
                self._timer.start()
                return
        self._work = None

    def _draw(self, plot: Plot) -> DrawSteps:
        frame = plot.frame
        width, height = (math.ceil(px * frame.pixel_ratio) for px in (frame.width, frame.height))
        image = QImage(width, height, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(frame.pixel_ratio)
        image.fill(QColor(frame.theme.paper))
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            yield from plot.draw(painter)
        self.plot, self._image = plot, image


class Drag(Protocol):
    """A gesture that changes nothing until it ends, so that it is one step and Esc can drop it."""

    def move(self, point: QPointF) -> None: ...

    def draw(self, painter: QPainter) -> None: ...

    def finish(self) -> None: ...


class Track(QAbstractScrollArea, Generic[ShownPlot]):
    """A subclass gives `make_plot`. Points are in the plot's pixels, as its `Frame` has them."""

    resized = Signal()
    redrawn = Signal()  # `plot` may be another

    def __init__(self, name: str, axis: TimeAxis) -> None:
        super().__init__()
        self.time_axis = axis
        self.pointer: QPointF | None = None
        self._plot: ShownPlot | None = None
        self._image_cache = PlotImageCache(self.viewport())
        self._pressed: QPointF | None = None
        self._drag: Drag | None = None
        self._has_moved = False
        self._drawn_cursor = axis.cursor_s, axis.selection_s
        self._playing_s: float | None = None
        self.setAccessibleName(name)
        self.setMinimumHeight(70)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.viewport().setMouseTracking(True)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        axis.view_changed.connect(self._follow_view)
        axis.cursor_moved.connect(self._follow_cursor)
        APPEARANCE.changed.connect(self.redraw)

    def make_plot(self, frame: Frame) -> ShownPlot | None:
        """Make the plot for the window or a figure. The window keeps it until `redraw`."""
        raise NotImplementedError

    def draw_overlay(self, painter: QPainter, plot: ShownPlot) -> None:
        """Draw what follows the pointer. This runs at every repaint, so it must be quick."""

    def tip_at(self, point: QPointF) -> str:
        return ""

    def shape_at(self, point: QPointF) -> Qt.CursorShape:
        return Qt.CursorShape.ArrowCursor

    def clicked(self, point: QPointF) -> None:
        self.time_axis.place_cursor(self.time_at(point.x()))

    def drag_from(self, point: QPointF, keys: Qt.KeyboardModifier) -> Drag | None:
        """Return the gesture that begins at `point`, or None to select a span of time."""
        return None

    @property
    def frame(self) -> Frame:
        width, ratio = max(self.width() - GUTTER_PX - MARGIN_PX, 1), self.devicePixelRatioF()
        return Frame(self.time_axis.view_s, width, max(self.height(), 1), APPEARANCE.theme, ratio)

    @property
    def plot(self) -> ShownPlot | None:
        frame = self.frame
        if self._plot is None or self._plot.frame != frame:
            self._plot = self.make_plot(frame)
        return self._plot

    @property
    def is_drawn(self) -> bool:
        return self.plot is None or self._image_cache.plot is self.plot

    def keys(self) -> list[LegendKey]:
        return self.plot.keys() if self.plot else []

    def redraw(self) -> None:
        self._plot = None
        if not self.isVisible():  # no repaint will come to replace the old plot and what it holds
            self._image_cache.clear()
        self.viewport().update()
        self.redrawn.emit()

    def drop_drag(self) -> None:
        self._pressed = self._drag = None
        self.viewport().update()

    def x_of(self, time_s: Any) -> Any:
        return self.frame.x_of(time_s)

    def time_at(self, x: float) -> float:
        return self.frame.time_at(x)

    def to_widget(self, point: QPointF) -> QPoint:
        return (point + QPointF(GUTTER_PX, 0)).toPoint()

    def to_area(self, point: QPoint | QPointF) -> QPointF:
        return QPointF(point) - QPointF(GUTTER_PX, 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, plot = APPEARANCE.theme, self.plot
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor(theme.paper))
            if plot is None:
                self._image_cache.clear()
                return
            painter.translate(GUTTER_PX, 0)
            if event.rect().left() < GUTTER_PX:
                painter.fillRect(QRectF(-1, 0, 1, self.height()), QColor(theme.rule))
                draw_scale(painter, plot.ticks(), theme)
            painter.setClipRect(plot.frame.area)
            self._image_cache.paint(painter, plot)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._draw_cursors(painter, plot.frame)
            if self._drag and self._has_moved:
                self._drag.draw(painter)
            else:
                self.draw_overlay(painter, plot)

    def _draw_cursors(self, painter: QPainter, frame: Frame) -> None:
        axis, colour = self.time_axis, frame.theme.cursor
        if axis.selection_s:
            left, right = map(frame.x_of, axis.selection_s)
            painter.fillRect(QRectF(left, 0, right - left, frame.height), tint(colour, 0.09))
        resting = pen(colour, opacity=0.7)
        resting.setStyle(Qt.PenStyle.DashLine)
        for time_s, line in ((axis.cursor_s or None, resting), (axis.playing_s, pen(colour, 2))):
            if time_s is not None:
                x = int(frame.x_of(time_s)) + 0.5
                painter.setPen(line)
                painter.drawLine(QLineF(x, 0, x, frame.height))

    def _follow_view(self) -> None:
        self.viewport().update()

    def _follow_cursor(self) -> None:
        axis = self.time_axis
        if self._drawn_cursor != (axis.cursor_s, axis.selection_s):
            self._drawn_cursor = axis.cursor_s, axis.selection_s
            self.viewport().update()
        if self._playing_s != axis.playing_s:
            for time_s in (self._playing_s, axis.playing_s):
                if time_s is not None:
                    x = GUTTER_PX + int(self.x_of(time_s))
                    self.viewport().update(x - 2, 0, 5, self.height())
            self._playing_s = axis.playing_s

    def hideEvent(self, event: QHideEvent) -> None:
        if self._image_cache.plot is not self._plot:
            self._image_cache.clear()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.resized.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = self.to_area(event.position())
        if event.button() == Qt.MouseButton.LeftButton and self.frame.area.contains(point):
            self._pressed, self._has_moved = point, False
            self._drag = self.drag_from(point, event.modifiers())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = self.to_area(event.position())
        if self._pressed is None:
            self._point_at(point if self.frame.area.contains(point) else None)
        else:
            self._drag_to(self._pressed, point)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None or event.button() != Qt.MouseButton.LeftButton:
            return
        start, drag = self._pressed, self._drag
        self._drag_to(start, self.to_area(event.position()))
        self.drop_drag()
        if not self._has_moved:
            self.clicked(start)
        elif drag:
            drag.finish()

    def _drag_to(self, start: QPointF, point: QPointF) -> None:
        if self._drag:
            self._has_moved |= QLineF(start, point).length() >= _LEAST_DRAG_PX
            self._drag.move(point)
        else:
            self._has_moved |= abs(point.x() - start.x()) >= QApplication.startDragDistance()
            if self._has_moved:
                self.time_axis.select(self.time_at(start.x()), self.time_at(point.x()))
        if self._has_moved:
            self.pointer = None
            self.viewport().update()

    def _point_at(self, point: QPointF | None) -> None:
        self.pointer = point
        self.viewport().setCursor(
            Qt.CursorShape.ArrowCursor if point is None else self.shape_at(point)
        )
        self.viewport().update()
        self.time_axis.set_pointer(None if point is None else self.time_at(point.x()))

    def wheelEvent(self, event: QWheelEvent) -> None:
        axis, turn = self.time_axis, event.angleDelta()
        if self._drag:
            return
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            about_s = self.time_at(self.to_area(event.position()).x())
            axis.zoom(_ZOOM_PER_NOTCH ** (turn.y() / _NOTCH), about_s)
        else:
            notches = (turn.x() or turn.y()) / _NOTCH
            axis.scroll_to(axis.view_s[0] - notches * _SCROLL_PER_NOTCH * axis.width_s)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape and self._drag:
            self.drop_drag()
        return super().event(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self.tip_at(self.to_area(event.pos())), self)
            return True
        if event.type() == QEvent.Type.Leave:
            self._point_at(None)
        return super().viewportEvent(event)
