"""The main window: its menus, its status bar and its layout, around the Speak workspace."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QFileDialog, QMainWindow

from workbench.gui.files.project_files import ProjectFiles
from workbench.gui.headings import aside
from workbench.gui.help import show_keys, show_notation
from workbench.gui.layout import Layout, load_layout, save_layout
from workbench.gui.menu_bar import fill_menu_bar
from workbench.gui.outputs import OutputChoice
from workbench.gui.speak.menus import Entries, make_action
from workbench.gui.speak.pronunciation import Pronunciations
from workbench.gui.speak.workspace import SpeakWorkspace
from workbench.gui.theme import APPEARANCE

TITLE = "Prosody Workbench"
_SIZE = QSize(1440, 860)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        APPEARANCE.theme.apply()
        super().__init__()
        self.setWindowTitle(TITLE)
        self._restyle()
        self.speak = speak = SpeakWorkspace()
        self.setCentralWidget(speak)
        self.files = ProjectFiles(self, speak.editor)
        self.pronunciations = Pronunciations(self, speak.editor)
        self.output = OutputChoice(self, speak.player, speak.notices)
        parts = self.files, speak.menus, self.pronunciations, speak.tracks, speak.inspector
        fill_menu_bar(self.menuBar(), [*(part.menu_actions for part in parts), self._own_entries()])

        self.voice_label, self._activity = aside("No voice"), aside()
        self.statusBar().addWidget(self._activity)
        for label in (self.voice_label, self.output.label):
            label.setContentsMargins(12, 0, 4, 0)
            self.statusBar().addPermanentWidget(label)
        self.statusBar().setSizeGripEnabled(False)

        APPEARANCE.changed.connect(self._restyle)
        speak.document.engine_changed.connect(self._show_voice)
        speak.editor.speaker.busy_changed.connect(self._show_activity)
        speak.editor.pronunciation_wanted.connect(self.pronunciations.correct)
        self._restore(load_layout())
        speak.alternatives.setFocus()

    def open_voice(self, folder: Path | None) -> None:
        """None is the sample voice. If it cannot be opened, the voice in use is kept."""
        self.speak.editor.open_voice(folder)

    def finish(self) -> None:
        """Stop all background work, and wait for it to end."""
        self._stop()
        self.files.finish()
        self.speak.editor.wait()
        self.speak.player.wait()
        self.output.worker.wait()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_close():
            event.ignore()
            return
        save_layout(self._layout())
        self._stop()  # without waiting, so that the window goes at once even during a build
        super().closeEvent(event)

    def _stop(self) -> None:
        self.output.worker.cancel()
        self.speak.editor.cancel()
        self.speak.player.stop()

    def _own_entries(self) -> dict[str, Entries]:
        add, use_sample = partial(make_action, self), partial(self.open_voice, None)
        return {
            "File": [
                add("Open &Voice…", self._ask_for_voice, "Ctrl+Alt+O"),
                add("Use the Sample Voice (S&ynthetic)", use_sample, "Ctrl+Alt+Shift+O"),
                None,
                add("&Quit", self.close, "Ctrl+Q"),
            ],
            "Play": [self.output.menu],
            "Help": [
                add("&Keys", partial(show_keys, self), "F1"),
                add("&Notation", partial(show_notation, self), "Shift+F1"),
            ],
        }

    def _layout(self) -> Layout:
        speak = self.speak
        return Layout(
            bytes(self.saveGeometry().data()),
            {name: bytes(own.saveState().data()) for name, own in speak.splitters.items()},
            speak.menus.show_settings.isChecked(),
            self.output.wanted,
            speak.tracks.save_state(),
        )

    def _restore(self, layout: Layout) -> None:
        if not self.restoreGeometry(layout.geometry):
            self.resize(_SIZE.boundedTo(self.screen().availableSize()))
        for name, splitter in self.speak.splitters.items():
            splitter.restoreState(layout.splitters.get(name, b""))
        self.speak.show_settings(layout.shows_settings)
        self.speak.tracks.restore_state(layout.tracks)
        self.output.use(layout.output)

    def _restyle(self) -> None:
        self.setStyleSheet(APPEARANCE.theme.style_sheet)

    def _show_voice(self) -> None:
        assert self.speak.document.engine is not None
        description = self.speak.document.engine.voice.description
        self.voice_label.setText(
            f"Voice: {description.name}, {len(description.sources):,} recordings, "
            f"{description.sample_rate / 1000:g} kHz"
        )

    def _show_activity(self, busy: bool) -> None:
        self._activity.setText("  Speaking…" if busy else "")

    def _ask_for_voice(self) -> None:
        voice = self.speak.document.project.voice
        dialog = QFileDialog(self, "Open Voice", str(voice.parent if voice else Path()))
        dialog.setFileMode(QFileDialog.FileMode.Directory)
        dialog.setOption(QFileDialog.Option.ShowDirsOnly)
        dialog.fileSelected.connect(lambda name: self.open_voice(Path(name)))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()
