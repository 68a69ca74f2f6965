"""What a chart of results shows. `drawing.draw` turns any of them into SVG."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Estimate:
    label: str
    mean: float  # NaN leaves its row empty
    low: float = math.nan  # of its interval, if it has one
    high: float = math.nan
    note: str = ""  # written to its right
    chance: float = math.nan  # marked with an upright stroke


@dataclass(frozen=True)
class Means:
    """A row for each estimate: a dot, and a line for its interval."""

    title: str
    axis: str
    estimates: tuple[Estimate, ...]
    limits: tuple[float, float] | None = None  # None fits the axis to the estimates
    neutral: float | None = None  # a dashed line, as at "no difference"
    caption: str = ""


@dataclass(frozen=True)
class Bar:
    label: str
    counts: tuple[int, ...]  # one for each of the chart's parts
    note: str = ""


@dataclass(frozen=True)
class Shares:
    """A bar for each row, divided among the parts."""

    title: str
    parts: tuple[str, ...]
    bars: tuple[Bar, ...]
    neutral: int | None = None  # the part that is drawn grey
    caption: str = ""


@dataclass(frozen=True)
class Curve:
    label: str
    points: tuple[tuple[int, float, float, float], ...]  # step, per cent, and its interval
    fitted: tuple[tuple[float, float], ...] = ()  # if there is none, the points are joined


@dataclass(frozen=True)
class Curves:
    """Percentages along numbered steps."""

    title: str
    x_axis: str
    y_axis: str
    curves: tuple[Curve, ...]
    caption: str = ""


@dataclass(frozen=True)
class Matrix:
    """Counts, each shaded by its share of its row."""

    title: str
    row_axis: str
    column_axis: str
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    counts: tuple[tuple[int, ...], ...]
    outlined: tuple[tuple[int, int], ...] = ()  # a row and a column, as of a right answer
    caption: str = ""


Chart = Means | Shares | Curves | Matrix


def name_of(chart: Chart) -> str:
    """Return a name that tells the chart from others of the same title."""
    if isinstance(chart, Means):
        return f"{chart.title} – {chart.axis}"
    if isinstance(chart, Shares):
        return f"{chart.title} – {chart.parts[0]}, {chart.parts[-1]}"
    return chart.title
