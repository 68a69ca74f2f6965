"""The table of each side panel, whose cells can be played and opened."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QTableView

from workbench.gui.widgets.table import RowModel, set_plain_look
from workbench.gui.widgets.theme import font

_ROW_PX = 21


class RowTable(QTableView):
    """Reports a cell that is to be played, or to be opened in its recording.

    Qt's own `activated` would not do: on macOS, Enter does not send it.
    """

    play_requested = Signal(QModelIndex)
    open_requested = Signal(QModelIndex)

    def __init__(self, name: str, model: RowModel) -> None:
        super().__init__()
        self.setModel(model)
        self.setFont(font(11))
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setMinimumSectionSize(_ROW_PX)
        set_plain_look(self, name, _ROW_PX)
        self.horizontalHeader().setFont(font(11))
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
