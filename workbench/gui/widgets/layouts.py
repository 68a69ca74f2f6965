"""Rows and columns of widgets, each made in one call."""

from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QLayout, QVBoxLayout, QWidget

Margins = tuple[int, int, int, int]  # left, top, right and bottom, in pixels
BAR_MARGINS, HEADER_MARGINS = (8, 3, 10, 3), (8, 6, 8, 6)


def hbox(
    *widgets: QWidget, margins: Margins, stretching: QWidget | None = None, spacing: int = -1
) -> QBoxLayout:
    """Lay out widgets side by side. `stretching` takes the spare width."""
    row = QHBoxLayout()
    row.setContentsMargins(*margins)
    row.setSpacing(spacing)
    for widget in widgets:
        row.addWidget(widget, int(widget is stretching))
    return row


def vbox(*parts: QWidget | QLayout, stretching: QWidget, top_px: int = 0) -> QBoxLayout:
    """Lay out parts in a column without gaps. `stretching` takes the spare height."""
    column = QVBoxLayout()
    column.setContentsMargins(0, top_px, 0, 0)
    column.setSpacing(0)
    for part in parts:
        if isinstance(part, QLayout):
            column.addLayout(part)
        else:
            column.addWidget(part, int(part is stretching))
    return column
