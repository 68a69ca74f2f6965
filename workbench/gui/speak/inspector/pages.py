"""The parts that the inspector's pages share."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QScrollArea, QWidget

from workbench.gui.widgets.controls import named
from workbench.gui.widgets.theme import font


def rich_label(name: str) -> QLabel:
    """Return a label for a page's HTML, with `name` for screen readers."""
    label = named(QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True), name)
    label.setAlignment(Qt.AlignmentFlag.AlignTop)
    label.setContentsMargins(8, 4, 8, 0)
    label.setFont(font(11))
    return label


def on_paper(page: QWidget) -> QWidget:
    """Give a page the theme's paper colour as its background."""
    page.setObjectName("page")
    page.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
    return page


class ScrolledPage(QScrollArea):
    def __init__(self, page: QWidget) -> None:
        super().__init__(widgetResizable=True)
        self.setWidget(on_paper(page))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
