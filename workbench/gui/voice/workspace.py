"""The Voice workspace: the known voices, what the chosen one holds, and the recording of more."""

import os
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStackedWidget

from workbench.base.errors import WorkbenchError
from workbench.gui.shell.menu_entries import entry, tip_with_key
from workbench.gui.shell.messages import BuildVoice, OpenCorpus, UseVoice, WorkspaceMessage
from workbench.gui.shell.saved_layout import restore_splitters, splitter_states
from workbench.gui.shell.workspace import Shell, Workspace
from workbench.gui.voice.coverage.page import CoveragePage
from workbench.gui.voice.forms import BuildForm, FetchForm
from workbench.gui.voice.job_bar import JobBar
from workbench.gui.voice.jobs import BuildRequest, FetchRequest, OpenedVoice, open_voice
from workbench.gui.voice.recording.model import RecordingModel
from workbench.gui.voice.recording.script_chooser import RecordingPage
from workbench.gui.widgets.controls import split
from workbench.gui.widgets.dialogs import Dialogs, ask_for_folder
from workbench.gui.widgets.headings import action_row, headed, stacked, tab_bar
from workbench.gui.widgets.layouts import NO_MARGINS, hbox
from workbench.gui.widgets.notices import Notices, Topic
from workbench.project.user_data import known_voices as known
from workbench.voice.loading import SAMPLE_NAME
from workbench.voice.store import MANIFEST

_PAGES = {"Coverage": "What the voice holds (Ctrl+G)", "Record": "Record a script (Ctrl+R)"}


class VoiceWorkspace(Workspace):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.opened: OpenedVoice | None = None
        self._last_corpus: Path | None = None
        self.voices, self.notices = VoiceList(), Notices()
        self.builder, self.opener = JobBar(), JobBar(is_mostly_quick=True)
        self._dialogs = Dialogs(shell.window, self.notices)
        self.coverage, self.script = CoveragePage(shell.player), RecordingModel()
        self.recording = RecordingPage(self.script, shell.window, shell.player)
        self._panel, self._recorder = self.recording.panel, self.recording.panel.recorder
        self.tabs, self._pages = tab_bar("Pages", _PAGES), QStackedWidget()
        self._make_actions()
        self._lay_out()
        self.voices.currentRowChanged.connect(self._open_chosen)
        self.tabs.currentChanged.connect(self._show_page)
        self.recording.show_wanted.connect(partial(self.tabs.setCurrentIndex, 1))
        self.script.script_changed.connect(self._show_state)
        self.script.takes_changed.connect(self._show_state)
        self.builder.worker.busy_changed.connect(self._show_state)
        self.builder.cancelled.connect(self._say_cancelled)
        self.voices.refresh(known.known_voices().latest)
        self._open_chosen()

    def _make_actions(self) -> None:
        self._open = entry(self, "&Open Voice…", self._ask_to_open, "Ctrl+O")
        self._new = entry(self, "&Build a Voice…", self._ask_to_build, "Ctrl+N")
        self._fetch = entry(self, "&Fetch a CMU ARCTIC Voice…", self._ask_to_fetch, "Ctrl+F")
        self._forget = entry(self, "For&get This Voice", self._forget_chosen)
        self._forget.setToolTip("Take it off the list. Its files stay")
        self._use = entry(self, "&Use in Speak", self._use_chosen, "Ctrl+U")
        self._rebuild = entry(self, "&Rebuild", self._rebuild_chosen, "Ctrl+B")
        self._from_takes = entry(self, "Build from the &Takes", self._build_from_takes)
        self._from_takes.setToolTip("Build a voice from the folder that the takes go to")
        self._show_corpus = entry(self, "Open the &Corpus", self._open_corpus)
        self._show_corpus.setVisible(self.shell.accepts(OpenCorpus))
        tip_with_key(self._open, "Add a built voice to the list").setIconText("Open…")
        tip_with_key(self._new, "Build a voice from a folder of recordings").setIconText("Build…")
        tip_with_key(self._fetch, "Download and build a CMU ARCTIC speaker").setIconText("Fetch…")
        tip_with_key(self._use, "Speak with this voice, as it now is")
        tip_with_key(self._rebuild, "Build it again from its corpus, analysing only what changed")
        self._forget.setIconText("Forget")
        page, panel = self.recording, self._panel
        self.menu_actions = [
            {
                "File": [self._open, self._new, self._fetch],
                "V&oice": [self._use, self._rebuild, self._show_corpus, None, self._forget],
                "Record": [
                    *(page.design, page.read, page.choose, None),
                    *(panel.record, panel.next, panel.restore, panel.save, None, self._from_takes),
                ],
                "Play": [panel.play],
                "View": [
                    entry(self, "&Coverage", partial(self.tabs.setCurrentIndex, 0), "Ctrl+G"),
                    entry(self, "&Record", partial(self.tabs.setCurrentIndex, 1), "Ctrl+R"),
                ],
            }
        ]

    def _lay_out(self) -> None:
        adding = action_row(self._open, self._new, self._fetch, self._forget)
        side = headed("Voices", stacked(self.voices, adding, stretching=self.voices))
        shown = [self._show_corpus] * self._show_corpus.isVisible()
        actions = action_row(*shown, self._from_takes, self._rebuild, self._use)
        strip = hbox(self.tabs, actions, margins=NO_MARGINS, stretching=self.tabs)
        self._pages.addWidget(self.coverage)
        self._pages.addWidget(self.recording)
        parts = strip, self.builder, self.opener, self.notices, self._pages
        main = stacked(*parts, stretching=self._pages)
        columns = split(Qt.Orientation.Horizontal, (side, 1), (main, 1))
        columns.setStretchFactor(1, 1)
        columns.setSizes([220, 1060])
        self._splitters = {"voices": columns, "coverage": self.coverage, "booth": self._panel}
        stacked(columns, into=self)
        self.setFocusProxy(self.voices)

    @property
    def busy(self) -> bool:
        return any(bar.worker.busy for bar in (self.builder, self.opener, self.recording.jobs))

    def receive(self, message: WorkspaceMessage) -> None:
        if isinstance(message, BuildVoice):
            self._build_from(message.corpus.resolve())

    def showEvent(self, event: QShowEvent) -> None:
        self.voices.refresh(self.voices.folder, self.voices.chosen)  # Speak may have opened one

    def may_close(self) -> bool:
        self._recorder.stop()
        if self.script.unsaved:
            self._panel.save_takes()
        if self.script.unsaved:
            question, answer = "Some takes could not be written. Quit and lose them?", "Quit"
        elif self.builder.worker.busy:
            question, answer = f"{self.builder.title} has not finished. Stop it?", "Stop and Quit"
        else:
            return True
        return self._dialogs.confirm(question, answer)

    def finish(self) -> None:
        self._recorder.stop()

    def keep_work(self) -> None:
        self._recorder.stop()
        self.script.save_takes()

    def save_state(self) -> dict[str, Any]:
        return splitter_states(self._splitters) | {"microphone": self._recorder.device}

    def restore_state(self, state: dict[str, Any]) -> None:
        restore_splitters(self._splitters, state)
        if isinstance(microphone := state.get("microphone"), str):
            self._recorder.device = microphone
        recorded = self.script.recorded
        if any(recorded) and not all(recorded):  # a script that was broken off
            self.tabs.setCurrentIndex(1)

    def _show_page(self, index: int) -> None:
        self._pages.setCurrentIndex(index)
        self.setFocusProxy(self._panel.lines if index else self.voices)
        if self.isVisible():
            (self._panel if index else self.coverage.matrix).setFocus()
        self._show_state()

    def _show_state(self) -> None:
        chosen, is_free = self.voices.chosen, not self.builder.worker.busy
        for action in (self._new, self._fetch):
            action.setEnabled(is_free)
        self._rebuild.setEnabled(is_free and chosen is not None)
        self._from_takes.setEnabled(is_free and any(self.script.recorded))
        self._forget.setEnabled(chosen is not None)
        self._use.setEnabled(self.opened is not None)
        self._show_corpus.setEnabled(self._corpus is not None)
        name = self.opened.voice.description.name if self.opened else ""
        self.set_title(name, bool(self.script.unsaved))

    @property
    def _corpus(self) -> Path | None:
        """The corpus that the page in view is about."""
        if self.tabs.currentIndex() and self.script.corpus:
            return self.script.corpus
        return self.opened.voice.description.corpus_folder if self.opened else None

    def _open_chosen(self) -> None:
        chosen, folder = self.voices.chosen, self.voices.folder
        known.remember_choice(folder)
        self.recording.follow_voice(folder, chosen.corpus if chosen else None)
        self._show(None)
        self._load(folder)

    def _load(self, folder: Path | None) -> None:
        self.notices.clear(Topic.VOICE)
        request = partial(open_voice, folder)
        self.opener.run("Opening the voice", request, self._show_opened, self._show_load_error)

    def _show_load_error(self, error: WorkbenchError) -> None:
        self.notices.error(Topic.VOICE, str(error))

    def _show_opened(self, opened: OpenedVoice) -> None:
        description = opened.voice.description
        if folder := opened.folder:
            known.remember_voice(folder, description)
            entered = known.KnownVoice(
                folder, description.name, description.corpus_folder, description.compact
            )
            self.voices.refresh(folder, entered)
            self.recording.follow_voice(folder, description.corpus_folder)
        self._show(opened)

    def _show(self, opened: OpenedVoice | None) -> None:
        self.opened, self.recording.voice = opened, opened.voice if opened else None
        self.coverage.show_voice(opened)
        self._show_state()

    def _ask_to_open(self) -> None:
        start = self.voices.folder.parent if self.voices.folder else Path()
        ask_for_folder(self, "Open Voice", start, lambda folder: self._load(folder.resolve()))

    def _forget_chosen(self) -> None:
        if folder := self.voices.folder:
            known.forget_voice(folder)
            self.voices.refresh(None)
            self._open_chosen()

    def _use_chosen(self) -> None:
        self.shell.send(UseVoice(self.voices.folder))

    def _open_corpus(self) -> None:
        if corpus := self._corpus:
            self._recorder.stop()
            self.shell.send(OpenCorpus(corpus))

    def _build_from_takes(self) -> None:
        if self.script.corpus:
            self._build_from(self.script.corpus)

    def _build_from(self, corpus: Path) -> None:
        """Rebuild the corpus's voice (of several, the last used), or else offer to build one."""
        self._last_corpus = corpus
        remembered = known.known_voices()
        of_corpus = [voice for voice in remembered.voices if voice.corpus == corpus]
        latest = [voice for voice in of_corpus if voice.folder == remembered.latest]
        if voice := next(iter(latest or of_corpus[::-1]), None):
            self._start(BuildRequest(corpus, voice.folder, voice.compact, voice.name))
        else:
            self._ask_to_build()

    def _rebuild_chosen(self) -> None:
        if (voice := self.voices.chosen) is None:
            return
        if voice.corpus and os.path.isdir(voice.corpus):  # noqa: PTH112 (which never raises)
            self._start(BuildRequest(voice.corpus, voice.folder, voice.compact, voice.name))
        else:
            lost = f"The voice's corpus is not at {voice.corpus or 'a known place'}. Choose it."
            self.notices.warn(Topic.FILE, [lost])
            form = BuildForm(self, voice.corpus)
            form.folder.set_path(voice.folder)
            form.compact.setChecked(voice.compact)
            self._open_form(form)

    def _ask_to_build(self) -> None:
        self._open_form(BuildForm(self, self._last_corpus))

    def _ask_to_fetch(self) -> None:
        self._open_form(FetchForm(self))

    def _open_form(self, form: BuildForm | FetchForm) -> None:
        def accept() -> None:
            request = form.request
            question = f"Replace the voice at {request.folder}?"
            is_taken = os.path.exists(request.folder / MANIFEST)  # noqa: PTH110
            if not is_taken or self._dialogs.confirm(question, "Replace"):
                self._start(request)

        form.accepted.connect(accept)
        form.open()

    def _start(self, request: BuildRequest | FetchRequest) -> None:
        verb = "Building" if isinstance(request, BuildRequest) else "Fetching"
        title = f"{verb} {request.folder.name}"
        # The same job is begun again with no question, as its corpus may have changed.
        if self.builder.worker.busy and title != self.builder.title:
            question = f"{self.builder.title} has not finished. Stop it?"
            if not self._dialogs.confirm(question, "Stop It"):
                return
        self._recorder.stop()
        self.notices.clear(Topic.FILE)
        self.builder.run(title, request, self._built, self._dialogs.fail)

    def _built(self, opened: OpenedVoice) -> None:
        assert opened.folder is not None
        description = opened.voice.description
        if self._recorder.recording and opened.folder != self.voices.folder:
            known.remember_voice(opened.folder, description)  # showing it would end the take
            self.voices.refresh(self.voices.folder, self.voices.chosen)
        else:
            self.opener.worker.cancel()
            self.notices.clear(Topic.VOICE)
            self._show_opened(opened)
        skipped = [f"Skipped {name}: {reason}" for name, reason in description.skipped]
        message = f"“{description.name}” is built. Choose Use in Speak to hear it."
        self._dialogs.succeed(message, *opened.warnings, *description.warnings, *skipped)

    def _say_cancelled(self) -> None:
        self._dialogs.succeed("Cancelled. What has been analysed is kept for the next build.")


class VoiceList(QListWidget):
    """The remembered voices, under the sample voice."""

    def __init__(self) -> None:
        super().__init__()
        self.voices: tuple[known.KnownVoice, ...] = ()
        self.setAccessibleName("Voices")
        self.setObjectName("sentences")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)

    @property
    def chosen(self) -> known.KnownVoice | None:
        """The selected voice, or None for the sample voice."""
        return self.voices[self.currentRow() - 1] if self.currentRow() > 0 else None

    @property
    def folder(self) -> Path | None:
        return self.chosen.folder if self.chosen else None

    def refresh(self, folder: Path | None, unlisted: known.KnownVoice | None = None) -> None:
        """Fill the list and select `folder`, with no signal.

        `unlisted` is shown even if it could not be stored among the known voices.
        """
        self.voices = known.known_voices().voices
        if unlisted and all(voice.folder != unlisted.folder for voice in self.voices):
            self.voices += (unlisted,)
        folders = [None, *(voice.folder for voice in self.voices)]
        with QSignalBlocker(self):
            self.clear()
            self.addItem(SAMPLE_NAME)
            for voice in self.voices:
                place = voice.folder.name + ", compact" * voice.compact
                text = voice.name if place == voice.name else f"{voice.name} ({place})"
                QListWidgetItem(text, self).setToolTip(str(voice.folder))
            self.setCurrentRow(folders.index(folder) if folder in folders else 0)
