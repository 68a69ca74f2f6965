"""Unsaved projects, kept in the user's folder so that they outlive a crash."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.project.project import Project
from workbench.project.project_file import SUFFIX, Origin, load_copy, save_copy
from workbench.project.user_data.locked_copy import LockedCopy, copies_in, new_stem
from workbench.project.user_data.user_folder import data_folder


class UnsavedCopy(LockedCopy):
    def __init__(self, path: Path | None = None) -> None:
        super().__init__(path or _folder() / f"{new_stem()}{SUFFIX}")

    def write(self, project: Project, origin: Origin | None) -> None:
        save_copy(project, origin, self.writable_path())


@dataclass(frozen=True)
class AbandonedProject:
    """Work to recover. No other window is offered it until `copy` is released."""

    copy: UnsavedCopy
    project: Project
    origin: Origin | None  # None if it was never saved
    written: datetime


def claim_abandoned() -> AbandonedProject | None:
    """Claim and return the newest unsaved project that no running window owns.

    A copy that cannot be read, as one from a newer version cannot, is left where it is.
    """
    for written, path in copies_in(_folder(), SUFFIX):
        if (copy := UnsavedCopy(path)).claim():
            with suppress(WorkbenchError):
                return AbandonedProject(copy, *load_copy(path), datetime.fromtimestamp(written))
            copy.release()
    return None


def _folder() -> Path:
    return data_folder() / "unsaved"
