"""Unsaved work, kept in the user's folder so that it outlives a crash.

Each window has a copy of its own, and holds a lock beside it. The system frees the lock when the
process ends, however it ends: so a copy whose lock can be taken has been abandoned.
"""

import secrets
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from filelock import FileLock

from workbench._errors import WorkbenchError
from workbench._files import writing
from workbench.project.project import Project
from workbench.project.project_file import SUFFIX, Origin, load_copy, save_copy
from workbench.project.user_folder import data_folder, make_folder_for


class UnsavedCopy:
    """One window's copy. It may be used from any thread, but from one at a time."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or _folder() / f"{secrets.token_hex(6)}{SUFFIX}"
        self._lock = FileLock(self.path.with_suffix(".lock"), timeout=0, thread_local=False)

    def claim(self) -> None:
        """Raises OSError if another window has it."""
        if not self._lock.is_locked:
            self._lock.acquire()

    def write(self, project: Project, origin: Origin | None) -> None:
        make_folder_for(self.path)
        with writing(self.path):
            self.claim()
        save_copy(project, origin, self.path)

    def release(self) -> None:
        """Leave the copy for a later window to recover."""
        self._lock.release()

    def discard(self) -> None:
        if self._lock.is_locked:
            with suppress(OSError):
                self.path.unlink()
            self.release()
            with suppress(OSError):
                Path(self._lock.lock_file).unlink()


@dataclass(frozen=True)
class Abandoned:
    """Work to recover. No other window is offered it until `copy` is released."""

    copy: UnsavedCopy
    project: Project
    origin: Origin | None  # None if it was never saved
    written: datetime


def claim_abandoned() -> Abandoned | None:
    """The newest work that no running window owns.

    A copy that cannot be read, as one from a newer version cannot, is left where it is.
    """
    for written, path in sorted(_copies(), reverse=True):
        copy = UnsavedCopy(path)
        with suppress(OSError, WorkbenchError):
            copy.claim()
            return Abandoned(copy, *load_copy(path), datetime.fromtimestamp(written))
        copy.release()
    return None


def _folder() -> Path:
    return data_folder() / "unsaved"


def _copies() -> list[tuple[float, Path]]:
    found = []
    for path in _folder().glob(f"*{SUFFIX}"):
        with suppress(OSError):  # its window may have just saved
            found.append((path.stat().st_mtime, path))
    return found
