"""Hidden drafts, which become files in one step, and what a killed process leaves of them."""

import os
import platform
import re
import secrets
import shutil
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path

_NAME = re.compile(r"\.(?P<machine>[0-9a-f]{8})-(?P<process>\d{1,9})-[0-9a-f]{12}\.part")
_ABANDONED_AFTER_S = 24 * 3600  # longer than any download, and than two machines' clocks differ


def draft_beside(path: Path) -> Path:
    """Return a new hidden name beside `path`, which tells the machine and process that use it.

    The first call for a folder clears that folder of abandoned drafts.
    """
    _sweep_once(path.parent)
    return path.with_name(f".{_machine()}-{os.getpid()}-{secrets.token_hex(6)}.part")


@contextmanager
def draft_folder(beside: Path) -> Iterator[Path]:
    """Make a hidden folder, and at the end remove it unless it has been moved away."""
    draft = draft_beside(beside)
    try:
        draft.mkdir()
        yield draft
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def sync_folder(folder: Path) -> None:
    """Flush a folder's entries to the disk. Windows and some network drives have no such call."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


@lru_cache(maxsize=256)  # or writing a corpus would list its folder once for each file
def _sweep_once(folder: Path) -> None:
    with suppress(OSError):
        for path in list(folder.glob(".*.part")):
            with suppress(OSError):
                if _is_abandoned(path):
                    shutil.rmtree(path) if path.is_dir() else path.unlink()


def _is_abandoned(path: Path) -> bool:
    if not (name := _NAME.fullmatch(path.name)):
        return False
    # On Windows, `os.kill` ends a process whatever the signal.
    if os.name == "posix" and name["machine"] == _machine():
        try:
            os.kill(int(name["process"]), 0)
        except ProcessLookupError:
            return True
        except PermissionError:  # it is another user's
            pass
    return time.time() - path.lstat().st_mtime > _ABANDONED_AFTER_S


def _machine() -> str:
    return f"{zlib.crc32(ascii(platform.node()).encode()):08x}"
