"""How the window was left. This is a convenience, so no fault of its file is an error."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import msgspec
from PySide6.QtCore import QByteArray
from PySide6.QtWidgets import QSplitter

from workbench.base.errors import WorkbenchError
from workbench.files.atomic_write import write_with_folders
from workbench.files.text_files import read_bytes
from workbench.formats.versioned import stored_version
from workbench.project.user_data.user_folder import data_folder


@dataclass(frozen=True)
class SavedLayout:
    version: Literal[1] = 1
    geometry: bytes = b""  # as Qt saves it
    theme: str = ""
    output: str | None = None  # the sound device; None for the system's default
    workspaces: dict[str, dict[str, Any]] = field(default_factory=dict)


def layout_path() -> Path:
    return data_folder() / "layout.json"


def load_layout() -> SavedLayout:
    try:
        return msgspec.json.decode(read_bytes(layout_path()), type=SavedLayout)
    except (WorkbenchError, msgspec.MsgspecError, UnicodeError):
        return SavedLayout()


def save_layout(layout: SavedLayout) -> None:
    if stored_version(layout_path()) > layout.version:
        return
    with suppress(WorkbenchError):
        write_with_folders({layout_path(): msgspec.json.format(msgspec.json.encode(layout))})


def splitter_states(splitters: Mapping[str, QSplitter]) -> dict[str, Any]:
    return {name: bytes(splitter.saveState().data()).hex() for name, splitter in splitters.items()}


def restore_splitters(splitters: Mapping[str, QSplitter], state: Mapping[str, object]) -> None:
    """Apply `splitter_states`. Any other value leaves its splitter as it is."""
    for name, splitter in splitters.items():
        splitter.restoreState(QByteArray.fromHex(str(state.get(name)).encode(errors="replace")))
