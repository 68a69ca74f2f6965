"""Plain labels and buttons, and the rows and splitters that hold them."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QSplitter, QToolButton, QWidget

Widget = TypeVar("Widget", bound=QWidget)


def named(widget: Widget, name: str, style: str = "") -> Widget:
    """Give a widget its `name` for screen readers, and its `style` in the style sheet."""
    widget.setAccessibleName(name)
    widget.setObjectName(style)
    return widget


def plain_label(
    text: str = "", style: str = "", *, centred: bool = False, wraps: bool = True
) -> QLabel:
    """Return a label that never takes its text for markup, and never widens the window."""
    label = named(QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wraps), "", style)
    label.setMinimumWidth(1)
    if centred:
        label.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return label


def command_button(text: str, call: Callable[[], object], tip: str = "") -> QPushButton:
    """Return a button that makes a call. An & in its text marks the mnemonic."""
    push_button = QPushButton(text, autoDefault=False)
    push_button.setToolTip(tip)
    push_button.clicked.connect(lambda: call())
    return push_button


def button(text: str, call: Callable[[], object], style: str = "") -> QPushButton:
    return named(command_button(text.replace("&", "&&"), call), "", style)


def switch_button(action: QAction, name: str = "") -> QToolButton:
    """Return a small button that bears its action's icon text, and never takes the focus."""
    tool_button = named(QToolButton(), name, "switch")
    tool_button.setDefaultAction(action)
    tool_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return tool_button


def button_for(action: QAction, style: str = "") -> QPushButton:
    push_button = button(action.text().replace("&", ""), action.trigger, style)
    push_button.setToolTip(action.shortcut().toString(QKeySequence.SequenceFormat.NativeText))
    push_button.setEnabled(action.isEnabled())
    action.enabledChanged.connect(push_button.setEnabled)
    return push_button


def side_by_side(*widgets: QWidget | None, margin_px: int = 0) -> QWidget:
    """Return a panel that has the widgets in a row. None is a gap that takes the spare width."""
    panel = QWidget()
    row = QHBoxLayout(panel)
    row.setContentsMargins(margin_px, margin_px * 2 // 3, margin_px, margin_px * 2 // 3)
    for widget in widgets:
        if widget is None:
            row.addStretch(1)
        else:
            row.addWidget(widget, int(isinstance(widget, QLabel) and widget.wordWrap()))
    return panel


def split(orientation: Qt.Orientation, *panels: tuple[QWidget, float]) -> QSplitter:
    """Return a splitter of the panels, each of which is given with its share of the room."""
    splitter = QSplitter(orientation, handleWidth=1, childrenCollapsible=False)
    for panel, _ in panels:
        splitter.addWidget(panel)
    splitter.setSizes([round(1000 * share) for _, share in panels])
    return splitter
