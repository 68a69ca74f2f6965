"""The ranked alternatives: their marks, how they differ, and the parts of their scores."""

import html
from dataclasses import astuple, fields
from functools import cache, lru_cache

import numpy as np
from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QMouseEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from workbench.base.array_types import Floats
from workbench.gui.speak.alternatives.differences import SummaryToken, abridge, summarise
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.stars import is_starred, toggle_star
from workbench.gui.speak.model.document import SpeakDocument
from workbench.gui.widgets.icons import icon
from workbench.gui.widgets.table import ModelIndex
from workbench.gui.widgets.theme import APPEARANCE, LEFT, font, pen, set_text_style, tint
from workbench.synthesis.settings import ModelScores

_ROW_PX, _INDENT_PX, _STAR_PX = 42, 36, 24
_TEXT_PX, _SPACE_PX = 12, 5
_COLUMNS = (*(field.name for field in fields(ModelScores)), "score")
_ROW_TIP = "Differences from 1 are marked. Click to play; click the star to keep it."
# Painting the rows and the tracks in one turn of the event loop would stall the window.
_AFTER_THE_TRACKS_MS = 45


class AlternativeList(QListWidget):
    def __init__(self, commands: EditCommands) -> None:
        super().__init__()
        self._commands, self._document = commands, commands.document
        self.header = _Header(self)
        self.setAccessibleName("Alternatives")
        self.setItemDelegate(_Row(commands.document, self))
        self.setUniformItemSizes(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setMinimumWidth(300)
        self.verticalScrollBar().rangeChanged.connect(lambda *_: self.header.update())
        self._paint_later = QTimer(self, singleShot=True, interval=_AFTER_THE_TRACKS_MS)
        self._paint_later.timeout.connect(lambda: self.viewport().setUpdatesEnabled(True))
        self._document.renditions_changed.connect(self._fill)
        self._document.choice_changed.connect(self._follow_choice)
        self._document.sentence_changed.connect(lambda: self.viewport().update())

    def star_box(self, rank: int) -> QRect:
        return _star_box(self.visualItemRect(self.item(rank)))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point, is_left = event.position().toPoint(), event.button() == Qt.MouseButton.LeftButton
        if (rank := self.indexAt(point).row()) < 0:
            return
        if is_left and self.star_box(rank).adjusted(-4, -4, 4, 4).contains(point):
            toggle_star(self._commands, rank)
        else:
            self._commands.pick(rank, play=is_left)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """Ignore a drag, which would move Qt's current row away from the chosen alternative."""

    def keyboardSearch(self, search: str) -> None:
        """Ignore a typed letter, which would also move Qt's current row."""

    def _fill(self) -> None:
        self.viewport().setUpdatesEnabled(False)
        self._paint_later.start()
        self.clear()
        for rank, rendition in enumerate(self._document.renditions):
            scores = (*astuple(rendition.weighted_scores), rendition.weighted_scores.total)
            parts = ", ".join(map("{} {:z.2f}".format, _COLUMNS, scores))
            item = QListWidgetItem(f"{rank + 1}: {rendition.text} ({parts})", self)
            item.setToolTip(f"<p>{html.escape(rendition.text)}</p>{_ROW_TIP}")

    def _follow_choice(self) -> None:
        self.setCurrentRow(self._document.chosen)
        self.viewport().update()


class _Header(QWidget):
    def __init__(self, rows: QListWidget) -> None:
        super().__init__()
        self._rows = rows
        self.setFixedHeight(18)
        self.setToolTip(
            "The weighted score from each model, and their sum. Higher is better.\n"
            "A bar shows how far it is above the lowest in its column."
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(APPEARANCE.theme.paper))
            set_text_style(painter, font(10), APPEARANCE.theme.muted)
            row = QRectF(0, 0, self._rows.viewport().width(), self.height())
            for name, cell in zip(_COLUMNS, _cells(row), strict=True):
                painter.drawText(cell, LEFT, name)
            painter.setPen(QColor(APPEARANCE.theme.rule))
            painter.drawLine(self.rect().bottomLeft(), self.rect().bottomRight())


class _Row(QStyledItemDelegate):
    def __init__(self, document: SpeakDocument, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self._scores: Floats = np.empty((0, len(_COLUMNS)))
        # Every pick and keystroke repaints the list, and changes two of its rows at most.
        self._pictures: dict[int, tuple[object, QPixmap]] = {}  # by rank, with what they show
        document.renditions_changed.connect(self._prepare)

    def _prepare(self) -> None:
        scores = [rendition.weighted_scores for rendition in self._document.renditions]
        self._scores = np.array([(*astuple(parts), parts.total) for parts in scores])
        self._pictures.clear()

    def sizeHint(self, option: QStyleOptionViewItem, index: ModelIndex) -> QSize:
        return QSize(_INDENT_PX, _ROW_PX)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: ModelIndex) -> None:
        rank, size, ratio = index.row(), option.rect.size(), painter.device().devicePixelRatioF()
        chosen, starred = rank == self._document.chosen, is_starred(self._document, rank)
        look = size, ratio, chosen, starred, APPEARANCE.theme
        if rank not in self._pictures or self._pictures[rank][0] != look:
            picture = QPixmap(size * ratio)
            picture.setDevicePixelRatio(ratio)
            picture.fill(QColor(APPEARANCE.theme.selected if chosen else APPEARANCE.theme.paper))
            with QPainter(picture) as row_painter:
                self._draw(row_painter, QRect(QPoint(), size), rank, chosen, starred)
            self._pictures[rank] = look, picture
        painter.drawPixmap(option.rect.topLeft(), self._pictures[rank][1])

    def _draw(self, painter: QPainter, box: QRect, rank: int, chosen: bool, starred: bool) -> None:
        theme, row = APPEARANCE.theme, QRectF(box)
        painter.setPen(pen(theme.rule, opacity=0.6))
        painter.drawLine(box.bottomLeft(), box.bottomRight())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        theme.draw_badge(painter, row.topLeft() + QPointF(18, 13), rank, chosen=chosen)
        painter.setPen(theme.line(rank, chosen=chosen))
        painter.drawLine(row.topLeft() + QPointF(8, 30.5), row.topLeft() + QPointF(28, 30.5))
        words = row.adjusted(_INDENT_PX, 4, -_STAR_PX, 0)
        words.setHeight(17)
        self._draw_words(painter, words, rank)
        star = icon("starred") if starred else icon("star", theme.faint)
        star.paint(painter, _star_box(box))
        self._draw_scores(painter, row.adjusted(0, 23, 0, -6), rank)

    def _draw_words(self, painter: QPainter, box: QRectF, rank: int) -> None:
        theme, left = APPEARANCE.theme, box.left()
        tokens = summarise(self._document.renditions, rank)
        for token in abridge(tokens, _width, box.width() + _SPACE_PX):
            place = QRectF(left, box.top(), _width(token) - _SPACE_PX, box.height())
            left += _width(token)
            if token.differs:
                marked = place.adjusted(-2, 0, 2, 0)
                painter.fillRect(marked, QColor(theme.difference))
                painter.fillRect(marked.adjusted(0, box.height() - 1, 0, 0), QColor(theme.warning))
            ink = theme.muted if token.is_note else theme.ink
            set_text_style(painter, _font(_TEXT_PX, token.accent), ink)
            painter.drawText(place, LEFT | Qt.TextFlag.TextDontClip, token.text)

    def _draw_scores(self, painter: QPainter, row: QRectF, rank: int) -> None:
        theme, scores, cells = APPEARANCE.theme, self._scores, _cells(row)
        # One scale for all the bars, so that they show which model decided the ranking.
        shares = (scores[rank] - scores.min(axis=0)) / max(np.ptp(scores, axis=0).max(), 1e-9)
        for name, cell, score, share in zip(_COLUMNS, cells, scores[rank], shares, strict=True):
            bar = QRectF(cell.left(), cell.bottom(), cell.width() - 7, 3)
            painter.fillRect(bar, tint(theme.ink, 0.07))
            bar.setWidth(bar.width() * share)
            painter.fillRect(bar, QColor(theme.colour(rank)))
            ink = theme.ink if name == "score" else theme.muted
            set_text_style(painter, _font(10, name == "score"), ink)
            painter.drawText(cell, LEFT, f"{score:z.2f}".replace("-", "−"))


def _star_box(row: QRect) -> QRect:
    return QRect(row.right() - _STAR_PX + 5, row.top() + 5, 15, 15)


@cache
def _font(size_px: int, bold: bool) -> QFont:
    return font(size_px, bold=bold)


@lru_cache(maxsize=4096)
def _width(token: SummaryToken) -> float:
    return QFontMetricsF(_font(_TEXT_PX, token.accent)).horizontalAdvance(token.text) + _SPACE_PX


def _cells(row: QRectF) -> list[QRectF]:
    width = (row.width() - _INDENT_PX) / len(_COLUMNS)
    lefts = (row.left() + _INDENT_PX + column * width for column in range(len(_COLUMNS)))
    return [QRectF(left, row.top(), width, row.height()) for left in lefts]
