"""The strip above a panel or a track: its name, and a legend."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QHBoxLayout, QLabel, QVBoxLayout, QWidget

from workbench.gui.theme import Theme, font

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


class Legend(QWidget):
    """Set against the right edge. Where room is short, the last keys are left out."""

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self._keys: Sequence[Key] = ()
        self.setFont(font(10))

    def set_keys(self, keys: Sequence[Key]) -> None:
        self._keys = keys
        self.setAccessibleDescription(", ".join(key.label for key in keys))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        advance = self.fontMetrics().horizontalAdvance
        widths = [_GAP_PX + _SAMPLE_PX + 3 + advance(key.label) for key in self._keys]
        while sum(widths) > self.width():
            widths.pop()
        left = self.width() - sum(widths)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for key, width in zip(self._keys, widths, strict=False):
                key.draw(painter, QPointF(left + _GAP_PX + _SAMPLE_PX / 2, self.height() / 2))
                painter.setPen(QColor(self._theme.muted))
                align = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                painter.drawText(QRectF(left, 0, width, self.height()), align, key.label)
                left += width


def headed(title: str, body: QWidget, *beside: QWidget) -> QWidget:
    """`body` under a strip with its title. The last of `beside` takes the strip's spare width."""
    strip = QWidget()
    strip.setFixedHeight(_STRIP_PX)
    heading = QLabel(title)
    heading.setObjectName("heading")
    row = QHBoxLayout(strip)
    row.setContentsMargins(8, 0, 10, 0)
    for widget in (heading, *beside):
        row.addWidget(widget)
    row.setStretch(len(beside), 1)
    return stacked(strip, body)


def stacked(*widgets: QWidget) -> QWidget:
    """One above another, with no space between."""
    panel = QWidget()
    column = QVBoxLayout(panel)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    for widget in widgets:
        column.addWidget(widget)
    return panel


def aside(text: str = "") -> QLabel:
    label = QLabel(text)
    label.setObjectName("aside")
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    return label
