"""A plot's picture, kept as an image and drawn a few milliseconds at a time.

A drawing thread would hold Python's lock for most of the work, and so stall the window anyway.
"""

import math
import time

from PySide6.QtCore import QObject, QPointF, QRectF, QTimer
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtWidgets import QWidget

from workbench.gui.plots.plot import DrawSteps, Plot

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
