"""Diphone coverage as a matrix: from a row's phone to a column's."""

from bisect import bisect_right

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from workbench.base.array_types import Ints
from workbench.gui.widgets.legend import LegendKey
from workbench.gui.widgets.theme import APPEARANCE, CENTRE, font, pen, set_text_style, tint
from workbench.text.phones import SILENT_PHONE, PhoneSet
from workbench.voice.statistics.phone_pairs import DiphoneCounts

Cell = tuple[int, int]  # the first phone and the second

_LEFT_PX, _TOP_PX, _MARGIN_PX = 34, 28, 6
_STEPS, _STEP_NAMES = (1, 3, 10, 100), ("none", "1–2", "3–9", "10–99", "100 or more")
_OPACITIES = (0.0, 0.18, 0.36, 0.62, 1.0)
_LEAST_FOR_COUNTS_PX = 18
_LEAST_FOR_ONE_ROW_PX = 21  # of column names; narrower columns have theirs staggered
_MOVES = {
    Qt.Key.Key_Up: (-1, 0),
    Qt.Key.Key_Down: (1, 0),
    Qt.Key.Key_Left: (0, -1),
    Qt.Key.Key_Right: (0, 1),
}


def _draw_cell(painter: QPainter, box: QRectF, step: int) -> None:
    """A gap has a dot as well as no colour, so that it is not taken for a pale cell."""
    theme = APPEARANCE.theme
    if step:
        painter.fillRect(box.adjusted(0, 0, -1, -1), tint(theme.focus, _OPACITIES[step]))
    else:
        painter.fillRect(QRectF(box.center().x() - 2, box.center().y() - 2, 3, 3), theme.warning)


def matrix_keys() -> list[LegendKey]:
    def key(step: int) -> LegendKey:
        def draw(painter: QPainter, centre: QPointF) -> None:
            _draw_cell(painter, QRectF(centre.x() - 6, centre.y() - 6, 13, 13), step)

        return LegendKey(_STEP_NAMES[step], draw)

    return [key(step) for step in range(len(_STEP_NAMES))]


class DiphoneMatrix(QWidget):
    pointed = Signal()  # `cell` has changed
    chosen = Signal()  # by a click, Space or Return

    def __init__(self) -> None:
        super().__init__()
        self.cell: Cell | None = None
        self._counts: Ints | None = None
        self._phones = PhoneSet((SILENT_PHONE,))
        self.setAccessibleName("Diphone coverage")
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(420, 320)

    def show_counts(self, diphones: DiphoneCounts | None) -> None:
        self._counts = diphones.counts if diphones else None
        self._phones = diphones.phones if diphones else self._phones
        self._point(None)

    def box(self, first: int, second: int) -> QRectF:
        """Return a cell's rectangle, on whole pixels so that the lines between cells are even."""
        width = (self.width() - _LEFT_PX - _MARGIN_PX) / len(self._phones)
        height = (self.height() - _TOP_PX - _MARGIN_PX) / len(self._phones)
        left, right = (_LEFT_PX + int(at * width) for at in (second, second + 1))
        top, bottom = (_TOP_PX + int(at * height) for at in (first, first + 1))
        return QRectF(left, top, right - left, bottom - top)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = APPEARANCE.theme
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            if self._counts is None:
                return
            self._draw_names(painter)
            corner = self.box(0, 0)
            has_room = min(corner.height(), corner.width() - 6) >= _LEAST_FOR_COUNTS_PX
            painter.setFont(font(9))
            for first, row in enumerate(self._counts.tolist()):
                for second, count in enumerate(row):
                    if first == second == self._phones.silence_id:
                        continue
                    box, step = self.box(first, second), bisect_right(_STEPS, count)
                    _draw_cell(painter, box, step)
                    if has_room and count:
                        painter.setPen(QColor(theme.paper if step == len(_STEPS) else theme.ink))
                        painter.drawText(box, CENTRE, str(count))
            if self.cell:
                painter.setPen(pen(theme.ink, 2))
                painter.drawRect(self.box(*self.cell).adjusted(0, 0, -1, -1))

    def _draw_names(self, painter: QPainter) -> None:
        theme, last = APPEARANCE.theme, self.box(len(self._phones) - 1, len(self._phones) - 1)
        height = last.bottom() - _TOP_PX - 1
        is_tight = last.width() < _LEAST_FOR_ONE_ROW_PX
        size_px = 9 if is_tight else 10
        for at, phone in enumerate(self._phones.phones):
            box = self.box(at, at)
            is_raised = is_tight and at % 2 == 0
            places = (
                QRectF(2, box.top() - 2, _LEFT_PX - 4, box.height() + 3),
                QRectF(box.left() - 6, 3 if is_raised else 14, box.width() + 11, 12),
            )
            for side, place in enumerate(places):
                is_pointed = self.cell is not None and self.cell[side] == at
                ink = theme.ink if is_pointed else theme.muted
                set_text_style(painter, font(size_px, bold=is_pointed), ink)
                painter.drawText(place, CENTRE, phone.name)
            if at and phone.manner != self._phones.phones[at - 1].manner:
                painter.fillRect(QRectF(4, box.top() - 1, last.right() - 5, 1), theme.faint)
                painter.fillRect(QRectF(box.left() - 1, _TOP_PX, 1, height), theme.faint)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x, y = event.position().x(), event.position().y()
        diagonal = [self.box(at, at) for at in range(len(self._phones))]
        rows = [at for at, box in enumerate(diagonal) if box.top() <= y < box.bottom()]
        columns = [at for at, box in enumerate(diagonal) if box.left() <= x < box.right()]
        cell = (rows[0], columns[0]) if rows and columns else None
        if cell != self.cell:
            self._point(cell)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)
        if self.cell and event.button() == Qt.MouseButton.LeftButton:
            self.chosen.emit()

    def leaveEvent(self, event: QEvent) -> None:
        self._point(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if move := _MOVES.get(Qt.Key(event.key())):
            here, size = self.cell or (0, 0), len(self._phones)
            self._point(((here[0] + move[0]) % size, (here[1] + move[1]) % size))
        elif self.cell and event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.chosen.emit()
        else:
            super().keyPressEvent(event)

    def _point(self, cell: Cell | None) -> None:
        self.cell = cell if self._counts is not None else None
        self.update()
        self.pointed.emit()
