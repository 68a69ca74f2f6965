"""A plot of the chosen rendition, perhaps with numbered lines of the others."""

from collections.abc import Mapping

import numpy as np
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainter

from workbench.base.array_types import Floats
from workbench.gui.plots.painting import draw_uprights
from workbench.gui.plots.plot import DrawSteps, Frame, Plot
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.gui.widgets.theme import BADGE_PX, pen

_MOST_BADGES = 12
_PHONES_FROM_PX_PER_S = 110  # below this, too few phones have room for a name to make words


class SentencePlot(Plot):
    def __init__(self, frame: Frame, view: SentenceView) -> None:
        super().__init__(frame)
        self.view, self.rendition = view, view.rendition
        self.colour = frame.theme.colour(view.chosen)
        self.badges: dict[int, QPointF] = {}  # by rank, once it is drawn

    @property
    def names_phones(self) -> bool:
        return self.frame.px_per_s >= _PHONES_FROM_PX_PER_S

    def badge_at(self, point: QPointF) -> int | None:
        reach = BADGE_PX / 2 + 1
        near = (rank for rank, at in self.badges.items() if QLineF(at, point).length() <= reach)
        return next(near, None)

    def draw_word_edges(self, painter: QPainter, top: float = 0) -> DrawSteps:
        line, frame = pen(self.theme.ink, opacity=0.08), self.frame
        yield from draw_uprights(painter, frame, line, self.view.word_edges_s, top, frame.height)

    def draw_badges(
        self, painter: QPainter, lines: Mapping[int, tuple[Floats, Floats]], top: float = 0
    ) -> DrawSteps:
        """Number each line where it is furthest from the rest, and no number is yet."""
        half, frame, chosen = BADGE_PX / 2 + 1, self.frame, self.view.chosen
        order = sorted(lines, key=lambda rank: (rank != chosen, rank))[:_MOST_BADGES]
        for rank in order:
            xs, ys = lines[rank]
            free = (xs > half) & (xs < frame.width - half)
            free &= (ys > top + half) & (ys < frame.height - half)
            for point in self.badges.values():
                free &= np.maximum(np.abs(xs - point.x()), np.abs(ys - point.y())) > 2 * half + 2
            clearance = np.zeros(len(xs))
            for other in order:
                clearance += np.sqrt(np.fmax(np.abs(ys - np.interp(xs, *lines[other])), 0))
            if free.any():
                best = np.where(free, clearance, -1).argmax()
                self.badges[rank] = QPointF(xs[best], ys[best])
                self.theme.draw_badge(painter, self.badges[rank], rank, chosen=rank == chosen)
            yield
