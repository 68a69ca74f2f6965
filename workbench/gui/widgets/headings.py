"""Panels under a heading, and the tabs, buttons and remarks that a heading holds."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QLabel, QTabBar, QToolButton, QVBoxLayout, QWidget

from workbench.gui.widgets.controls import named

_STRIP_PX = 23


def tab_bar(name: str, tips: Mapping[str, str]) -> QTabBar:
    """Return a bar with a tab for each title in `tips`."""
    bar = named(QTabBar(drawBase=False, expanding=False, usesScrollButtons=False), name)
    bar.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    for title, tip in tips.items():
        bar.setTabToolTip(bar.addTab(title), tip)
    return bar


def headed(title: str, body: QWidget, *beside: QWidget) -> QWidget:
    """Return `body` under a strip with its title. The last of `beside` takes the spare width."""
    strip = QWidget()
    strip.setFixedHeight(_STRIP_PX)
    heading = named(QLabel(title), "", "heading")
    row = QHBoxLayout(strip)
    row.setContentsMargins(8, 0, 10, 0)
    for widget in (heading, *beside):
        row.addWidget(widget)
    row.setStretch(len(beside), 1)
    return stacked(strip, body)


def stacked(
    *widgets: QWidget, stretching: QWidget | None = None, into: QWidget | None = None
) -> QWidget:
    """Lay widgets one above another with no space between, in a new panel or `into` this one."""
    panel = into or QWidget()
    column = QVBoxLayout(panel)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    for widget in widgets:
        column.addWidget(widget, int(widget is stretching))
    return panel


def action_row(*actions: QAction) -> QWidget:
    """Return a row of small buttons, each of which bears its action's icon text."""
    panel = QWidget()
    row = QHBoxLayout(panel)
    row.setContentsMargins(8, 3, 8, 3)
    row.setSpacing(4)
    for action in actions:
        button = named(QToolButton(), "", "switch")
        button.setDefaultAction(action)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        row.addWidget(button)
    row.addStretch()
    return panel


def aside(text: str = "") -> QLabel:
    """Return a small muted label, set right, for a remark in a heading or the status bar."""
    label = named(QLabel(text, textFormat=Qt.TextFormat.PlainText), "", "aside")
    label.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    return label
