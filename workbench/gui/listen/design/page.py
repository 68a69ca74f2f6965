"""The first step: edit a design, keep it in a file, and freeze it into a test."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QScrollArea, QWidget

from workbench.audio.sound import Sound
from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.design.design import check_design
from workbench.evaluation.listening.design.freezing import freeze
from workbench.evaluation.listening.running.frozen_test import counted
from workbench.gui.audio.player import Player
from workbench.gui.listen.design.commands import DesignCommands
from workbench.gui.listen.design.document import DesignDocument
from workbench.gui.listen.design.sound_panel import SoundPanel
from workbench.gui.listen.design.synthesis_panel import SynthesisPanels
from workbench.gui.listen.design.task_form import TaskForm
from workbench.gui.qt.worker import Worker
from workbench.gui.shell.menu_entries import MenuEntries, entry
from workbench.gui.widgets.controls import button_for, plain_label, side_by_side, split
from workbench.gui.widgets.dialogs import Button, Dialogs
from workbench.gui.widgets.headings import headed, stacked
from workbench.project.export import read_stars

_AUTOSAVE_MS = 1500
_READY = "Freezing renders the stimuli, matches their loudness, and keeps them with the test."


class DesignPage(QWidget):
    frozen = Signal(object)  # a `FreezeResult`
    show_wanted = Signal()  # the page is about to ask or change something

    def __init__(self, dialogs: Dialogs, player: Player) -> None:
        super().__init__()
        self._dialogs, self.worker = dialogs, Worker(self)
        self.document = DesignDocument()
        self.commands = DesignCommands(self.document, self)
        self.autosave = QTimer(self, singleShot=True, interval=_AUTOSAVE_MS)
        self.form = TaskForm(self.commands)
        self.synthesis = SynthesisPanels(self.commands, dialogs)
        self.sounds = SoundPanel(self.commands, dialogs, player)
        self.readiness = plain_label()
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
        columns = split(Qt.Orientation.Horizontal, (headed("Task", task), 1), (stimuli, 2))
        self.splitters = {"design": columns, "stimuli": stimuli}
        bottom = side_by_side(self.readiness, button_for(self._freeze, "step"), margin_px=10)
        stacked(columns, bottom, stretching=columns, into=self)
        self.setFocusProxy(self.form.kind)
        self.document.changed.connect(self._show_readiness)
        self.document.changed.connect(self.autosave.start, check_nargs=False)
        self.autosave.timeout.connect(self.document.write_recovery_copy)
        self.worker.busy_changed.connect(self._show_readiness)
        self._show_readiness()

    def add_stars(self, stars: Sequence[tuple[str, Sound]]) -> None:
        with self._dialogs.reporting_errors():
            sounds = self.document.sounds_with_stars(stars)
            added = len(sounds) - len(self.document.design.sounds)
            self.commands.change("Add stars", sounds=sounds)
            self._dialogs.succeed(f"Added {counted(added, 'new star')}")

    def may_discard(self) -> bool:
        if not self.document.is_modified:
            return True
        self.show_wanted.emit()
        answers = {Button.Save: "Save", Button.Discard: "Discard"}
        answer = self._dialogs.ask("The listening test's design is not saved.", answers)
        return answer == Button.Discard or (answer == Button.Save and self.save())

    def save(self) -> bool:
        if self.document.path is None:
            return self._save_as()
        if self.document.has_changed_on_disk:
            answer = self._dialogs.ask_to_save_over(self.document.path)
            if answer != Button.Yes:
                return answer == Button.Save and self._save_as()
        self._write(self.document.path)
        return not self.document.is_modified

    def _save_as(self) -> bool:
        stem = self.document.path.stem if self.document.path else "design"
        self._dialogs.to_save("Save the Design", stem, {".json": "Test design"}, self._write).exec()
        return not self.document.is_modified

    def _write(self, path: Path) -> None:
        with self._dialogs.reporting_errors():
            self.document.save(path)
            self.commands.setClean()  # so that further typing is a step of its own
            self._dialogs.succeed(f"Saved {path.name}")

    def _ask_to_open(self) -> None:
        self._dialogs.to_open("Open a Design", "Test designs (*.json)", self._replace).open()

    def _replace(self, path: Path | None) -> None:
        if self.may_discard():
            self.show_wanted.emit()
            with self._dialogs.reporting_errors():
                self.document.open(path)
                self.commands.clear()
                self._dialogs.succeed("")

    def _ask_to_freeze(self) -> None:
        def start(folder: Path) -> None:
            request = partial(freeze, self.document.design, folder, read_stars)
            self.worker.submit(request, self.frozen.emit, self._dialogs.fail)

        stem = f"{self.document.path.stem if self.document.path else 'listening'}-test"
        self._dialogs.to_save("Name a New Folder for the Test", stem, {"": "Folder"}, start).open()

    def _show_readiness(self) -> None:
        try:
            check_design(self.document.design)
        except WorkbenchError as error:
            self.readiness.setText(str(error))
            self._freeze.setEnabled(False)
        else:
            self.readiness.setText(_READY)
            self._freeze.setEnabled(not self.worker.busy)
