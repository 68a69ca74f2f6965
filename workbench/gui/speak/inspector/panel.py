"""Pages beside the tracks: the unit under the cursor, what came of each mark, the edits."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QModelIndex, QTimer
from PySide6.QtWidgets import QStackedWidget, QWidget

from workbench.gui.shell.menu_entries import MenuEntries, entry, submenu
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.pitch_and_length_edits import quoted
from workbench.gui.speak.inspector.edits_page import EditsPage
from workbench.gui.speak.inspector.shaping_outcomes import figure, unit_of
from workbench.gui.speak.inspector.unit_page import UnitPage
from workbench.gui.widgets.headings import tab_bar
from workbench.gui.widgets.table import Table

# Units pass the pointer and the play cursor faster than anyone can read.
_FOLLOW_MS, _FOLLOW_PLAYING_MS = 80, 200
_UNIT_TIP = "The unit under the cursor: its recording, costs and rivals"
_COLUMNS = {
    "Mark": "Pitch is in semitones from the speaker's median; a tone's, from its phrase's level",
    "asked": "What the mark calls for. Units that go beyond it are left alone",
    "selected": "What there was before shaping: the selected units' own, or a model's",
    "added": "What shaping added",
}


class Inspector(QStackedWidget):
    """The inspector's pages. `tabs` goes in the panel's heading.

    Until the user turns a page, it shows the unit if the cursor is on one, and else the marks.
    """

    def __init__(self, commands: EditCommands) -> None:
        super().__init__()
        self._document, self._axis = commands.document, commands.document.axis
        self._words: list[int] = []  # of each row of `outcomes`
        self._is_turned = False
        self.tabs = tab_bar("Inspector's pages", {})
        self.unit = UnitPage(self, commands)
        self.outcomes = Table("What came of each mark", _COLUMNS, figure_px=54)
        self.edits = EditsPage(self, commands)
        self.setAccessibleName("Inspector")
        self.setMinimumHeight(160)
        self._page_menu = submenu(self, "Inspe&ctor")
        self.add_page("Unit", _UNIT_TIP, self.unit)
        self.add_page("Shaping", "For each mark: what was asked, selected and added", self.outcomes)
        self.add_page("Edits", "Every edit of this sentence, to reset one by one", self.edits)
        self.menu_actions: MenuEntries = {
            "Marks": [
                self.edits.reset,
                submenu(self, "Unit at the Cur&sor", *self.unit.actions_on_unit, self.edits.lift),
            ],
            "View": [self._page_menu],
        }
        self._later = QTimer(self, singleShot=True)
        self._later.timeout.connect(self._follow_unit)
        self.tabs.currentChanged.connect(self._show_page)
        self.tabs.tabBarClicked.connect(self._turn_to)
        self.outcomes.clicked.connect(self._select_word)
        self._document.choice_changed.connect(self._show_outcomes)
        self._document.choice_changed.connect(self._follow_soon)
        commands.document.axis.cursor_moved.connect(self._follow_soon)
        self.tabs.setCurrentIndex(1)

    @property
    def is_up_to_date(self) -> bool:
        return not self._later.isActive()

    def add_page(self, name: str, tip: str, page: QWidget) -> Callable[[], None]:
        """Append a page, and return a function that turns to it."""
        at = self.addWidget(page)
        turn, key = partial(self._turn_to, at), f"Alt+{at + 1}"
        self.tabs.setTabToolTip(self.tabs.addTab(name), f"{tip} ({key})")
        self._page_menu.addAction(entry(self, f"&{name}", turn, key))
        return turn

    def _turn_to(self, page: int) -> None:
        self._is_turned = True
        self.tabs.setCurrentIndex(page)
        if self.currentWidget() is self.edits:
            self.edits.setFocus()

    def _show_page(self, page: int) -> None:
        self.setCurrentIndex(page)
        if self.currentWidget() is self.unit:
            self.unit.follow()

    def _follow_soon(self) -> None:
        if not self._later.isActive():
            self._later.start(_FOLLOW_MS if self._axis.playing_s is None else _FOLLOW_PLAYING_MS)

    def _follow_unit(self) -> None:
        if not self._is_turned:
            is_on_unit = self._axis.cursor_s and not self._axis.selection_s
            self.tabs.setCurrentIndex(0 if is_on_unit else 1)
        if self.currentWidget() is self.unit:
            self.unit.follow()
        else:
            self.unit.drop_stale()

    def _show_outcomes(self) -> None:
        rows: list[list[str]] = []
        titles, self._words = [], []
        view = self._document.view
        for outcome in view.rendition.shaping.outcomes if view else ():
            assert view is not None
            titles.append(len(rows))
            rows.append([f"{quoted(view, outcome.word)}: {outcome.mark}"])
            for measure in outcome.measurements:
                figures = figure(measure, measure.asked), figure(measure, measure.selected)
                added = figure(measure, measure.added, signed=True)
                rows.append([f"  {measure.name}, {unit_of(measure)}", *figures, added])
            self._words += [outcome.word] * (len(rows) - len(self._words))
        self.outcomes.headerItem().setText(2, view.rendition.unshaped_name if view else "selected")
        self.outcomes.fill(rows, bold=titles)

    def _select_word(self, index: QModelIndex) -> None:
        if view := self._document.view:
            word = view.rendition.words[self._words[index.row()]]
            self._axis.select(word.start_s, word.end_s)
            self._axis.reveal(word.start_s)
