"""The one place through which users' files are written: whole, by way of a hidden draft."""

import os
import platform
import re
import secrets
import shutil
import time
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path

from workbench.base.errors import WorkbenchError, cause

# Windows cannot replace a file while a virus scanner, a backup or another reader has it open.
_REPLACING_WAITS_S = (0.01, 0.05, 0.2, 0.5)
_DRAFT_NAME = re.compile(r"\.(?P<machine>[0-9a-f]{8})-(?P<process>\d{1,9})-[0-9a-f]{12}\.part")
_ABANDONED_AFTER_S = 24 * 3600  # longer than any download, and than two machines' clocks differ


def write_files(
    contents: Mapping[Path, bytes | None], aside: Mapping[Path, Path] | None = None
) -> None:
    """Write every file whole. Once all are on the disk, they are put in place, in order.

    None removes a file, in its turn. `aside` has new names for files and links that are to be kept.
    """
    drafts: dict[Path, Path] = {}
    aside = aside or {}
    try:
        for path, data in contents.items():
            if data is None:
                continue
            with writing(path):
                if path not in aside and path.exists():
                    if path.is_dir():
                        raise WorkbenchError(f"Cannot write {path}: it is a folder.")
                    if not path.is_file():  # a pipe or device is fed, not replaced
                        path.write_bytes(data)
                        continue
                    if not os.access(path, os.W_OK):
                        raise WorkbenchError(f"Cannot write {path}: it is read-only.")
                drafts[path] = draft_beside(aside.get(path, path).resolve())
                with drafts[path].open("xb") as file:
                    file.write(data)
                    file.flush()
                    os.fsync(file.fileno())
        for path, data in contents.items():
            with writing(path):
                if path in aside:
                    _replace(path, aside[path])
                if data is None:
                    path.unlink(missing_ok=True)
                elif path in drafts:
                    with suppress(OSError):  # it may be new, or on a drive that has no modes
                        drafts[path].chmod(path.stat().st_mode)
                    _replace(drafts[path], path.resolve())
        for folder in {draft.parent for draft in drafts.values()}:
            sync_folder(folder)
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def write_with_folders(contents: Mapping[Path, bytes | None]) -> None:
    """Make any folders that the files lack, and then `write_files`."""
    for path in contents:
        make_folder_for(path)
    write_files(contents)


def make_folder_for(path: Path) -> None:
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)


def _replace(draft: Path, path: Path) -> None:
    for wait_s in _REPLACING_WAITS_S:
        with suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(wait_s)
    draft.replace(path)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turn a failure to write `path` into a message that names it."""
    try:
        yield
    except FileNotFoundError as error:
        raise WorkbenchError(f"Cannot write {path}: its folder does not exist.") from error
    except OSError as error:
        raise WorkbenchError(f"Cannot write {path}: {cause(error)}.") from error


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
    if not (name := _DRAFT_NAME.fullmatch(path.name)):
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
