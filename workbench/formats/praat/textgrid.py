"""Praat's TextGrid files."""

from pathlib import Path

from workbench.files.text_files import read_bytes
from workbench.formats.grid import Interval, IntervalTier, Point, PointTier, TextGrid, Tier
from workbench.formats.praat.textgrid_reading import parse_textgrid
from workbench.formats.praat.textgrid_writing import format_textgrid

__all__ = [
    "Interval",
    "IntervalTier",
    "Point",
    "PointTier",
    "TextGrid",
    "Tier",
    "format_textgrid",
    "read_textgrid",
]


def read_textgrid(path: Path) -> TextGrid:
    """The grid as Praat reads it, from any of its forms and encodings."""
    return parse_textgrid(read_bytes(path), path).grid
