"""Copies of unsaved labels, as plain TextGrids in the user's data folder, in case of a crash."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path

from PySide6.QtCore import QTimer

from workbench.base.errors import WorkbenchError
from workbench.base.grouping import grouped
from workbench.corpus.layout.recordings import Recording
from workbench.files.atomic_write import write_files
from workbench.files.text_files import sha256_of
from workbench.formats.annotations import annotation_bytes, read_annotation
from workbench.formats.grid import TextGrid
from workbench.gui.corpus.model.annotation_document import AnnotationDocument
from workbench.gui.qt.worker import Worker
from workbench.project.user_data.locked_copy import LockedCopy, copies_in, new_stem
from workbench.project.user_data.user_folder import data_folder

_STEM_LETTERS = 40  # of the recording's name, so that a person can tell the drafts apart
_SUFFIX = ".TextGrid"
_DRAFT_AFTER_MS = 2000


def _folder() -> Path:
    return data_folder() / "unsaved labels"


def draft_name(recording: Recording) -> str:
    """Return how a recording's draft files are named. Each window adds a word of its own."""
    stem_path = recording.audio.parent.resolve() / recording.audio.stem
    digest = sha256_of(os.fsencode(stem_path))[:16]
    return f"{recording.audio.stem[:_STEM_LETTERS]} {digest}"


class DraftFiles:
    """One window's draft files, by `draft_name`. Any thread may use them, but one at a time."""

    def __init__(self) -> None:
        self._copies: dict[str, LockedCopy] = {}

    def claim(self, recordings: Iterable[Recording]) -> Iterator[tuple[Recording, Path]]:
        """For each recording with no draft here, take the newest that no running window owns."""
        paths = (path for _, path in copies_in(_folder(), _SUFFIX))
        found = grouped(paths, lambda path: path.stem.rpartition(" ")[0])
        stems = {name.rpartition(" ")[0] for name in found}
        for recording in recordings:
            if recording.audio.stem[:_STEM_LETTERS] not in stems:
                continue
            if (name := draft_name(recording)) in self._copies:
                continue
            if copy := next(filter(LockedCopy.claim, map(LockedCopy, found.get(name, ()))), None):
                self._copies[name] = copy
                yield recording, copy.path

    def store(self, grids: Mapping[str, TextGrid | None]) -> None:
        """Write each grid's draft, or remove it for None. One failure does not stop the rest."""
        faults = []
        for name, grid in grids.items():
            copy = self._copies.pop(name, None)
            if grid is None or not grid.tiers:
                if copy:
                    copy.discard()
                continue
            copy = copy or LockedCopy(_folder() / f"{name} {new_stem()}{_SUFFIX}")
            self._copies[name] = copy
            try:
                write_files({copy.writable_path(): annotation_bytes(grid, copy.path)})
            except WorkbenchError as error:
                faults.append(error)
        if faults:
            raise WorkbenchError(f"Unsaved labels have no copy for recovery. {faults[0]}")

    def release(self, name: str | None = None) -> None:
        """Leave the named draft, or all drafts, for a later window."""
        for released in [name] if name else list(self._copies):
            self._copies.pop(released).release()


class LabelAutosave:
    """Keeps a draft of each document that has unsaved edits, written soon after an edit."""

    def __init__(
        self, documents: dict[str, AnnotationDocument], worker: Worker, warn: Callable[[str], None]
    ) -> None:
        self._documents, self._worker, self._warn = documents, worker, warn
        self._files = DraftFiles()
        self._written: dict[str, TextGrid | None] = {}  # by `draft_name`
        self._timer = QTimer(worker, singleShot=True, interval=_DRAFT_AFTER_MS)
        self._timer.timeout.connect(self._write_in_background)

    def schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def write_now(self) -> None:
        self._store(self._wanted())

    def discard(self, recording: Recording) -> None:
        if (name := draft_name(recording)) in self._written:
            self._store({name: None})

    def discard_all(self) -> None:
        """Remove every draft, once the user has saved the edits or chosen to lose them."""
        self._timer.stop()
        self._store(dict.fromkeys(self._written))
        self._written.clear()

    def release(self) -> None:
        """Stop writing, and leave the drafts for a later window to recover."""
        self._timer.stop()
        self._files.release()

    def recover(self, recordings: list[Recording]) -> Iterator[tuple[Recording, Path, TextGrid]]:
        """Take over and read the drafts that a crash left of these recordings."""
        self._worker.wait()
        for recording, path in list(self._files.claim(recordings)):
            try:
                grid = self._written[draft_name(recording)] = read_annotation(path)
            except WorkbenchError as error:
                self._files.release(draft_name(recording))
                self._warn(str(error))
            else:
                yield recording, path, grid

    def _wanted(self) -> dict[str, TextGrid | None]:
        modified = (document for document in self._documents.values() if document.is_modified)
        grids = {draft_name(document.recording): document.content.grid for document in modified}
        return dict.fromkeys(self._written) | grids

    def _write_in_background(self) -> None:
        if self._worker.busy:
            self._timer.start()
            return
        wanted = self._wanted().items()
        changed = {name: grid for name, grid in wanted if grid is not self._written.get(name)}
        self._written |= changed
        self._worker.submit(
            lambda _: self._files.store(changed), lambda _: None, lambda e: self._warn(str(e))
        )

    def _store(self, grids: dict[str, TextGrid | None]) -> None:
        self._worker.wait()
        self._written |= grids
        try:
            self._files.store(grids)
        except WorkbenchError as error:
            self._warn(str(error))
