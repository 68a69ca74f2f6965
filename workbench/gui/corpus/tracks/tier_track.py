"""The tiers under the mouse: select labels, and add and drag boundaries and points."""

from contextlib import suppress
from html import escape

from PySide6.QtCore import QLineF, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QMouseEvent, QPainter

from workbench.base.errors import WorkbenchError
from workbench.corpus.annotation.boundary_moves import BoundaryMove, begin_move
from workbench.gui.corpus.editor import label_commands
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.corpus.tracks.sound import extend_selection
from workbench.gui.corpus.tracks.tier_plot import TierPlot, describe
from workbench.gui.plots.plot import Frame
from workbench.gui.plots.strokes import draw_note
from workbench.gui.plots.track import Drag, Track
from workbench.gui.widgets.theme import pen, tint

_GRASP_PX, _SNAP_PX, _RING_PX = 4, 4, 4
_POINT_GRASP_PX = 10  # its label is part of it
_LONGEST_TIP = 600


class TierTrack(Track[TierPlot]):
    menu_wanted = Signal(QPoint)
    activated = Signal()  # by a double click on a label

    def __init__(self, desk: EditorState) -> None:
        super().__init__("Tiers", desk.axis)
        self.desk, self.scrolled_px = desk, 0
        self.setMinimumHeight(24)
        desk.edited.connect(self.drop_drag)  # its grip would be on a grid that has gone
        desk.edited.connect(self.redraw)
        desk.moved.connect(self.viewport().update)

    def make_plot(self, frame: Frame) -> TierPlot:
        scrolled_px = self.scrolled_px if frame.on_screen else 0
        return TierPlot(frame, self.desk.lanes, self.desk.sheet.record, scrolled_px)

    @property
    def rows(self) -> TierPlot:
        assert self.plot
        return self.plot

    def ring_of(self, tier: int) -> QPointF | None:
        """As in Praat, a click on it adds a boundary or a point at the cursor."""
        axis = self.time_axis
        is_free = self.desk.lanes[tier].mark_near(axis.cursor_s) is None
        if axis.selection_s or not axis.cursor_s or not is_free:
            return None
        return QPointF(
            int(self.x_of(axis.cursor_s)) + 0.5, self.rows.row(tier).top() + _RING_PX + 1
        )

    def draw_overlay(self, painter: QPainter, plot: TierPlot) -> None:
        desk, theme = self.desk, plot.theme
        if not (lane := desk.lane):
            return
        row = plot.row(desk.tier).adjusted(0, 0, 0, -1)
        if (index := desk.index) is not None and not lane.is_points:
            left, right = (min(max(self.x_of(t), -9), row.right() + 9) for t in lane.span_of(index))
            box = QRectF(left, row.top(), right - left, row.height())
            painter.fillRect(box, tint(theme.focus, 0.2))
        if (mark_s := label_commands.mark_at_cursor(desk)) is not None:
            self._draw_mark(painter, desk.tier, mark_s, theme.cursor)
        for tier in range(len(desk.lanes)):
            if ring := self.ring_of(tier):
                painter.setPen(pen(theme.focus, 1.2))
                is_under = self.pointer is not None and self._ring_at(self.pointer) == tier
                painter.setBrush(QColor(theme.focus if is_under else theme.paper))
                painter.drawEllipse(ring, _RING_PX - 0.5, _RING_PX - 0.5)
        if self.pointer is not None and (found := self._mark_at(self.pointer)):
            self._draw_mark(painter, *found, theme.focus)

    def shape_at(self, point: QPointF) -> Qt.CursorShape:
        if self._ring_at(point) is not None:
            return Qt.CursorShape.PointingHandCursor
        return Qt.CursorShape.SplitHCursor if self._mark_at(point) else Qt.CursorShape.ArrowCursor

    def tip_at(self, point: QPointF) -> str:
        if (tier := self._ring_at(point)) is not None:
            return f"Add a {label_commands.kind_of(self.desk, tier)} here"
        if (tier := self.rows.tier_at(point.y())) is None:
            return ""
        lane, found = self.desk.lanes[tier], self._mark_at(point)
        if found and not lane.is_points:
            return f"{found[1]:.4f} s\nDrag to move it. With Ctrl, other tiers stay as they are."
        if (index := lane.index_at(found[1] if found else self.time_at(point.x()))) is None:
            return ""
        item, (start_s, end_s) = lane.items[index], lane.span_of(index)
        lines = [f"{start_s:.4f} s" if lane.is_points else f"{1000 * (end_s - start_s):.1f} ms"]
        if mark := self.desk.sheet.record.automatic(lane.tier.name, item):
            lines.append(describe(mark))
        return "<br>".join([f"<b>{escape(item.text[:_LONGEST_TIP])}</b>", *lines])

    def clicked(self, point: QPointF) -> None:
        if (tier := self._ring_at(point)) is not None:
            label_commands.add(self.desk, tier)
        elif (tier := self.rows.tier_at(point.y())) is None:
            super().clicked(point)
        else:
            lane, time_s = self.desk.lanes[tier], self.time_at(point.x())
            span_s = time_s, time_s
            if found := self._mark_at(point):
                span_s = found[1], found[1]
            elif (index := lane.index_at(time_s)) is not None:
                span_s = lane.span_of(index)
            self.desk.tier = tier
            self.time_axis.select(*span_s)

    def drag_from(self, point: QPointF, keys: Qt.KeyboardModifier) -> Drag | None:
        if self._ring_at(point) is None and (found := self._mark_at(point)):
            linked = self.desk.links != bool(keys & Qt.KeyboardModifier.ControlModifier)
            with suppress(WorkbenchError):  # a tier's ends stay, so the drag selects
                held = begin_move(self.desk.grid, *found, linked=linked)
                return _MarkDrag(self, found[0], held, point, linked)
        return None

    def drop_drag(self) -> None:
        super().drop_drag()
        self.desk.guide(None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not extend_selection(self, self.desk, event):
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is not None and (tier := self.rows.tier_at(self._pressed.y())) is not None:
            self.desk.tier = self.desk.tier if self._drag else tier  # a selection is made on it
        super().mouseMoveEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        lane = self.desk.lane
        if event.button() != Qt.MouseButton.LeftButton or not lane:
            return
        if self._mark_at(self.to_area(event.position())):  # a drag may follow a click closely
            self.mousePressEvent(event)
        elif self.desk.index is None and lane.is_points:
            label_commands.add(self.desk, self.desk.tier)
        else:
            self.activated.emit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """The cursor goes to the pointer, unless that is in the selection."""
        point, (start_s, end_s) = self.to_area(event.pos()), self.desk.span_s
        if (tier := self.rows.tier_at(point.y())) is not None:
            found = self._mark_at(point)
            time_s = found[1] if found else self.time_at(point.x())
            keeps = not found and start_s < time_s < end_s and tier != self.desk.tier
            self.desk.go(tier, (start_s, end_s) if keeps else (time_s, time_s))
            self.menu_wanted.emit(event.globalPos())

    def _ring_at(self, point: QPointF) -> int | None:
        tier = self.rows.tier_at(point.y())
        ring = None if tier is None else self.ring_of(tier)
        return tier if ring and QLineF(ring, point).length() <= _RING_PX + 2 else None

    def _mark_at(self, point: QPointF) -> tuple[int, float] | None:
        """The middle of even a narrow interval belongs to the interval."""
        if (tier := self.rows.tier_at(point.y())) is None:
            return None
        lane, time_s = self.desk.lanes[tier], self.time_at(point.x())
        reach_s = (_POINT_GRASP_PX if lane.is_points else _GRASP_PX) / self.frame.px_per_s
        if not lane.is_points and (index := lane.index_at(time_s)) is not None:
            start_s, end_s = lane.span_of(index)
            reach_s = min(reach_s, max((end_s - start_s) / 4, reach_s / _GRASP_PX))
        mark_s = lane.mark_near(time_s, reach_s)
        return None if mark_s is None else (tier, mark_s)

    def _draw_mark(self, painter: QPainter, tier: int, time_s: float, colour: str) -> None:
        row, x = self.rows.row(tier), self.x_of(time_s)
        if not 0 <= x <= row.width():
            return
        if self.desk.lanes[tier].is_points:  # its label is in the middle
            for top in (row.top(), row.bottom() - 5):
                painter.fillRect(QRectF(int(x) - 1, top, 3, 4), QColor(colour))
            painter.fillRect(QRectF(x - 10, row.top(), 21, row.height() - 1), tint(colour, 0.14))
        else:
            painter.fillRect(QRectF(int(x) - 1, row.top(), 3, row.height() - 1), QColor(colour))


class _MarkDrag:
    """It snaps to the cursor and to other tiers' marks, which is how boundaries become shared."""

    def __init__(
        self, track: TierTrack, tier: int, held: BoundaryMove, start: QPointF, linked: bool
    ) -> None:
        self._track, self._tier, self._held, self._linked = track, tier, held, linked
        self._start, self._point, self._to_s = start, start, held.time_s

    def move(self, point: QPointF) -> None:
        desk, held, px_per_s = self._track.desk, self._held, self._track.frame.px_per_s
        to_s, reach_s = held.time_s + (point.x() - self._start.x()) / px_per_s, _SNAP_PX / px_per_s
        others = (lane for at, lane in enumerate(desk.lanes) if at not in held.tiers)
        marks_s = [desk.axis.cursor_s, *(lane.mark_near(to_s, reach_s) for lane in others)]
        near = [own for own in marks_s if own and own != held.time_s and abs(own - to_s) <= reach_s]
        snapped_s = min(near, key=lambda own: abs(own - to_s), default=to_s)
        self._point, self._to_s = point, held.clamped(snapped_s)
        desk.guide(self._to_s)

    def draw(self, painter: QPainter) -> None:
        plot, x = self._track.rows, self._track.x_of(self._to_s)
        painter.setPen(pen(plot.theme.focus, opacity=0.5))
        painter.drawLine(QLineF(x, 0, x, plot.frame.height))
        for tier in self._held.tiers:
            row = plot.row(tier)
            painter.fillRect(QRectF(x - 1.5, row.top(), 3, row.height()), QColor(plot.theme.focus))
        by_ms = 1000 * (self._to_s - self._held.time_s)
        beside = QPointF(x, self._point.y())
        draw_note(painter, plot.frame, beside, [f"{self._to_s:.4f} s", f"{by_ms:+.1f} ms"])

    def finish(self) -> None:
        desk = self._track.desk
        label_commands.move(desk, self._tier, self._held.time_s, self._to_s, linked=self._linked)
