"""Saving labels, with the questions that it may raise. Methods return whether they went ahead."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QProgressDialog, QWidget

from workbench.base.errors import WorkbenchError, listed
from workbench.corpus.annotation.annotation_file import ChangedOnDiskError
from workbench.corpus.jobs import Cancelled
from workbench.formats.annotations import Format
from workbench.gui.corpus.files import copying
from workbench.gui.corpus.model.annotation_document import AnnotationDocument
from workbench.gui.corpus.model.corpus_session import CorpusSession, read_corpus
from workbench.gui.widgets.dialogs import Button, Dialogs

_NAMED_IN_QUESTION = 4
_PROGRESS_AFTER_MS = 300


class LabelSaver:
    def __init__(self, session: CorpusSession, dialogs: Dialogs, window: QWidget) -> None:
        self._session, self._dialogs, self._window = session, dialogs, window

    def save(self, document: AnnotationDocument) -> bool:
        file, is_textgrid = document.file, document.file.format is Format.TEXTGRID
        if not document.is_modified and is_textgrid and file.path.exists():
            self._dialogs.succeed(f"{file.path.name} has no changes to save")
            return True
        if copying.is_read_only(file.path if is_textgrid else file.path.parent):
            return self._save_elsewhere(document)
        try:
            document.save()
        except ChangedOnDiskError:
            return self._resolve_conflict(document)
        except WorkbenchError as error:
            return self._fail(error)
        return self._saved(document)

    def save_all(self) -> bool:
        return all(self.save(document) for document in self._session.modified)

    def save_as(self, document: AnnotationDocument) -> bool:
        kinds, stem = {".TextGrid": "TextGrid"}, document.recording.audio.stem
        dialog = self._dialogs.to_save("Save the Labels As", stem, kinds, str)
        if not (path := _wait_for_path(dialog)):
            return False
        try:
            if path.suffix.lower() != ".textgrid":
                raise WorkbenchError(
                    f"Cannot save as {path.name}: name a .TextGrid, or use File > Export."
                )
            copying.refuse_bundled(path)
            corpus = self._session.corpus
            if path != document.file.path and corpus and corpus.holds(path):
                raise WorkbenchError(f"Cannot write {path}: it holds another recording's labels.")
            document.save_as(path)
        except WorkbenchError as error:
            return self._fail(error)
        return self._saved(document)

    def overwrite(self, document: AnnotationDocument) -> bool:
        try:
            copying.refuse_bundled(document.file.path)
            document.save(overwrite=True)
        except WorkbenchError as error:
            return self._fail(error)
        return self._saved(document)

    def reload(self, document: AnnotationDocument) -> None:
        with self._dialogs.reporting_errors():
            document.reload()
            self._session.note_stored(document)
            self._dialogs.succeed(f"Reloaded {document.file.path.name}", *document.notes)

    def ask_to_save(self, before: str, otherwise: str = "Discard") -> bool:
        """Ask whether to save unsaved edits. No edit is discarded here, whatever the answer."""
        names = [document.recording.name for document in self._session.modified]
        if not names:
            return True
        question = f"Save the labels of {listed(names, _NAMED_IN_QUESTION)} before {before}?"
        answers = {Button.Save: "Save"} | ({Button.Discard: otherwise} if otherwise else {})
        answer = self._dialogs.ask(question, answers)
        return answer == Button.Discard or (answer == Button.Save and self.save_all())

    def make_writable(self) -> bool:
        """Offer to go on in a copy of a read-only corpus, before work that writes all over it."""
        if not (corpus := self._session.corpus) or not copying.is_read_only(corpus.folder):
            return True
        question = f"{self._why_unwritable(corpus.folder)} Go on in a copy of it ({self._size()})?"
        answer = self._dialogs.ask(question, {Button.Yes: "Copy the Corpus…"})
        return answer == Button.Yes and self.copy_corpus()

    def copy_corpus(self) -> bool:
        """Copy the corpus, and go on in the copy with the same edits and undo histories."""
        session = self._session
        if not (session.corpus and session.path):
            return False
        name = "sample corpus" if copying.is_bundled(session.path) else session.path.stem
        dialog = self._dialogs.to_save("Name a Folder for the Copy", name, {"": "Folder"}, str)
        if not (to := _wait_for_path(dialog)):
            return False
        folder = session.corpus.folder
        try:  # afresh, since labels that were saved elsewhere hide the corpus's own
            files = copying.files_of(read_corpus(session.path), session.path)
        except WorkbenchError as error:
            return self._fail(error)
        bar = QProgressDialog("Copying the corpus…", "Cancel", 0, len(files), self._window)
        bar.setWindowModality(Qt.WindowModality.WindowModal)
        bar.setMinimumDuration(_PROGRESS_AFTER_MS)

        def progress(done: int) -> None:
            bar.setValue(done)
            if bar.wasCanceled():
                raise Cancelled

        try:
            copying.copy_files(files, folder, to, progress)
            path = to / session.path.relative_to(folder)
            corpus = read_corpus(path)
        except Cancelled:
            return False
        except WorkbenchError as error:
            return self._fail(error)
        finally:
            bar.reset()
            bar.deleteLater()
        for document in session.documents.values():
            if (old := document.file.path).is_relative_to(folder):
                document.file = replace(document.file, path=to / old.relative_to(folder))
        session.set_corpus(path, corpus, keeps_documents=True)
        session.autosave.write_now()  # so that no draft is left for the original
        self._dialogs.succeed(f"Now working in {to}")
        return True

    def _save_elsewhere(self, document: AnnotationDocument) -> bool:
        why = self._why_unwritable(document.file.path)
        question = f"{why} Go on in a copy of the corpus ({self._size()}), or save just the "
        question += f"labels of {document.recording.name} elsewhere?"
        answers = {Button.Yes: "Copy the Corpus…", Button.Save: "Save the Labels As…"}
        answer = self._dialogs.ask(question, answers)
        if answer == Button.Yes:
            return self.copy_corpus() and self.save(document)
        return answer == Button.Save and self.save_as(document)

    def _resolve_conflict(self, document: AnnotationDocument) -> bool:
        cause = "could not be read" if document.problem else "has been changed by another program"
        answer = self._dialogs.ask(
            f"{document.file.path.name} {cause}. Saving over it loses what it holds now.",
            {Button.Save: "Save Mine As…", Button.Yes: "Overwrite", Button.Reset: "Reload"},
        )
        if answer == Button.Reset:
            self._session.show(document.recording.name)
            self.reload(document)
        if answer == Button.Yes:
            return self.overwrite(document)
        return answer == Button.Save and self.save_as(document)

    def _saved(self, document: AnnotationDocument) -> bool:
        self._session.note_stored(document)
        self._dialogs.succeed(f"Saved {document.file.path.name}", *document.notes)
        return True

    def _fail(self, error: WorkbenchError) -> bool:
        self._dialogs.fail(error)
        return False

    def _why_unwritable(self, path: Path) -> str:
        if copying.is_bundled(path):
            return "The sample corpus is part of the program, and cannot be changed."
        return f"{path} cannot be written to."

    def _size(self) -> str:
        assert self._session.corpus and self._session.path
        files = copying.files_of(self._session.corpus, self._session.path)
        return f"{max(sum(path.stat().st_size for path in files) / 1e6, 1):,.0f} MB"


def _wait_for_path(dialog: QFileDialog) -> Path | None:
    """Run a file dialog to its end, since the answer may decide whether the window closes."""
    paths: list[str] = []
    dialog.accepted.connect(lambda: paths.extend(dialog.selectedFiles()))
    dialog.exec()
    return Path(paths[0]) if paths else None
