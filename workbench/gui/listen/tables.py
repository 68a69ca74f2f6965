"""A table of records, to be read."""

import html
import math
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtWidgets import QTableView

from workbench.evaluation.listening.analysis.results import Cell, Record
from workbench.gui.qt.model_index import ROOT, ModelIndex
from workbench.gui.widgets.controls import plain_rows

Role = Qt.ItemDataRole
_WIDEST_PX = 320


class RecordTable(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__()
        self._model = _Records(self)
        self.setModel(self._model)
        plain_rows(self, name)
        self.horizontalHeader().setResizeContentsPrecision(60)

    @property
    def records(self) -> Sequence[Record]:
        return self._model.records

    def fill(self, records: Sequence[Record]) -> None:
        self._model.beginResetModel()
        self._model.records = records
        self._model.endResetModel()
        self.resizeColumnsToContents()
        for column in range(self._model.columnCount()):
            self.setColumnWidth(column, min(self.columnWidth(column) + 2, _WIDEST_PX))


class _Records(QAbstractTableModel):
    records: Sequence[Record] = ()

    def rowCount(self, parent: ModelIndex = ROOT) -> int:
        return len(self.records)

    def columnCount(self, parent: ModelIndex = ROOT) -> int:
        return len(self.records[0]) if self.records else 0

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= self.columnCount():
            return None
        if role == Role.TextAlignmentRole:
            return self.data(self.index(0, section), role)
        return (
            list(self.records[0])[section].replace("_", " ") if role == Role.DisplayRole else None
        )

    def data(self, index: ModelIndex, role: int = 0) -> Any:
        name, cell = list(self.records[index.row()].items())[index.column()]
        if role == Role.TextAlignmentRole:
            is_number = isinstance(cell, int | float)
            side = Qt.AlignmentFlag.AlignRight if is_number else Qt.AlignmentFlag.AlignLeft
            return side | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ToolTipRole and isinstance(cell, str) and cell:
            return f"<p>{html.escape(cell)}</p>"
        return _shown(name, cell) if role == Role.DisplayRole else None


def _shown(name: str, cell: Cell) -> str:
    if cell is None or (isinstance(cell, float) and math.isnan(cell)):
        return ""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return f"{cell:.2g}" if name.partition("_")[0] == "p" else f"{cell:z.2f}"
    return str(cell)
