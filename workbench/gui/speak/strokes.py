"""Drawing that the tracks share: many lines at once, and alternatives' numbers beside theirs."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from workbench._arrays import Floats
from workbench.gui.theme import BADGE_PX

_MOST_BADGES = 12
_PIECE = 60  # points


def draw_segments(painter: QPainter, line: QPen, ends: Floats) -> None:
    """`ends` has shape (4, segments): x and y of one end, then of the other."""
    painter.setPen(line)
    painter.drawLines([QLineF(*segment) for segment in ends.T.tolist()])


def draw_path(painter: QPainter, line: QPen, xs: Floats, ys: Floats) -> None:
    """The part that is in view. `xs` must rise; a NaN in `ys` leaves a gap."""
    first, last = np.searchsorted(xs, (0, painter.device().width())).tolist()
    painter.setPen(line)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    # Qt takes far longer over one wide path than over its pieces.
    for start in range(max(first - 1, 0), last, _PIECE):
        piece = slice(start, start + _PIECE + 1)
        if np.isfinite(ys[piece]).any():
            painter.drawPath(pg.arrayToQPath(xs[piece], ys[piece], connect="finite"))


def draw_dots(painter: QPainter, line: QPen, xs: Floats, ys: Floats) -> None:
    """Each is as wide as the pen."""
    painter.setPen(line)
    painter.drawPoints(pg.functions.arrayToQPolygonF(xs, ys))


def place_badges(
    area: QRectF, lines: Mapping[int, tuple[Floats, Floats]], order: Sequence[int]
) -> dict[int, QPointF]:
    """By rank, a point on each line: where it is furthest from the rest, and no badge is yet."""
    half = BADGE_PX / 2 + 1
    placed: dict[int, QPointF] = {}
    order = order[:_MOST_BADGES]
    for rank in order:
        xs, ys = lines[rank]
        free = (np.abs(xs - area.center().x()) < area.width() / 2 - half) & np.isfinite(ys)
        free &= np.abs(ys - area.center().y()) < area.height() / 2 - half
        for point in placed.values():
            free &= np.maximum(np.abs(xs - point.x()), np.abs(ys - point.y())) > 2 * half + 2
        clearance = np.zeros(len(xs))
        for other in order:
            if other != rank:
                clearance += np.sqrt(np.nan_to_num(np.abs(ys - np.interp(xs, *lines[other]))))
        if free.any():
            best = np.where(free, clearance, -1).argmax()
            placed[rank] = QPointF(xs[best], ys[best])
    return placed
