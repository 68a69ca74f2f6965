"""The base of Speak's tracks, which follow the document and have a context menu."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QMenu

from workbench.gui.plots.track import Track
from workbench.gui.speak.commands import unit_edits
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.gui.speak.tracks.base_plot import SentencePlot
from workbench.gui.speak.tracks.value_dialogs import ValueDialogs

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
