"""Paths as they are written inside other files."""

import os
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote, unquote_to_bytes


def relative_path(path: Path | str, folder: Path) -> str:
    """Return the way from `folder`, with forward slashes, or the whole path if there is none."""
    with suppress(ValueError):  # on Windows, there is no way from one drive to another
        path = os.path.relpath(path, folder)
    return str(path).replace(os.sep, "/")


def escaped(path: Path | str, safe: str = "/\\: ") -> str:
    """Escape a path as in a URL, since it need not be Unicode."""
    return quote(os.fsencode(path), safe)


def unescaped(stored: str) -> str:
    return os.fsdecode(unquote_to_bytes(stored))
