"""Copies of unsaved labels, as plain TextGrids in the user's data folder, in case of a crash."""

import hashlib
import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.corpus.layout.recordings import Recording
from workbench.files.atomic_write import write_files
from workbench.formats.annotations import annotation_bytes
from workbench.formats.grid import TextGrid
from workbench.project.user_data.locked_copy import LockedCopy, copies_in, new_stem
from workbench.project.user_data.user_folder import data_folder

_STEM_LETTERS = 40  # of the recording's name, so that a person can tell the drafts apart
_SUFFIX = ".TextGrid"


def _folder() -> Path:
    return data_folder() / "unsaved labels"


def draft_name(recording: Recording) -> str:
    """Each window's file for the recording has this name, and then a word of its own."""
    place = recording.audio.parent.resolve() / recording.audio.stem
    digest = hashlib.sha256(os.fsencode(place)).hexdigest()[:16]
    return f"{recording.audio.stem[:_STEM_LETTERS]} {digest}"


class DraftFiles:
    """One window's, by `draft_name`. They may be used from any thread, but from one at a time."""

    def __init__(self) -> None:
        self._copies: dict[str, LockedCopy] = {}

    def claim(self, recordings: Iterable[Recording]) -> Iterator[tuple[Recording, Path]]:
        """For each that has none here yet, the newest draft that no running window owns."""
        found: dict[str, list[Path]] = {}
        for _, path in copies_in(_folder(), _SUFFIX):
            found.setdefault(path.stem.rpartition(" ")[0], []).append(path)
        stems = {name.rpartition(" ")[0] for name in found}
        for recording in (own for own in recordings if own.audio.stem[:_STEM_LETTERS] in stems):
            if (name := draft_name(recording)) in self._copies:
                continue
            if copy := next(filter(LockedCopy.claim, map(LockedCopy, found.get(name, ()))), None):
                self._copies[name] = copy
                yield recording, copy.path

    def store(self, grids: Mapping[str, TextGrid | None]) -> None:
        """None removes a draft. One that cannot be written does not stop the others."""
        faults = []
        for name, grid in grids.items():
            copy = self._copies.pop(name, None)
            if grid is None or not grid.tiers:
                if copy:
                    copy.discard()
                continue
            copy = self._copies[name] = copy or LockedCopy(
                _folder() / f"{name} {new_stem()}{_SUFFIX}"
            )
            try:
                write_files({copy.writable_path(): annotation_bytes(grid, copy.path)})
            except WorkbenchError as error:
                faults.append(error)
        if faults:
            raise WorkbenchError(f"Unsaved labels have no copy for recovery. {faults[0]}")

    def release(self, name: str | None = None) -> None:
        """Leave that one, or all, for a later window."""
        for own in [name] if name else list(self._copies):
            self._copies.pop(own).release()
