"""The strip above a panel or a track: its name, and a legend."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QAction, QColor, QFontMetricsF, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QHBoxLayout, QLabel, QTabBar, QToolButton, QVBoxLayout, QWidget

from workbench.gui.widgets.controls import named
from workbench.gui.widgets.theme import APPEARANCE, Theme, font

_STRIP_PX = 23
_SAMPLE_PX, _GAP_PX = 18, 12


class Key(NamedTuple):
    """One entry of a legend. `draw` puts its sample about a point."""

    label: str
    draw: Callable[[QPainter, QPointF], None]


def line_key(label: str, line: QPen, *, upright: bool = False) -> Key:
    reach = QPointF(0, 6) if upright else QPointF(_SAMPLE_PX / 2 - 1, 0)

    def draw(painter: QPainter, centre: QPointF) -> None:
        painter.setPen(line)
        painter.drawLine(centre - reach, centre + reach)

    return Key(label, draw)


def key_width(key: Key) -> float:
    return _GAP_PX + _SAMPLE_PX + 3 + QFontMetricsF(font(10)).horizontalAdvance(key.label)


def draw_keys(painter: QPainter, box: QRectF, keys: Sequence[Key], theme: Theme) -> None:
    """Draw a legend against the right edge of `box`, leaving out the keys that do not fit."""
    widths = list(map(key_width, keys))
    while sum(widths) > box.width():
        widths.pop()
    left = box.right() - sum(widths)
    for key, width in zip(keys, widths, strict=False):
        key.draw(painter, QPointF(left + _GAP_PX + _SAMPLE_PX / 2, box.center().y()))
        painter.setPen(QColor(theme.muted))
        painter.setFont(font(10))
        align = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        painter.drawText(QRectF(left, box.top(), width, box.height()), align, key.label)
        left += width


class Legend(QWidget):
    """A legend asks for its keys when it is painted, so call `update` when they change."""

    def __init__(self, keys: Callable[[], Sequence[Key]]) -> None:
        super().__init__()
        self.keys = keys
        self.setAccessibleName("Legend")

    def paintEvent(self, event: QPaintEvent) -> None:
        keys = self.keys()
        self.setAccessibleDescription(", ".join(key.label for key in keys))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            draw_keys(painter, QRectF(self.rect()), keys, APPEARANCE.theme)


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
