"""Rows and columns of widgets, each made in one call."""

from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QLayout, QVBoxLayout, QWidget

Part = QWidget | QLayout | int | None  # a number is a gap in pixels, and None a gap that stretches
Margins = tuple[int, int, int, int]  # left, top, right and bottom, in pixels
NO_MARGINS, BAR_MARGINS, HEADER_MARGINS = (0, 0, 0, 0), (8, 3, 10, 3), (8, 6, 8, 6)


def hbox(
    *parts: Part, margins: Margins | None = None, stretching: Part = None, spacing: int = -1
) -> QBoxLayout:
    """Lay out parts side by side. `stretching` takes the spare width."""
    return _filled(QHBoxLayout(), parts, margins, stretching, spacing)


def vbox(
    *parts: Part, margins: Margins | None = None, stretching: Part = None, spacing: int = -1
) -> QBoxLayout:
    """Lay out parts one above another. `stretching` takes the spare height."""
    return _filled(QVBoxLayout(), parts, margins, stretching, spacing)


def above_middle(*parts: Part, spacing: int = -1) -> QBoxLayout:
    """Lay out parts one above another, with twice as much spare height below them as above."""
    column = vbox(None, *parts, spacing=spacing)
    column.addStretch(2)
    return column


def _filled(
    box: QBoxLayout,
    parts: tuple[Part, ...],
    margins: Margins | None,
    stretching: Part,
    spacing: int,
) -> QBoxLayout:
    if margins:
        box.setContentsMargins(*margins)
    box.setSpacing(spacing)
    for part in parts:
        stretch = int(part is stretching)
        if part is None:
            box.addStretch(stretch)
        elif isinstance(part, int):
            box.addSpacing(part)
        elif isinstance(part, QLayout):
            box.addLayout(part, stretch)
        else:
            box.addWidget(part, stretch)
    return box
