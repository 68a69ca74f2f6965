"""The two views of the search, with what a newcomer needs to read them."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QMessageBox, QStackedWidget, QWidget

from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.survivors.symbols import SymbolTrack
from workbench.gui.speak.survivors.units import UnitTrack
from workbench.gui.widgets.headings import headed, stacked, tab_bar
from workbench.gui.widgets.legend import Legend

_TABS = {
    "Units": "The search for the chosen alternative's half-phones (U)",
    "Symbols": "The search for accents and breaks (S)",
}
_GUIDE = """
<p>A sentence is searched twice, from left to right. Trying every path would take for ever, so after
each step only the cheapest paths so far, the <b>survivors</b>, are carried on.</p>
<p><b>Symbols</b> is the first search. It gives each word an accent or none, and a break or none.
Its best paths become the alternatives, and have their colours and numbers.</p>
<p><b>Units</b> is the second, made once for each alternative. For every half of a phone it picks a
piece of a recording. Candidates that match their place well are at the top, but a path also pays
for each rough <i>join</i> and for unlikely <i>prosody</i>, so the winner often dips.</p>
<p>Paths <b>branch</b> where one survivor goes on in several ways, <b>merge</b> where several reach
the same candidate, and end in a dot where they are <b>pruned</b>. The longer a path lasted, the
darker it is.</p>
<p><b>Plain Viterbi</b>, dashed, has the same models, but keeps only one path for each candidate.
Where it parts from the winner, the extra survivors have changed the choice.</p>
<p>Point at a node for its costs and its past. Click to hear that path up to there, and zoom in to
see every branch.</p>
"""


class SurvivorPanel(QWidget):
    def __init__(self, commands: EditCommands) -> None:
        super().__init__()
        self.units, self.symbols = UnitTrack(commands), SymbolTrack(commands)
        self.tabs = tab_bar("Which search", _TABS)
        self.legend, self.caption = Legend(lambda: self.shown.keys()), QLabel(wordWrap=True)
        self.caption.setObjectName("caption")
        self.caption.setAlignment(Qt.AlignmentFlag.AlignLeft)
        self.caption.setTextFormat(Qt.TextFormat.RichText)
        self.caption.setTextInteractionFlags(Qt.TextInteractionFlag.LinksAccessibleByMouse)
        self.caption.linkActivated.connect(self.explain)
        self._pages = QStackedWidget()
        for track in (self.units, self.symbols):
            self._pages.addWidget(track)
            track.redrawn.connect(self._follow)
        self.tabs.currentChanged.connect(self._follow)
        body = stacked(self.caption, self._pages, stretching=self._pages)
        stacked(headed("Survivor paths", body, self.tabs, self.legend), into=self)
        self._follow()

    @property
    def shown(self) -> UnitTrack | SymbolTrack:
        return self.symbols if self.tabs.currentIndex() else self.units

    def explain(self) -> None:
        box = QMessageBox(
            QMessageBox.Icon.NoIcon, "Reading the Survivor Paths", _GUIDE, parent=self
        )
        box.setTextFormat(Qt.TextFormat.RichText)
        box.finished.connect(box.deleteLater)
        box.open()

    def _follow(self) -> None:
        self._pages.setCurrentWidget(self.shown)
        colour = self.shown.frame.theme.focus
        link = f"<a href='guide' style='color: {colour}'>More</a>"
        self.caption.setText(f"{self.shown.explanation} {link}")
        self.legend.update()
