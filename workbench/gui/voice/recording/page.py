"""The booth, with the choice of where takes go and of the script to read."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from workbench.base.errors import WorkbenchError
from workbench.base.resource_paths import SAMPLE_CORPUS
from workbench.corpus.recording_session import RecordingSession
from workbench.gui.shell.menu_entries import entry
from workbench.gui.shell.workspace import Shell
from workbench.gui.voice.forms import DesignForm, ask_for_file, plain_label
from workbench.gui.voice.job_bar import JobBar
from workbench.gui.voice.jobs import Designed, read_script
from workbench.gui.voice.recording.panel import Booth
from workbench.gui.widgets.dialogs import Button, Dialogs, ask_for_folder
from workbench.gui.widgets.headings import action_row
from workbench.gui.widgets.notices import Notices, Topic
from workbench.project.user_data.known_voices import known_voices, remember_recording_folder
from workbench.voice.voice import VoiceData

_RETRY_MS = 100


class RecordPage(QWidget):
    wanted = Signal()  # it is about to ask or show something, and should be in view

    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self.voice: VoiceData | None = None  # whose gaps a script may fill
        self._voice_folder: Path | None = None
        self._voice_corpus: Path | None = None
        self.booth, self.jobs, self.notices = Booth(shell.player), JobBar(), Notices()
        self._dialogs = Dialogs(shell.window, self.notices)
        self.place = plain_label(wraps=True)
        self.place.setObjectName("aside")
        design, read = (partial(self._in_studio, then) for then in (self._design, self._read))
        self.design = entry(self, "&Design a Script…", design, "Ctrl+D")
        self.read = entry(self, "&Open a Script…", read)
        self.choose = entry(self, "Choose the &Folder…", self._ask_for_folder)
        for action in (self.design, self.read, self.choose):
            action.setIconText(action.text().replace("&", ""))  # Qt would drop the ellipsis
        self.choose.setToolTip("Record into another corpus, or into a new one")
        strip = QHBoxLayout()
        strip.addWidget(action_row(self.design, self.read, self.choose))
        strip.addWidget(self.place, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(strip)
        for widget in (self.jobs, self.notices, self.booth):
            column.addWidget(widget, int(widget is self.booth))
        self.setFocusProxy(self.booth)

    def follow_voice(self, folder: Path | None, corpus: Path | None) -> None:
        """Takes go where they last went with this voice, or else to its corpus."""
        is_own = corpus is not None and corpus != SAMPLE_CORPUS and os.path.isdir(corpus)  # noqa: PTH112
        self._voice_folder, self._voice_corpus = folder, corpus if is_own else None
        self._open(dict(known_voices().recording_folders).get(folder, self._voice_corpus))

    @property
    def adds_to_voice(self) -> bool:
        return self.booth.studio is not None and self.booth.studio.corpus == self._voice_corpus

    def _open(self, corpus: Path | None) -> bool:
        self.notices.clear(Topic.FILE)
        if corpus is None or not self.booth.studio or corpus != self.booth.studio.corpus:
            try:
                self.booth.open(RecordingSession(corpus) if corpus else None)
            except WorkbenchError as error:
                self.booth.open(None)
                self._dialogs.fail(error)
        studio = self.booth.studio
        if studio is None:
            self.place.setText("Takes need a folder. You will be asked for one.")
        elif self.adds_to_voice:
            self.place.setText(f"Takes join this voice, so its own speaker should read: {corpus}")
        else:
            self.place.setText(f"Takes go to {corpus}")
        self.place.setToolTip(str(corpus or ""))
        return studio is not None

    def _ask_for_folder(self, then: Callable[[], None] = lambda: None) -> None:
        def use(corpus: Path) -> None:
            if self._open(corpus.resolve()):
                remember_recording_folder(self._voice_folder, corpus.resolve())
                then()

        self.wanted.emit()
        self.booth.recorder.stop()
        ask_for_folder(self, "Choose a Folder for the Recordings", self._dialogs.folder, use)

    def _in_studio(self, then: Callable[[], None]) -> None:
        self.wanted.emit()
        self.booth.recorder.stop()
        if self.booth.studio:
            then()
        else:
            self._ask_for_folder(then)

    def _design(self) -> None:
        form = DesignForm(self, self.voice, adds_to_voice=self.adds_to_voice)
        use = partial(self._use, self.booth.studio)

        def start() -> None:
            self.notices.clear(Topic.FILE)
            self.jobs.run("Designing a script", form.request, use, self._dialogs.fail)

        form.accepted.connect(start)
        form.open()

    def _read(self) -> None:
        def use(path: Path) -> None:
            try:
                self._use(self.booth.studio, read_script(path))
            except WorkbenchError as error:
                self._dialogs.fail(error)

        ask_for_file(self, "Open a Script", self._dialogs.folder, use)

    def _use(self, studio: RecordingSession | None, script: Designed) -> None:
        """`studio` is the one that it was designed for, though another may now be in view."""
        assert studio is not None
        if not script.lines:
            self.notices.warn(Topic.FILE, [script.summary, *script.warnings])
            return
        if self.booth.recorder.recording:  # half a line would replace the take in use
            QTimer.singleShot(_RETRY_MS, self, partial(self._use, studio, script))
            return
        left = sum(not studio.is_recorded(p) and p.text not in script.lines for p in studio.prompts)
        question = f"Replace the lines that are yet to be recorded ({left:,})? All takes are kept."
        if left and self._dialogs.ask(question, {Button.Yes: "Replace"}) != Button.Yes:
            return
        try:
            studio.use_script(script.lines)
        except WorkbenchError as error:
            self._dialogs.fail(error)
            return
        if self.booth.studio and self.booth.studio.corpus == studio.corpus:
            self.booth.open(studio)
            if self.isVisible():
                self.booth.setFocus()
        self._dialogs.succeed(script.summary, *script.warnings)
