"""What Speak's tracks and their plots share: the chosen rendition, badges and a context menu."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QFontMetricsF, QPainter
from PySide6.QtWidgets import QMenu

from workbench.base.array_types import Floats
from workbench.gui.plots.painting import draw_uprights
from workbench.gui.plots.plot import DrawSteps, Frame, Plot
from workbench.gui.plots.track import Track
from workbench.gui.speak.commands import unit_edits
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.gui.speak.tracks.value_dialogs import ValueDialogs
from workbench.gui.widgets.theme import BADGE_PX, CENTRE, font, pen

_MOST_BADGES = 12
_PHONES_FROM_PX_PER_S = 110  # below this, too few phones have room for a name to make words


class SentencePlot(Plot):
    """A plot of the chosen rendition, perhaps with numbered lines of the others."""

    def __init__(self, frame: Frame, view: SentenceView) -> None:
        super().__init__(frame)
        self.view, self.rendition = view, view.rendition
        self.colour = frame.theme.colour(view.chosen)
        self.badges: dict[int, QPointF] = {}  # by rank, once it is drawn

    @property
    def names_phones(self) -> bool:
        return self.frame.px_per_s >= _PHONES_FROM_PX_PER_S

    def badge_at(self, point: QPointF) -> int | None:
        reach = BADGE_PX / 2 + 1
        near = (rank for rank, at in self.badges.items() if QLineF(at, point).length() <= reach)
        return next(near, None)

    def draw_word_edges(self, painter: QPainter, top: float = 0) -> DrawSteps:
        line, frame = pen(self.theme.ink, opacity=0.08), self.frame
        yield from draw_uprights(painter, frame, line, self.view.word_edges_s, top, frame.height)

    def draw_phone_names(
        self, painter: QPainter, top: float, height: float, sizes_px: Sequence[int], colour: str
    ) -> DrawSteps:
        """Name each phone in view, in the first of these sizes that fits its length."""
        fonts = [(font(size_px), QFontMetricsF(font(size_px))) for size_px in sizes_px]
        painter.setPen(QColor(colour))
        for word in self.rendition.words if self.names_phones else ():
            xs = self.frame.x_of(np.array(word.edges_s)).tolist()
            if xs[-1] < 0 or xs[0] > self.frame.width:
                continue
            for phone, left, right in zip(word.phones, xs, xs[1:], strict=False):
                sign, box = self.view.ipa(phone), QRectF(left, top, right - left, height)
                for face, metrics in fonts:
                    if metrics.horizontalAdvance(sign) <= box.width():
                        painter.setFont(face)
                        painter.drawText(box, CENTRE, sign)
                        break
            yield

    def draw_badges(
        self, painter: QPainter, lines: Mapping[int, tuple[Floats, Floats]], top: float = 0
    ) -> DrawSteps:
        """Number each line where it is furthest from the rest, and no number is yet."""
        half, frame, chosen = BADGE_PX / 2 + 1, self.frame, self.view.chosen
        order = sorted(lines, key=lambda rank: (rank != chosen, rank))[:_MOST_BADGES]
        for rank in order:
            xs, ys = lines[rank]
            free = (xs > half) & (xs < frame.width - half)
            free &= (ys > top + half) & (ys < frame.height - half)
            for point in self.badges.values():
                free &= np.maximum(np.abs(xs - point.x()), np.abs(ys - point.y())) > 2 * half + 2
            clearance = np.zeros(len(xs))
            for other in order:
                clearance += np.sqrt(np.fmax(np.abs(ys - np.interp(xs, *lines[other])), 0))
            if free.any():
                best = np.where(free, clearance, -1).argmax()
                self.badges[rank] = QPointF(xs[best], ys[best])
                self.theme.draw_badge(painter, self.badges[rank], rank, chosen=rank == chosen)
            yield


Shown = TypeVar("Shown", bound=SentencePlot)


class MenuItem(NamedTuple):
    """An entry of a context menu."""

    name: str
    call: Callable[[], object]
    checked: bool | None = None


class SentenceTrack(Track[Shown]):
    def __init__(self, name: str, commands: EditCommands) -> None:
        super().__init__(name, commands.document.axis)
        self.commands, self.document = commands, commands.document
        self.dialogs = ValueDialogs(self, commands)
        commands.document.choice_changed.connect(self.redraw)
        self.document.sentence_changed.connect(self.drop_drag)

    def menu_items_at(self, point: QPointF) -> Sequence[MenuItem | None]:
        """Return the entries of the context menu at a point. None is a separator."""
        return ()

    def unit_menu_items(self, view: SentenceView, unit: int) -> tuple[MenuItem, MenuItem]:
        hear = partial(unit_edits.hear, self.commands, view, unit)
        ban = partial(unit_edits.ban, self.commands, view, unit)
        return MenuItem("Hear This Unit in Its Recording", hear), MenuItem("Ban This Unit", ban)

    def badge_at(self, point: QPointF) -> int | None:
        return self.plot.badge_at(point) if self.plot else None

    def clicked(self, point: QPointF) -> None:
        if (rank := self.badge_at(point)) is None:
            super().clicked(point)
        else:
            self.commands.pick(rank)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        point, request = self.to_area(event.pos()), self.document.request
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            point.setX(self.x_of(self.time_axis.cursor_s) + 1)
        if not (self.document.editable_view and (items := self.menu_items_at(point))):
            return

        def take(item: MenuItem, *_: object) -> None:
            if self.document.request == request:  # the words may change under an open menu
                item.call()

        menu = QMenu(self)
        for item in items:
            if item is None:
                menu.addSeparator()
                continue
            action = menu.addAction(item.name)
            action.setCheckable(item.checked is not None)
            action.setChecked(bool(item.checked))
            action.triggered.connect(partial(take, item))
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(event.globalPos())
