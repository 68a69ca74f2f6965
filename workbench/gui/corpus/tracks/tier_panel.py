"""The tiers with their names beside them. They scroll when there are too many to fit."""

from PySide6.QtCore import QEvent, QLineF, QPoint, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QHelpEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QScrollBar, QToolTip, QWidget

from workbench.gui.corpus.commands import tier_commands
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.corpus.tracks.tier_plot import LEAST_ROW_PX
from workbench.gui.corpus.tracks.tier_track import TierTrack
from workbench.gui.plots.plot import GUTTER_PX, MARGIN_PX
from workbench.gui.widgets.layouts import hbox
from workbench.gui.widgets.theme import APPEARANCE, font, pen, set_text_style

INDENT_PX = 42  # of every track: with a track's own gutter, it makes room for a tier's name


class TierPanel(QWidget):
    def __init__(self, state: EditorState) -> None:
        super().__init__()
        self._state, self.track = state, TierTrack(state)
        self.setLayout(hbox(self.track, margins=(INDENT_PX, 0, 0, 0)))
        self.scroll_bar = QScrollBar(Qt.Orientation.Vertical, self)
        self.scroll_bar.setAccessibleName("Scroll through the tiers")
        self.scroll_bar.setSingleStep(LEAST_ROW_PX)
        self.scroll_bar.valueChanged.connect(self._scroll)
        self.names = TierNames(state, self.track, self)
        state.edited.connect(self._fit)
        state.moved.connect(self._reveal_tier)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.names.setGeometry(0, 0, INDENT_PX + GUTTER_PX - 1, self.height())
        self.scroll_bar.setGeometry(self.width() - MARGIN_PX, 0, MARGIN_PX, self.height())
        self._fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scroll the tiers with the wheel over their names. Over labels it moves through time."""
        self.scroll_bar.event(event)

    def _fit(self) -> None:
        self.scroll_bar.setRange(0, max(LEAST_ROW_PX * len(self._state.tiers) - self.height(), 0))
        self.scroll_bar.setPageStep(self.height())
        self.scroll_bar.setVisible(self.scroll_bar.maximum() > 0)
        self._reveal_tier()

    def _reveal_tier(self) -> None:
        top, bar = self._state.tier_index * LEAST_ROW_PX, self.scroll_bar
        bar.setValue(min(max(bar.value(), top + LEAST_ROW_PX - self.height()), top))
        self.names.update()

    def _scroll(self, scrolled_px: int) -> None:
        self.track.scrolled_px = scrolled_px
        self.track.redraw()
        self.names.update()


class TierNames(QWidget):
    """A click selects a tier, a drag moves it, and a double click renames it."""

    menu_wanted = Signal(QPoint)

    def __init__(self, state: EditorState, track: TierTrack, parent: QWidget) -> None:
        super().__init__(parent)
        self._state, self._track = state, track
        self._is_held = False
        self._target: int | None = None
        self.setAccessibleName("Tier names")
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, state, middle = APPEARANCE.theme, self._state, Qt.AlignmentFlag.AlignVCenter
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            for tier_index, tier in enumerate(state.tiers):
                row, is_selected = self._row(tier_index), tier_index == state.tier_index
                if is_selected:
                    painter.fillRect(row, QColor(theme.selected))
                painter.fillRect(row.adjusted(0, row.height() - 1, 0, 0), QColor(theme.rule))
                set_text_style(painter, font(9), theme.muted)
                painter.drawText(row.adjusted(4, 0, 0, 0), middle, str(tier_index + 1))
                set_text_style(painter, font(11), theme.ink)
                box, mode = row.adjusted(18, 0, -4, 0), Qt.TextElideMode.ElideMiddle
                name = painter.fontMetrics().elidedText(tier.name, mode, int(box.width()))
                painter.drawText(box, middle | Qt.AlignmentFlag.AlignRight, name)
            if self._target is not None and self._target != state.tier_index:
                row = self._row(self._target)
                y = row.top() + 1 if self._target < state.tier_index else row.bottom() - 1
                painter.setPen(pen(theme.focus, 3))
                painter.drawLine(QLineF(0, y, self.width(), y))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._is_held = self._select(event.position().y())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._is_held and event.buttons() & Qt.MouseButton.LeftButton:
            self._target = self._track.rows.tier_at(event.position().y())
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        target, self._target, self._is_held = self._target, None, False
        if target is not None:
            tier_commands.move(self._state, by=target - self._state.tier_index)
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._select(event.position().y()):
            tier_commands.rename(self._state, self)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._select(event.pos().y())
        self.menu_wanted.emit(event.globalPos())

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().event(event)
        tip, tier_index = "", self._track.rows.tier_at(event.pos().y())
        if tier_index is not None:
            tier = self._state.tiers[tier_index]
            kind = ("point" if tier.is_points else "interval") + "s" * (len(tier.items) != 1)
            tip = f"{tier.name}: {len(tier.items):,} {kind}"
        QToolTip.showText(event.globalPos(), tip, self)
        return True

    def _row(self, tier_index: int) -> QRectF:
        row = self._track.rows.row(tier_index)
        row.setWidth(self.width())
        return row

    def _select(self, y: float) -> bool:
        if (tier_index := self._track.rows.tier_at(y)) is not None:
            self._state.select(self._state.span_s, tier_index)
        return tier_index is not None
