"""A compact table of text, and the model and look that larger tables share."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QHeaderView, QTableView, QTreeWidget, QTreeWidgetItem

from workbench.gui.widgets.theme import LEFT, RIGHT, font

Role = Qt.ItemDataRole
ModelIndex = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()  # the parent of every row in a table


class Table(QTreeWidget):
    """The first column takes the spare width. The others hold figures, and are set right."""

    def __init__(self, name: str, columns: Mapping[str, str], *, figure_px: int = 46) -> None:
        """`columns` has a tooltip for each title."""
        super().__init__()
        self.setAccessibleName(name)
        self.setObjectName("table")
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAllColumnsShowFocus(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFont(font(11))
        self.setHeaderLabels(list(columns))
        header = self.header()
        header.setStretchLastSection(False)
        header.setSectionsMovable(False)
        header.setDefaultSectionSize(figure_px)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column, tip in enumerate(columns.values()):
            self.headerItem().setToolTip(column, tip)
            if column:
                self.headerItem().setTextAlignment(column, RIGHT)

    @property
    def row(self) -> int | None:
        """The selected row, if there is one."""
        selected = self.selectedIndexes()
        return selected[0].row() if selected else None

    @property
    def rows(self) -> list[list[str]]:
        model, columns = self.model(), range(self.columnCount())
        return [[model.index(row, at).data() for at in columns] for row in range(model.rowCount())]

    def select(self, row: int) -> None:
        self.setCurrentIndex(self.model().index(row, 0))

    def fill(
        self, rows: Sequence[Sequence[str]], *, bold: Collection[int] = (), tips: Sequence[str] = ()
    ) -> None:
        """Replace the rows. A row of one cell spans the table."""
        self.clear()
        items = [QTreeWidgetItem(list(cells)) for cells in rows]
        for row, (item, cells) in enumerate(zip(items, rows, strict=True)):
            item.setToolTip(0, tips[row] if tips else cells[0])
            for column in range(len(cells)):
                if column:
                    item.setTextAlignment(column, RIGHT)
                if row in bold:
                    item.setFont(column, font(11, bold=True))
        self.addTopLevelItems(items)
        for item, cells in zip(items, rows, strict=True):
            if len(cells) == 1:
                item.setFirstColumnSpanned(True)


class RowModel(QAbstractTableModel):
    """A flat table. A subclass gives `data`, and changes its rows inside `resetting`."""

    def __init__(self, tooltips: Mapping[str, str | None]) -> None:
        """`tooltips` has an entry for each column's title."""
        super().__init__()
        self.columns, self._row_count = list(tooltips.items()), 0

    @contextmanager
    def resetting(self, row_count: int) -> Iterator[None]:
        self.beginResetModel()
        self._row_count = row_count
        yield
        self.endResetModel()

    def title_alignment(self, column: int) -> Qt.AlignmentFlag:
        return LEFT

    def rowCount(self, parent: ModelIndex = ROOT) -> int:
        return 0 if parent.isValid() else self._row_count

    def columnCount(self, parent: ModelIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        if role == Role.TextAlignmentRole:
            return self.title_alignment(section)
        title, tip = self.columns[section]
        return title if role == Role.DisplayRole else tip if role == Role.ToolTipRole else None


def set_plain_look(table: QTableView, name: str, row_px: int) -> None:
    """Give a table no frame, grid or row numbers, and have it select whole rows."""
    table.setAccessibleName(name)
    table.setFrameShape(QTableView.Shape.NoFrame)
    table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    table.setTabKeyNavigation(False)
    table.setWordWrap(False)
    table.setShowGrid(False)
    table.verticalHeader().hide()
    table.verticalHeader().setDefaultSectionSize(row_px)
    table.horizontalHeader().setHighlightSections(False)
