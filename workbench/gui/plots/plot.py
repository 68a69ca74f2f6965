"""A picture of a span of time. A plot knows no widget, so the window and a figure share it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from workbench.gui.plots.time_axis import Span
from workbench.gui.widgets.legend import LegendKey
from workbench.gui.widgets.theme import Theme

GUTTER_PX = 62  # for a plot's scale; the same for all, so that their times line up
MARGIN_PX = 10  # to the right of a plot
Ticks = Sequence[tuple[float, str]]
DrawSteps = Iterator[None]


@dataclass(frozen=True)
class Frame:
    """Where a plot is drawn, and in which colours. Sizes are in logical pixels."""

    view_s: Span
    width: float
    height: float
    theme: Theme
    pixel_ratio: float = 1.0
    on_screen: bool = True  # a figure has nothing to click on

    @property
    def area(self) -> QRectF:
        return QRectF(0, 0, self.width, self.height)

    @property
    def px_per_s(self) -> float:
        return self.width / (self.view_s[1] - self.view_s[0])

    def x_of(self, time_s: Any) -> Any:
        """Convert a time, or an array of times, to pixels from the left."""
        return (time_s - self.view_s[0]) * self.px_per_s

    def time_at(self, x: float) -> float:
        return self.view_s[0] + x / self.px_per_s


class Plot:
    """A plot is cheap to make, and shows the same thing for as long as it lives."""

    def __init__(self, frame: Frame) -> None:
        self.frame, self.theme = frame, frame.theme

    def ticks(self) -> Ticks:
        """Return the labels of the plot's scale, each with its distance from the top."""
        return ()

    def keys(self) -> list[LegendKey]:
        """Return the legend's keys, the most needed first."""
        return []

    def draw(self, painter: QPainter) -> DrawSteps:
        """Draw, yielding every millisecond or so to let the window attend to the user."""
        yield
