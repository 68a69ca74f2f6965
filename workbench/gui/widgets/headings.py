"""Panels under a heading, and the tabs, buttons and remarks that a heading holds."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLabel, QTabBar, QWidget

from workbench.gui.widgets.controls import named, switch_button
from workbench.gui.widgets.layouts import NO_MARGINS, Part, hbox, vbox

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
    row = heading, *beside
    strip.setLayout(hbox(*row, margins=(8, 0, 10, 0), stretching=row[-1]))
    return stacked(strip, body)


def stacked(*parts: Part, stretching: Part = None, into: QWidget | None = None) -> QWidget:
    """Lay parts one above another with no space between, in a new panel or `into` this one."""
    panel = into or QWidget()
    panel.setLayout(vbox(*parts, margins=NO_MARGINS, stretching=stretching, spacing=0))
    return panel


def action_row(*actions: QAction) -> QWidget:
    """Return a row of small buttons, each of which bears its action's icon text."""
    panel = QWidget()
    panel.setLayout(hbox(*map(switch_button, actions), None, margins=(8, 3, 8, 3), spacing=4))
    return panel


def aside(text: str = "") -> QLabel:
    """Return a small muted label, set right, for a remark in a heading or the status bar."""
    label = named(QLabel(text, textFormat=Qt.TextFormat.PlainText), "", "aside")
    label.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    return label
