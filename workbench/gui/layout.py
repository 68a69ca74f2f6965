"""How the window was left. It is a convenience, so no fault of its file is an error."""

import os
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import msgspec
import platformdirs

from workbench._errors import WorkbenchError
from workbench._files import read_bytes, write_files


@dataclass(frozen=True)
class Layout:
    geometry: bytes = b""  # as Qt saves it
    splitters: dict[str, bytes] = field(default_factory=dict)
    shows_settings: bool = False
    output: str | None = None  # the sound device; None for the system's default
    tracks: dict[str, Any] = field(default_factory=dict)


def layout_path() -> Path:
    chosen = os.environ.get("WORKBENCH_DATA")
    folder = Path(chosen) if chosen else platformdirs.user_config_path("prosody-workbench", False)
    return folder / "layout.json"


def load_layout() -> Layout:
    try:
        return msgspec.json.decode(read_bytes(layout_path()), type=Layout)
    except (WorkbenchError, msgspec.MsgspecError, UnicodeError):
        return Layout()


def save_layout(layout: Layout) -> None:
    with suppress(WorkbenchError, OSError):
        layout_path().parent.mkdir(parents=True, exist_ok=True)
        write_files({layout_path(): msgspec.json.format(msgspec.json.encode(layout))})
