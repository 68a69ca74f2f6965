"""A corpus's list of transcripts: festvox's `txt.done.data`, or a `metadata.csv`."""

import re
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from workbench._files import read_text
from workbench.audio.sound import AUDIO_SUFFIXES
from workbench.corpus.listing import name_key
from workbench.formats.table import split_cells, unquoted

_FESTVOX_LINE = re.compile(r'\(\s*([^"]*[^"\s])\s+"(.*)"\s*\)')
_SEPARATORS = "|\t;,"
_AS_SPOKEN = re.compile(r".*(normali[sz]ed|spoken).*", re.IGNORECASE)
_AS_WRITTEN = re.compile(r"(.*[ _])?(text|transcript(ion)?|sentence|prompt)s?", re.IGNORECASE)
_MOST_LINES_A_CELL = 10

_Line = tuple[int, str]


@dataclass(frozen=True)
class Entry:
    line: int
    name: str = ""  # with any folders, and no extension; empty if the line is not a name and text
    text: str = ""


def read_index(path: Path, stems: Container[str]) -> list[Entry]:
    """One for each line but blank ones and a header. `stems` are the recordings' `name_key`s."""
    numbered = enumerate(read_text(path).split("\n"), 1)
    lines = [(number, line.strip()) for number, line in numbered if line.strip(_SEPARATORS + " ")]
    if path.suffix.lower() == ".csv":
        return list(_table_entries(lines, stems))
    matches = ((number, _FESTVOX_LINE.fullmatch(line)) for number, line in lines)
    return [
        Entry(number, _name(own[1]), re.sub(r"\\(.)", r"\1", own[2])) if own else Entry(number)
        for number, own in matches
    ]


def _name(cell: str) -> str:
    name = cell.replace("\\", "/")
    return name.rpartition(".")[0] if name.lower().endswith(AUDIO_SUFFIXES) else name


def _naming(cells: Sequence[str], stems: Container[str]) -> list[int]:
    """The columns in which a row names a recording."""
    keys = (name_key(_name(unquoted(cell)).rpartition("/")[2]) for cell in cells)
    return [column for column, key in enumerate(keys) if key in stems]


def _table_entries(lines: list[_Line], stems: Container[str]) -> Iterator[Entry]:
    def fit(own: str) -> tuple[int, int]:
        cut = [line for _, line in lines if own in line]
        return sum(bool(_naming(split_cells(line, own), stems)) for line in cut), len(cut)

    separator = max(_SEPARATORS, key=fit)
    lines = list(_rejoined(lines, separator, stems))
    rows = [split_cells(line, separator) for _, line in lines]
    naming = [_naming(row, stems) for row in rows]
    counts = Counter(column for columns in naming for column in columns)
    names = max(sorted(counts), key=counts.__getitem__, default=0)
    listed = [row for row, columns in zip(rows, naming, strict=True) if columns] or rows
    above = range(next((at for at, columns in enumerate(naming) if columns), 0))
    header = next((at for at in above if _titled_columns(rows[at])), None)
    titles = [] if header is None else rows[header]
    texts = _titled_columns(titles) or _text_columns(listed, names)
    data = [line for (_, line), columns in zip(lines, naming, strict=True) if columns]
    is_prose = separator in ",;" and not names and len(titles) <= 2
    is_prose = is_prose and _is_prose(data, listed, separator)
    for at, ((number, line), row) in enumerate(zip(lines, rows, strict=True)):
        if header is not None and at <= header:
            continue
        if is_prose:
            text = unquoted(line.partition(separator)[2].strip())
        else:
            cells = (unquoted(row[column]) for column in texts if column < len(row))
            text = next(filter(None, cells), "")
        name = _name(unquoted(row[names])) if names < len(row) else ""
        yield Entry(number, name, text) if name and text else Entry(number)


def _rejoined(lines: list[_Line], separator: str, stems: Container[str]) -> Iterator[_Line]:
    """With each quoted cell that has line breaks put on one line."""
    is_open = re.compile(rf'[{separator}] *"(?:[^"]|"")*$').search
    # Between tabs and bars a quote may be plain text, and a later row's quote may close it.
    widest = max((line.count(separator) for _, line in lines), default=0)
    at = 0
    while at < len(lines):
        (number, line), at = lines[at], at + 1
        if line.count('"') % 2 and is_open(line):
            longer = line
            for taken, (_, more) in enumerate(lines[at : at + _MOST_LINES_A_CELL], 1):
                if _naming(more.split(separator)[:1], stems):
                    break
                longer += " " + more
                if separator in "\t|" and longer.count(separator) > widest:
                    break
                if longer.count('"') % 2 == 0:
                    line, at = longer, at + taken
                    break
        yield number, line


def _titled_columns(titles: Sequence[str]) -> list[int]:
    """Those that a header says hold the text, the text as spoken first."""
    return [
        column
        for kind in (_AS_SPOKEN, _AS_WRITTEN)
        for column, title in enumerate(titles)
        if len(titles) > 1 and kind.fullmatch(unquoted(title))
    ]


def _text_columns(rows: Sequence[Sequence[str]], names: int) -> list[int]:
    """LJ Speech has the text, then the text as spoken. A speaker or a duration is far shorter."""
    cells: dict[int, list[str]] = {}
    for row in rows:
        for column, cell in enumerate(row):
            if column != names and unquoted(cell):
                cells.setdefault(column, []).append(cell)
    words = {column: fmean(len(cell.split()) for cell in own) for column, own in cells.items()}
    lettered = [c for c in sorted(cells) if any(map(str.isalpha, "".join(cells[c])))]
    most = max(words.values(), default=0)
    return [column for column in lettered or sorted(cells) if 3 * words[column] > most][:2][::-1]


def _is_prose(lines: Sequence[str], rows: Sequence[Sequence[str]], separator: str) -> bool:
    """Whether the text has separators of its own, unquoted, so that only the first one counts."""
    bare = (re.sub(r'"[^"]*"', '""', line).partition(separator)[2] for line in lines)
    is_spaced = any(re.search(f'[^"]{separator} +[^" ]', rest) for rest in bare)
    return is_spaced or len(set(map(len, rows))) > 1
