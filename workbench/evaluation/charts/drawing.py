"""Charts as SVG, fit for a paper. The window shows the same drawing in its own colours."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from workbench.evaluation.charts.kinds import Chart, Curves, Matrix, Means, Shares
from workbench.evaluation.charts.svg import (
    MARGIN_PX,
    WIDTH_PX,
    Palette,
    SvgPage,
    shortened,
    text_width,
)

PRINT = Palette()
_ROW_PX = 22
_LABEL_PX = 270  # the most that the rows' labels may take
_CURVE_PX = 230
_RIGHT_PX = WIDTH_PX - MARGIN_PX
_DASHES = ("", "6,3", "2,3", "8,3,2,3", "3,6")  # so that no curve is known by its colour alone

Scale = Callable[[float], float]


def draw(chart: Chart, palette: Palette = PRINT) -> str:
    page = SvgPage(palette)
    page.paragraph(chart.title, 13, font_weight="bold")
    page.y += 6
    if isinstance(chart, Means):
        _means(page, chart)
    elif isinstance(chart, Shares):
        _shares(page, chart)
    elif isinstance(chart, Curves):
        _curves(page, chart)
    else:
        _matrix(page, chart)
    page.paragraph(chart.caption, 10, fill=palette.muted)
    return page.finished(chart.title)


def _means(page: SvgPage, chart: Means) -> None:
    rows, palette, top = chart.estimates, page.palette, page.y
    left, right = _label_rows(page, [row.label for row in rows], [row.note for row in rows])
    values = [value for row in rows for value in (row.mean, row.low, row.high, row.chance)]
    low, high = chart.limits or _around([*values, *[chart.neutral] * (chart.neutral is not None)])
    x_of = _scale(low, high, left, right)
    _x_axis(page, top, x_of, _ticks(low, high), chart.axis, (left, right))
    if chart.neutral is not None:
        x = x_of(chart.neutral)
        page.line([(x, top), (x, top + _ROW_PX * len(rows))], palette.muted, dashes="4,3")
    for index, row in enumerate(rows):
        y, colour = top + _ROW_PX * (index + 0.5), palette.colour(0)
        if math.isfinite(row.chance):
            page.line([(x_of(row.chance), y - 7), (x_of(row.chance), y + 7)], palette.colour(1), 2)
        if math.isfinite(row.low + row.high):
            page.line([(x_of(row.low), y), (x_of(row.high), y)], colour, 1.6)
            for end in (row.low, row.high):
                if low <= end <= high:  # an interval that runs off the axis is left open
                    page.line([(x_of(end), y - 4), (x_of(end), y + 4)], colour, 1.6)
        if math.isfinite(row.mean):
            page.add("circle", cx=x_of(row.mean), cy=y, r=4, fill=colour)


def _shares(page: SvgPage, chart: Shares) -> None:
    palette, bars = page.palette, chart.bars
    colours = [palette.colour(index) for index in range(len(chart.parts))]
    if chart.neutral is not None:
        colours.insert(chart.neutral, palette.rule)
    for (x, y), colour in zip(_legend(page, chart.parts), colours, strict=False):
        page.box(x + 8, y - 5, 14, 10, fill=colour)
    top = page.y
    left, right = _label_rows(page, [bar.label for bar in bars], [bar.note for bar in bars])
    x_of = _scale(0, 100, left, right)
    _x_axis(page, top, x_of, [0, 25, 50, 75, 100], "Share of the answers (%)", (left, right))
    for index, bar in enumerate(bars):
        x, y = left, top + _ROW_PX * (index + 0.5)
        for part, (count, colour) in enumerate(zip(bar.counts, colours, strict=False)):
            width = (right - left) * count / (sum(bar.counts) or 1)
            if count:
                page.box(x, y - 8, width, 16, fill=colour, stroke=palette.paper)
            if width > text_width(str(count)) + 2:
                ink = palette.ink if part == chart.neutral else palette.paper
                page.text(x + width / 2, y, str(count), "middle", fill=ink)
            x += width


def _curves(page: SvgPage, chart: Curves) -> None:
    palette, keys = page.palette, _legend(page, [curve.label for curve in chart.curves])
    steps = sorted({point[0] for curve in chart.curves for point in curve.points}) or [1]
    top, left, right = page.y + 6, 64.0, _RIGHT_PX - 12.0
    x_of = _scale(steps[0] - 0.4, steps[-1] + 0.4, left, right)
    y_of = _scale(0, 100, top + _CURVE_PX - 6, top)
    for tick in range(0, 101, 25):
        page.line([(left, y_of(tick)), (right, y_of(tick))], palette.rule)
        page.text(left - 6, y_of(tick), str(tick), "end")
    turned = f"translate({MARGIN_PX + 8},{top + _CURVE_PX / 2}) rotate(-90)"
    page.text(0, 0, shortened(chart.y_axis, _CURVE_PX + 30), "middle", transform=turned)
    page.y = top + _CURVE_PX
    _x_axis(page, page.y, x_of, steps[:: len(steps) // 25 + 1], chart.x_axis, (left, right))
    for index, (curve, (key_x, key_y)) in enumerate(zip(chart.curves, keys, strict=True)):
        colour, dashes = palette.colour(index), _DASHES[index % len(_DASHES)]
        page.line([(key_x, key_y), (key_x + 22, key_y)], colour, 1.8, dashes)
        path = curve.fitted or [point[:2] for point in curve.points]
        page.line([(x_of(x), y_of(y)) for x, y in path], colour, 1.8, dashes)
        aside = (index - (len(keys) - 1) / 2) * min(5, 20 / len(keys))  # or the intervals overlap
        for step, share, low, high in curve.points:
            x = x_of(step) + aside
            if math.isfinite(low + high):
                page.line([(x, y_of(low)), (x, y_of(high))], colour)
            page.add("circle", cx=x, cy=y_of(share), r=3.2, fill=colour)


def _matrix(page: SvgPage, chart: Matrix) -> None:
    palette, labels = page.palette, [shortened(row, 200) for row in chart.rows]
    left = MARGIN_PX + max(map(text_width, [*labels, chart.row_axis])) + 10
    widest = max(map(text_width, chart.columns)) + 8
    cell = min(max(widest, 44), (_RIGHT_PX - 30 - left) / len(chart.columns))
    middle = left + cell * len(chart.columns) / 2
    page.text(middle, page.y + 6, chart.column_axis, "middle", fill=palette.muted)
    is_slanted = widest > cell
    top = page.y + (36 + 0.8 * min(widest, 80) * is_slanted)
    page.text(left - 8, top - 10, chart.row_axis, "end", fill=palette.muted)
    for column, label in enumerate(chart.columns):
        x = left + cell * (column + 0.5)
        if is_slanted:
            page.text(0, 0, shortened(label, 80), transform=f"translate({x},{top - 6}) rotate(-55)")
        else:
            page.text(x, top - 10, label, "middle")
    for row, (label, counts) in enumerate(zip(labels, chart.counts, strict=True)):
        y = top + _ROW_PX * row
        page.text(left - 8, y + _ROW_PX / 2, label, "end")
        for column, count in enumerate(counts):
            x, share = left + cell * column, count / (sum(counts) or 1)
            shade = {"fill": palette.colour(0), "stroke": palette.rule}
            page.box(x, y, cell, _ROW_PX, fill_opacity=share, **shade)
            if count:
                ink = palette.paper if share > 0.65 else palette.ink
                page.text(x + cell / 2, y + _ROW_PX / 2, str(count), "middle", fill=ink)
    for row, column in chart.outlined:
        corner = left + cell * column, top + _ROW_PX * row
        page.box(*corner, cell, _ROW_PX, fill="none", stroke=palette.ink, stroke_width=1.5)
    page.y = top + _ROW_PX * len(labels) + 10


def _label_rows(page: SvgPage, labels: Sequence[str], notes: Sequence[str]) -> tuple[float, float]:
    """Write each row's label and note, and return the edges of the room between them."""
    labels = [shortened(label, _LABEL_PX) for label in labels]
    left = MARGIN_PX + max(map(text_width, labels), default=0) + 12
    right = _RIGHT_PX - max(map(text_width, notes), default=0) - 14
    for label, note in zip(labels, notes, strict=True):
        page.text(left - 12, page.y + _ROW_PX / 2, label, "end")
        page.text(right + 14, page.y + _ROW_PX / 2, note, fill=page.palette.muted)
        page.y += _ROW_PX
    return left, right


def _legend(page: SvgPage, labels: Sequence[str]) -> list[tuple[float, float]]:
    """Write the legend's labels, and return where each label's colour sample begins."""
    places, x = [], float(MARGIN_PX)
    for label in (shortened(label, 560) for label in labels):
        if x + 27 + text_width(label) > _RIGHT_PX:
            x, page.y = MARGIN_PX, page.y + 16
        places.append((x, page.y + 6))
        page.text(x + 27, page.y + 6, label)
        x += 27 + text_width(label) + 12
    page.y += 20
    return places


def _x_axis(
    page: SvgPage,
    top: float,
    x_of: Scale,
    ticks: Sequence[float],
    title: str,
    ends: tuple[float, float],
) -> None:
    palette, y = page.palette, page.y
    for tick in ticks:
        page.line([(x_of(tick), top), (x_of(tick), y)], palette.rule)
        page.line([(x_of(tick), y), (x_of(tick), y + 4)], palette.muted)
        page.text(x_of(tick), y + 13, f"{tick:zg}".replace("-", "−"), "middle")
    page.line([(ends[0], y), (ends[1], y)], palette.muted)
    title = shortened(title, _RIGHT_PX - MARGIN_PX)
    page.text(min(sum(ends) / 2, _RIGHT_PX - text_width(title) / 2), y + 30, title, "middle")
    page.y += 44


def _scale(low: float, high: float, start: float, end: float) -> Scale:
    return lambda value: start + (end - start) * min(max((value - low) / (high - low), 0), 1)


def _around(values: Sequence[float | None]) -> tuple[float, float]:
    known = [value for value in values if value is not None and math.isfinite(value)] or [0.0]
    spare = 0.08 * (max(known) - min(known)) or 1.0
    return min(known) - spare, max(known) + spare


def _ticks(low: float, high: float) -> list[float]:
    least = (high - low) / 7
    power = 10 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
    return (np.arange(math.ceil(low / step), math.floor(high / step + 1e-9) + 1) * step).tolist()
