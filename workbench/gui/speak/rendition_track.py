"""A track that draws the chosen rendition, and perhaps numbered lines of the others."""

from collections.abc import Mapping

import numpy as np
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainter, QPen

from workbench._arrays import Floats
from workbench.gui.headings import Key
from workbench.gui.speak.editor import Editor
from workbench.gui.speak.strokes import draw_segments, place_badges
from workbench.gui.theme import BADGE_PX, Theme, pen
from workbench.gui.time_axis import TimeAxis
from workbench.gui.track import Track
from workbench.synthesis.rendition import Rendition


class RenditionTrack(Track):
    def __init__(
        self, name: str, editor: Editor, axis: TimeAxis, theme: Theme, *, ruler: bool = False
    ) -> None:
        super().__init__(name, axis, theme, ruler=ruler)
        self.editor, self.document = editor, editor.document
        self.badges: dict[int, QPointF] = {}
        self.document.choice_changed.connect(self._follow_choice)

    def keys(self) -> list[Key]:
        """For the legend."""
        return []

    def prepare(self, rendition: Rendition) -> None:
        """Work out whatever does not depend on the zoom."""

    def draw_rendition(self, painter: QPainter, rendition: Rendition) -> None:
        """As `Track.draw`."""

    def draw(self, painter: QPainter) -> None:
        if self.document.rendition:
            self.draw_rendition(painter, self.document.rendition)

    def draw_word_edges(self, painter: QPainter, rendition: Rendition) -> None:
        edges = self.x_of(np.unique([(word.start_s, word.end_s) for word in rendition.words]))
        self.draw_uprights(painter, edges, pen(self.theme.ink, opacity=0.08), 0, self.area.height())

    def draw_uprights(
        self, painter: QPainter, xs: Floats, line: QPen, top: float, bottom: float
    ) -> None:
        xs = np.floor(xs[(xs >= 0) & (xs <= self.area.width())]) + 0.5
        ones = np.ones(len(xs))
        draw_segments(painter, line, np.array([xs, top * ones, xs, bottom * ones]))

    def draw_badges(self, painter: QPainter, lines: Mapping[int, tuple[Floats, Floats]]) -> None:
        """Number the lines, which are in pixels and keyed by rank."""
        chosen = self.document.chosen
        self.badges = place_badges(self.area, lines, sorted(lines, key=lambda r: r != chosen))
        for rank, point in self.badges.items():
            self.theme.draw_badge(painter, point, rank, chosen=rank == chosen)

    def clicked(self, point: QPointF) -> None:
        for rank, centre in self.badges.items():
            if QLineF(centre, point).length() <= BADGE_PX / 2 + 1:
                self.editor.pick(rank)
                return
        super().clicked(point)

    def _follow_choice(self) -> None:
        if self.document.rendition:
            self.prepare(self.document.rendition)
        self.redraw()
