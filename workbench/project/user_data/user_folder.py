"""Where the user's dictionary, recent files and unsaved work are kept."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import platformdirs
from filelock import FileLock, Timeout

from workbench.base.errors import WorkbenchError
from workbench.files.atomic_write import make_folder_for, writing

_LOCK_PATIENCE_S = 2


def data_folder() -> Path:
    """Return the folder of the user's data, which may not exist yet."""
    chosen = os.environ.get("WORKBENCH_DATA")
    return Path(chosen) if chosen else platformdirs.user_data_path("prosody-workbench", False)


@contextmanager
def changing(path: Path) -> Iterator[None]:
    """Keep other windows from a file that they share, while it is read and written again."""
    make_folder_for(path)
    with writing(path):
        try:
            with FileLock(path.with_suffix(".lock"), _LOCK_PATIENCE_S):
                yield
        except Timeout:
            raise WorkbenchError(f"Cannot write {path}: another window is changing it.") from None
