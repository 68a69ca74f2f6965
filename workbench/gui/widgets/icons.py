"""The window's icons, as strokes on a grid of 16 by 16, and the buttons that bear them."""

from functools import cache

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QIcon, QKeySequence, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QToolButton, QWidget

from workbench.gui.widgets.layouts import NO_MARGINS, hbox
from workbench.gui.widgets.theme import APPEARANCE

_STAR = "M8 1.8l1.9 4 4.4.6-3.2 3 .8 4.4L8 11.7l-3.9 2.1.8-4.4-3.2-3 4.4-.6z"
_PATHS = {
    "play": "M4.5 2.8v10.4L13 8z",
    "stop": "M3.8 3.8h8.4v8.4H3.8z",
    "play all": "M2 3.5h12M2 7.5h5M2 11.5h5M10 7v6.4l4.6-3.2z",
    "switch": "M2.5 5h11l-3-3M13.5 11h-11l3 3",
    "loop": "M2.5 8V7a3 3 0 0 1 3-3h8l-2.2-2.2M13.5 8v1a3 3 0 0 1-3 3h-8l2.2 2.2",
    "star": _STAR,
    "starred": _STAR,
    "pin": "M5 2h6M6.2 2v4.5L4 9.5h8L9.8 6.5V2M8 9.5v5",
    "settings": "M2 4h12M2 8h12M2 12h12M5 2.4v3.2M11 6.4v3.2M7 10.4v3.2",
    "add": "M8 3v10M3 8h10",
    "remove": "M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.7 9h6.6l.7-9",
    "up": "M8 13V3M4 7l4-4 4 4",
    "down": "M8 3v10M4 9l4 4 4-4",
    "undo": "M5.5 3l-3 3 3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7",
    "redo": "M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h3",
    "restore": "M2.5 2.5V6H6M2.8 6a5.5 5.5 0 1 1 0 4",
}
_FILLED = ("play", "stop", "starred")
_SIZES_PX = (16, 24, 32, 48)  # Qt scales the nearest one to the screen's density


def icon(name: str, colour: str = "") -> QIcon:
    """Return the named icon, by default in the colour that the present theme gives it."""
    theme = APPEARANCE.theme
    return _icon(name, colour or (theme.warning if name == "starred" else theme.muted))


@cache
def _icon(name: str, colour: str) -> QIcon:
    fill = colour if name in _FILLED else "none"
    drawing = QSvgRenderer(
        f'<svg viewBox="0 0 16 16"><path d="{_PATHS[name]}" fill="{fill}" stroke="{colour}" '
        'stroke-width="1.4" stroke-linecap="round" stroke-linejoin="round"/></svg>'.encode()
    )
    drawn = QIcon()
    for size_px in _SIZES_PX:
        pixmap = QPixmap(size_px, size_px)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            drawing.render(painter)
        drawn.addPixmap(pixmap)
    return drawn


class IconButton(QToolButton):
    """A button for a menu's action, with the action's key in its tooltip."""

    def __init__(self, action: QAction, name: str, tip: str) -> None:
        super().__init__()
        self._action, self._name = action, name
        key = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{tip} ({key})")
        action.setIconVisibleInMenu(not action.isCheckable())  # or it would hide the tick
        self.setDefaultAction(action)
        self.setAccessibleName(tip)
        self.setAutoRaise(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setIconSize(QSize(16, 16))
        self.setFixedSize(22, 22)
        self._recolour()
        APPEARANCE.changed.connect(self._recolour)

    def _recolour(self) -> None:
        self._action.setIcon(icon(self._name))


def button_row(*buttons: QWidget) -> QWidget:
    """Return a row of buttons, set against the right edge."""
    row = QWidget()
    row.setLayout(hbox(None, *buttons, margins=NO_MARGINS, spacing=0))
    return row
