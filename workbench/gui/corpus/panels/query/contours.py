"""The hits' contours over one another, and each group's mean."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter

from workbench.corpus.query.acoustics.overlay import STEPS, Overlay
from workbench.gui.corpus.panels.chart import Chart, Scale
from workbench.gui.widgets.theme import BADGE_PX, LEFT, Theme, font, pen, set_text_style

MOST_DRAWN = 250  # more only darken the picture; the means are of all
_PERCENT = 100 * (np.arange(STEPS) + 0.5) / STEPS
_REACH_PX = 8
_KEY_ROW_PX = 18
_LEAST_SPAN = {"Hz": 20.0, "st": 2.0}


class ContourChart(Chart):
    picked = Signal(int)  # a hit, by its number
    right_px = 132  # for the legend

    def __init__(self) -> None:
        super().__init__("Contours")
        self.overlay: Overlay | None = None
        self.drawn = np.empty(0, int)

    def show_overlay(self, overlay: Overlay | None, placeholder: str = "") -> None:
        self.overlay = overlay
        if not overlay or not overlay.groups:
            self.setAccessibleDescription(placeholder)
            self.set_scales(None, placeholder)
            return
        voiced = np.flatnonzero(np.isfinite(overlay.contours).any(axis=1))
        self.drawn = voiced[np.unique(np.linspace(0, len(voiced) - 1, MOST_DRAWN).astype(int))]
        # One octave jump among hundreds of contours must not flatten the rest.
        share = 0.005 if len(voiced) > 50 else 0
        ends = np.nanquantile(overlay.contours[self.drawn], [share, 1 - share])
        values = np.concatenate([ends, *(group.mean for group in overlay.groups)])
        low, high = float(np.nanmin(values)), float(np.nanmax(values))
        margin = max(0.08 * (high - low), (_LEAST_SPAN[overlay.unit] - high + low) / 2)
        title = "F0 (Hz)" if overlay.unit == "Hz" else "F0 (st from median)"
        self.setAccessibleDescription(", ".join(f"{g.name} ({g.size})" for g in overlay.groups))
        across, up = Scale("Time (% of hit)", 0, 100), Scale(title, low - margin, high + margin)
        self.set_scales((across, up))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.overlay and self.scales and event.button() == Qt.MouseButton.LeftButton:
            x, y = self.to_px(_PERCENT, self.overlay.contours[self.drawn])
            at = np.interp(event.position().x(), x, np.arange(STEPS))
            left, right = int(at), min(int(at) + 1, STEPS - 1)
            y_there = y[:, left] + (at - left) * (y[:, right] - y[:, left])
            misses = np.nan_to_num(abs(y_there - event.position().y()), nan=np.inf)
            if misses.min() <= _REACH_PX and self.area.contains(event.position()):
                self.picked.emit(int(self.drawn[misses.argmin()]))

    def draw(self, painter: QPainter, theme: Theme) -> None:
        assert self.overlay
        painter.setClipRect(self.area)
        opacity = float(np.clip(2.5 / np.sqrt(len(self.drawn)), 0.16, 0.5))
        for hit in self.drawn:
            group = self.overlay.group_of[hit]
            line = pen(theme.colour(group) if group >= 0 else theme.muted, opacity=opacity)
            line.setCosmetic(True)  # many times quicker to draw
            painter.setPen(line)
            self.draw_line(painter, _PERCENT, self.overlay.contours[hit])
        means = list(enumerate(group.mean for group in self.overlay.groups))[::-1]
        for number, mean in means:
            for line in (pen(theme.paper, 5, opacity=0.8), pen(theme.colour(number), 2.5)):
                painter.setPen(line)
                self.draw_line(painter, _PERCENT, mean)
        for number, mean in means if len(means) > 1 else ():
            if len(known := np.flatnonzero(np.isfinite(mean))):
                step = known[(2 * number + 1) * len(known) // (2 * len(means))]
                centre = QPointF(*self.to_px(_PERCENT[step], mean[step]))
                theme.draw_badge(painter, centre, number, chosen=False)
        painter.setClipping(False)
        self._draw_legend(painter, theme, self.overlay)

    def draw_over(self, painter: QPainter, theme: Theme) -> None:
        if self.overlay and self._chosen is not None:
            painter.setClipRect(self.area)
            for line in (pen(theme.paper, 4), pen(theme.ink, 1.8)):
                painter.setPen(line)
                self.draw_line(painter, _PERCENT, self.overlay.contours[self._chosen])

    def _draw_legend(self, painter: QPainter, theme: Theme, overlay: Overlay) -> None:
        row = QRectF(self.area.right() + 10, self.area.top() - 4, self.right_px - 14, _KEY_ROW_PX)
        painter.setFont(font(11))
        metrics = painter.fontMetrics()
        for number, group in enumerate(overlay.groups):
            centre = QPointF(row.left() + BADGE_PX / 2, row.center().y())
            theme.draw_badge(painter, centre, number, chosen=False)
            box, size = row.adjusted(BADGE_PX + 5, 0, 0, 0), f" ({group.size:,})"
            room = int(box.width()) - metrics.horizontalAdvance(size)
            name = metrics.elidedText(
                " ".join(group.name.split()), Qt.TextElideMode.ElideMiddle, room
            )
            painter.setPen(QColor(theme.ink))
            painter.drawText(box, LEFT, name + size)
            row.translate(0, _KEY_ROW_PX)
        notes = [f"{overlay.groups_left_out:,} smaller, in grey"] if overlay.groups_left_out else []
        if len(self.drawn) == MOST_DRAWN:
            notes += [f"{MOST_DRAWN} drawn; the", "means are of all"]
        set_text_style(painter, font(10), theme.muted)
        painter.drawText(row.adjusted(0, 3, 0, 60), Qt.AlignmentFlag.AlignLeft, "\n".join(notes))
