"""A query's hits as CSV, a row for each."""

from functools import cache

import numpy as np

from workbench.base.array_types import Floats
from workbench.corpus.query.parsing.syntax import Measure
from workbench.corpus.query.search import QueryResult
from workbench.formats.csv_writing import csv_text, number_cells, text_cell

_ACOUSTIC = {
    "f0_mean_hz": (Measure.F0, "Hz"),
    "f0_min_hz": (Measure.F0_MIN, "Hz"),
    "f0_max_hz": (Measure.F0_MAX, "Hz"),
    "f0_start_hz": (Measure.F0_START, "Hz"),
    "f0_end_hz": (Measure.F0_END, "Hz"),
    "f0_mean_st": (Measure.F0, "st"),
    "f0_range_st": (Measure.F0_RANGE, "st"),
    "f0_change_st": (Measure.F0_CHANGE, "st"),
    "f0_jump_st": (Measure.F0_JUMP, "st"),
    "intensity_db": (Measure.INTENSITY, "dB"),
}
_DECIMALS = {"Hz": 1, "st": 2, "dB": 1}


def hits_csv(result: QueryResult, contour_steps: int = 0) -> str:
    """Write the same columns whether or not the hits were measured, so scripts can rely on them."""
    hits, measured, rows = result.hits, result.measurements, list(result.hits)
    cell = cache(text_cell)
    columns = {
        "recording": [cell(hit.recording.name) for hit in rows],
        "speaker": [cell(hit.recording.speaker) for hit in rows],
        "tier": [cell(hit.tier) for hit in rows],
        "label": [cell(hit.label) for hit in rows],
        "start_s": _cells(hits.start_s, 6),
        "end_s": _cells(hits.end_s, 6),
        "before": [cell(hit.before) for hit in rows],
        "after": [cell(hit.after) for hit in rows],
        "word": [cell(hit.word) for hit in rows],
        "duration_ms": _cells(1000 * (hits.end_s - hits.start_s), 3),
    }
    unknown = np.full(len(hits), np.nan)
    for name, (measure, unit) in _ACOUSTIC.items():
        columns[name] = _cells(measured.of(measure, unit) if measured else unknown, _DECIMALS[unit])
    if contour_steps:
        steps = measured.contours_hz(contour_steps).T if measured else [unknown] * contour_steps
        columns |= {f"f0_{n}_hz": _cells(f0_hz, 1) for n, f0_hz in enumerate(steps, 1)}
    return csv_text([columns, *zip(*columns.values(), strict=True)])


def _cells(values: Floats, decimals: int) -> list[str]:
    return number_cells(values.tolist(), decimals)
