"""A file of unsaved work that belongs to one window for as long as that runs.

The window holds a lock beside it. The system frees the lock when the process ends, however it
ends: so a copy whose lock can be taken has been abandoned.
"""

import secrets
from contextlib import suppress
from pathlib import Path

from filelock import FileLock

from workbench.files.atomic_write import make_folder_for, writing


class LockedCopy:
    """A copy and its lock. Any thread may use it, but only one at a time."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = FileLock(path.with_suffix(".lock"), timeout=0, thread_local=False)

    def claim(self) -> bool:
        """Take the lock, or return False if another window has it."""
        with suppress(OSError):
            self._hold()
        return self._lock.is_locked

    def writable_path(self) -> Path:
        """Take the lock and return the copy's path. Raises WorkbenchError."""
        make_folder_for(self.path)
        with writing(self.path):
            self._hold()
        return self.path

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

    def _hold(self) -> None:
        if not self._lock.is_locked:
            self._lock.acquire()


def new_stem() -> str:
    return secrets.token_hex(6)


def copies_in(folder: Path, suffix: str) -> list[tuple[float, Path]]:
    """List the copies with their times, newest first, and remove locks that have no copy."""
    for lock in list(folder.glob("*.lock")):
        copy = LockedCopy(lock.with_suffix(suffix))
        with suppress(OSError):
            if not copy.path.exists() and copy.claim() and not copy.path.exists():
                copy.discard()
        copy.release()
    found = []
    for path in folder.glob(f"*{suffix}"):
        with suppress(OSError):  # its window may have just saved
            found.append((path.stat().st_mtime, path))
    return sorted(found, reverse=True)
