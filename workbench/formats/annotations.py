"""Any annotation file as a TextGrid, and a TextGrid as any annotation file."""

from pathlib import Path

from workbench._errors import WorkbenchError
from workbench.formats.textgrid import TextGrid, format_textgrid, read_textgrid

ANNOTATION_SUFFIXES = (".textgrid",)


def read_annotation(path: Path) -> TextGrid:
    """The tiers of an annotation file."""
    return read_textgrid(path)


def annotation_bytes(grid: TextGrid, path: Path) -> bytes:
    """What to write to `path`, in the format that its extension names."""
    if path.suffix.lower() not in ANNOTATION_SUFFIXES:
        raise WorkbenchError(f"Cannot write {path}: its extension names no annotation format.")
    return format_textgrid(grid).encode()
