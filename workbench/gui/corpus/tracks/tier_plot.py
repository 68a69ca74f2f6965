"""Tiers of intervals and points, one under another."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from workbench.corpus.annotation.provenance import AutomaticLabel, Record
from workbench.corpus.autolabel.review import DOUBTFUL
from workbench.gui.corpus.model.indexed_tier import IndexedTier
from workbench.gui.plots.painting import draw_uprights
from workbench.gui.plots.plot import GUTTER_PX, DrawSteps, Frame, Plot, Ticks
from workbench.gui.widgets.legend import LegendKey
from workbench.gui.widgets.theme import CENTRE, Theme, font, pen, set_text_style, tint

LEAST_ROW_PX, BEST_ROW_PX = 21, 36
_SIZES_PX = (13, 11, 9)  # a label takes the largest that fits
_NARROWEST_LABEL_PX = 5
_WIDEST_POINT_PX, _LONGEST_TIE_PX = 160, 36
_BAR_PX = 28  # the length of a confidence of 100%
_LONGEST_LABEL = 400  # letters; more than any row can show


@cache
def _lettering(size_px: int, is_automatic: bool) -> tuple[QFont, QFontMetricsF]:
    face = font(size_px)
    face.setItalic(is_automatic)
    return face, QFontMetricsF(face)


class TierPlot(Plot):
    def __init__(
        self, frame: Frame, tiers: Sequence[IndexedTier], record: Record, scrolled_px: int = 0
    ) -> None:
        super().__init__(frame)
        self._tiers, self._record, self._scrolled_px = tiers, record, scrolled_px
        self.row_px = max(int(frame.height / max(len(tiers), 1)), LEAST_ROW_PX)

    def row(self, tier_index: int) -> QRectF:
        top = tier_index * self.row_px - self._scrolled_px
        return QRectF(0, top, self.frame.width, self.row_px)

    def tier_at(self, y: float) -> int | None:
        tier_index = int((y + self._scrolled_px) // self.row_px)
        return tier_index if 0 <= tier_index < len(self._tiers) else None

    def ticks(self) -> Ticks:
        """Name the tiers in an exported figure. In the window, `TierNames` shows the names."""
        if self.frame.on_screen:
            return ()
        metrics, mode = QFontMetricsF(font(10)), Qt.TextElideMode.ElideMiddle
        return [
            (self.row(at).center().y(), metrics.elidedText(tier.name, mode, GUTTER_PX - 6))
            for at, tier in enumerate(self._tiers)
        ]

    def keys(self) -> list[LegendKey]:
        def key(label: str, confidence: float) -> LegendKey:
            def draw(painter: QPainter, centre: QPointF) -> None:
                box = QRectF(centre.x() - 9, centre.y() - 6, 18, 10)
                _draw_confidence(painter, self.theme, box, confidence)

            return LegendKey(label, draw)

        keys = [key("automatic, and how sure", 0.9), key("doubtful", 0.4)]
        return keys if self._record.tiers else []

    def draw(self, painter: QPainter) -> DrawSteps:
        for tier_index, tier in enumerate(self._tiers):
            if (row := self.row(tier_index)).intersects(self.frame.area):
                rule = QRectF(0, row.bottom() - 1, row.width(), 1)
                painter.fillRect(rule, QColor(self.theme.rule))
                draw = self._draw_points if tier.is_points else self._draw_intervals
                yield from draw(painter, tier, row.adjusted(0, 0, 0, -1))

    def _draw_marks(
        self, painter: QPainter, tier: IndexedTier, top: float, bottom: float
    ) -> DrawSteps:
        frame = self.frame
        times_s = tier.marks_in(frame.view_s)
        times_s = times_s[np.diff(np.floor(frame.x_of(times_s)), prepend=-1) > 0]
        is_dense = 4 * len(times_s) > frame.width
        line = pen(self.theme.focus, opacity=0.35 if is_dense else 0.9)
        line.setCapStyle(Qt.PenCapStyle.FlatCap)
        yield from draw_uprights(painter, frame, line, times_s, top, bottom)

    def _draw_intervals(self, painter: QPainter, tier: IndexedTier, row: QRectF) -> DrawSteps:
        frame, seen = self.frame, tier.touching(self.frame.view_s)
        lefts = np.maximum(frame.x_of(tier.starts_s[seen]), 0)
        rights = np.minimum(frame.x_of(tier.ends_s[seen]), frame.width)
        wide = rights - lefts >= _NARROWEST_LABEL_PX
        for index, left, right in zip(
            *(array[wide].tolist() for array in (seen, lefts, rights)), strict=True
        ):
            box, item = QRectF(left, row.top(), right - left, row.height()), tier.items[index]
            if item.text:
                mark = self._record.automatic(tier.name, item)
                self._draw_label(painter, box, item.text, mark)
                yield
        yield from self._draw_marks(painter, tier, row.top(), row.bottom())

    def _draw_points(self, painter: QPainter, tier: IndexedTier, row: QRectF) -> DrawSteps:
        """Labels make room for each other, and each stays tied to its point's time."""
        seen = tier.touching(self.frame.view_s)
        items = [tier.items[at] for at in seen[: int(row.width() / _NARROWEST_LABEL_PX)].tolist()]
        marks = [self._record.automatic(tier.name, item) for item in items]
        xs = (np.floor(self.frame.x_of(tier.starts_s[seen])) + 0.5).tolist()
        metrics = _lettering(_SIZES_PX[0], False)[1]
        texts = (item.text[:_LONGEST_LABEL] for item in items)
        widths = [min(metrics.horizontalAdvance(text) + 7, _WIDEST_POINT_PX) for text in texts]
        if len(items) < len(seen):
            yield from self._draw_marks(painter, tier, row.top(), row.bottom())
            return
        inset = min(max((row.height() - 18) / 2, 3), 12)
        lefts = spread(xs, widths, row.width())
        for item, mark, x, left, width in zip(items, marks, xs, lefts, widths, strict=True):
            painter.setPen(pen(self.theme.focus))
            if not item.text or left is None:
                painter.drawLine(QLineF(x, row.top(), x, row.bottom()))
                continue
            box = QRectF(left, row.top() + inset, width, row.height() - 2 * inset + 1)
            tie_x = min(max(x, box.left() + 3), box.right() - 3)
            painter.drawLine(QLineF(x, row.top(), tie_x, box.top()))
            painter.drawLine(QLineF(x, row.bottom(), tie_x, box.bottom()))
            self._draw_label(painter, box, item.text, mark)
            yield

    def _draw_label(
        self, painter: QPainter, box: QRectF, text: str, mark: AutomaticLabel | None
    ) -> None:
        theme, text = self.theme, text[:_LONGEST_LABEL].replace("\n", " ↵ ")
        if mark:
            if mark.confidence < DOUBTFUL:
                painter.fillRect(box, QColor(theme.warning_paper))
            _draw_confidence(painter, theme, box, mark.confidence)
        room = box.adjusted(1, 0, -0.5, 0)
        for size_px in _SIZES_PX:
            face, metrics = _lettering(size_px, bool(mark))
            if metrics.horizontalAdvance(text) <= room.width() - 1:
                break
        else:
            lines = int((room.height() - 3 * bool(mark)) // metrics.height())
            text = _wrapped(text, metrics, room.width(), lines)
        set_text_style(painter, face, theme.muted if mark else theme.ink)
        painter.drawText(room, CENTRE, text)


def _wrapped(text: str, metrics: QFontMetricsF, width: float, most_lines: int) -> str:
    """Wrap a text on as many lines as there is room for, and cut the last line short."""
    lines = [""]
    for word in text.split(" "):
        longer = f"{lines[-1]} {word}".lstrip()
        if lines[-1] and len(lines) < most_lines and metrics.horizontalAdvance(longer) > width:
            lines.append(word)
        else:
            lines[-1] = longer
    return "\n".join(metrics.elidedText(line, Qt.TextElideMode.ElideRight, width) for line in lines)


class _Run(NamedTuple):
    """Labels that touch each other."""

    labels: int
    wished: float  # the sum of the left edges that its labels want for the run
    width: float

    def left(self, room: float) -> float:
        return max(min(self.wished / self.labels, room - self.width), 0)


def spread(xs: list[float], widths: list[float], room: float) -> list[float | None]:
    """Return each label's left edge, as near to centred on its x as it can be with no overlap.

    Where they are so crowded that one would be far from its x, those that do not fit get None.
    """
    runs: list[_Run] = []
    for x, width in zip(xs, widths, strict=True):
        run = _Run(1, x - width / 2, width)
        while runs and runs[-1].left(room) + runs[-1].width > run.left(room):
            before = runs.pop()
            wished = run.wished + (before.wished - run.labels * before.width)
            run = _Run(run.labels + before.labels, wished, run.width + before.width)
        runs.append(run)
    lefts: list[float | None] = []
    for run in runs:
        part = slice(len(lefts), len(lefts) + run.labels)
        edges = run.left(room) + np.cumsum([0, *widths[part]])
        if np.maximum(edges[:-1] - xs[part], xs[part] - edges[1:]).max() <= _LONGEST_TIE_PX:
            lefts += edges[:-1].tolist()
            continue
        reached = edges[0]
        for x, width in zip(xs[part], widths[part], strict=True):
            fits = x - width / 2 >= reached and x + width / 2 <= edges[-1]
            lefts.append(x - width / 2 if fits else None)
            reached = x + width / 2 if fits else reached
    return lefts


def _draw_confidence(painter: QPainter, theme: Theme, box: QRectF, confidence: float) -> None:
    """Draw a gauge along the foot of a label."""
    width = min(box.width() - 3, _BAR_PX)
    gauge = QRectF(box.center().x() - width / 2, box.bottom() - 3, width, 2)
    painter.fillRect(gauge, tint(theme.faint, 0.35))
    gauge.setWidth(width * confidence)
    painter.fillRect(gauge, QColor(theme.warning if confidence < DOUBTFUL else theme.faint))


def describe(mark: AutomaticLabel) -> str:
    doubt = f": {mark.doubt}" if mark.doubt and mark.confidence < DOUBTFUL else ""
    return f"automatic, {mark.confidence:.0%} sure{doubt}"
