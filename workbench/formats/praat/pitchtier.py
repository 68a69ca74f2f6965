"""Praat's PitchTier: its long, short and binary forms, and its two spreadsheet forms."""

import math
import re
import statistics
import struct
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.files.text_files import decode_text, read_bytes
from workbench.formats.grid import Point, PointTier, TextGrid, Tier, unreadable
from workbench.formats.praat.textgrid import in_order
from workbench.formats.praat.values import (
    BINARY_MARK,
    TextReader,
    number_text,
    open_object,
    packed_name,
    read_span,
)

PITCH_FORMS = ("long", "short", "binary", "spreadsheet", "headerless")
_TIER_NAME = "f0"
_VOICE_HZ = (20.0, 2000.0)  # from the slowest creak to a child's squeal
# No speaker's median is lower in hertz, and none is as high in semitones above 100 Hz.
_LOWEST_MEDIAN_HZ = 40.0
_SEMITONE_REFERENCE_HZ = 100.0  # Praat's usual one
_SHOWN_DIGITS = 4  # a tenth of a hertz in most voices
_HERTZ = re.compile(r"\s*(-?\d+\.?\d*(?:e[-+]?\d+)?|--undefined--)\s*(?:hz)?\s*", re.IGNORECASE)


@dataclass(frozen=True)
class PitchTier:
    start_s: float
    end_s: float
    points: tuple[tuple[float, float], ...]  # seconds and hertz, in order of time


def format_pitchtier(points: Iterable[tuple[float, float]], duration_s: float) -> str:
    """Return the long form of points in seconds and hertz, in order, leaving out F0s of NaN."""
    voiced = ((round(t, 6), round(f0_hz, 3)) for t, f0_hz in points if not math.isnan(f0_hz))
    return _text(PitchTier(0, duration_s, tuple(voiced)), "long")


def pitchtier_form(tier: PitchTier, form: str) -> str | bytes:
    """Return the tier's file in `form`, which is one of `PITCH_FORMS`."""
    if form != "binary":
        return _text(tier, form)
    header = struct.pack(">ddi", tier.start_s, tier.end_s, len(tier.points))
    points = b"".join(struct.pack(">dd", *point) for point in tier.points)
    return BINARY_MARK + packed_name("PitchTier") + header + points


def _text(tier: PitchTier, form: str) -> str:
    opening = 'File type = "ooTextFile"\nObject class = "PitchTier"\n\n'
    header, row = {
        "long": (
            opening + "xmin = {}\nxmax = {}\npoints: size = {}\n",
            "points [{0}]:\n    number = {1}\n    value = {2}\n",
        ),
        "short": (opening + "{}\n{}\n{}\n", "{1}\n{2}\n"),
        "spreadsheet": ('"ooTextFile"\n"PitchTier"\n{} {} {}\n', "{1}\t{2}\n"),
        "headerless": ("", "{1}\t{2}\n"),
    }[form]
    rows = (row.format(n, *map(number_text, point)) for n, point in enumerate(tier.points, 1))
    span = number_text(tier.start_s), number_text(tier.end_s)
    return header.format(*span, len(tier.points)) + "".join(rows)


def parse_pitchtier(data: bytes, path: Path) -> tuple[PitchTier, list[str]]:
    """Return the tier as Praat reads it, and warnings."""
    content = data if data.startswith(BINARY_MARK) else decode_text(data, path)[0]
    warnings = []
    if isinstance(content, str) and content.strip() and "ooTextFile" not in content:
        rows = _headerless_rows(content, path)
        span = min(0.0, *(time_s for time_s, _ in rows)), max(time_s for time_s, _ in rows)
    else:
        reader, kind = open_object(content, path)
        if kind != "PitchTier":
            raise WorkbenchError(f"{path} holds a {kind}, not a PitchTier.")
        span = read_span(reader, "the tier")
        size = reader.count("the number of points")
        rows = [
            (reader.number(f"the time of point {n}"), reader.number(f"the F0 of point {n}"))
            for n in range(1, size + 1)
        ]
        if isinstance(reader, TextReader):
            warnings += reader.warnings()
    points = [Point(time_s, repr(f0_hz)) for time_s, f0_hz in rows]
    shown, doubles = in_order(points, [point.time_s for point in points])
    if doubles:
        warnings.append(f"As in Praat, points at the time of another are dropped: {len(doubles)}.")
    tier = PitchTier(*span, tuple((p.time_s, float(p.text)) for p in shown))
    return tier, [*warnings, *doubts(tier)]


def doubts(tier: PitchTier) -> list[str]:
    """Return a warning if some of the tier's values cannot be a voice's F0 in hertz."""
    if _seems_in_semitones(tier):
        values = [value for _, value in tier.points if math.isfinite(value)]
        return [
            f"The PitchTier's values run from {min(values):.4g} to {max(values):.4g}, so they "
            "seem to be semitones, not hertz."
        ]
    if not (odd := [(time_s, f0_hz) for time_s, f0_hz in tier.points if not _is_voice(f0_hz)]):
        return []
    time_s, f0_hz = odd[0]
    return [
        f"The PitchTier has points that cannot be a voice's F0: {len(odd)} of {len(tier.points)}, "
        f"first {'undefined' if math.isnan(f0_hz) else f'{f0_hz:g} Hz'} at {time_s:g} s."
    ]


def read_contour(path: Path) -> tuple[PitchTier, list[str]]:
    """Return the points of a PitchTier that a voice can follow, in hertz, and warnings."""
    tier, warnings = parse_pitchtier(read_bytes(path), path)
    points = tier.points
    if in_semitones := _seems_in_semitones(tier):
        # The bound keeps a wild value from overflowing. It is then left out like any other.
        points = tuple((t, _SEMITONE_REFERENCE_HZ * 2 ** min(st / 12, 99)) for t, st in points)
        warnings[-1] += f" They are taken as semitones from {_SEMITONE_REFERENCE_HZ:g} Hz."
    voiced = tuple(point for point in points if _is_voice(point[1]))
    if points and not voiced:
        low, high = _VOICE_HZ
        raise WorkbenchError(f"The PitchTier has no points between {low:g} and {high:g} Hz.")
    if len(voiced) < len(points):
        warnings[-1] += " Impossible ones are left out." if in_semitones else " They are left out."
    return replace(tier, points=voiced), warnings


def _is_voice(f0_hz: float) -> bool:
    return _VOICE_HZ[0] <= f0_hz <= _VOICE_HZ[1]


def _seems_in_semitones(tier: PitchTier) -> bool:
    """Judge by the median, without the 0 and -1 by which trackers mark unvoiced frames."""
    values = {value for _, value in tier.points if math.isfinite(value)} - {0, -1}
    return bool(values) and statistics.median_high(values) < _LOWEST_MEDIAN_HZ


def _headerless_rows(text: str, path: Path) -> list[tuple[float, float]]:
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if line.strip(" \t,;")]
    rows = []
    for number, line in lines:
        cells = line.replace('"', "").replace(";", " ").replace(", ", " ").strip(" ,").split()
        # A comma that is not needed to part the two columns is a decimal one.
        cells = cells[0].split(",") if len(cells) == 1 else [c.replace(",", ".") for c in cells]
        try:
            time_s, f0_hz = map(float, cells)
        except ValueError:
            if number == lines[0][0] and len(lines) > 1 and not re.match(r'[\s"]*[-\d.]', line):
                continue  # the columns' names
            cause = f'expected a time and an F0, but found "{line.strip()[:40]}"'
            raise unreadable(path, number, cause) from None
        rows.append((time_s, f0_hz))
    if not rows:
        raise unreadable(path, 1, "the file has no points")
    return rows


def pitch_as_grid(tier: PitchTier) -> TextGrid:
    """Return a grid of one point tier, labelled in hertz."""
    points = tuple(Point(time_s, number_text(f0_hz)) for time_s, f0_hz in tier.points)
    return TextGrid(tier.start_s, tier.end_s, (PointTier(_TIER_NAME, points),))


def with_short_labels(grid: TextGrid) -> TextGrid:
    """Return a grid from `pitch_as_grid` with its hertz rounded, for a person to read."""
    (tier,) = grid.tiers
    pitch = tier_as_pitch(grid, tier)
    assert pitch
    points = tuple((time_s, float(f"{f0_hz:.{_SHOWN_DIGITS}g}")) for time_s, f0_hz in pitch.points)
    return pitch_as_grid(replace(pitch, points=points))


def tier_as_pitch(grid: TextGrid, tier: Tier) -> PitchTier | None:
    """Return a point tier whose labels are all numbers as a PitchTier, and any other as None."""
    if not isinstance(tier, PointTier):
        return None
    points = []
    for point in tier.points:
        if not (match := _HERTZ.fullmatch(point.text)):
            return None
        points.append((point.time_s, math.nan if match[1][:2] == "--" else float(match[1])))
    return PitchTier(*grid.span_of(tier), tuple(points))
