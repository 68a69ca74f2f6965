"""Copies of unsaved labels, as plain TextGrids in the user's data folder, in case of a crash."""

import hashlib
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from workbench._errors import WorkbenchError
from workbench._files import write_files
from workbench.corpus.layout import Recording
from workbench.formats.annotations import annotation_bytes
from workbench.formats.grid import TextGrid
from workbench.project.user_folder import data_folder, make_folder_for

_STEM_LETTERS = 40  # of the recording's name, so that a person can tell the drafts apart


def _folder() -> Path:
    return data_folder() / "unsaved labels"


def draft_path(recording: Recording) -> Path:
    place = recording.audio.parent.resolve() / recording.audio.stem
    digest = hashlib.sha256(os.fsencode(place)).hexdigest()[:16]
    return _folder() / f"{recording.audio.stem[:_STEM_LETTERS]} {digest}.TextGrid"


def with_drafts(recordings: Iterable[Recording]) -> list[Recording]:
    stems = {path.stem.rpartition(" ")[0] for path in _folder().glob("*.TextGrid")}
    likely = (own for own in recordings if own.audio.stem[:_STEM_LETTERS] in stems)
    return [own for own in likely if draft_path(own).is_file()]


def store(grids: Mapping[Path, TextGrid | None]) -> None:
    """None removes a draft. One that cannot be written does not stop the others."""
    faults = []
    for path, grid in grids.items():
        if grid is None or not grid.tiers:
            with suppress(OSError):
                path.unlink()
            continue
        try:
            make_folder_for(path)
            write_files({path: annotation_bytes(grid, path)})
        except WorkbenchError as error:
            faults.append(error)
    if faults:
        raise WorkbenchError(f"Unsaved labels have no copy for recovery. {faults[0]}")
