"""Praat's TextGrid files."""

import re
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from workbench._errors import WorkbenchError
from workbench._files import read_bytes, read_text


@dataclass(frozen=True)
class Interval:
    start_s: float
    end_s: float
    text: str


@dataclass(frozen=True)
class Point:
    time_s: float
    text: str


@dataclass(frozen=True)
class IntervalTier:
    name: str
    intervals: tuple[Interval, ...]

    @classmethod
    def filled(cls, name: str, labelled: Iterable[Interval], end_s: float) -> "IntervalTier":
        """A tier from 0 to `end_s`, with empty intervals in the gaps between the labelled ones."""
        intervals, reached = [], 0.0
        for interval in labelled:
            start, end = max(interval.start_s, reached), min(interval.end_s, end_s)
            if end > start:
                if start > reached:
                    intervals.append(Interval(reached, start, ""))
                intervals.append(Interval(start, end, interval.text))
                reached = end
        if end_s > reached:
            intervals.append(Interval(reached, end_s, ""))
        return cls(name, tuple(intervals))


@dataclass(frozen=True)
class PointTier:
    name: str
    points: tuple[Point, ...]


@dataclass(frozen=True)
class TextGrid:
    start_s: float
    end_s: float
    tiers: tuple[IntervalTier | PointTier, ...]


_SHORT_FORM_TOKEN = re.compile(r'"(?:[^"]|"")*"|\S+')


def read_textgrid(path: Path) -> TextGrid:
    """Read whatever Praat reads, by having Praat restate the file in its regular short form."""
    data = read_bytes(path)
    if not data.startswith(b"ooBinaryFile"):
        text = read_text(path).lstrip()
        with suppress(ValueError, IndexError, StopIteration, RuntimeError, OverflowError):
            grid = _parse_short_form(text)
            if grid.tiers and format_textgrid(grid, short=True) == text:  # regular already
                return grid
        data = text.encode()

    import parselmouth  # slow to import, and not needed for writing

    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "copy.TextGrid")
        copy.write_bytes(data)
        try:
            read = parselmouth.read(str(copy))
        except parselmouth.PraatError as error:
            reason = str(error).splitlines()[0].replace(str(copy), path.name)
            raise WorkbenchError(f"Cannot read {path} as a TextGrid: {reason}") from error
        if not isinstance(read, parselmouth.TextGrid):
            raise WorkbenchError(f"{path} holds a {read.class_name}, not a TextGrid.")
        read.save_as_short_text_file(str(copy))
        return _parse_short_form(read_text(copy))


def _parse_short_form(text: str) -> TextGrid:
    tokens = iter(_SHORT_FORM_TOKEN.findall(text.split("\n", 2)[2]))

    def number() -> float:
        return float(next(tokens).replace("--undefined--", "nan"))

    def string() -> str:
        return next(tokens)[1:-1].replace('""', '"')

    start_s, end_s = number(), number()
    tiers: list[IntervalTier | PointTier] = []
    for _ in range(int(number()) if next(tokens) == "<exists>" else 0):
        kind, name, _, _, size = string(), string(), number(), number(), int(number())
        if kind == "IntervalTier":
            intervals = tuple(Interval(number(), number(), string()) for _ in range(size))
            tiers.append(IntervalTier(name, intervals))
        else:
            tiers.append(PointTier(name, tuple(Point(number(), string()) for _ in range(size))))
    return TextGrid(start_s, end_s, tuple(tiers))


def format_textgrid(grid: TextGrid, *, short: bool = False) -> str:
    """The file's text, in Praat's long form or its short one."""
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', ""]

    def heading(depth: int, text: str) -> None:
        if not short:
            lines.append("    " * depth + text)

    def field(depth: int, name: str, value: str | float) -> None:
        shown = '"' + value.replace('"', '""') + '"' if isinstance(value, str) else f"{value:.15g}"
        lines.append(shown if short else f"{'    ' * depth}{name} = {shown}")

    field(0, "xmin", grid.start_s)
    field(0, "xmax", grid.end_s)
    lines.append("<exists>" if short else "tiers? <exists>")
    field(0, "size", len(grid.tiers))
    heading(0, "item []:")
    for number, tier in enumerate(grid.tiers, 1):
        rows: list[dict[str, str | float]]
        if isinstance(tier, IntervalTier):
            kind, plural = "IntervalTier", "intervals"
            rows = [{"xmin": i.start_s, "xmax": i.end_s, "text": i.text} for i in tier.intervals]
        else:
            kind, plural = "TextTier", "points"
            rows = [{"number": point.time_s, "mark": point.text} for point in tier.points]
        heading(1, f"item [{number}]:")
        field(2, "class", kind)
        field(2, "name", tier.name)
        field(2, "xmin", grid.start_s)
        field(2, "xmax", grid.end_s)
        field(2, f"{plural}: size", len(rows))
        for index, row in enumerate(rows, 1):
            heading(2, f"{plural} [{index}]:")
            for name, value in row.items():
                field(3, name, value)
    return "\n".join(lines) + "\n"
