"""A chart of results in the window, and as a file."""

from pathlib import Path

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QImage, QPainter, QPaintEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QSizePolicy, QWidget

from workbench.evaluation.charts.drawing import draw
from workbench.evaluation.charts.kinds import Chart
from workbench.evaluation.charts.svg import Palette
from workbench.gui.plots.figure import PNG_SCALE, encode_png, names_svg
from workbench.gui.widgets.theme import APPEARANCE

_ZOOMS = (0.85, 1.4)  # within which it is fitted to the height in view


class ChartView(QWidget):
    def __init__(self, chart: Chart) -> None:
        super().__init__()
        self.chart, self._drawing = chart, QSvgRenderer(self)
        self._room_px = 0
        self.setAccessibleName(chart.title)
        policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self._redraw()
        APPEARANCE.changed.connect(self._redraw)

    def fit(self, height_px: int) -> None:
        self._room_px = height_px
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        return self._drawing.viewBox().size()

    def heightForWidth(self, width: int) -> int:
        return round(self.sizeHint().height() * self._zoom(width))

    def paintEvent(self, event: QPaintEvent) -> None:
        size = self.sizeHint().toSizeF() * self._zoom(self.width())
        with QPainter(self) as painter:
            left = (self.width() - size.width()) / 2
            self._drawing.render(painter, QRectF(left, 0, size.width(), size.height()))

    def _zoom(self, width: int) -> float:
        size = self.sizeHint()
        fitting = min(max(self._room_px / size.height(), _ZOOMS[0]), _ZOOMS[1])
        return min(width / size.width(), fitting)

    def _redraw(self) -> None:
        theme = APPEARANCE.theme
        palette = Palette(theme.paper, theme.ink, theme.muted, theme.rule, theme.alternatives)
        self._drawing.load(draw(self.chart, palette).encode())
        self.update()


def encode_chart(chart: Chart, path: Path) -> bytes:
    """Return the chart on white, as SVG or PNG by the extension of `path`."""
    svg = draw(chart).encode()
    if names_svg(path):
        return svg
    drawing = QSvgRenderer(svg)
    image = QImage(drawing.viewBox().size() * PNG_SCALE, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        drawing.render(painter)
    return encode_png(image)
