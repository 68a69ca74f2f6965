"""One recording's labels while they are open: their file, their edits and their history."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from pathlib import Path

from psygnal import Signal
from PySide6.QtGui import QUndoStack

from workbench.audio.sound import duration_of
from workbench.base.errors import WorkbenchError
from workbench.corpus.annotation.annotation_file import AnnotationFile, ChangedOnDiskError
from workbench.corpus.annotation.provenance import Record, RecordingTiers, read_record, record_path
from workbench.corpus.annotation.tier_edits import new_grid, with_tiers_of
from workbench.corpus.layout.recordings import Recording
from workbench.formats.annotations import Format
from workbench.formats.grid import TextGrid
from workbench.gui.plots.time_axis import Span
from workbench.gui.qt.undo import UndoStep


@dataclass(frozen=True)
class TierSelection:
    tier_index: int
    span_s: Span


class AnnotationDocument:
    changed = Signal(object, object)  # this document, and the `TierSelection` to show, or None

    def __init__(self, recording: Recording) -> None:
        self.recording, self.history = recording, QUndoStack()
        self.problem = ""  # why its file cannot be read
        self.notes: tuple[str, ...] = ()
        self.is_stale = False  # whether the file has changed under unsaved edits
        path = recording.annotation or recording.audio.with_suffix(".TextGrid")
        self.file = AnnotationFile(path, _blank(recording))
        self.saved = RecordingTiers(self.file.grid, Record())
        self._stamp, self._sound_stamp = self._stamp_now(), _stamp_of(recording.audio)
        try:
            if recording.annotation:
                self._read(recording.tier_files)
        except WorkbenchError as error:
            self.problem = str(error)
            if not recording.textgrid:  # a file of another format is never written over
                self.file = replace(self.file, path=path.with_suffix(".TextGrid"))
            self.saved = RecordingTiers(replace(self.file.grid, tiers=()), Record())
        self.content = self.saved

    @property
    def is_modified(self) -> bool:
        return self.content != self.saved

    def edit(
        self,
        name: str,
        content: RecordingTiers,
        selections: Sequence[TierSelection | None] = (None, None),
        merge_key: object = None,
    ) -> None:
        """Push an undo step. `selections` are those to show on undo and on redo.

        Edits in a row with the same `merge_key` make one step.
        """
        if content != self.content:
            text = " ".join(name.split()).replace("&", "&&")
            before, after = (self.content, selections[0]), (content, selections[1])
            self.history.push(UndoStep(text, self._show, before, after, merge_key))

    def save(self, *, overwrite: bool = False) -> None:
        """Write the file. Unless `overwrite`, raise `ChangedOnDiskError` if it has changed."""
        if not overwrite and (self.is_stale or self._has_other_record_on_disk()):
            raise ChangedOnDiskError(self.file.path)
        self._written(self.file.save(self._grid_to_save, self.content.record, overwrite=overwrite))

    def save_as(self, path: Path) -> None:
        self._written(self.file.save_as(self._grid_to_save, path, self.content.record))

    def reload(self) -> None:
        """Read the file again, as an undo step, so that the edits it replaces can be had back."""
        is_labels = self.problem or self.file.path in self.recording.tier_files
        self._stamp = self._stamp_now()
        self._read(self.recording.tier_files if is_labels else [self.file.path])
        self._show_saved()

    def has_changed_on_disk(self) -> bool:
        """Return whether another program has changed the labels' files since the last call."""
        stamp, self._stamp = self._stamp, self._stamp_now()
        if stamp == self._stamp:
            return False
        return self.file.changed_on_disk() or self._record_on_disk()[0] != self.saved.record

    def has_new_sound(self) -> bool:
        """Return whether the sound file has been replaced since the last call."""
        stamp = self._sound_stamp
        self._sound_stamp = _stamp_of(self.recording.audio) or stamp
        return self._sound_stamp != stamp

    def clear_labels(self) -> None:
        """Start again with no file and no labels. Like a reload, this can be undone."""
        self.recording = replace(self.recording, textgrid=None, other_annotations=())
        path = self.recording.audio.with_suffix(".TextGrid")
        self.file = AnnotationFile(path, _blank(self.recording))
        self.saved, self._stamp = RecordingTiers(self.file.grid, Record()), self._stamp_now()
        self.notes = ()
        self._show_saved()

    def set_recording(self, recording: Recording) -> None:
        """Take the recording as the corpus now lists it, perhaps with a TextGrid that is new."""
        has_textgrid = self.file.format is Format.TEXTGRID and self.file.path.exists()
        self.recording = recording
        if recording.textgrid and recording.textgrid != self.file.path and not has_textgrid:
            self.file = AnnotationFile(recording.textgrid, self.saved.grid)

    @property
    def _grid_to_save(self) -> TextGrid:
        if not self.content.grid.tiers:
            raise WorkbenchError(f"{self.recording.name} has no tiers to save.")
        return self.content.grid

    def _show_saved(self) -> None:
        self.problem, self.is_stale = "", False
        self.edit("Reload from disk", self.saved)
        self.changed.emit(self, None)

    def _read(self, paths: Sequence[Path]) -> None:
        files = [AnnotationFile.open(path) for path in paths]
        grid = reduce(with_tiers_of, (file.grid for file in files))
        if files[0].format is not Format.TEXTGRID:  # these end with their last label
            grid = with_tiers_of(replace(_blank(self.recording, grid.end_s), tiers=()), grid)
        self.file = files[0]
        record, faults = self._record_on_disk()
        self.saved = RecordingTiers(grid, record)
        self.notes = (*(note for file in files for note in file.notes), *faults)

    def _record_on_disk(self) -> tuple[Record, tuple[str, ...]]:
        try:
            is_grid = self.file.format is Format.TEXTGRID
            return read_record(self.file.path) if is_grid else Record(), ()
        except WorkbenchError as error:
            return Record(), (str(error),)

    def _has_other_record_on_disk(self) -> bool:
        """Detect that another window has confirmed labels, which leaves the TextGrid unchanged."""
        stored = self._record_on_disk()[0]
        return bool(self.content.record.tiers and stored.tiers) and stored != self.saved.record

    def _show(self, state: tuple[RecordingTiers, TierSelection | None]) -> None:
        self.content, selection = state
        self.changed.emit(self, selection)

    def _written(self, file: AnnotationFile) -> None:
        self.file, self.notes, self.problem, self.is_stale = file, file.notes, "", False
        self.saved, self._stamp = self.content, self._stamp_now()
        self.history.setClean()  # so that further typing is a step of its own
        self.changed.emit(self, None)

    def _stamp_now(self) -> list[object]:
        return [*_stamp_of(self.file.path), *_stamp_of(record_path(self.file.path))]


def _stamp_of(path: Path) -> list[object]:
    """Return values that change whenever the file does, or none if there is no such file."""
    with suppress(OSError):
        status = path.stat()
        return [path, status.st_mtime_ns, status.st_size, status.st_ino]
    return []


def _blank(recording: Recording, otherwise_s: float = 1.0) -> TextGrid:
    """Make a grid with two empty tiers, so that labelling can start at once."""
    duration_s = 0.0
    with suppress(WorkbenchError):  # which is reported where the sound would be
        duration_s = duration_of(recording.audio)
    return new_grid(duration_s or otherwise_s, ["words"], ["tones"])
