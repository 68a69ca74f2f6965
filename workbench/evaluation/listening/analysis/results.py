"""An analysis as tables and charts, and as files."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from workbench.evaluation.charts.drawing import draw
from workbench.evaluation.charts.kinds import Chart
from workbench.evaluation.listening.running.frozen_test import Stimulus, Trial
from workbench.files.output_folder import fill_folder
from workbench.formats.csv_writing import csv_bytes, csv_text, text_cell

Cell = str | int | float | bool | None
Record = dict[str, Cell]
Vote = TypeVar("Vote")
SIMULATED = "Simulated answers"


@dataclass(frozen=True)
class Response:
    """An answer, with what it was to."""

    listener: str
    position: int  # in that listener's order, from 1, without the practice
    trial: Trial
    shown: tuple[Stimulus, ...]  # as A, B and so on
    choices: tuple[int, ...]
    plays: int
    time_s: float

    @property
    def circumstances(self) -> Record:
        names = "position", "repeat", "plays", "time_s"
        values = self.position, self.trial.repeat, self.plays, self.time_s
        return dict(zip(names, values, strict=True))


@dataclass(frozen=True)
class Section:
    name: str  # of its files
    title: str
    records: Sequence[Record]  # which all have the same keys
    charts: Sequence[Chart] = ()


@dataclass(frozen=True)
class Results:
    sections: tuple[Section, ...]  # the summary first
    is_simulated: bool
    description: str  # of whose answers these are
    warnings: tuple[str, ...]

    def section(self, name: str) -> Section:
        return next(own for own in self.sections if own.name == name)

    def csv(self, section: Section) -> str:
        records = [{**own, "simulated": self.is_simulated} for own in section.records]
        return csv_text([records[0], *(map(_written, own.values()) for own in records)])

    def write(self, folder: Path, warn: Callable[[str], object]) -> list[Path]:
        """A CSV file for each section, and an SVG file for each chart. All of them, or none."""
        files = {}
        for section in self.sections:
            files[folder / f"{section.name}.csv"] = csv_bytes(self.csv(section))
            for number, chart in enumerate(section.charts, 1):
                files[folder / f"{section.name}-{number}.svg"] = draw(chart).encode()
        fill_folder(folder, "listening results", files, warn)
        return list(files)


def grouped(votes: Iterable[Vote], *fields: str) -> dict[tuple[Any, ...], list[Vote]]:
    """In the order in which the groups first come."""
    groups: dict[tuple[Any, ...], list[Vote]] = {}
    for vote in votes:
        groups.setdefault(tuple(getattr(vote, field) for field in fields), []).append(vote)
    return groups


@dataclass(frozen=True)
class Level:
    """All the answers together, or those of each sentence, or of each listener."""

    name: str
    title: str
    field: str = ""

    def parts(self, votes: Iterable[Vote]) -> Iterator[tuple[str, Record, list[Vote]]]:
        """Each part's label, the cell that names it in a table, and its votes."""
        if not self.field:
            yield "", {}, list(votes)
            return
        for (label,), own in grouped(votes, self.field).items():
            yield label, {self.field: label}, own


LEVELS = (
    Level("summary", "Summary"),
    Level("by_sentence", "By sentence", "sentence"),
    Level("by_listener", "By listener", "listener"),
)


def p_text(p: float) -> str:
    if math.isnan(p):
        return ""
    return "p < 0.00001" if p < 0.00001 else f"p = {p:.{5 if p < 0.001 else 3}f}"


def _written(cell: Cell) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return "" if math.isnan(cell) else f"{cell:z.6g}"
    return text_cell(cell) if isinstance(cell, str) else "" if cell is None else str(cell)
