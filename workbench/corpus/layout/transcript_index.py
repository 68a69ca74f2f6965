"""A corpus's list of transcripts: festvox's `txt.done.data`, or a `metadata.csv`."""

import re
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from workbench.audio.file_formats import AUDIO_SUFFIXES
from workbench.base.errors import WorkbenchError
from workbench.base.grouping import grouped
from workbench.corpus.layout.file_listing import CorpusFiles, name_key
from workbench.corpus.layout.recordings import Recording, Skipped
from workbench.corpus.layout.text_columns import find_text_columns, is_header
from workbench.files.text_files import read_text
from workbench.formats.table import split_cells, unquoted

_FESTVOX_LINE = re.compile(r'\(\s*([^"]*[^"\s])\s+"(.*)"\s*\)')
_SEPARATORS = "|\t;,"
_MOST_LINES_A_CELL = 10

_Line = tuple[int, str]


@dataclass(frozen=True)
class IndexEntry:
    line: int
    name: str = ""  # with any folders, and no extension; empty if the line is not a name and text
    text: str = ""
    guessed_column: str = ""  # the title or number of the text's column, unless that is certain
    is_unclear: bool = False  # the column may well hold something else


def read_indices(
    files: CorpusFiles, recordings: list[Recording]
) -> tuple[dict[str, str], list[Skipped], list[str]]:
    """Return each recording's text by its name, the lines of no use, and warnings of guesses.

    Of two indices, the nearer to a recording holds.
    """
    warnings: list[str] = []
    transcribed = {r.name for r in recordings if set(r.text_files) - set(r.other_annotations)}
    texts: dict[str, str] = {}
    skipped: list[Skipped] = []
    by_stem = grouped(recordings, lambda recording: name_key(recording.audio.stem))
    for index in sorted(files.indices(), key=lambda path: len(_root_of(path).parts)):
        try:
            entries = read_index(index, by_stem)
        except WorkbenchError as error:
            skipped.append(Skipped(index.name, str(error)))
            continue
        taken: dict[str, IndexEntry] = {}
        for entry in entries:
            place = f"{index.name}, line {entry.line}"
            namesakes = by_stem.get(name_key(entry.name.rpartition("/")[2]), [])
            if not entry.name:
                skipped.append(Skipped(place, "It is not a name and text."))
            elif not (meant := _meant(entry, _root_of(index), namesakes)):
                reason = f"{index.name} lists it on line {entry.line}, but it has no audio file."
                skipped.append(Skipped(entry.name, reason))
            else:
                if (earlier := taken.get(meant[0], entry)).text != entry.text:
                    reason = f"Line {entry.line} gives {entry.name} another text, which is used."
                    skipped.append(Skipped(f"{index.name}, line {earlier.line}", reason))
                taken |= dict.fromkeys(meant, entry)
        overruled = {name for name in transcribed & taken.keys() if taken[name].guessed_column}
        texts |= {name: entry.text for name, entry in taken.items() if name not in overruled}
        if guess := next((e for e in taken.values() if e.is_unclear or overruled), None):
            warnings.append(
                f"It is unclear whether column {guess.guessed_column} of {index.name} holds the "
                f"transcripts. It is used for the {len(taken) - len(overruled):,} of "
                f"{len(taken):,} recordings that have no transcript file. To be sure, give the "
                'right column the title "text".'
            )
        elif not entries and any(
            r.name not in transcribed and not r.annotation for r in recordings
        ):
            warnings.append(f'{index.name} has no column of text, such as one titled "text".')
    return texts, skipped, warnings


def _root_of(index: Path) -> Path:
    return index.parent.parent if index.parent.name.lower() == "etc" else index.parent


def _meant(entry: IndexEntry, root: Path, namesakes: list[Recording]) -> list[str]:
    """Return the names of the recordings below `root` that share most folders with the entry."""
    folders = set(name_key(entry.name).split("/")[:-1])
    shared = {
        recording.name: len(folders.intersection(name_key(recording.name).split("/")[:-1]))
        for recording in namesakes
        if recording.audio.is_relative_to(root)
    }
    most = max(shared.values(), default=0)
    return [name for name, count in shared.items() if count == most]


def read_index(path: Path, stems: Container[str]) -> list[IndexEntry]:
    """Return an entry for each line but blank ones and a header. A table of no text has none.

    `stems` are the recordings' `name_key`s.
    """
    numbered = enumerate(read_text(path).split("\n"), 1)
    lines = [(number, line.strip()) for number, line in numbered if line.strip(_SEPARATORS + " ")]
    if path.suffix.lower() == ".csv":
        return list(_table_entries(lines, stems))
    matches = ((number, _FESTVOX_LINE.fullmatch(line)) for number, line in lines)
    return [
        IndexEntry(number, _name(match[1]), re.sub(r"\\(.)", r"\1", match[2]))
        if match
        else IndexEntry(number)
        for number, match in matches
    ]


def _name(cell: str) -> str:
    name = cell.replace("\\", "/")
    return name.rpartition(".")[0] if name.lower().endswith(AUDIO_SUFFIXES) else name


def _naming(cells: Sequence[str], stems: Container[str]) -> list[int]:
    """Return the columns in which a row names a recording."""
    keys = (name_key(_name(unquoted(cell)).rpartition("/")[2]) for cell in cells)
    return [column for column, key in enumerate(keys) if key in stems]


def _table_entries(lines: list[_Line], stems: Container[str]) -> Iterator[IndexEntry]:
    def fit(candidate: str) -> tuple[int, int]:
        cut = [line for _, line in lines if candidate in line]
        return sum(bool(_naming(split_cells(line, candidate), stems)) for line in cut), len(cut)

    separator = max(_SEPARATORS, key=fit)
    lines = list(_rejoined(lines, separator, stems))
    rows = [split_cells(line, separator) for _, line in lines]
    naming = [_naming(row, stems) for row in rows]
    counts = Counter(column for columns in naming for column in columns)
    names = max(sorted(counts), key=counts.__getitem__, default=0)
    listed = [row for row, columns in zip(rows, naming, strict=True) if columns] or rows
    above = range(next((at for at, columns in enumerate(naming) if columns), 0))
    table = [[unquoted(cell) for cell in row] for row in rows]
    header = next((at for at in above if is_header(table[at], names)), -1)
    titles = table[header] if header >= 0 else []
    data = [line for (_, line), columns in zip(lines, naming, strict=True) if columns]
    if separator in ",;" and not names and len(titles) <= 2 and _is_prose(data, listed, separator):
        halves = (line.partition(separator)[::2] for _, line in lines)
        table = [[unquoted(cell.strip()) for cell in row] for row in halves]
    # One recording may be opened alone, and then the rows of the others show what a column holds.
    evidence = [row for row, columns in zip(table, naming, strict=True) if columns]
    texts = find_text_columns(titles, evidence if evidence[1:] else table[header + 1 :], names)
    if titles and not texts.columns:
        return
    guess = ""
    if texts.is_guess:
        column = texts.columns[0]
        guess = f'"{titles[column]}"' if any(titles[column : column + 1]) else str(column + 1)
    for (number, _), row in list(zip(lines, table, strict=True))[header + 1 :]:
        text = next((row[at] for at in texts.columns if at < len(row) and row[at]), "")
        name = _name(row[names]) if names < len(row) else ""
        yield (
            IndexEntry(number, name, text, guess, texts.is_unclear)
            if name and text
            else IndexEntry(number)
        )


def _rejoined(lines: list[_Line], separator: str, stems: Container[str]) -> Iterator[_Line]:
    """Yield the lines, with each quoted cell that has line breaks put on one line."""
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


def _is_prose(lines: Sequence[str], rows: Sequence[Sequence[str]], separator: str) -> bool:
    """Whether the text itself holds unquoted separators, so that only the first one counts."""
    bare = (re.sub(r'"[^"]*"', '""', line).partition(separator)[2] for line in lines)
    is_spaced = any(re.search(f'[^"]{separator} +[^" ]', rest) for rest in bare)
    return is_spaced or len(set(map(len, rows))) > 1
