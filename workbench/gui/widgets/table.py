"""A compact table of text for a side panel, and names for Qt's item models."""

from collections.abc import Collection, Mapping, Sequence

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from workbench.gui.widgets.theme import font

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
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
                self.headerItem().setTextAlignment(column, _RIGHT)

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
                    item.setTextAlignment(column, _RIGHT)
                if row in bold:
                    item.setFont(column, font(11, bold=True))
        self.addTopLevelItems(items)
        for item, cells in zip(items, rows, strict=True):
            if len(cells) == 1:
                item.setFirstColumnSpanned(True)
