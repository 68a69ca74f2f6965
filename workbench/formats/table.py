"""Tables of text, as editors and spreadsheets save them."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from workbench.files.text_files import read_text

_QUOTED = r'"(?:[^"]|"")*"'
_WHOLLY_QUOTED = re.compile(_QUOTED)
_LONGEST_TITLE = 5  # lines that are not blank
_SAMPLED = 200  # lines, to tell the separator by

Row = tuple[int, list[str]]  # its line, from 1, and its cells; none if it is blank


def read_table(path: Path, opens: Callable[[list[str]], bool], *, width: int = 0) -> Iterator[Row]:
    """Return the rows from the first that `opens` the data. A few before it count as a title.

    Cells are trimmed and unquoted. A row's empty last cells are dropped, down to `width`.
    """
    lines = unicodedata.normalize("NFC", read_text(path)).split("\n")
    separator = _separator([line for line in lines[:_SAMPLED] if line.strip()])

    def cells(line: str) -> list[str]:
        # Someone who types a row into a table of tabs may use spaces.
        found = split_cells(line, separator) if separator in line else line.split()
        # Among cells that have no quotes, "" is a token of text.
        if '"' in line and (line.count('"') > 2 or '""' not in found or len(found) == 1):
            found = [unquoted(cell) for cell in found]
        while found and not found[-1] and (len(found) > width or not any(found)):
            found.pop()
        return found

    filled = [at for at, line in enumerate(lines[:_SAMPLED]) if cells(line)]
    first = next((at for at in filled[: _LONGEST_TITLE + 1] if opens(cells(lines[at]))), 0)
    return enumerate(map(cells, lines[first:]), first + 1)


def split_cells(line: str, separator: str) -> list[str]:
    """Return trimmed cells, still in their quotes. Between tabs and bars a quote may be text."""
    if separator in "\t|" or '"' not in line:
        return [cell.strip() for cell in line.split(separator)]
    cell = rf"(?:^|(?<={separator}))( *{_QUOTED}\s*|[^{separator}]*)(?:{separator}|$)"
    found = []
    for match in re.finditer(cell, line):
        found.append(match[1].strip())
        if match.end(1) == len(line):
            break
    return found


def unquoted(cell: str) -> str:
    return cell[1:-1].replace('""', '"').strip() if _WHOLLY_QUOTED.fullmatch(cell) else cell


def number_in(cell: str) -> float | None:
    """Return a cell's finite number, which may have a decimal point or comma, or else None."""
    try:
        value = float(cell.replace(",", ".").replace("−", "-"))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def _separator(lines: Sequence[str]) -> str:
    """Return the first separator that most lines have. Commas come last: they may be decimal."""
    common = (mark for mark in "\t;|," if 2 * sum(mark in line for line in lines) > len(lines))
    return next(common, "\t")
