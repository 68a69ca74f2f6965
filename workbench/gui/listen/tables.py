"""The Listen workspace's tables: one of records to read, and one whose cells are edited."""

import html
import math
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableView, QTableWidget, QTableWidgetItem

from workbench.evaluation.listening.analysis.results import Cell, Record
from workbench.gui.widgets.table import ModelIndex, Role, RowModel, set_plain_look
from workbench.gui.widgets.theme import APPEARANCE, CENTRE, LEFT, RIGHT

_WIDEST_PX, _ROW_PX = 320, 22


class RecordTable(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__()
        self._model = _RecordModel({})
        self.setModel(self._model)
        set_plain_look(self, name, _ROW_PX)
        self.horizontalHeader().setResizeContentsPrecision(60)

    @property
    def records(self) -> Sequence[Record]:
        return self._model.records

    def fill(self, records: Sequence[Record]) -> None:
        self._model.show(records)
        self.resizeColumnsToContents()
        for column in range(self._model.columnCount()):
            self.setColumnWidth(column, min(self.columnWidth(column) + 2, _WIDEST_PX))


class _RecordModel(RowModel):
    records: Sequence[Record] = ()

    def show(self, records: Sequence[Record]) -> None:
        with self.resetting(len(records)):
            self.records = records
            self.columns = [(key.replace("_", " "), None) for key in records[0]] if records else []

    def title_alignment(self, column: int) -> Qt.AlignmentFlag:
        return _alignment(list(self.records[0].values())[column])

    def data(self, index: ModelIndex, role: int = 0) -> Any:
        name, cell = list(self.records[index.row()].items())[index.column()]
        if role == Role.TextAlignmentRole:
            return _alignment(cell)
        if role == Role.ToolTipRole and isinstance(cell, str) and cell:
            return f"<p>{html.escape(cell)}</p>"
        return _cell_text(name, cell) if role == Role.DisplayRole else None


def _alignment(cell: Cell) -> Qt.AlignmentFlag:
    return RIGHT if isinstance(cell, int | float) else LEFT


def _cell_text(name: str, cell: Cell) -> str:
    if cell is None or (isinstance(cell, float) and math.isnan(cell)):
        return ""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return f"{cell:.2g}" if name.partition("_")[0] == "p" else f"{cell:z.2f}"
    return str(cell)


class RowEditor(QTableWidget):
    """A table whose cells are edited in place. While it is empty, it shows a hint."""

    edited = Signal(int, int, str)
    removal_wanted = Signal()
    sound_wanted = Signal()

    def __init__(self, name: str, widths_px: Mapping[str, int], hint: str) -> None:
        """A column of width 0 takes the spare room."""
        super().__init__(0, len(widths_px))
        self._hint = hint
        set_plain_look(self, name, _ROW_PX)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.setHorizontalHeaderLabels(list(widths_px))
        for column, width in enumerate(widths_px.values()):
            if width:
                self.setColumnWidth(column, width)
            else:
                self.horizontalHeader().setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)
        self.itemChanged.connect(self._report)

    @property
    def selected_rows(self) -> list[int]:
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
                flags = CENTRE | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect().adjusted(20, 0, -20, 0), flags, self._hint)

    def _report(self, item: QTableWidgetItem) -> None:
        self.edited.emit(item.row(), item.column(), item.text().strip())
