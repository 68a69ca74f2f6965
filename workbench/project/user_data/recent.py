"""The projects last opened or saved. The list is a convenience, so no fault of it is an error."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.formats.versioned import JsonFormat
from workbench.project.user_data.user_folder import changing, data_folder

_MOST = 9  # each has a digit in the menu


@dataclass(frozen=True)
class _Stored:
    files: tuple[str, ...]


_FORMAT = JsonFormat("list of recent files", 1, _Stored)


def recent_files() -> list[Path]:
    """List the projects, newest first. Some may be gone, or on an unplugged drive."""
    try:
        return [Path(name) for name in _FORMAT.read(_path()).files[:_MOST]]
    except WorkbenchError:
        return []


def remember(path: Path) -> None:
    with suppress(WorkbenchError), changing(_path()):
        _store(list(dict.fromkeys([path.resolve(), *recent_files()])))


def forget_all() -> None:
    with suppress(WorkbenchError), changing(_path()):
        _store([])


def _path() -> Path:
    return data_folder() / "recent.json"


def _store(paths: list[Path]) -> None:
    _FORMAT.write(_Stored(tuple(map(str, paths[:_MOST]))), _path())
