"""Where the user's dictionary, recent files and unsaved work are kept."""

import os
from pathlib import Path

import platformdirs

from workbench._files import writing


def data_folder() -> Path:
    """It may not exist yet."""
    chosen = os.environ.get("WORKBENCH_DATA")
    return Path(chosen) if chosen else platformdirs.user_data_path("prosody-workbench", False)


def make_folder_for(path: Path) -> None:
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
