"""What the tracks of both searches do: explain the node under the pointer, and play it."""

from typing import TypeVar

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from workbench.base.errors import WorkbenchError
from workbench.gui.speak.tracks.base import SentencePlot, SentenceTrack


class SearchPlot(SentencePlot):
    """A plot of a search. A node is a step of the search and a row in that step."""

    def node_at(self, point: QPointF) -> tuple[int, int]:
        raise NotImplementedError

    def describe(self, step: int, row: int, /) -> list[str]:
        raise NotImplementedError

    def draw_survivor(self, painter: QPainter, step: int, row: int, /) -> None:
        raise NotImplementedError


Shown = TypeVar("Shown", bound=SearchPlot)


class SearchTrack(SentenceTrack[Shown]):
    held: tuple[int, int] | None = None  # the step and the row of the node last played

    def play_node(self, plot: Shown, step: int, row: int) -> None:
        raise NotImplementedError

    def hold(self, plot: Shown, step: int, row: int) -> None:
        self.held = step, row
        self.setAccessibleDescription(". ".join(plot.describe(step, row)))
        self.viewport().update()

    def show_error(self, error: WorkbenchError) -> None:
        self.commands.notify(str(error))

    def draw_overlay(self, painter: QPainter, plot: Shown) -> None:
        if self.pointer is not None and self.time_axis.pointer_s is not None:
            if self.badge_at(self.pointer) is None:
                plot.draw_survivor(painter, *plot.node_at(self.pointer))
        elif self.held:
            plot.draw_survivor(painter, *self.held)

    def shape_at(self, point: QPointF) -> Qt.CursorShape:
        return Qt.CursorShape.PointingHandCursor

    def clicked(self, point: QPointF) -> None:
        if self.plot and self.badge_at(point) is None:
            self.play_node(self.plot, *self.plot.node_at(point))
        else:
            super().clicked(point)
