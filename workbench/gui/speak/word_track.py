"""The words, each with its accent above it and its break below. A click changes a mark."""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QFontMetricsF, QMouseEvent, QPainter
from PySide6.QtWidgets import QMenu

from workbench._arrays import Floats
from workbench.gui.headings import Key
from workbench.gui.speak.editor import Editor
from workbench.gui.speak.pins import BREAK_SIGNS, Boundary, Prominence
from workbench.gui.theme import Theme, font, pen, tint
from workbench.gui.time_axis import TimeAxis
from workbench.gui.track import Track
from workbench.synthesis.rendition import SpokenWord
from workbench.text.utterance import Break, Marks, Tone

_HEIGHT_PX = 80
_ACCENT_Y, _WORD_Y, _EXTENT_Y, _BREAK_Y = 14, 35, 49, 65
_LABELS_PX = 25
_LAYOUTS = ((15, 1), (13, 1), (11, 1), (11, 2), (9, 2))  # font size and rows, roomiest first
_MARK_PX = 14  # the least width that can be clicked with ease
_FURTHEST_PX = 28  # that a label may be moved from its word to make room
_ARROWS = {Tone.FALL: "↘", Tone.CONTINUATION: "↝", Tone.RISE: "↗"}


@dataclass(frozen=True)
class Place:
    """Where one word's marks are drawn and can be clicked."""

    word: QRectF
    boundary: QRectF
    label: str
    label_box: QRectF


class WordTrack(Track):
    def __init__(self, editor: Editor, axis: TimeAxis, theme: Theme) -> None:
        super().__init__("Words and their marks", axis, theme)
        self._editor, self._document = editor, editor.document
        self._places: list[Place] | None = None
        self._size_px, self._brief_breaks = _LAYOUTS[0][0], False
        self._hovered: tuple[int, bool] | None = None
        self.setFixedHeight(_HEIGHT_PX)
        self.box.invertY()
        self.box.setYRange(0, _HEIGHT_PX, padding=0)
        self.scale_axis.setTicks([[(_ACCENT_Y, "accent"), (_WORD_Y, "word"), (_BREAK_Y, "break")]])
        self._document.choice_changed.connect(self.redraw)
        self._document.draft_changed.connect(self.redraw)

    def keys(self) -> list[Key]:
        return [
            Key(label, partial(self._draw_accent, kind=kind, pinned=pinned))
            for label, kind, pinned in (
                ("no accent", Prominence.PLAIN, False),
                ("predicted accent", Prominence.ACCENT, False),
                ("pinned accent", Prominence.ACCENT, True),
                ("emphasis", Prominence.EMPHASIS, True),
            )
        ]

    def redraw(self) -> None:
        self._places = None
        super().redraw()

    @property
    def places(self) -> list[Place]:
        if self._places is None:
            self._places = self._lay_out(self._words) if self._words else []
        return self._places

    @property
    def _words(self) -> Sequence[SpokenWord]:
        return self._document.rendition.words if self._document.rendition else ()

    def _shown_marks(self, index: int) -> Marks:
        assert self._document.readings is not None
        return self._document.readings.utterance.words[index].marks

    def _lay_out(self, words: Sequence[SpokenWord]) -> list[Place]:
        starts, ends = self.x_of(np.array([(word.start_s, word.end_s) for word in words])).T
        labels, boxes = self._place_labels(words, starts, ends)
        spans = [(box.left(), box.right()) for box in boxes]
        if len({box.top() for box in boxes}) > 1:
            spans = list(zip(starts, ends, strict=True))
        return [
            Place(QRectF(left, 3, right - left, _EXTENT_Y - 6), boundary, label, box)
            for (left, right), boundary, label, box in zip(
                spans, self._place_breaks(starts, ends), labels, boxes, strict=True
            )
        ]

    def _place_labels(
        self, words: Sequence[SpokenWord], starts: Floats, ends: Floats
    ) -> tuple[list[str], list[QRectF]]:
        middles, labels = (starts + ends) / 2, [word.text for word in words]
        for size_px, rows in _LAYOUTS:
            self._size_px = size_px
            metrics = {bold: QFontMetricsF(font(size_px, bold=bold)) for bold in (False, True)}
            widths = np.array([metrics[w.accent].horizontalAdvance(w.text) + 7 for w in words])
            centres = middles.copy()
            for row in range(min(rows, len(words))):
                centres[row::rows] = self._spread(middles[row::rows], widths[row::rows])
            if np.abs(centres - middles).max() <= _FURTHEST_PX / rows:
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
        """The nearest centres at which boxes neither overlap nor leave the sound's extent."""
        packed = np.cumsum(widths) - widths / 2
        pools: list[tuple[float, int]] = []  # isotonic regression, by pooling adjacent violators
        for shift in (centres - packed).tolist():
            mean, size = shift, 1
            while pools and pools[-1][0] > mean:
                other, count = pools.pop()
                mean, size = (mean * size + other * count) / (size + count), size + count
            pools.append((mean, size))
        shifts = np.repeat([mean for mean, _ in pools], [size for _, size in pools])
        furthest = self.x_of(self.time_axis.duration_s) - widths.sum()
        return packed + np.clip(shifts, self.x_of(0.0), furthest)

    def _break_label(self, index: int) -> str:
        word, marks = self._words[index], self._shown_marks(index)
        if word.boundary is Break.NONE:
            return "~" if marks.boundary is Break.NONE else ""
        if self._brief_breaks:
            return _ARROWS[word.tone] if word.tone else BREAK_SIGNS[word.boundary]
        sign = "" if word.tone and word.boundary is Break.PHRASE else BREAK_SIGNS[word.boundary]
        tone = f"{word.tone} {_ARROWS[word.tone]}" if word.tone else ""
        pause = f"{marks.pause_ms} ms" if marks.pause_ms else ""
        return " ".join(filter(None, (sign, tone, pause)))

    def draw(self, painter: QPainter) -> None:
        theme = self.theme
        painter.setOpacity(1 if self._document.can_mark else 0.35)
        if self._hovered and self._hovered[0] < len(self.places):
            place = self.places[self._hovered[0]]
            box = place.boundary.adjusted(-4, -2, 4, 2) if self._hovered[1] else place.word
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.selected))
            painter.drawRoundedRect(box, 4, 4)
        for index, (word, place) in enumerate(zip(self._words, self.places, strict=True)):
            left, right = self.x_of(word.start_s), self.x_of(word.end_s)
            if max(right, place.boundary.right()) < -_FURTHEST_PX or left > self.width():
                continue
            marks = self._shown_marks(index)
            extent = QRectF(left + 1, _EXTENT_Y - 1.5, max(right - left - 2, 1), 3)
            painter.fillRect(extent, QColor(theme.faint if word.accent else theme.rule))
            pinned = Prominence.pinned(marks) is not Prominence.PREDICTED
            centre = QPointF(place.word.center().x(), _ACCENT_Y)
            scale = min(place.word.width() / _MARK_PX, 1)
            self._draw_accent(painter, centre, Prominence.spoken(word), pinned, scale)
            painter.setPen(QColor(theme.ink))
            painter.setFont(font(self._size_px, bold=word.accent))
            align = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
            painter.drawText(place.label_box, align, place.label)
            pinned = Boundary.pinned(marks, word) is not Boundary.PREDICTED
            self._draw_break(painter, place.boundary, self._break_label(index), pinned)

    def _draw_accent(
        self, painter: QPainter, centre: QPointF, kind: Prominence, pinned: bool, scale: float = 1
    ) -> None:
        """A pinned mark is dark and square, and a predicted one grey and round."""
        colour = self.theme.ink if pinned else self.theme.faint

        def shape(radius: float, filled: bool) -> None:
            radius *= scale
            painter.setPen(pen(colour, 1.4))
            painter.setBrush(QColor(colour if filled else self.theme.paper))
            box = QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)
            corner = 1.5 if pinned else radius
            painter.drawRoundedRect(box, corner, corner)

        if kind is Prominence.EMPHASIS:
            shape(7, filled=False)
        shape(3.5 if kind is Prominence.EMPHASIS else 4.5, filled=kind is not Prominence.PLAIN)

    def _draw_break(self, painter: QPainter, box: QRectF, label: str, pinned: bool) -> None:
        theme = self.theme
        if not label:
            painter.setPen(pen(theme.faint, 4))
            painter.drawPoint(box.center())
            return
        painter.setPen(pen(theme.ink if pinned else theme.faint))
        painter.setBrush(QColor(theme.ink) if pinned else tint(theme.panel, 0.8))
        corner = 2 if pinned else min(box.width(), box.height()) / 2
        painter.drawRoundedRect(box, corner, corner)
        painter.setPen(QColor(theme.paper if pinned else theme.muted))
        painter.setFont(font(11, bold=pinned))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, label)

    def _mark_at(self, point: QPointF) -> tuple[int, bool] | None:
        """A word's index, and whether it is the break after it that is meant."""
        if not (self._document.can_mark and self.area.contains(point)):
            return None
        is_break = point.y() > _EXTENT_Y + 3
        boxes = [place.boundary if is_break else place.word for place in self.places]
        misses = [abs(box.center().x() - point.x()) - box.width() / 2 for box in boxes]
        return (int(np.argmin(misses)), is_break) if min(misses) < _MARK_PX else None

    def clicked(self, point: QPointF) -> None:
        if (mark := self._mark_at(point)) is None:
            super().clicked(point)
        elif mark[1]:
            self._editor.cycle_boundary(mark[0])
        else:
            self._editor.cycle_prominence(mark[0])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self._hover(self._mark_at(self.to_area(event.position().toPoint())))

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self._hover(None)

    def _hover(self, mark: tuple[int, bool] | None) -> None:
        if mark != self._hovered:
            self._hovered = mark
            shape = Qt.CursorShape.PointingHandCursor if mark else Qt.CursorShape.ArrowCursor
            self.viewport().setCursor(shape)
            super().redraw()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if (mark := self._mark_at(self.to_area(event.pos()))) is None:
            return
        index, menu, readings = mark[0], QMenu(self), self._document.readings
        marks = self._document.marks(index)
        pinned = Prominence.pinned(marks), Boundary.pinned(marks, self._words[index])

        def pin(choice: Prominence | Boundary, *_: object) -> None:
            if self._document.readings is readings:  # the words may change under an open menu
                self._editor.pin(index, choice)

        for choices in (list(Prominence), Boundary.choices(final=index == len(self._words) - 1)):
            menu.addSeparator()
            for choice in choices:
                action = menu.addAction(choice.value)
                action.setCheckable(True)
                action.setChecked(choice in pinned)
                action.triggered.connect(partial(pin, choice))
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(event.globalPos())

    def tip_at(self, point: QPointF) -> str:
        if (mark := self._mark_at(point)) is None or self._document.readings is None:
            return ""
        (index, is_break), symbolic = mark, self._document.readings.symbolic
        word = self._words[index]
        state = Boundary.spoken(word) if is_break else Prominence.spoken(word)
        chances = symbolic.break_probabilities if is_break else symbolic.accent_probabilities
        return (
            f"<nobr><b>{html.escape(word.text)}</b> /{' '.join(word.phones)}/</nobr><br>"
            f"<nobr>{state.value}. The model gives {'a break' if is_break else 'an accent'} "
            f"{chances[index]:.0%}.</nobr><br>Click to change; right-click to choose."
        )
