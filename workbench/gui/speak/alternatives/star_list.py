"""The current sentence's stars. A click plays a star, and a double click restores it."""

import html
from collections.abc import Callable

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.stars import play_star, restore_star
from workbench.gui.widgets.icons import icon
from workbench.gui.widgets.theme import APPEARANCE
from workbench.project.project import Star
from workbench.synthesis.settings import ContourModel, EngineKind

_ROW_PX = 22
_MOST_ROWS = 4  # before it scrolls


class StarList(QListWidget):
    refilled = Signal()

    def __init__(self, commands: EditCommands) -> None:
        super().__init__()
        self._commands = commands
        self._stars: tuple[Star, ...] = ()
        self.setAccessibleName("Stars")
        self.setIconSize(QSize(14, 14))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.clicked.connect(lambda _: self.apply(play_star))
        # Not `activated`, which some desktops send at a single click.
        self.doubleClicked.connect(lambda _: self.apply(restore_star))
        commands.document.sentence_changed.connect(self._follow)
        APPEARANCE.changed.connect(self._fill)

    def apply(self, step: Callable[[EditCommands, Star], None]) -> None:
        """Run a command on the selected star."""
        if self._stars:
            step(self._commands, self._stars[max(self.currentRow(), 0)])

    def play_next(self) -> None:
        if self._stars:
            self.setCurrentRow((self.currentRow() + 1) % len(self._stars))
            self.apply(play_star)

    def _follow(self) -> None:
        if (stars := self._commands.document.current.stars) != self._stars:
            self._stars = stars
            self._fill()

    def _fill(self) -> None:
        self.clear()
        for star in self._stars:
            item = QListWidgetItem(icon("starred"), star_label(star), self)
            item.setSizeHint(QSize(0, _ROW_PX))
            item.setToolTip(
                f"<p>{html.escape(item.text())}<br>{html.escape(star.choice.text)}</p>"
                "Click to play; double-click to restore."
            )
        self.setCurrentRow(len(self._stars) - 1)
        self.setFixedHeight(min(len(self._stars), _MOST_ROWS) * _ROW_PX + 2)
        self.refilled.emit()


def star_label(star: Star) -> str:
    label = f"No. {star.choice.rank + 1} of “{' '.join(star.text.split())}”"
    return f"{label}, {edits}" if (edits := _edits_in_words(star)) else label


def _edits_in_words(star: Star) -> str:
    edits = star.edits
    kinds = {
        "diphones": star.settings.engine is EngineKind.DIPHONE,
        "NIP": star.settings.contour is ContourModel.NIP,
        "stress groups": star.settings.contour is ContourModel.STRESS_GROUP,
        "F0 drawn": edits.pitch,
        "lengths set": edits.lengths,
        "units forced": edits.forced,
        "units banned": edits.banned,
    }
    return ", ".join(name for name, applies in kinds.items() if applies)
