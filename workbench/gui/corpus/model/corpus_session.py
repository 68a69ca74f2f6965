"""The open corpus, and those of its recordings that have edits or a history."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from workbench.audio.file_formats import AUDIO_SUFFIXES
from workbench.base.errors import WorkbenchError
from workbench.corpus.layout.discovery import open_corpus
from workbench.corpus.layout.recordings import Corpus, Recording
from workbench.formats.annotations import read_annotation
from workbench.formats.grid import TextGrid
from workbench.gui.corpus.model.annotation_document import AnnotationDocument
from workbench.gui.corpus.model.autosave import DraftFiles, draft_name
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.qt.worker import Worker

_DRAFT_AFTER_MS = 2000
_LONE_SUFFIXES = (".pitchtier", ".mlf")  # they open alone, but make no recording of a corpus


def read_corpus(path: Path) -> Corpus:
    if path.suffix.lower() not in _LONE_SUFFIXES or not path.is_file():
        return open_corpus(path, need_audio=False)
    sounds = [path.with_suffix(suffix) for suffix in AUDIO_SUFFIXES]
    audio = next(filter(Path.is_file, sounds), sounds[0])
    lone = Recording(path.stem, audio, other_annotations=(path,), has_audio=audio.is_file())
    return Corpus((lone,), (), path.parent)


class CorpusSession(QObject):
    opened = Signal()  # another corpus, or the same one read again
    document_changed = Signal(object)  # edited, saved or reloaded
    stored = Signal(object)  # a Document whose file has been written or read again
    warned = Signal(str)

    def __init__(self, state: EditorState, parent: QObject) -> None:
        super().__init__(parent)
        self._state = state
        self.path: Path | None = None
        self.corpus: Corpus | None = None
        self.recordings: dict[str, Recording] = {}
        self.documents: dict[str, AnnotationDocument] = {}
        self.worker, self._drafter = Worker(self), Worker(self, must_finish=True)
        self._copies = DraftFiles()
        self._drafted: dict[str, TextGrid | None] = {}
        self._timer = QTimer(self, singleShot=True, interval=_DRAFT_AFTER_MS)
        self._timer.timeout.connect(self._draft_soon)

    @property
    def modified(self) -> list[AnnotationDocument]:
        return [document for document in self.documents.values() if document.is_modified]

    def read(
        self, path: Path, done: Callable[[Corpus], None], failed: Callable[[WorkbenchError], None]
    ) -> None:
        """Nothing changes until `use` is called."""
        self.worker.submit(lambda _: read_corpus(path), done, failed)

    def use(self, path: Path, corpus: Corpus, *, keeps_documents: bool) -> None:
        """Without `keeps_documents`, unsaved edits are given up."""
        if not keeps_documents:
            self.discard_drafts()
            self._state.show(None)
            for name in list(self.documents):
                self.documents.pop(name).deleteLater()
        self.path, self.corpus = path, corpus
        self.recordings = {recording.name: recording for recording in corpus.recordings}
        for name, document in self.documents.items():
            if name in self.recordings:
                document.follow(self.recordings[name])
            elif document.is_modified:  # its files have gone, and the edits must stay within reach
                self.recordings[name] = document.recording
        self.opened.emit()
        self._recover()

    def show(self, name: str) -> None:
        left = self._state.document
        if left and left.recording.name == name:
            return
        document = self._document(self.recordings[name])
        self.sync_with_disk(document)
        self._state.show(document)
        if left and not left.history.count():
            self.documents.pop(left.recording.name).deleteLater()

    def sync_with_disk(self, document: AnnotationDocument) -> None:
        """Follow a file that another program has changed, unless that would replace edits."""
        if document.has_new_sound():
            self._follow_sound(document)
        try:
            if not document.has_changed_on_disk():
                return
            if document.is_modified:
                document.is_stale = document.file.changed_on_disk()
                self.document_changed.emit(document)
            else:
                document.reload()
                self.note_stored(document)
        except WorkbenchError as error:
            self.warned.emit(str(error))

    def note_stored(self, document: AnnotationDocument) -> None:
        """From now on, its TextGrid is the recording's annotation."""
        name, path = document.recording.name, document.file.path
        if path.suffix.lower() == ".textgrid" and path.is_file():
            document.recording = replace(document.recording, textgrid=path)
        if self.corpus:
            self.recordings[name] = document.recording
            self.corpus = replace(self.corpus, recordings=tuple(self.recordings.values()))
        if not document.is_modified and (draft := draft_name(document.recording)) in self._drafted:
            self._store_now({draft: None})
        self.stored.emit(document)

    def keep_work(self) -> None:
        self._store_now(self._drafts())

    def discard_drafts(self) -> None:
        """The user has saved the edits, or chosen to lose them."""
        self._timer.stop()
        self._store_now(dict.fromkeys(self._drafted))
        self._drafted.clear()

    def finish(self) -> None:
        self._timer.stop()
        self._copies.release()

    def _document(self, recording: Recording) -> AnnotationDocument:
        if recording.name not in self.documents:
            self.documents[recording.name] = document = AnnotationDocument(recording, self)
            document.changed.connect(lambda: self.document_changed.emit(document))
            document.changed.connect(lambda: self._timer.isActive() or self._timer.start())
        return self.documents[recording.name]

    def _follow_sound(self, document: AnnotationDocument) -> None:
        """Recording a line again sets its labels aside, since they would not fit the new sound."""
        if document.is_modified:
            name = document.recording.audio.name
            self.warned.emit(f"{name} has been replaced. Your unsaved labels may not fit it.")
        else:
            if not document.file.path.exists():
                document.clear_labels()
            self.note_stored(document)
        if document is self._state.document:
            self._state.read_sound_again()

    def _drafts(self) -> dict[str, TextGrid | None]:
        grids = {
            draft_name(document.recording): document.content.grid for document in self.modified
        }
        return dict.fromkeys(self._drafted) | grids

    def _draft_soon(self) -> None:
        if self._drafter.busy:
            self._timer.start()
            return
        news = {p: grid for p, grid in self._drafts().items() if grid is not self._drafted.get(p)}
        self._drafted |= news
        self._drafter.submit(
            lambda _: self._copies.store(news), lambda _: None, lambda e: self.warned.emit(str(e))
        )

    def _store_now(self, grids: dict[str, TextGrid | None]) -> None:
        self._drafter.wait()
        self._drafted |= grids
        try:
            self._copies.store(grids)
        except WorkbenchError as error:
            self.warned.emit(str(error))

    def _recover(self) -> None:
        """Edits that a crash left come back as one step, which Undo drops."""
        recovered = []
        edited = {document.recording.name for document in self.modified}
        unedited = [own for own in self.recordings.values() if own.name not in edited]
        self._drafter.wait()
        for recording, path in list(self._copies.claim(unedited)):
            try:
                grid = read_annotation(path)
            except WorkbenchError as error:
                self._copies.release(draft_name(recording))
                self.warned.emit(str(error))
                continue
            self._drafted[draft_name(recording)], document = grid, self._document(recording)
            document.edit("Recover unsaved edits", replace(document.content, grid=grid))
            if document.is_modified:
                with suppress(OSError):
                    document.is_stale = document.file.path.stat().st_mtime > path.stat().st_mtime
                recovered.append(recording.name)
        if recovered:
            self.warned.emit(
                f"Edits that were never saved have been recovered in {', '.join(recovered)}. "
                "Save to keep them, or undo to drop them."
            )
