"""The main window: its voice, its files and its menus, around the Speak workspace."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QFileDialog, QMainWindow, QMenu

from workbench._errors import WorkbenchError
from workbench._files import write_files
from workbench.audio.playback import output_device
from workbench.audio.sound import Sound, encode
from workbench.gui.headings import aside
from workbench.gui.notices import Topic
from workbench.gui.speak.menus import add_action, add_speak_menus
from workbench.gui.speak.workspace import SpeakWorkspace
from workbench.gui.theme import APPEARANCE
from workbench.gui.worker import Worker

TITLE = "Prosody Workbench"
_SIZE = QSize(1440, 860)
_NO_OUTPUT = "No sound output"
_EXPORT_INSTEAD = "File > Export WAV still saves it."


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        theme = APPEARANCE.theme
        theme.apply()
        super().__init__()
        self.setWindowTitle(TITLE)
        self.setStyleSheet(theme.style_sheet)
        self.resize(_SIZE.boundedTo(self.screen().availableSize()))
        self.speak = SpeakWorkspace()
        self.setCentralWidget(self.speak)
        self._folder = Path()  # where the last file dialog ended

        self.voice_label, self.sound_label = aside("No voice"), aside()
        self._activity = aside()
        self.statusBar().addWidget(self._activity)
        for label in (self.voice_label, self.sound_label):
            label.setContentsMargins(12, 0, 4, 0)
            self.statusBar().addPermanentWidget(label)
        self.statusBar().setSizeGripEnabled(False)
        self._add_file_menu()
        add_speak_menus(self.menuBar(), self.speak)
        menus = {own.text().replace("&", ""): own.menu() for own in self.menuBar().actions()}
        for part in (self.speak.tracks, self.speak.inspector):
            for title, entries in part.menu_actions.items():
                name = title.replace("&", "")
                menu = menus[name] = menus.get(name) or self.menuBar().addMenu(title)
                for entry in entries:
                    if entry is None:
                        menu.addSeparator()
                    elif isinstance(entry, QMenu):
                        menu.addMenu(entry)
                    else:
                        menu.addAction(entry)

        self._voices, self._devices = self.speak.editor.voices.worker, Worker(self)
        self.speak.editor.voices.refused.connect(self._refuse_voice)
        self.speak.document.engine_changed.connect(self._use_voice)
        APPEARANCE.changed.connect(self._restyle)
        self._voices.progressed.connect(self._show_build)
        self.speak.editor.speaker.worker.busy_changed.connect(self._show_activity)
        self.speak.player.failed.connect(self._show_no_sound)
        self.speak.player.succeeded.connect(self._show_sound_is_back)
        self._find_device()
        self.speak.alternatives.setFocus()

    def open_voice(self, folder: Path | None) -> None:
        """None is the sample voice. If it cannot be opened, the voice in use is kept."""
        self.speak.notices.clear(Topic.VOICE)
        self.speak.show_progress("Opening the voice…")
        self.speak.editor.open_voice(folder)

    def finish(self) -> None:
        """Stop all background work, and wait for it to end."""
        self._stop()
        self._devices.wait()
        self.speak.editor.wait()
        self.speak.player.wait()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._stop()  # without waiting, so that the window goes at once even during a build
        super().closeEvent(event)

    def _stop(self) -> None:
        self._voices.cancel()
        self._devices.cancel()
        self.speak.editor.cancel()
        self.speak.player.stop()

    def _add_file_menu(self) -> None:
        menu = self.menuBar().addMenu("&File")
        add_action(menu, "&Open Voice…", self._ask_for_voice, "Ctrl+Shift+O")
        add_action(menu, "Use the &Sample Voice (Synthetic)", lambda: self.open_voice(None))
        menu.addSeparator()
        export = add_action(menu, "&Export WAV…", self._ask_where_to_export, "Ctrl+E")
        export.setEnabled(False)
        self.speak.document.readings_changed.connect(lambda: export.setEnabled(True))
        menu.addSeparator()
        add_action(menu, "&Quit", self.close, "Ctrl+Q")

    def _show_build(self, stage: str, done: int, total: int) -> None:
        message = f"Building the synthetic sample voice. This is done only once.\n{stage}…"
        self.speak.show_progress(message, done, total if total > 1 else 0)

    def _restyle(self) -> None:
        self.setStyleSheet(APPEARANCE.theme.style_sheet)

    def _use_voice(self) -> None:
        engine = self.speak.document.engine
        assert engine is not None
        description = engine.voice.description
        self.voice_label.setText(
            f"Voice: {description.name}, {len(description.sources):,} recordings, "
            f"{description.sample_rate / 1000:g} kHz"
        )
        self.speak.show_progress("Speaking…")

    def _refuse_voice(self, reason: str) -> None:
        self.speak.notices.error(Topic.VOICE, reason)
        if reason:
            self.speak.end_progress()

    def _show_activity(self, busy: bool) -> None:
        self._activity.setText("  Speaking…" if busy else "")
        if not busy and not self._voices.busy:
            self.speak.end_progress()

    def _find_device(self) -> None:
        self._devices.submit(lambda _: output_device(), self._show_device, self._show_no_sound)

    def _show_sound_is_back(self) -> None:
        if self.sound_label.text() == _NO_OUTPUT:
            self.speak.notices.clear(Topic.SOUND)
            self._find_device()

    def _show_device(self, name: str) -> None:
        self.sound_label.setText(f"Output: {name}")

    def _show_no_sound(self, reason: WorkbenchError | str) -> None:
        self.sound_label.setText(_NO_OUTPUT)
        self.speak.notices.warn(Topic.SOUND, [f"{reason} {_EXPORT_INSTEAD}"])

    def _ask_for_voice(self) -> None:
        dialog = self._file_dialog("Open Voice", self.open_voice)
        dialog.setFileMode(QFileDialog.FileMode.Directory)
        dialog.setOption(QFileDialog.Option.ShowDirsOnly)
        dialog.open()

    def _ask_where_to_export(self) -> None:
        document = self.speak.document
        if rendition := document.rendition:
            dialog = self._file_dialog("Export WAV", lambda to: self._export(rendition.sound, to))
            dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
            dialog.setNameFilter("WAV files (*.wav)")
            dialog.setDefaultSuffix("wav")
            dialog.selectFile(f"alternative-{document.chosen + 1}.wav")
            dialog.open()

    def _file_dialog(self, title: str, use: Callable[[Path], None]) -> QFileDialog:
        def accept(name: str) -> None:
            self._folder = Path(name).parent
            use(Path(name))

        dialog = QFileDialog(self, title, str(self._folder))
        dialog.fileSelected.connect(accept)
        dialog.finished.connect(dialog.deleteLater)
        return dialog

    def _export(self, sound: Sound, path: Path) -> None:
        try:
            write_files({path: encode(sound, path)})
        except WorkbenchError as error:
            self.speak.notices.error(Topic.FILE, str(error))
        else:
            self.speak.notices.clear(Topic.FILE)
            self._activity.setText(f"  Exported {path.name}")
