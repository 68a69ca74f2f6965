"""The table of each side panel, whose cells can be played and opened, and its model's base."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QTableView

from workbench.gui.widgets.table import ROOT, ModelIndex
from workbench.gui.widgets.theme import font

_ROW_PX = 21
Role = Qt.ItemDataRole
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter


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
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == Role.TextAlignmentRole:
            return self.title_alignment(section)
        title, tip = self.columns[section]
        return title if role == Role.DisplayRole else tip if role == Role.ToolTipRole else None


class RowTable(QTableView):
    """Reports a cell that is to be played, or to be opened in its recording.

    Qt's own `activated` would not do: on macOS, Enter does not send it.
    """

    play_requested = Signal(QModelIndex)
    open_requested = Signal(QModelIndex)

    def __init__(self, name: str, model: RowModel) -> None:
        super().__init__()
        self.setModel(model)
        self.setAccessibleName(name)
        self.setFont(font(11))
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(_ROW_PX)
        self.verticalHeader().setDefaultSectionSize(_ROW_PX)
        self.horizontalHeader().setFont(font(11))
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSortIndicator(0, Qt.SortOrder.AscendingOrder)
        self.clicked.connect(self.play_requested)
        self.doubleClicked.connect(self.open_requested)

    @property
    def sorting(self) -> tuple[int, bool]:
        """The column that is sorted by, and whether in descending order."""
        header = self.horizontalHeader()
        is_descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        return header.sortIndicatorSection(), is_descending

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and self._signal_for(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if emit := self._signal_for(event):
            emit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def _signal_for(self, event: QEvent) -> Callable[[QModelIndex], None] | None:
        if not isinstance(event, QKeyEvent) or not self.currentIndex().isValid():
            return None
        if event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier:
            return None
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            return self.open_requested.emit
        return self.play_requested.emit if event.key() == Qt.Key.Key_Space else None
