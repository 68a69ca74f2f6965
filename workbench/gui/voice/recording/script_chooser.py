"""The page for recording: the choice of where takes go and of the script to read."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QMainWindow, QWidget

from workbench.base.errors import WorkbenchError
from workbench.base.resource_paths import SAMPLE_CORPUS
from workbench.corpus.recording_session import RecordingSession
from workbench.gui.audio.player import Player
from workbench.gui.shell.menu_entries import entry
from workbench.gui.voice.forms import ScriptForm
from workbench.gui.voice.job_bar import JobBar
from workbench.gui.voice.jobs import RecordingScript, read_script
from workbench.gui.voice.recording.line_recorder import RecordingPanel
from workbench.gui.voice.recording.model import RecordingModel
from workbench.gui.widgets.controls import plain_label, side_by_side
from workbench.gui.widgets.dialogs import Dialogs, ask_for_file, ask_for_folder
from workbench.gui.widgets.headings import action_row, stacked
from workbench.gui.widgets.notices import Notices, Topic
from workbench.project.user_data.known_voices import known_voices, remember_recording_folder
from workbench.voice.voice import VoiceData

_RETRY_MS = 100


class RecordingPage(QWidget):
    show_wanted = Signal()  # the page is about to ask or show something

    def __init__(self, model: RecordingModel, window: QMainWindow, player: Player) -> None:
        super().__init__()
        self.voice: VoiceData | None = None  # whose gaps a script may fill
        self._voice_folder: Path | None = None
        self._voice_corpus: Path | None = None
        self._model, self.panel = model, RecordingPanel(model, player)
        self.jobs, self.notices = JobBar(), Notices()
        self._dialogs = Dialogs(window, self.notices)
        self.destination = plain_label(style="aside")
        design, read = (partial(self._with_session, then) for then in (self._design, self._read))
        self.design = entry(self, "&Design a Script…", design, "Ctrl+D")
        self.read = entry(self, "&Open a Script…", read)
        self.choose = entry(self, "Choose the &Folder…", self._ask_for_folder)
        for action in (self.design, self.read, self.choose):
            action.setIconText(action.text().replace("&", ""))  # Qt would drop the ellipsis
        self.choose.setToolTip("Record into another corpus, or into a new one")
        strip = side_by_side(action_row(self.design, self.read, self.choose), self.destination)
        stacked(strip, self.jobs, self.notices, self.panel, stretching=self.panel, into=self)
        self.setFocusProxy(self.panel)

    def follow_voice(self, folder: Path | None, corpus: Path | None) -> None:
        """Send takes where they last went with this voice, or else to the voice's corpus."""
        is_usable = corpus is not None and corpus != SAMPLE_CORPUS and os.path.isdir(corpus)  # noqa: PTH112
        self._voice_folder, self._voice_corpus = folder, corpus if is_usable else None
        self._open(dict(known_voices().recording_folders).get(folder, self._voice_corpus))

    @property
    def adds_to_voice(self) -> bool:
        return self._voice_corpus is not None and self._model.corpus == self._voice_corpus

    def _open(self, corpus: Path | None) -> bool:
        self.notices.clear(Topic.FILE)
        if corpus is None or corpus != self._model.corpus:
            try:
                self._set_session(RecordingSession(corpus) if corpus else None)
            except WorkbenchError as error:
                self._set_session(None)
                self._dialogs.fail(error)
        text = f"Takes go to {corpus}"
        if self._model.session is None:
            text = "Takes need a folder. You will be asked for one."
        elif self.adds_to_voice:
            text = f"Takes join this voice, so its own speaker should read: {corpus}"
        self.destination.setText(text)
        self.destination.setToolTip(str(corpus or ""))
        return self._model.session is not None

    def _ask_for_folder(self, then: Callable[[], None] = lambda: None) -> None:
        def use(corpus: Path) -> None:
            if self._open(corpus.resolve()):
                remember_recording_folder(self._voice_folder, corpus.resolve())
                then()

        self.show_wanted.emit()
        self.panel.recorder.stop()
        ask_for_folder(self, "Choose a Folder for the Recordings", self._dialogs.folder, use)

    def _with_session(self, then: Callable[[], None]) -> None:
        self.show_wanted.emit()
        self.panel.recorder.stop()
        if self._model.session:
            then()
        else:
            self._ask_for_folder(then)

    def _design(self) -> None:
        form = ScriptForm(self, self.voice, adds_to_voice=self.adds_to_voice)
        use = partial(self._use_script, self._model.session)

        def start() -> None:
            self.notices.clear(Topic.FILE)
            self.jobs.run("Designing a script", form.request, use, self._dialogs.fail)

        form.accepted.connect(start)
        form.open()

    def _read(self) -> None:
        def use(path: Path) -> None:
            with self._dialogs.reporting_errors():
                self._use_script(self._model.session, read_script(path))

        ask_for_file(self, "Open a Script", self._dialogs.folder, use)

    def _use_script(self, session: RecordingSession | None, script: RecordingScript) -> None:
        """Give a script to the session that it was made for, though another may be in view."""
        assert session is not None
        if not script.lines:
            self.notices.warn(Topic.FILE, [script.summary, *script.warnings])
            return
        if self.panel.recorder.recording:  # half a line would replace the take in use
            QTimer.singleShot(_RETRY_MS, self, partial(self._use_script, session, script))
            return
        unrecorded = (prompt for prompt in session.prompts if not session.is_recorded(prompt))
        left = sum(prompt.text not in script.lines for prompt in unrecorded)
        question = f"Replace the lines that are yet to be recorded ({left:,})? All takes are kept."
        if left and not self._dialogs.confirm(question, "Replace"):
            return
        with self._dialogs.reporting_errors():
            session.use_script(script.lines)
            if self._model.corpus == session.corpus:
                self._set_session(session)
                if self.isVisible():
                    self.panel.setFocus()
            self._dialogs.succeed(script.summary, *script.warnings)

    def _set_session(self, session: RecordingSession | None) -> None:
        self.panel.recorder.stop()
        self._model.open(session)
