"""Drawing that plots share: many lines at once, and notes beside the pointer."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from workbench.base.array_types import Floats
from workbench.gui.plots.plot import DrawSteps, Frame
from workbench.gui.widgets.theme import font, pen

_PIECE = 60  # points: Qt takes far longer over one wide path than over its pieces
_BATCH = 120  # segments, which take about a millisecond
_NOTE_LINE_PX, _NOTE_OFFSET_PX = 14, 14


def draw_segments(painter: QPainter, line: QPen, ends: Floats) -> DrawSteps:
    """Draw lines whose `ends` have shape (4, segments): x and y of one end, then of the other."""
    for start in range(0, ends.shape[1], _BATCH):
        painter.setPen(line)
        painter.drawLines(list(map(QLineF, *ends[:, start : start + _BATCH].tolist())))
        yield


def draw_uprights(
    painter: QPainter, frame: Frame, line: QPen, times_s: Floats, top: float, bottom: float
) -> DrawSteps:
    xs = frame.x_of(times_s)
    xs = np.floor(xs[(xs >= 0) & (xs <= frame.width)]) + 0.5
    ones = np.ones(len(xs))
    yield from draw_segments(painter, line, np.array([xs, top * ones, xs, bottom * ones]))


def draw_path(painter: QPainter, frame: Frame, line: QPen, xs: Floats, ys: Floats) -> DrawSteps:
    """Draw the part of a curve that is in view. `xs` must rise; a NaN in `ys` leaves a gap."""
    first, last = np.searchsorted(xs, (0, frame.width)).tolist()
    for start in range(max(first - 1, 0), last, _PIECE):
        piece = slice(start, min(start + _PIECE, last) + 1)
        painter.setPen(line)
        for run in _finite_runs(ys[piece]):
            painter.drawPolyline(_points(xs[piece][run], ys[piece][run]))
        yield


def draw_zigzag(painter: QPainter, frame: Frame, line: QPen, xs: Floats, ys: Floats) -> DrawSteps:
    """Draw a curve of long steep steps, which Qt draws far sooner one by one, with no joins."""
    line = QPen(line)
    line.setCapStyle(Qt.PenCapStyle.FlatCap)
    ends = np.array([xs[:-1], ys[:-1], xs[1:], ys[1:]])
    ends = ends[:, (ends[2] >= 0) & (ends[0] <= frame.width) & np.isfinite(ends).all(axis=0)]
    for start in range(0, ends.shape[1], _PIECE):
        yield from draw_segments(painter, line, ends[:, start : start + _PIECE])


def draw_dots(painter: QPainter, line: QPen, xs: Floats, ys: Floats) -> DrawSteps:
    """Draw dots as wide as the pen."""
    for start in range(0, len(xs), 4 * _BATCH):
        batch = slice(start, start + 4 * _BATCH)
        painter.setPen(line)
        painter.drawPoints(_points(xs[batch], ys[batch]))
        yield


def draw_between(painter: QPainter, colour: QColor, xs: Floats, one: Floats, other: Floats) -> None:
    """Fill the space between two lines, wherever both are finite."""
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    for run in _finite_runs(one + other):
        outline = np.append(xs[run], xs[run][::-1]), np.append(one[run], other[run][::-1])
        painter.drawPolygon(_points(*outline))


def at_once(steps: DrawSteps) -> None:
    for _ in steps:
        pass


def draw_note(painter: QPainter, frame: Frame, beside: QPointF, lines: Sequence[str]) -> None:
    """Draw a card inside the plot and clear of the point. Its first line is bold."""
    theme, fonts = frame.theme, [font(11, bold=not row) for row in range(len(lines))]
    rows = list(zip(fonts, lines, strict=True))
    widths = (QFontMetricsF(line_font).horizontalAdvance(text) for line_font, text in rows)
    box = QRectF(0, 0, max(widths) + 14, _NOTE_LINE_PX * len(lines) + 6)
    left = beside.x() + _NOTE_OFFSET_PX
    if left + box.width() > frame.width - 2:
        left = max(beside.x() - _NOTE_OFFSET_PX - box.width(), 2)
    top = max(min(beside.y() - box.height() - 6, frame.height - box.height() - 2), 2)
    box.moveTo(round(left) + 0.5, round(top) + 0.5)
    painter.setPen(pen(theme.faint))
    painter.setBrush(QColor(theme.paper))
    painter.drawRoundedRect(box, 4, 4)
    painter.setPen(QColor(theme.ink))
    for row, (line_font, text) in enumerate(rows):
        painter.setFont(line_font)
        painter.drawText(box.topLeft() + QPointF(7, _NOTE_LINE_PX * (row + 1)), text)


def _points(xs: Floats, ys: Floats) -> list[QPointF]:
    return list(map(QPointF, xs.tolist(), ys.tolist()))


def _finite_runs(values: Floats) -> list[slice]:
    edges = np.flatnonzero(np.diff(np.isfinite(values), prepend=False, append=False))
    return [slice(*run) for run in edges.reshape(-1, 2).tolist()]
