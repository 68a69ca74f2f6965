"""The plain labels, buttons and lines from which this workspace's pages are made."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSplitter,
    QTableView,
    QWidget,
)

Widget = TypeVar("Widget", bound=QWidget)


def named(widget: Widget, name: str, style: str = "") -> Widget:
    """`name` is for screen readers, and `style` for the style sheet."""
    widget.setAccessibleName(name)
    widget.setObjectName(style)
    return widget


def label(text: str = "", style: str = "", *, centred: bool = False) -> QLabel:
    """It wraps, and never takes its text for markup."""
    own = named(QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True), "", style)
    own.setMinimumWidth(1)
    if centred:
        own.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return own


def button(text: str, call: Callable[[], object], style: str = "") -> QPushButton:
    own = named(QPushButton(text.replace("&", "&&"), autoDefault=False), "", style)
    own.clicked.connect(lambda: call())
    return own


def button_for(action: QAction, style: str = "") -> QPushButton:
    own = button(action.text().replace("&", ""), action.trigger, style)
    own.setToolTip(action.shortcut().toString(QKeySequence.SequenceFormat.NativeText))
    own.setEnabled(action.isEnabled())
    action.enabledChanged.connect(own.setEnabled)
    return own


def line(*widgets: QWidget | None, margin_px: int = 0) -> QWidget:
    """Side by side. None takes the spare width."""
    panel = QWidget()
    row = QHBoxLayout(panel)
    row.setContentsMargins(margin_px, margin_px * 2 // 3, margin_px, margin_px * 2 // 3)
    for widget in widgets:
        if widget is None:
            row.addStretch(1)
        else:
            row.addWidget(widget, int(isinstance(widget, QLabel) and widget.wordWrap()))
    return panel


def split(orientation: Qt.Orientation, *panels: tuple[QWidget, int]) -> QSplitter:
    """Each panel with its share of the room."""
    splitter = QSplitter(orientation, handleWidth=1, childrenCollapsible=False)
    for panel, _ in panels:
        splitter.addWidget(panel)
    splitter.setSizes([1000 * share for _, share in panels])
    return splitter


def plain_rows(table: QTableView, name: str) -> None:
    table.setAccessibleName(name)
    table.setFrameShape(QTableView.Shape.NoFrame)
    table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
    table.setTabKeyNavigation(False)
    table.setWordWrap(False)
    table.setShowGrid(False)
    table.verticalHeader().hide()
    table.verticalHeader().setDefaultSectionSize(22)
    table.horizontalHeader().setHighlightSections(False)
    table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
