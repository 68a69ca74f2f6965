"""An analysis as tables and charts, and as files."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from workbench.evaluation.charts.drawing import draw
from workbench.evaluation.charts.kinds import Chart
from workbench.files.output_folder import fill_folder
from workbench.formats.csv_writing import csv_bytes, csv_text, text_cell

Cell = str | int | float | bool | None
Record = dict[str, Cell]
SIMULATED = "Simulated answers"


@dataclass(frozen=True)
class Section:
    name: str  # the stem of its files' names
    title: str
    records: Sequence[Record]  # which all have the same keys
    charts: Sequence[Chart] = ()


@dataclass(frozen=True)
class Results:
    sections: tuple[Section, ...]  # the summary first
    is_simulated: bool
    description: str  # how many listeners and trials were counted
    warnings: tuple[str, ...]

    def section(self, name: str) -> Section:
        return next(section for section in self.sections if section.name == name)

    def csv(self, section: Section) -> str:
        records = [{**record, "simulated": self.is_simulated} for record in section.records]
        return csv_text([records[0], *(map(_csv_cell, record.values()) for record in records)])

    def write(self, folder: Path, warn: Callable[[str], object]) -> list[Path]:
        """Write a CSV file for each section and an SVG file for each chart: all, or none."""
        files = {}
        for section in self.sections:
            files[folder / f"{section.name}.csv"] = csv_bytes(self.csv(section))
            for number, chart in enumerate(section.charts, 1):
                files[folder / f"{section.name}-{number}.svg"] = draw(chart).encode()
        fill_folder(folder, "listening results", files, warn)
        return list(files)


def p_text(p: float) -> str:
    if math.isnan(p):
        return ""
    return "p < 0.00001" if p < 0.00001 else f"p = {p:.{5 if p < 0.001 else 3}f}"


def _csv_cell(cell: Cell) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return "" if math.isnan(cell) else f"{cell:z.6g}"
    return text_cell(cell) if isinstance(cell, str) else "" if cell is None else str(cell)
