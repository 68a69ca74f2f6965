"""Plots as a figure for a paper: on white, with scales and legends, and without cursors."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QBuffer, QObject, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgGenerator

from workbench.base.errors import WorkbenchError
from workbench.files.atomic_write import write_files
from workbench.gui.plots.painting import at_once
from workbench.gui.plots.plot import GUTTER_PX, Frame, Plot
from workbench.gui.plots.rulers import draw_scale, draw_times
from workbench.gui.plots.time_axis import Span
from workbench.gui.qt.worker import Worker
from workbench.gui.widgets.dialogs import Dialogs
from workbench.gui.widgets.legend import LegendKey, draw_keys, key_width
from workbench.gui.widgets.theme import CENTRE, PRINT, font, pen, set_text_style

FIGURE_KINDS = {".png": "PNG image, 300 dpi", ".svg": "SVG drawing"}
_PX_PER_INCH = 100  # so that the smallest labels print at 7 points
PNG_SCALE = 3  # 300 dots an inch
_METRES_PER_INCH = 0.0254
_WIDTHS_PX = (620, 2400)  # of the plots; the least makes the figure a page wide, 7 inches
_PX_PER_S = 130
_MARGIN_PX, _ROW_PX, _RULER_PX, _TITLE_PX = 9, 20, 36, 130

Panel = tuple[str, Callable[[Frame], Plot | None], int]  # a title, its plot, its height in pixels


@dataclass(frozen=True)
class _PlacedPanel:
    title: str
    plot: Plot
    legend: list[list[LegendKey]]


class Figure:
    """Once a figure is made, it may be encoded on any thread."""

    def __init__(self, panels: Sequence[Panel], view_s: Span, caption: str) -> None:
        wanted = round(_PX_PER_S * (view_s[1] - view_s[0]))
        self._width, self._caption = min(max(wanted, _WIDTHS_PX[0]), _WIDTHS_PX[1]), caption
        self._panels = []
        for title, make, height in panels:
            frame = Frame(view_s, self._width, height, PRINT, PNG_SCALE, on_screen=False)
            if plot := make(frame):
                self._panels.append(_PlacedPanel(title, plot, self._wrap(plot.keys())))
        if not self._panels:
            raise WorkbenchError("There is nothing to draw yet.")
        heights = (
            panel.plot.frame.height + _ROW_PX * len(panel.legend) + 4 for panel in self._panels
        )
        self._size = QSize(
            self._width + GUTTER_PX + 2 * _MARGIN_PX, round(sum(heights)) + _RULER_PX + _MARGIN_PX
        )

    def encode(self, path: Path) -> bytes:
        """Return the figure as SVG or PNG, by the extension of `path`."""
        return self._svg() if names_svg(path) else self._png()

    def _svg(self) -> bytes:
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        svg = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the default cannot clip
        svg.setOutputDevice(buffer)
        svg.setResolution(_PX_PER_INCH)
        svg.setSize(self._size)
        svg.setViewBox(QRectF(QPointF(), self._size))
        svg.setTitle(self._caption)
        svg.setDescription(", ".join(panel.title for panel in self._panels))
        with QPainter(svg) as painter:
            self._draw(painter)
        return bytes(buffer.data().data())

    def _png(self) -> bytes:
        image = QImage(self._size * PNG_SCALE, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            painter.scale(PNG_SCALE, PNG_SCALE)
            self._draw(painter)
        image.setText("Title", self._caption)
        return encode_png(image)

    def _wrap(self, keys: list[LegendKey]) -> list[list[LegendKey]]:
        rows: list[list[LegendKey]] = [[]]
        for key in keys:
            if sum(map(key_width, [*rows[-1], key])) > self._width + GUTTER_PX - _TITLE_PX:
                rows.append([])
            rows[-1].append(key)
        return rows

    def _draw(self, painter: QPainter) -> None:
        painter.fillRect(QRectF(QPointF(), self._size), QColor(PRINT.paper))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(_MARGIN_PX + GUTTER_PX, _MARGIN_PX - 4)
        for panel in self._panels:
            painter.translate(0, 4)
            set_text_style(painter, font(11, bold=True), PRINT.ink)
            title = QRectF(-GUTTER_PX, 0, self._width, _ROW_PX)
            painter.drawText(title, Qt.AlignmentFlag.AlignVCenter, panel.title)
            for keys in panel.legend:
                draw_keys(painter, QRectF(0, 0, self._width, _ROW_PX), keys, PRINT)
                painter.translate(0, _ROW_PX)
            _draw_plot(painter, panel.plot)
            painter.translate(0, panel.plot.frame.height)
        draw_times(painter, self._panels[-1].plot.frame)
        painter.drawText(QRectF(0, 17, self._width, 14), CENTRE, "Time (s)")


class FigureExport:
    """Asks for a file's name, and writes a figure there without holding up the window."""

    def __init__(self, dialogs: Dialogs, parent: QObject) -> None:
        self._dialogs, self.worker = dialogs, Worker(parent, must_finish=True)

    def ask(self, stem: str, make: Callable[[], Figure]) -> None:
        dialogs = self._dialogs

        def write(path: Path) -> None:
            with dialogs.reporting_errors():
                figure = make()
                self.worker.submit(
                    lambda _: write_files({path: figure.encode(path)}),
                    lambda _: dialogs.succeed(f"Exported {path.name}"),
                    dialogs.fail,
                )

        dialogs.to_save("Export a Figure", stem, FIGURE_KINDS, write).open()


def names_svg(path: Path) -> bool:
    """Return True for an SVG's name and False for a PNG's. Raise WorkbenchError for any other."""
    if path.suffix.lower() not in FIGURE_KINDS:
        raise WorkbenchError(f"Cannot write {path}: a figure's name must end in .png or .svg.")
    return path.suffix.lower() == ".svg"


def encode_png(image: QImage) -> bytes:
    """Encode an image that was drawn at `PNG_SCALE`, with that resolution in the file."""
    dots = round(PNG_SCALE * _PX_PER_INCH / _METRES_PER_INCH)
    image.setDotsPerMeterX(dots)
    image.setDotsPerMeterY(dots)
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def _draw_plot(painter: QPainter, plot: Plot) -> None:
    painter.save()
    painter.setClipRect(plot.frame.area)
    at_once(plot.draw(painter))
    painter.restore()
    painter.setPen(pen(PRINT.muted, 0.8))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(plot.frame.area)
    draw_scale(painter, plot.ticks(), PRINT)
