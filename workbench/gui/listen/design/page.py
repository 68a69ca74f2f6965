"""The first step: edit a design, keep it in a file, and freeze it into a test."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QScrollArea, QVBoxLayout, QWidget

from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.design.design import check_design
from workbench.evaluation.listening.design.freezing import freeze
from workbench.gui.audio.player import Player
from workbench.gui.listen.design.document import Draft
from workbench.gui.listen.design.sound_panel import SoundPanel
from workbench.gui.listen.design.synthesis_panel import SynthesisPanels
from workbench.gui.listen.design.task_form import TaskForm
from workbench.gui.qt.worker import Worker
from workbench.gui.shell.menu_entries import MenuEntries, entry
from workbench.gui.widgets.controls import button_for, label, line, split
from workbench.gui.widgets.dialogs import Button, Dialogs
from workbench.gui.widgets.headings import aside, headed
from workbench.project.export import read_stars

_READY = "Freezing renders the stimuli, matches their loudness, and keeps them with the test."


class DesignPage(QWidget):
    frozen = Signal(object)  # a `Frozen`
    wanted = Signal()  # it has something to show

    def __init__(self, dialogs: Dialogs, player: Player) -> None:
        super().__init__()
        self._dialogs, self.worker = dialogs, Worker(self)
        self.draft = Draft(self)
        self.form = TaskForm(self.draft)
        self.synthesis = SynthesisPanels(self.draft, dialogs, self)
        self.sounds = SoundPanel(self.draft, dialogs, player, self)
        self.readiness = label()
        self._freeze = entry(self, "&Freeze the Test…", self._ask_to_freeze, "Ctrl+Shift+F")
        self.menu_actions: MenuEntries = {
            "File": [
                entry(self, "&New Design", partial(self._replace, None), "Ctrl+Shift+N"),
                entry(self, "&Open a Design…", self._ask_to_open, "Ctrl+Shift+O"),
                entry(self, "&Save the Design", self.save, "Ctrl+S"),
                entry(self, "Save the Design &As…", self._save_as, "Ctrl+Shift+S"),
            ],
            "Design": [*self.synthesis.entries, None, *self.sounds.entries, None, self._freeze],
        }
        task = QScrollArea(widgetResizable=True)
        task.setWidget(self.form)
        task.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        stimuli = split(
            Qt.Orientation.Vertical,
            (self.synthesis.sentence_panel, 4),
            (self.synthesis.condition_panel, 3),
            (self.sounds.panel, 4),
        )
        columns = split(Qt.Orientation.Horizontal, (headed("Task", task, aside()), 1), (stimuli, 2))
        self.splitters = {"design": columns, "stimuli": stimuli}
        whole = QVBoxLayout(self)
        whole.setContentsMargins(0, 0, 0, 0)
        whole.setSpacing(0)
        whole.addWidget(columns, 1)
        whole.addWidget(line(self.readiness, button_for(self._freeze, "step"), margin_px=10))
        self.setFocusProxy(self.form.kind)
        self.draft.changed.connect(self._follow)
        self.worker.busy_changed.connect(self._follow)
        self._follow()

    def may_discard(self) -> bool:
        if not self.draft.is_modified:
            return True
        self.wanted.emit()
        answers = {Button.Save: "Save", Button.Discard: "Discard"}
        answer = self._dialogs.ask("The listening test's design is not saved.", answers)
        return answer == Button.Discard or (answer == Button.Save and self.save())

    def save(self) -> bool:
        if self.draft.path is None:
            return self._save_as()
        if self.draft.has_changed_on_disk:
            answer = self._dialogs.ask(
                f"{self.draft.path.name} has been changed by another window or program. Saving "
                "over it loses those changes.",
                {Button.Save: "Save &As…", Button.Yes: "Save &Over It"},
            )
            if answer != Button.Yes:
                return answer == Button.Save and self._save_as()
        self._write(self.draft.path)
        return not self.draft.is_modified

    def _save_as(self) -> bool:
        stem = self.draft.path.stem if self.draft.path else "design"
        self._dialogs.to_save("Save the Design", stem, {".json": "Test design"}, self._write).exec()
        return not self.draft.is_modified

    def _write(self, path: Path) -> None:
        self._try(partial(self.draft.save, path), f"Saved {path.name}")

    def _ask_to_open(self) -> None:
        self._dialogs.to_open("Open a Design", "Test designs (*.json)", self._replace).open()

    def _replace(self, path: Path | None) -> None:
        if self.may_discard():
            self.wanted.emit()
            self._try(partial(self.draft.open, path), "")

    def _try(self, act: Callable[[], None], message: str) -> None:
        try:
            act()
        except WorkbenchError as error:
            self._dialogs.fail(error)
        else:
            self._dialogs.succeed(message)

    def _ask_to_freeze(self) -> None:
        def start(folder: Path) -> None:
            request = partial(freeze, self.draft.design, folder, read_stars)
            self.worker.submit(request, self.frozen.emit, self._dialogs.fail)

        stem = f"{self.draft.path.stem if self.draft.path else 'listening'}-test"
        self._dialogs.to_save("Name a New Folder for the Test", stem, {"": "Folder"}, start).open()

    def _follow(self) -> None:
        try:
            check_design(self.draft.design)
        except WorkbenchError as error:
            self.readiness.setText(str(error))
            self._freeze.setEnabled(False)
        else:
            self.readiness.setText(_READY)
            self._freeze.setEnabled(not self.worker.busy)
