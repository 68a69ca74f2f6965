"""The window's colours, and the look that each alternative keeps everywhere."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPalette, QPen
from PySide6.QtWidgets import QApplication

from workbench.gui.qt.signals import long_lived_signal

# In line widths. Their number shares no factor with the colours', so a pair seldom comes twice.
_DASHES = ((), (5.0, 2.5), (1.0, 2.0))
BADGE_PX = 16
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter


@dataclass(frozen=True)
class Theme:
    name: str
    paper: str
    panel: str
    rule: str
    ink: str
    muted: str
    faint: str
    focus: str
    selected: str
    cursor: str
    difference: str
    error: str
    error_paper: str
    warning: str
    warning_paper: str
    alternatives: tuple[str, ...]

    def colour(self, rank: int) -> str:
        """Return the colour of the alternative at this rank, counted from 0."""
        return self.alternatives[rank % len(self.alternatives)]

    def line(self, rank: int, *, chosen: bool) -> QPen:
        if chosen:
            return pen(self.colour(rank), 3)
        line = pen(self.colour(rank), 1.4, opacity=0.8)
        if dashes := _DASHES[rank % len(_DASHES)]:
            line.setDashPattern(dashes)
        return line

    def draw_badge(self, painter: QPainter, centre: QPointF, rank: int, *, chosen: bool) -> None:
        """Draw an alternative's number, so that it is never known by its colour alone."""
        colour, box = QColor(self.colour(rank)), QRectF(0, 0, BADGE_PX, BADGE_PX)
        box.moveCenter(centre)
        painter.save()
        painter.setPen(pen(self.colour(rank), 1.5))
        painter.setBrush(colour if chosen else QColor(self.paper))
        painter.drawRoundedRect(box, 5, 5)
        ink = self.paper if chosen and colour.lightness() < 150 else self.ink
        set_text_style(painter, font(10 if rank < 99 else 7, bold=chosen), ink)
        painter.drawText(box, CENTRE, str(rank + 1))
        painter.restore()

    def apply(self) -> None:
        """Give the whole application this theme's palette, so that menus and dialogs match."""
        role, palette = QPalette.ColorRole, QPalette(QColor(self.panel), QColor(self.panel))
        for roles, colour in (
            ((role.Base, role.ToolTipBase), self.paper),
            ((role.Text, role.WindowText, role.ButtonText, role.ToolTipText), self.ink),
            ((role.HighlightedText,), self.ink),
            ((role.Highlight,), self.selected),
            ((role.PlaceholderText,), self.muted),
        ):
            for coloured in roles:
                palette.setColor(coloured, QColor(colour))
        for text_role in (role.Text, role.WindowText, role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, text_role, QColor(self.faint))
        QApplication.setStyle("Fusion")
        QApplication.setPalette(palette)
        QApplication.setFont(font(12))

    @property
    def style_sheet(self) -> str:
        return f"""
            QSplitter::handle {{ background: {self.rule}; }}
            QListView, QScrollArea {{ border: none; background: {self.paper}; }}
            QListView#sentences::item {{ padding: 6px 4px; }}
            QListView#sentences::item:selected {{ background: {self.selected}; color: {self.ink}; }}
            QPlainTextEdit {{ border: 1px solid {self.rule}; border-radius: 5px; padding: 2px 4px;
                background: {self.paper}; }}
            QPlainTextEdit:focus {{ border-color: {self.focus}; }}
            QLabel#heading {{ color: {self.ink}; font-weight: bold; font-size: 11px; }}
            QLabel#aside {{ color: {self.muted}; font-size: 11px; }}
            QLabel#caption {{ color: {self.muted}; background: {self.paper}; font-size: 11px;
                padding: 2px 6px 1px 5px; }}
            QWidget#page {{ background: {self.paper}; }}
            QTreeView#table {{ border: none; padding: 0 4px; background: {self.paper}; }}
            QTreeView#table::item {{ padding: 1px 0; }}
            QTreeView#table::item:selected {{ background: {self.selected}; color: {self.ink}; }}
            QTreeView#table QHeaderView {{ background: {self.paper}; }}
            QTreeView#table QHeaderView::section {{ background: {self.paper}; color: {self.muted};
                border: none; border-bottom: 1px solid {self.rule}; padding: 2px 3px;
                font-size: 10px; }}
            QToolButton#switch {{ border: 1px solid {self.rule}; border-radius: 4px;
                font-size: 11px; padding: 0 2px; color: {self.muted}; background: {self.paper}; }}
            QToolButton#switch:hover {{ border-color: {self.focus}; color: {self.ink}; }}
            QToolButton#switch:checked, QToolButton#switch:pressed {{ color: {self.ink};
                background: {self.selected}; border-color: {self.focus}; }}
            QToolButton#switch:disabled {{ color: {self.faint}; }}
            QPushButton#play {{ background: {self.focus}; color: {self.paper}; border: none;
                border-radius: 5px; font-weight: bold; }}
            QPushButton#play:disabled {{ background: {self.faint}; }}
            QTabBar::tab {{ padding: 3px 9px; font-size: 11px; color: {self.muted};
                border: none; border-bottom: 2px solid transparent; }}
            QTabBar::tab:selected {{ color: {self.ink}; border-bottom-color: {self.focus}; }}
            QFrame#error {{ background: {self.error_paper}; border-left: 3px solid {self.error}; }}
            QFrame#warning {{ background: {self.warning_paper};
                border-left: 3px solid {self.warning}; }}
            QProgressBar {{ border: none; background: {self.rule}; max-height: 6px; }}
            QProgressBar::chunk {{ background: {self.focus}; }}
            QScrollBar#time {{ border: none; background: {self.paper}; height: 10px; }}
            QScrollBar#time::handle {{ background: {self.faint}; border-radius: 3px; margin: 2px;
                min-width: 24px; }}
            QScrollBar#time::handle:disabled {{ background: {self.paper}; }}
            QScrollBar#time::add-line, QScrollBar#time::sub-line {{ width: 0; }}
            QScrollBar#time::add-page, QScrollBar#time::sub-page {{ background: none; }}
            QStatusBar {{ border-top: 1px solid {self.rule}; color: {self.muted}; }}
            QStatusBar::item {{ border: none; }}
        """


LIGHT = Theme(
    name="light",
    paper="#ffffff",
    panel="#f3f5f8",
    rule="#d9dee5",
    ink="#1d2530",
    muted="#5d6877",
    faint="#aab2bd",
    focus="#1f62a8",
    selected="#dce9f8",
    cursor="#c4262e",
    difference="#ffe9a3",
    error="#c4262e",
    error_paper="#fdecec",
    warning="#b97d00",
    warning_paper="#fff6dd",
    # From Okabe and Ito's and Paul Tol's palettes for colour-blind readers, less their yellows.
    alternatives=(
        *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"),
        *("#332288", "#56b4e9", "#882255", "#999933", "#555555"),
    ),
)

DARK = Theme(
    name="dark",
    paper="#171b21",
    panel="#21262e",
    rule="#39414c",
    ink="#e6eaf0",
    muted="#a0aab8",
    faint="#687382",
    focus="#6cb0f5",
    selected="#2a4262",
    cursor="#ff7070",
    difference="#5a4a14",
    error="#ff7070",
    error_paper="#45232a",
    warning="#e8b341",
    warning_paper="#3d3419",
    # The same hues in the same order, light enough to stand out on a dark ground.
    alternatives=(
        *("#4aa8e8", "#f5853f", "#2fc79a", "#e39ac4", "#f0c04a"),
        *("#a294f5", "#a5dcf7", "#d9628f", "#bcbc55", "#b5b5b5"),
    ),
)
# For figures, whose greys must survive a printer.
PRINT = replace(LIGHT, name="print", ink="#000000", muted="#3c4450", faint="#8d96a3")
THEMES = {theme.name: theme for theme in (LIGHT, DARK)}


class Appearance:
    """The theme in use. Like Qt's palette, it belongs to the whole application.

    Read `theme` when painting. Connect a widget's method to `changed`, not a lambda, so that the
    connection ends with the widget.
    """

    changed = long_lived_signal()

    def __init__(self) -> None:
        self.theme = LIGHT

    def start_with(self, name: str) -> None:
        """Style a new application, in the theme of this name if there is one."""
        self.theme.apply()
        self.use(THEMES.get(name, self.theme))

    def use(self, theme: Theme) -> None:
        if theme is not self.theme:
            self.theme = theme
            theme.apply()
            self.changed.emit()


APPEARANCE = Appearance()


def tint(colour: str, opacity: float) -> QColor:
    tinted = QColor(colour)
    tinted.setAlphaF(opacity)
    return tinted


def pen(colour: str, width: float = 1.0, *, opacity: float = 1.0) -> QPen:
    line = QPen(tint(colour, opacity), width)
    line.setCapStyle(Qt.PenCapStyle.RoundCap)
    line.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    return line


def font(size_px: int, *, bold: bool = False) -> QFont:
    """Return a font sized in pixels, like the rows around it. Qt scales both on a dense screen."""
    sized = QFont()
    sized.setPixelSize(size_px)
    sized.setBold(bold)
    return sized


def set_text_style(painter: QPainter, face: QFont, colour: str) -> None:
    painter.setFont(face)
    painter.setPen(QColor(colour))
