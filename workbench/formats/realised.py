"""Conversation as a table: a word a row, with its dictionary phones and those that were heard."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.formats.grid import unreadable
from workbench.formats.table import number_in, read_table

COLUMNS = ("utterance", "word", "start", "end", "canonical", "realised")
# Switchboard's "sw2124B-ws97-a-0022" is side B of the conversation sw2124.
_SIDE_AND_REST = re.compile(r"(?:(?<=\d)[AB])?-.*")
_LABEL = re.compile(r"([A-Z]+)[012]?")


@dataclass(frozen=True, slots=True)
class HeardWord:
    text: str
    start_s: float
    end_s: float
    canonical: tuple[str, ...]  # ARPAbet with stress digits; never empty
    realised: tuple[str, ...]  # without them; empty if nothing of the word was heard


@dataclass(frozen=True)
class HeardUtterance:
    conversation: str
    words: tuple[HeardWord, ...]  # never empty

    @property
    def spellings(self) -> list[str]:
        return [word.text for word in self.words]

    @property
    def realised(self) -> tuple[str, ...]:
        return tuple(phone for word in self.words for phone in word.realised)


def read_realised(path: Path, phones: Collection[str]) -> list[HeardUtterance]:
    """Read `COLUMNS`, in that order or the header's. An utterance's rows must be together."""
    rows: list[tuple[str, HeardWord]] = []
    order: list[int] = []
    for number, columns in read_table(path, _is_header_or_timed, width=len(COLUMNS)):
        if _is_header(columns):
            order = [list(map(str.lower, columns)).index(name) for name in COLUMNS]
        elif columns:
            if order and len(columns) >= len(COLUMNS):
                columns = [columns[at] if at < len(columns) else "" for at in order]
            try:
                rows.append((columns[0], _word(columns, phones)))
            except ValueError as error:
                raise unreadable(path, number, str(error)) from error
    if not rows:
        raise WorkbenchError(f"{path} has no words.")
    if not any(word.realised for _, word in rows):
        raise WorkbenchError(f"{path} has no realised phones.")
    return [
        HeardUtterance(_SIDE_AND_REST.sub("", name), tuple(word for _, word in group))
        for name, group in groupby(rows, key=lambda row: row[0])
    ]


def _is_header(columns: list[str]) -> bool:
    return set(map(str.lower, columns)) >= set(COLUMNS)


def _is_header_or_timed(columns: list[str]) -> bool:
    return _is_header(columns) or any(number_in(cell) is not None for cell in columns[2:])


def _word(columns: list[str], phones: Collection[str]) -> HeardWord:
    if len(columns) != len(COLUMNS):
        raise ValueError(
            f"expected {len(COLUMNS)} columns between tabs ({', '.join(COLUMNS)}), "
            f"but found {len(columns)}"
        )
    for name, column in zip(COLUMNS[:-1], columns, strict=False):
        if not column:
            raise ValueError(f"the column {name!r} is empty")
    _, text, start, end, canonical, realised = columns
    start_s, end_s = _seconds(start), _seconds(end)
    if end_s < start_s:
        raise ValueError(f"the word ends at {end}, before it starts at {start}")
    for label in f"{canonical} {realised}".split():
        if not (match := _LABEL.fullmatch(label.upper())) or match[1] not in phones:
            raise ValueError(f"{label!r} is not a phone of ARPAbet")
    heard = tuple(label.rstrip("012") for label in realised.upper().split())
    return HeardWord(text, start_s, end_s, tuple(canonical.upper().split()), heard)


def _seconds(column: str) -> float:
    if (seconds := number_in(column)) is None:
        raise ValueError(f"a time is a number of seconds, not {column!r}")
    return seconds
