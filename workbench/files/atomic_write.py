"""The one place through which users' files are written: whole, or not at all."""

import os
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from workbench.base.errors import WorkbenchError, cause
from workbench.files.drafts import draft_beside, sync_folder

# Windows cannot replace a file while a virus scanner, a backup or another reader has it open.
_REPLACING_WAITS_S = (0.01, 0.05, 0.2, 0.5)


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
