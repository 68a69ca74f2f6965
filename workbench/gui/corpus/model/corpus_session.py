"""The open corpus, and those of its recordings that have edits or a history."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from psygnal import Signal

from workbench.audio.file_formats import AUDIO_SUFFIXES
from workbench.base.errors import WorkbenchError
from workbench.corpus.layout.discovery import open_corpus
from workbench.corpus.layout.recordings import Corpus, Recording
from workbench.gui.corpus.model.annotation_document import AnnotationDocument, TierSelection
from workbench.gui.corpus.model.autosave import LabelAutosave
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.qt.worker import Worker

_LONE_SUFFIXES = (".pitchtier", ".mlf")  # such a file opens alone, but is no recording of a corpus


def read_corpus(path: Path) -> Corpus:
    if path.suffix.lower() not in _LONE_SUFFIXES or not path.is_file():
        return open_corpus(path, need_audio=False)
    sounds = [path.with_suffix(suffix) for suffix in AUDIO_SUFFIXES]
    audio = next(filter(Path.is_file, sounds), sounds[0])
    lone = Recording(path.stem, audio, other_annotations=(path,), has_audio=audio.is_file())
    return Corpus((lone,), (), path.parent)


class CorpusSession:
    opened = Signal()  # another corpus, or the same one read again
    document_changed = Signal(object)  # a document that was edited, saved or reloaded
    stored = Signal(object)  # a document whose file has been written or read again
    warned = Signal(str)

    def __init__(self, state: EditorState, autosave_worker: Worker) -> None:
        self._state = state
        self.path: Path | None = None
        self.corpus: Corpus | None = None
        self.recordings: dict[str, Recording] = {}
        self.documents: dict[str, AnnotationDocument] = {}
        self.autosave = LabelAutosave(self.documents, autosave_worker, self.warned.emit)

    @property
    def modified(self) -> list[AnnotationDocument]:
        return [document for document in self.documents.values() if document.is_modified]

    def set_corpus(self, path: Path, corpus: Corpus, *, keeps_documents: bool) -> None:
        """Open a corpus and show a recording. Without `keeps_documents`, unsaved edits are lost."""
        if not keeps_documents:
            self.autosave.discard_all()
            self._state.show(None)
            for name in list(self.documents):
                self.documents.pop(name).history.deleteLater()
        self.path, self.corpus = path, corpus
        self.recordings = {recording.name: recording for recording in corpus.recordings}
        for name, document in self.documents.items():
            if name in self.recordings:
                document.set_recording(self.recordings[name])
            elif document.is_modified:  # its files have gone, and the edits must stay within reach
                self.recordings[name] = document.recording
        self.opened.emit()
        self._recover()
        if self._state.recording_name in self.recordings:
            self._state.read_sound_again()
        else:
            first = next((document.recording for document in self.modified), corpus.recordings[0])
            self.show(first.name)

    def show(self, name: str) -> None:
        previous = self._state.document
        if previous and previous.recording.name == name:
            return
        document = self._document(self.recordings[name])
        self.sync_with_disk(document)
        if previous and not previous.history.count():
            del self.documents[previous.recording.name]
        self._state.show(document)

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
        """Record that a document was saved or reloaded: its TextGrid is now its annotation."""
        name, path = document.recording.name, document.file.path
        if path.suffix.lower() == ".textgrid" and path.is_file():
            document.recording = replace(document.recording, textgrid=path)
        if self.corpus:
            self.recordings[name] = document.recording
            self.corpus = replace(self.corpus, recordings=tuple(self.recordings.values()))
        if not document.is_modified:
            self.autosave.discard(document.recording)
        self.stored.emit(document)

    def _document(self, recording: Recording) -> AnnotationDocument:
        if recording.name not in self.documents:
            self.documents[recording.name] = AnnotationDocument(recording)
            self.documents[recording.name].changed.connect(self._follow_edit)
        return self.documents[recording.name]

    def _follow_edit(self, document: AnnotationDocument, selection: TierSelection | None) -> None:
        self.autosave.schedule()
        if document is self._state.document:
            self._state.follow_edit(selection)
        self.document_changed.emit(document)

    def _follow_sound(self, document: AnnotationDocument) -> None:
        """Follow a new take. Recording a line again sets its old labels aside, as unfit."""
        if document.is_modified:
            name = document.recording.audio.name
            self.warned.emit(f"{name} has been replaced. Your unsaved labels may not fit it.")
        else:
            if not document.file.path.exists():
                document.clear_labels()
            self.note_stored(document)
        if document is self._state.document:
            self._state.read_sound_again()

    def _recover(self) -> None:
        """Restore the edits that a crash left, as one step, which Undo drops."""
        recovered = []
        edited = {document.recording.name for document in self.modified}
        unedited = [recording for name, recording in self.recordings.items() if name not in edited]
        for recording, path, grid in self.autosave.recover(unedited):
            document = self._document(recording)
            if grid != document.content.grid:
                with suppress(OSError):
                    document.is_stale = document.file.path.stat().st_mtime > path.stat().st_mtime
                document.edit("Recover unsaved edits", replace(document.content, grid=grid))
                recovered.append(recording.name)
        if recovered:
            self.warned.emit(
                f"Edits that were never saved have been recovered in {', '.join(recovered)}. "
                "Save to keep them, or undo to drop them."
            )
