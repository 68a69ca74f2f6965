"""The words, each with its accent above it, and its length and its break below."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from workbench.base.array_types import Floats
from workbench.gui.plots.plot import DrawSteps, Frame, Ticks
from workbench.gui.speak.model.mark_cycles import (
    BREAK_SIGNS,
    PREDICTED_BREAK,
    AccentPin,
    BoundaryPin,
)
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.gui.speak.tracks.base import SentencePlot
from workbench.gui.widgets.legend import LegendKey, line_key
from workbench.gui.widgets.theme import CENTRE, font, pen, set_text_style, tint
from workbench.synthesis.edits import Edits
from workbench.text.tones import EdgeTone
from workbench.text.utterance import Break, Marks

HEIGHT_PX = 78
_ACCENT_Y, _WORD_Y, _EXTENT_Y, _BREAK_Y = 13, 34, 50, 66
_LABELS_PX = 25
# Font size, rows, and the share of `_FURTHEST_PX` that a label may move; roomiest first.
_LAYOUTS = ((15, 1, 1), (13, 1, 1), (11, 1, 1), (11, 2, 0.5), (9, 2, 0.5), (9, 2, 1))
_FURTHEST_PX = 28  # that a label may be moved from its word to make room
_MARK_PX = 14  # the least width that can be clicked with ease


@dataclass(frozen=True)
class WordBoxes:
    """Where one word's marks are drawn and can be clicked."""

    word: QRectF
    boundary: QRectF
    label: str
    label_box: QRectF


class WordPlot(SentencePlot):
    def __init__(
        self, frame: Frame, view: SentenceView, marks: Sequence[Marks], edits: Edits, *, stale: bool
    ) -> None:
        """`marks` may be newer than the view, so that a click shows before it is spoken."""
        super().__init__(frame, view)
        self._words, self._marks = view.rendition.words, marks
        self._stale = stale
        self._stretched = {length.word for length in edits.lengths if length.syllable is None}
        self._size_px, self._brief_breaks = _LAYOUTS[0][0], False

    def ticks(self) -> Ticks:
        rows = {"accent": _ACCENT_Y, "word": _WORD_Y, "length": _EXTENT_Y, "break": _BREAK_Y}
        return [(y, name) for name, y in rows.items()]

    def keys(self) -> list[LegendKey]:
        def accent(label: str, kind: AccentPin, pinned: bool, optional: float = 0) -> LegendKey:
            return LegendKey(
                label, partial(self._draw_accent, kind=kind, pinned=pinned, optional=optional)
            )

        return [
            accent("no accent", AccentPin.PLAIN, False),
            accent("predicted", AccentPin.ACCENT, False),
            accent("how optional", AccentPin.ACCENT, False, 0.7),
            accent("pinned", AccentPin.ACCENT, True),
            accent("emphasis", AccentPin.EMPHASIS, True),
            *[line_key("length set", pen(self.theme.ink, 3))] * bool(self._stretched),
        ]

    @cached_property
    def boxes(self) -> list[WordBoxes]:
        words = self._words
        starts, ends = self.frame.x_of(np.array([(word.start_s, word.end_s) for word in words])).T
        labels, boxes = self._place_labels(starts, ends)
        spans = [(box.left(), box.right()) for box in boxes]
        if len({box.top() for box in boxes}) > 1:
            spans = list(zip(starts, ends, strict=True))
        return [
            WordBoxes(QRectF(left, 3, right - left, _EXTENT_Y - 6), boundary, label, box)
            for (left, right), boundary, label, box in zip(
                spans, self._place_breaks(starts, ends), labels, boxes, strict=True
            )
        ]

    def optionality(self, index: int) -> float:
        """The entropy, in bits, of the accent's probability. A pinned accent is not optional."""
        chance = self.view.ranked.symbolic.accent_probabilities[index]
        if AccentPin.pinned(self._marks[index]) is not AccentPin.PREDICTED:
            return 0.0
        return -sum(p * math.log2(p) for p in (chance, 1 - chance) if p > 0)

    def mark_at(self, point: QPointF) -> tuple[int, bool] | None:
        """Return the word at a point, and whether the break after it is meant."""
        if self._stale or not self.frame.area.contains(point):
            return None
        is_break = point.y() > _EXTENT_Y + 6
        boxes = [placed.boundary if is_break else placed.word for placed in self.boxes]
        misses = [abs(box.center().x() - point.x()) - box.width() / 2 for box in boxes]
        if min(misses) <= 0 and not self.is_on_length(point):
            return int(np.argmin(misses)), is_break
        time_s = self.frame.time_at(point.x() - 3 * self.is_on_length(point))
        index = sum(word.start_s <= time_s for word in self._words) - 1
        if index >= 0 and time_s > self._words[index].end_s:
            return index, True
        if is_break:
            return (int(np.argmin(misses)), True) if min(misses) < 2 * _MARK_PX else None
        return (index, False) if index >= 0 else None

    def is_on_length(self, point: QPointF) -> bool:
        return abs(point.y() - _EXTENT_Y) <= 6

    def _place_labels(self, starts: Floats, ends: Floats) -> tuple[list[str], list[QRectF]]:
        words = self._words
        middles, labels = (starts + ends) / 2, [word.text for word in words]
        for size_px, rows, share in _LAYOUTS:
            self._size_px = size_px
            metrics = {bold: QFontMetricsF(font(size_px, bold=bold)) for bold in (False, True)}
            widths = np.array(
                [metrics[bool(w.accent)].horizontalAdvance(w.text) + 7 for w in words]
            )
            centres = middles.copy()
            for row in range(min(rows, len(words))):
                centres[row::rows] = self._spread(middles[row::rows], widths[row::rows])
            if np.abs(centres - middles).max() <= share * _FURTHEST_PX:
                break
        else:  # too crowded: each word keeps to its own time, and is named if its name fits there
            centres, rows = middles, 1
            labels = [
                text * bool(fits)
                for text, fits in zip(labels, widths <= ends - starts + 5, strict=True)
            ]
            widths = ends - starts
        height = _LABELS_PX / rows
        tops = _WORD_Y - _LABELS_PX / 2 + height * (np.arange(len(words)) % rows)
        lefts = centres - widths / 2
        return labels, [QRectF(*box, height) for box in zip(lefts, tops, widths, strict=True)]

    def _place_breaks(self, starts: Floats, ends: Floats) -> list[QRectF]:
        metrics = QFontMetricsF(font(11, bold=True))
        wanted = (ends + np.append(starts[1:], ends[-1])) / 2
        for brief in (False, True):
            self._brief_breaks = brief
            signs = map(self._break_label, range(len(ends)))
            rooms = np.array(
                [metrics.horizontalAdvance(sign) + 10 if sign else 4 for sign in signs]
            )
            gaps = self._spread(wanted, rooms + 2)
            if np.abs(gaps - wanted).max() <= _FURTHEST_PX / 2:
                break
        return [
            QRectF(gap - room / 2, _BREAK_Y - 9, room, 18)
            for gap, room in zip(gaps, rooms, strict=True)
        ]

    def _spread(self, centres: Floats, widths: Floats) -> Floats:
        """Return the nearest centres at which boxes neither overlap nor leave the sound."""
        packed = np.cumsum(widths) - widths / 2
        pools: list[tuple[float, int]] = []  # isotonic regression, by pooling adjacent violators
        for shift in (centres - packed).tolist():
            mean, size = shift, 1
            while pools and pools[-1][0] > mean:
                other, count = pools.pop()
                mean, size = (mean * size + other * count) / (size + count), size + count
            pools.append((mean, size))
        shifts = np.repeat([mean for mean, _ in pools], [size for _, size in pools])
        end = max(self.frame.x_of(self.rendition.duration_s), self.frame.width)
        return packed + np.clip(shifts, self.frame.x_of(0.0), end - widths.sum())

    def _break_label(self, index: int) -> str:
        word, marks = self._words[index], self._marks[index]
        if word.boundary is Break.NONE:
            return "~" if marks.boundary is Break.NONE else ""
        if self._brief_breaks:
            return _arrow(word.tone) if word.tone else BREAK_SIGNS[word.boundary]
        sign = "" if word.tone and word.boundary is Break.PHRASE else BREAK_SIGNS[word.boundary]
        tone = f"{word.tone} {_arrow(word.tone)}" if word.tone else ""
        pause = f"{marks.pause_ms} ms" if marks.pause_ms else ""
        return " ".join(filter(None, (sign, tone, pause)))

    def draw(self, painter: QPainter) -> DrawSteps:
        tones = self.view.ranked.utterance.language.tones
        painter.setOpacity(0.35 if self._stale else 1)
        for index, (word, boxes) in enumerate(zip(self._words, self.boxes, strict=True)):
            left, right = self.frame.x_of(word.start_s), self.frame.x_of(word.end_s)
            if max(right, boxes.boundary.right()) < -_FURTHEST_PX:
                continue
            if left > self.frame.width + _FURTHEST_PX:
                break
            marks = self._marks[index]
            self._draw_length(painter, index, left, right)
            pin = AccentPin.pinned(marks)
            pinned = pin is not AccentPin.PREDICTED
            self._draw_accent(
                painter,
                QPointF(boxes.word.center().x(), _ACCENT_Y),
                pin if pinned else AccentPin.spoken(word),
                pinned,
                self.optionality(index),
                min(boxes.word.width() / (_MARK_PX + 6), 1),
            )
            set_text_style(painter, font(self._size_px, bold=bool(word.accent)), self.theme.ink)
            painter.drawText(boxes.label_box, CENTRE | Qt.TextFlag.TextDontClip, boxes.label)
            pinned = BoundaryPin.pinned(marks, word, tones) != PREDICTED_BREAK
            self._draw_break(painter, boxes.boundary, self._break_label(index), pinned)
            yield

    def _draw_length(self, painter: QPainter, index: int, left: float, right: float) -> None:
        is_set = index in self._stretched
        extent = QRectF(left + 1, _EXTENT_Y - 1.5, max(right - left - 2, 1), 3)
        painter.fillRect(extent, QColor(self.theme.ink if is_set else self.theme.rule))
        painter.setPen(pen(self.theme.ink if is_set else self.theme.faint, 2))
        painter.drawLine(QLineF(right - 2, _EXTENT_Y - 3, right - 2, _EXTENT_Y + 3))

    def _draw_accent(
        self,
        painter: QPainter,
        centre: QPointF,
        kind: AccentPin,
        pinned: bool,
        optional: float,
        scale: float = 1,
    ) -> None:
        """A pinned mark is dark and square, and a predicted one grey and round."""
        theme = self.theme
        colour = theme.ink if pinned else theme.faint if kind is AccentPin.PLAIN else theme.muted

        def box(radius: float) -> QRectF:
            radius *= scale
            return QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)

        def shape(radius: float, filled: bool) -> None:
            painter.setPen(pen(colour, 1.4))
            painter.setBrush(QColor(colour if filled else theme.paper))
            corner = 1.5 if pinned else radius
            painter.drawRoundedRect(box(radius), corner, corner)

        if optional > 0:
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(pen(theme.rule, 1.8 * scale, opacity=0.6))
            painter.drawEllipse(box(8))
            painter.setPen(pen(theme.warning, 1.8 * scale, opacity=0.85))
            painter.drawArc(box(8), 90 * 16, -round(optional * 360 * 16))
        if kind is AccentPin.EMPHASIS:
            shape(7, filled=False)
        radius = 4.5 if pinned and kind is not AccentPin.EMPHASIS else 3.7
        shape(radius, filled=kind is not AccentPin.PLAIN)

    def _draw_break(self, painter: QPainter, box: QRectF, label: str, pinned: bool) -> None:
        theme = self.theme
        if not label:
            painter.setPen(pen(theme.faint, 4))
            if self.frame.on_screen:  # it is there only to be clicked
                painter.drawPoint(box.center())
            return
        painter.setPen(pen(theme.ink if pinned else theme.faint))
        painter.setBrush(QColor(theme.ink) if pinned else tint(theme.panel, 0.8))
        corner = 2 if pinned else min(box.width(), box.height()) / 2
        painter.drawRoundedRect(box, corner, corner)
        set_text_style(painter, font(11, bold=pinned), theme.paper if pinned else theme.muted)
        painter.drawText(box, CENTRE, label)


def _arrow(tone: EdgeTone) -> str:
    return "↗" if tone.is_high_rise else "↝" if tone.rises else "↘"
