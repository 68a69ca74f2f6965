"""The tiers under the mouse: select labels, and add and drag boundaries and points."""

from contextlib import suppress
from html import escape

from PySide6.QtCore import QLineF, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QMouseEvent, QPainter

from workbench.base.errors import WorkbenchError
from workbench.corpus.annotation.boundary_moves import BoundaryMove, begin_move
from workbench.gui.corpus.commands import label_commands
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.corpus.tracks.sound import RecordingTrack
from workbench.gui.corpus.tracks.tier_plot import TierPlot, describe
from workbench.gui.plots.painting import draw_note
from workbench.gui.plots.plot import Frame
from workbench.gui.plots.track import Drag
from workbench.gui.widgets.theme import pen, tint

_GRASP_PX, _SNAP_PX, _RING_PX = 4, 4, 4
_POINT_GRASP_PX = 10  # wider, since a point is also grasped by its label
_LONGEST_TIP = 600


class TierTrack(RecordingTrack[TierPlot]):
    menu_wanted = Signal(QPoint)
    activated = Signal()  # by a double click on a label

    def __init__(self, state: EditorState) -> None:
        super().__init__("Tiers", state)
        self.scrolled_px = 0
        self.setMinimumHeight(24)
        state.edited.connect(self.drop_drag)  # a drag would move a grid that has gone
        state.edited.connect(self.redraw)

    def make_plot(self, frame: Frame) -> TierPlot:
        scrolled_px = self.scrolled_px if frame.on_screen else 0
        return TierPlot(frame, self.state.tiers, self.state.content.record, scrolled_px)

    @property
    def rows(self) -> TierPlot:
        assert self.plot
        return self.plot

    def ring_of(self, tier_index: int) -> QPointF | None:
        """Locate the ring that, as in Praat, adds a boundary or point at the cursor on a click."""
        axis = self.time_axis
        is_free = self.state.tiers[tier_index].mark_near(axis.cursor_s) is None
        if axis.selection_s or not axis.cursor_s or not is_free:
            return None
        top = self.rows.row(tier_index).top()
        return QPointF(int(self.x_of(axis.cursor_s)) + 0.5, top + _RING_PX + 1)

    def draw_overlay(self, painter: QPainter, plot: TierPlot) -> None:
        state, theme = self.state, plot.theme
        if not (tier := state.selected_tier):
            return
        row = plot.row(state.tier_index).adjusted(0, 0, 0, -1)
        if (index := state.index) is not None and not tier.is_points:
            left, right = (min(max(self.x_of(t), -9), row.right() + 9) for t in tier.span_of(index))
            box = QRectF(left, row.top(), right - left, row.height())
            painter.fillRect(box, tint(theme.focus, 0.2))
        if (mark_s := state.mark_at_cursor_s) is not None:
            self._draw_mark(painter, state.tier_index, mark_s, theme.cursor)
        for tier_index in range(len(state.tiers)):
            if ring := self.ring_of(tier_index):
                painter.setPen(pen(theme.focus, 1.2))
                is_under = self.pointer is not None and self._ring_at(self.pointer) == tier_index
                painter.setBrush(QColor(theme.focus if is_under else theme.paper))
                painter.drawEllipse(ring, _RING_PX - 0.5, _RING_PX - 0.5)
        if self.pointer is not None and (found := self._mark_at(self.pointer)):
            self._draw_mark(painter, *found, theme.focus)

    def shape_at(self, point: QPointF) -> Qt.CursorShape:
        if self._ring_at(point) is not None:
            return Qt.CursorShape.PointingHandCursor
        return Qt.CursorShape.SplitHCursor if self._mark_at(point) else Qt.CursorShape.ArrowCursor

    def tip_at(self, point: QPointF) -> str:
        if (tier_index := self._ring_at(point)) is not None:
            return f"Add a {self.state.tiers[tier_index].mark_kind} here"
        if (tier_index := self.rows.tier_at(point.y())) is None:
            return ""
        tier, found = self.state.tiers[tier_index], self._mark_at(point)
        if found and not tier.is_points:
            return f"{found[1]:.4f} s\nDrag to move it. With Ctrl, other tiers stay as they are."
        if (index := tier.index_at(found[1] if found else self.time_at(point.x()))) is None:
            return ""
        item, (start_s, end_s) = tier.items[index], tier.span_of(index)
        lines = [f"{start_s:.4f} s" if tier.is_points else f"{1000 * (end_s - start_s):.1f} ms"]
        if mark := self.state.content.record.automatic(tier.name, item):
            lines.append(describe(mark))
        return "<br>".join([f"<b>{escape(item.text[:_LONGEST_TIP])}</b>", *lines])

    def clicked(self, point: QPointF) -> None:
        if (tier_index := self._ring_at(point)) is not None:
            label_commands.add(self.state, tier_index)
        elif (tier_index := self.rows.tier_at(point.y())) is None:
            super().clicked(point)
        else:
            tier, time_s = self.state.tiers[tier_index], self.time_at(point.x())
            span_s = time_s, time_s
            if found := self._mark_at(point):
                span_s = found[1], found[1]
            elif (index := tier.index_at(time_s)) is not None:
                span_s = tier.span_of(index)
            self.state.select(span_s, tier_index)

    def drag_from(self, point: QPointF, keys: Qt.KeyboardModifier) -> Drag | None:
        if self._ring_at(point) is None and (found := self._mark_at(point)):
            linked = self.state.moves_shared != bool(keys & Qt.KeyboardModifier.ControlModifier)
            with suppress(WorkbenchError):  # a tier's ends stay, so the drag selects
                move = begin_move(self.state.grid, *found, linked=linked)
                return _MarkDrag(self, found[0], move, point)
        return None

    def drop_drag(self) -> None:
        super().drop_drag()
        self.state.set_guide(None)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is not None and not self._drag:  # a drag selects on the tier it began on
            self.state.select(self.state.span_s, self.rows.tier_at(self._pressed.y()))
        super().mouseMoveEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        tier = self.state.selected_tier
        if event.button() != Qt.MouseButton.LeftButton or not tier:
            return
        if self._mark_at(self.to_area(event.position())):  # a drag may follow a click closely
            self.mousePressEvent(event)
        elif self.state.index is None and tier.is_points:
            label_commands.add(self.state, self.state.tier_index)
        else:
            self.activated.emit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """Move the cursor to the pointer, unless that is in the selection, and ask for the menu."""
        point, (start_s, end_s) = self.to_area(event.pos()), self.state.span_s
        if (tier_index := self.rows.tier_at(point.y())) is not None:
            found = self._mark_at(point)
            time_s = found[1] if found else self.time_at(point.x())
            keeps = not found and start_s < time_s < end_s and tier_index != self.state.tier_index
            self.state.go_to((start_s, end_s) if keeps else (time_s, time_s), tier_index)
            self.menu_wanted.emit(event.globalPos())

    def _ring_at(self, point: QPointF) -> int | None:
        tier_index = self.rows.tier_at(point.y())
        ring = None if tier_index is None else self.ring_of(tier_index)
        return tier_index if ring and QLineF(ring, point).length() <= _RING_PX + 2 else None

    def _mark_at(self, point: QPointF) -> tuple[int, float] | None:
        """Find the tier and time of the mark under a point. An interval's middle is never one."""
        if (tier_index := self.rows.tier_at(point.y())) is None:
            return None
        tier, time_s = self.state.tiers[tier_index], self.time_at(point.x())
        reach_s = (_POINT_GRASP_PX if tier.is_points else _GRASP_PX) / self.frame.px_per_s
        if not tier.is_points and (index := tier.index_at(time_s)) is not None:
            start_s, end_s = tier.span_of(index)
            reach_s = min(reach_s, max((end_s - start_s) / 4, reach_s / _GRASP_PX))
        mark_s = tier.mark_near(time_s, reach_s)
        return None if mark_s is None else (tier_index, mark_s)

    def _draw_mark(self, painter: QPainter, tier_index: int, time_s: float, colour: str) -> None:
        row, x = self.rows.row(tier_index), self.x_of(time_s)
        if not 0 <= x <= row.width():
            return
        if self.state.tiers[tier_index].is_points:  # its label is in the middle
            for top in (row.top(), row.bottom() - 5):
                painter.fillRect(QRectF(int(x) - 1, top, 3, 4), QColor(colour))
            painter.fillRect(QRectF(x - 10, row.top(), 21, row.height() - 1), tint(colour, 0.14))
        else:
            painter.fillRect(QRectF(int(x) - 1, row.top(), 3, row.height() - 1), QColor(colour))


class _MarkDrag:
    """A drag that snaps to the cursor and other tiers' marks, so that boundaries become shared."""

    def __init__(
        self, track: TierTrack, tier_index: int, move: BoundaryMove, start: QPointF
    ) -> None:
        self._track, self._tier_index, self._move = track, tier_index, move
        self._start, self._point, self._to_s = start, start, move.time_s

    def move(self, point: QPointF) -> None:
        state, move, px_per_s = self._track.state, self._move, self._track.frame.px_per_s
        to_s, reach_s = move.time_s + (point.x() - self._start.x()) / px_per_s, _SNAP_PX / px_per_s
        others = (tier for at, tier in enumerate(state.tiers) if at not in move.tiers)
        marks_s = [state.axis.cursor_s, *(tier.mark_near(to_s, reach_s) for tier in others)]
        others_s = (mark_s for mark_s in marks_s if mark_s and mark_s != move.time_s)
        nearest_s = min(others_s, key=lambda mark_s: abs(mark_s - to_s), default=to_s)
        snapped_s = nearest_s if abs(nearest_s - to_s) <= reach_s else to_s
        self._point, self._to_s = point, move.clamped(snapped_s)
        state.set_guide(self._to_s)

    def draw(self, painter: QPainter) -> None:
        plot, x = self._track.rows, self._track.x_of(self._to_s)
        painter.setPen(pen(plot.theme.focus, opacity=0.5))
        painter.drawLine(QLineF(x, 0, x, plot.frame.height))
        for tier_index in self._move.tiers:
            row = plot.row(tier_index)
            painter.fillRect(QRectF(x - 1.5, row.top(), 3, row.height()), QColor(plot.theme.focus))
        by_ms = 1000 * (self._to_s - self._move.time_s)
        beside = QPointF(x, self._point.y())
        draw_note(painter, plot.frame, beside, [f"{self._to_s:.4f} s", f"{by_ms:+.1f} ms"])

    def finish(self) -> None:
        label_commands.finish_move(self._track.state, self._tier_index, self._move, self._to_s)
