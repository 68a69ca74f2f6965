"""A table whose cells are edited in place, with a hint for while it is empty."""

import html
from collections.abc import Collection, Mapping, Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from workbench.gui.widgets.controls import plain_rows
from workbench.gui.widgets.theme import APPEARANCE


class RowEditor(QTableWidget):
    edited = Signal(int, int, str)
    removal_wanted = Signal()
    sound_wanted = Signal()

    def __init__(self, name: str, widths_px: Mapping[str, int], hint: str) -> None:
        """A column of width 0 takes the spare room."""
        super().__init__(0, len(widths_px))
        self._hint = hint
        plain_rows(self, name)
        self.setHorizontalHeaderLabels(list(widths_px))
        for column, width in enumerate(widths_px.values()):
            if width:
                self.setColumnWidth(column, width)
            else:
                self.horizontalHeader().setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)
        self.itemChanged.connect(self._report)

    @property
    def chosen(self) -> list[int]:
        return sorted({index.row() for index in self.selectedIndexes()})

    def fill(
        self, rows: Sequence[Sequence[str | None]], fixed: Collection[int], tips: Sequence[str] = ()
    ) -> None:
        """The `fixed` columns cannot be edited, nor can a cell that is None."""
        with QSignalBlocker(self):
            self.setRowCount(len(rows))
            for row, cells in enumerate(rows):
                for column, text in enumerate(cells):
                    if (item := self.item(row, column)) is None:
                        self.setItem(row, column, item := QTableWidgetItem())
                    item.setText(text or "")
                    item.setToolTip(f"<p>{html.escape(tips[row])}</p>" if tips else "")
                    flags = item.flags() | Qt.ItemFlag.ItemIsEditable
                    is_fixed = text is None or column in fixed
                    item.setFlags(flags ^ Qt.ItemFlag.ItemIsEditable if is_fixed else flags)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.removal_wanted.emit()
        elif event.key() == Qt.Key.Key_Space:
            self.sound_wanted.emit()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rowCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(APPEARANCE.theme.muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect().adjusted(20, 0, -20, 0), flags, self._hint)

    def _report(self, item: QTableWidgetItem) -> None:
        self.edited.emit(item.row(), item.column(), item.text().strip())
