"""The Contour menu and its bar under the text. Two dialogs are imported when first wanted."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QStandardItemModel, QWheelEvent
from PySide6.QtWidgets import QComboBox, QSizePolicy, QWidget

from workbench.gui.qt.worker import Worker
from workbench.gui.shell.menu_entries import MenuEntries, chord, entry, switch, tip_with_key
from workbench.gui.shell.workspace import Shell
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.contour_models.inspector_page import ContourPage, NipPage, StressGroupsPage
from workbench.gui.speak.contour_models.model_choice import CONTOUR_NAMES, ENGINE_NAMES, ModelChoice
from workbench.gui.speak.contour_models.model_comparison import ModelComparison
from workbench.gui.speak.inspector.panel import Inspector
from workbench.gui.speak.playback import SpeakPlayback
from workbench.gui.widgets.dialogs import ask_for_folder
from workbench.gui.widgets.headings import action_row, aside
from workbench.gui.widgets.layouts import hbox
from workbench.gui.widgets.theme import font
from workbench.synthesis.settings import ContourModel, EngineKind

if TYPE_CHECKING:
    from workbench.gui.speak.continuum.dialog import ContinuumDialog
    from workbench.gui.speak.transfer.dialog import TransferDialog

_ENGINES = {EngineKind.UNITS: "&Unit Selection Engine", EngineKind.DIPHONE: "&Diphone Engine"}
_CONTOURS = {
    None: "The Units' &Own Contour",
    ContourModel.NIP: "&NIP Contour",
    ContourModel.STRESS_GROUP: "&Stress-Group Contour",
}
_PAGE_TIP = "What shaped a word under NIP, and the stress groups' parameters"
_OTHER_VOICE_TIP = "Take NIP's contours from another voice's database"
_ENGINE_TIP = (
    "Unit selection searches all the voice's recordings.\n"
    "Diphones has one unit for each pair of phones, and imposes duration and F0."
)
_CONTOUR_TIP = (
    "The F0 before marks and edits are shaped.\n"
    "NIP superimposes the contours of like stretches of the corpus.\n"
    "Stress groups follows Grønnum's rules, with six parameters."
)


class ContourMenu:
    def __init__(
        self,
        owner: QWidget,
        shell: Shell,
        commands: EditCommands,
        playback: SpeakPlayback,
        comparison: ModelComparison,
        inspector: Inspector,
    ) -> None:
        self._owner, self._shell, self._playback = owner, shell, playback
        self._commands, self._document = commands, commands.document
        self.choice, self.comparison = ModelChoice(commands, Worker(owner)), comparison
        self.transfer: TransferDialog | None = None
        self.continuum: ContinuumDialog | None = None
        choice, show, add = self.choice, self._show_page, partial(chord, owner, "Ctrl+Shift+M")
        self._engines = {
            kind: add(name, partial(choice.use_engine, kind)) for kind, name in _ENGINES.items()
        }
        self._contours = {
            model: add(name, partial(choice.use_contour, model))
            for model, name in _CONTOURS.items()
        }
        for action in (*self._engines.values(), *self._contours.values()):
            action.setCheckable(True)
            action.triggered.connect(self._follow)  # choosing the one in use must not untick it
        self._reset = add("&Reset the Stress Groups", choice.reset_parameters)
        self._use_other = add("NIP Database of Another &Voice…", self._ask_for_nip_voice)
        self._use_this = add("NIP Database of T&his Voice", choice.use_this_database)
        overlay = switch(owner, "Compare the &Models", self.comparison.set_overlaid, "Shift+M")
        record = entry(owner, "Say It &Like This…", self._open_transfer, "Ctrl+R")
        continuum = entry(owner, "&Continuum…", self._show_continuum, "Ctrl+Shift+C")
        self._on_sentence = [
            record,
            add("Open &a Reading…", lambda: self._open_transfer().ask_for_reading()),
            add("&Import a PitchTier…", lambda: self._open_transfer().ask_for_tier()),
            continuum,
        ]
        for action, text, tip in (
            (overlay, "Compare", "Overlay the contours of NIP, stress groups and unit selection"),
            (record, "Like this…", "Say it like a reading of yours, or like a PitchTier"),
            (continuum, "Continuum…", "Make equal steps between two variants"),
            (self._reset, "Reset to fitted", "Go back to the parameters fitted to the voice"),
            (self._use_other, "Another voice…", _OTHER_VOICE_TIP),
            (self._use_this, "This voice", "Take NIP's contours from this voice's own database"),
        ):
            tip_with_key(action, tip).setIconText(text)

        self.bar = ModelBar(choice, overlay, record, continuum)
        self.page = ContourPage(
            choice,
            NipPage(self.comparison, self._document, self._use_other, self._use_this),
            StressGroupsPage(choice, self._reset),
        )
        self._turn_to_page = inspector.add_page("Contour", _PAGE_TIP, self.page)
        self.menu_actions: MenuEntries = {
            "Contour": [
                *self._engines.values(),
                None,
                *self._contours.values(),
                overlay,
                None,
                add("NIP's &Windows for the Word", partial(show, ContourModel.NIP)),
                self._use_other,
                self._use_this,
                add("Stress-Group &Parameters", partial(show, ContourModel.STRESS_GROUP)),
                self._reset,
                None,
                *self._on_sentence,
            ]
        }
        self._document.sentence_changed.connect(self._follow)
        self._document.engine_changed.connect(self._follow)
        self._document.renditions_changed.connect(self._follow)
        self._follow()

    def close_dialogs(self) -> None:
        for dialog in (self.transfer, self.continuum):
            if dialog:
                dialog.close()

    def _follow(self) -> None:
        document, in_use = self._document, self.choice.in_use
        has_voice = document.engine is not None
        for kind, action in self._engines.items():
            action.setChecked(kind is in_use.engine)
            action.setEnabled(has_voice)
        for model, action in self._contours.items():
            action.setChecked(model is in_use.contour)
            action.setEnabled(has_voice and bool(model or in_use.engine is EngineKind.UNITS))
        self._reset.setEnabled(in_use.stress_groups is not None)
        self._use_this.setEnabled(in_use.nip_from is not None)
        for action in self._on_sentence:
            action.setEnabled(document.can_mark)

    def _show_page(self, model: ContourModel) -> None:
        self._turn_to_page()
        self.page.turn_to(model)
        if model is ContourModel.STRESS_GROUP:
            self.page.groups.setFocus()

    def _ask_for_nip_voice(self) -> None:
        known = self._document.settings.nip_from or self._document.project.voice
        title = "The Voice Whose NIP Database to Use"
        start = Path(known).parent if known else Path()
        ask_for_folder(self._owner, title, start, self.choice.use_other_database)

    def _open_transfer(self) -> TransferDialog:
        from workbench.gui.speak.transfer.dialog import TransferDialog

        self._playback.stop()
        self.transfer = self.transfer or TransferDialog(self._shell, self._commands)
        self.transfer.begin()
        return self.transfer

    def _show_continuum(self) -> None:
        from workbench.gui.speak.continuum.dialog import ContinuumDialog

        self.continuum = self.continuum or ContinuumDialog(
            self._shell, self._commands, self._playback
        )
        self.continuum.show()
        self.continuum.raise_()
        self.continuum.activateWindow()


class _Chooser(QComboBox):
    """A combo box that takes neither the focus nor the wheel, since Space must still play."""

    def __init__(self, name: str, tip: str, items: list[str]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setToolTip(tip)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFont(font(11))
        self.setFixedHeight(20)
        self.addItems(items)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class ModelBar(QWidget):
    """The engine, the contour model, and buttons for the tools that work on contours."""

    def __init__(self, choice: ModelChoice, *tools: QAction) -> None:
        super().__init__()
        self._choice = choice
        self.engine = _Chooser("Engine", _ENGINE_TIP, list(ENGINE_NAMES.values()))
        self.contour = _Chooser("Contour", _CONTOUR_TIP, list(CONTOUR_NAMES.values()))
        self.engine.activated.connect(lambda at: choice.use_engine(list(ENGINE_NAMES)[at]))
        self.contour.activated.connect(lambda at: choice.use_contour(list(CONTOUR_NAMES)[at]))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        choosers = aside("Engine"), self.engine, 4, aside("Contour"), self.contour, 4
        self.setLayout(hbox(*choosers, None, action_row(*tools), margins=(8, 0, 2, 0), spacing=4))
        for event in (choice.document.project_changed, choice.document.engine_changed):
            event.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        in_use, items = self._choice.in_use, self.contour.model()
        assert isinstance(items, QStandardItemModel)
        items.item(0).setEnabled(in_use.engine is not EngineKind.DIPHONE)
        self.engine.setCurrentIndex(list(ENGINE_NAMES).index(in_use.engine or EngineKind.UNITS))
        self.contour.setCurrentIndex(list(CONTOUR_NAMES).index(in_use.contour))
        for chooser in (self.engine, self.contour):
            chooser.setEnabled(self._choice.document.engine is not None)
