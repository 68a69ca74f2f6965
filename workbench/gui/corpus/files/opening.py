"""Choosing the corpus: by a dialog, from the recent ones, or the sample."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu, QWidget

from workbench.audio.file_formats import AUDIO_SUFFIXES
from workbench.base.resource_paths import SAMPLE_CORPUS
from workbench.corpus.layout.recordings import Corpus
from workbench.formats.annotations import ANNOTATION_SUFFIXES
from workbench.gui.corpus.files.copying import is_bundled
from workbench.gui.corpus.files.saving import LabelSaver
from workbench.gui.corpus.model.corpus_session import CorpusSession, read_corpus
from workbench.gui.qt.worker import Worker
from workbench.gui.shell.menu_entries import MenuEntries, entry, refill_menu
from workbench.gui.widgets.dialogs import Dialogs, ask_for_folder

_MOST_RECENT = 9
_SPELLINGS = {".textgrid": ".TextGrid", ".pitchtier": ".PitchTier"}
ANNOTATION_PATTERNS = " ".join(f"*{_SPELLINGS.get(end, end)}" for end in ANNOTATION_SUFFIXES)


class CorpusOpener:
    def __init__(
        self, session: CorpusSession, saver: LabelSaver, dialogs: Dialogs, owner: QWidget
    ) -> None:
        self._session, self._saver, self._dialogs = session, saver, dialogs
        self._owner, self.worker = owner, Worker(owner)
        self.recent: list[str] = []
        self._menu = QMenu("Open &Recent", owner)
        self.folder_action = entry(owner, "&Open a Corpus…", self._ask_for_folder, "Ctrl+Shift+O")
        self.menu_actions: MenuEntries = {
            "File": [
                self.folder_action,
                entry(owner, "Open a Recording or La&bels…", self._ask_for_file, "Ctrl+Shift+F"),
                self._menu,
                entry(owner, "Open the Sa&mple Corpus", partial(self.open, SAMPLE_CORPUS)),
                entry(owner, "Read the Corpus A&gain", self.read_again, "F5"),
            ]
        }
        session.opened.connect(self._remember)
        self.set_recent([])

    def open(self, path: Path, then: Callable[[], None] = lambda: None) -> None:
        """Read a corpus in the background and open it. If that fails, the open corpus stays."""
        path = Path(os.path.abspath(path))  # noqa: PTH100 (links are not to be followed)
        use = partial(self._use, path, then)
        self.worker.submit(lambda _: read_corpus(path), use, self._dialogs.fail)

    def read_again(self) -> None:
        if self._session.path and not self.worker.busy:
            self.open(self._session.path)

    def start(self, recording: str) -> None:
        """Open the last corpus at this recording, or the sample, unless another was asked for."""
        session = self._session

        def go_back() -> None:
            if recording in session.recordings and not session.modified:
                session.show(recording)

        if session.corpus or self.worker.busy:
            return
        if self.recent:
            path = Path(self.recent[0])
            use = partial(self._use, path, go_back)
            self.worker.submit(lambda _: read_corpus(path), use, lambda _: self.open(SAMPLE_CORPUS))
        else:
            self.open(SAMPLE_CORPUS, go_back)

    def set_recent(self, paths: list[str]) -> None:
        self.recent, actions = list(dict.fromkeys(paths))[:_MOST_RECENT], []
        for number, path in enumerate(self.recent, 1):
            name, key = f"&{number} {path.replace('&', '&&')}", f"Ctrl+Shift+R, {number}"
            actions.append(entry(self._menu, name, partial(self.open, Path(path)), key))
        clear = entry(self._menu, "&Clear the List", partial(self.set_recent, []))
        refill_menu(self._menu, *actions, None, clear)
        self._menu.setEnabled(bool(self.recent))

    def _use(self, path: Path, then: Callable[[], None], corpus: Corpus) -> None:
        session, is_same = self._session, path == self._session.path
        if not is_same:
            if not self._saver.ask_to_save(f"opening {path.name}"):
                return
            self._dialogs.succeed(f"Opened {path}")
        session.set_corpus(path, corpus, keeps_documents=is_same)
        for document in list(session.documents.values()):
            session.sync_with_disk(document)
        then()

    def _remember(self) -> None:
        if (path := self._session.path) and not is_bundled(path):
            self.set_recent([str(path), *self.recent])
            self._dialogs.folder = path.parent

    def _ask_for_folder(self) -> None:
        ask_for_folder(self._owner, "Open a Corpus's Folder", self._dialogs.folder, self.open)

    def _ask_for_file(self) -> None:
        sounds = " ".join(f"*{suffix}" for suffix in AUDIO_SUFFIXES)
        kinds = f"Recordings and labels ({sounds} {ANNOTATION_PATTERNS})"
        self._dialogs.to_open("Open a Recording or Its Labels", kinds, self.open).open()
