"""Agreement against the number of speakers, and their entropy against the predictor's."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter

from workbench.corpus.agreement.table import Agreement
from workbench.gui.corpus.panels.chart import Chart, Scale
from workbench.gui.widgets.theme import Theme, pen, tint

_CAP_PX = 4
_MOST_DOTS = 1500
_JITTER_BITS = 0.025  # few speakers allow few entropies, and their dots would hide one another


class CurveChart(Chart):
    """The mean agreement, with a bar from the group that agrees least to that which agrees most."""

    def __init__(self) -> None:
        super().__init__("Agreement by number of speakers")
        self._agreement: Agreement | None = None
        self.setMouseTracking(True)

    def show_agreement(self, agreement: Agreement | None) -> None:
        self._agreement = agreement
        if not agreement or not agreement.curve:
            self.set_scales(None)
            return
        curve = agreement.curve
        low = min(level.lowest_percent for level in curve)
        self.setAccessibleDescription(
            ", ".join(f"{level.speakers}: {level.mean_percent:.1f}%" for level in curve)
        )
        across = Scale("Speakers or takes", 1.5, curve[-1].speakers + 0.5, 1)
        self.set_scales((across, Scale("Words agreed (%)", max(low - 10, -2), 102)))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not (self._agreement and self.scales):
            return
        readers, x = self._agreement.readers, event.position().x()
        level = min(self._agreement.curve, key=lambda at: abs(self.to_px(at.speakers, 0)[0] - x))
        lowest, highest = (", ".join(readers[n] for n in g) for g in (level.lowest, level.highest))
        tried = "all" if level.is_exhaustive else "a sample of"
        self.setToolTip(
            f"{level.speakers} agree on {level.mean_percent:.1f}% of words.\n"
            f"Of {tried} {level.groups:,} groups:\n"
            f"least, {level.lowest_percent:.1f}%: {lowest}\n"
            f"most, {level.highest_percent:.1f}%: {highest}"
        )

    def draw(self, painter: QPainter, theme: Theme) -> None:
        assert self._agreement
        curve = self._agreement.curve
        painter.setPen(pen(theme.muted, 1.2))
        for level in curve:
            percents = np.array([level.lowest_percent, level.highest_percent])
            x, ends = self.to_px(level.speakers, percents)
            painter.drawLine(QLineF(x, ends[0], x, ends[1]))
            for y in ends:
                painter.drawLine(QLineF(x - _CAP_PX, y, x + _CAP_PX, y))
        sizes, means = np.array([(level.speakers, level.mean_percent) for level in curve]).T
        painter.setPen(pen(theme.colour(0), 2))
        self.draw_line(painter, sizes, means)
        painter.setBrush(QColor(theme.colour(0)))
        for x, y in zip(*self.to_px(sizes, means), strict=True):
            painter.drawEllipse(QPointF(x, y), 2.5, 2.5)


class EntropyChart(Chart):
    """A dot for each word, and a line through the predictor's mean at each tenth of a bit."""

    def __init__(self) -> None:
        super().__init__("The speakers' entropy and the predictor's")
        self._words = np.empty((2, 0))

    def show_agreement(self, agreement: Agreement | None) -> None:
        self._chosen = None
        if not agreement or np.isnan(agreement.predicted).all():
            self.set_scales(None, "The predictor knows only English." if agreement else "")
            return
        self._words = np.array([agreement.entropy_bits, agreement.predicted_entropy_bits])
        self.set_scales(
            (Scale("Among speakers (bits)", -0.07, 1.07), Scale("Predictor (bits)", -0.04, 1.04))
        )

    def draw(self, painter: QPainter, theme: Theme) -> None:
        heard, predicted = self._words[:, np.isfinite(self._words).all(axis=0)]
        some = slice(None, None, 1 + len(heard) // _MOST_DOTS)
        jitter = np.random.default_rng(0).uniform(-_JITTER_BITS, _JITTER_BITS, len(heard))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tint(theme.colour(0), 0.5 if len(heard) < 200 else 0.22))
        for x, y in zip(*self.to_px((heard + jitter)[some], predicted[some]), strict=True):
            painter.drawEllipse(QPointF(x, y), 2.2, 2.2)
        _, bins, sizes = np.unique(heard.round(1), return_inverse=True, return_counts=True)
        painter.setPen(pen(theme.colour(1), 2))
        self.draw_line(
            painter, np.bincount(bins, heard) / sizes, np.bincount(bins, predicted) / sizes
        )

    def draw_over(self, painter: QPainter, theme: Theme) -> None:
        if self._chosen is not None and np.isfinite(word := self._words[:, self._chosen]).all():
            painter.setPen(pen(theme.ink, 1.8))
            painter.drawEllipse(QPointF(*self.to_px(*word)), 5, 5)
