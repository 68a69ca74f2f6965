"""Label files of Xwaves (ESPS) and Festival: a header, `#`, then a time, a colour and a label."""

import re
from itertools import pairwise
from pathlib import Path

from workbench.formats.grid import (
    EncodedFile,
    Interval,
    PointTier,
    TextGrid,
    Tier,
    grid_from_spans,
    timed_spans,
    unreadable,
)
from workbench.formats.labels.htk import NUMBER, number_in

POINT_SUFFIXES = (".tones", ".breaks")  # ToBI's files mark instants, not the ends of segments
_POINTS_COMMENT = "comment times are points"
_HEADER_END = re.compile(r"^[ \t]*#[ \t]*$", re.MULTILINE)
_ROW = re.compile(rf"\s*({NUMBER.pattern})(?:\s+(-?\d+)(?!\S))?(?:\s+(.*?))?\s*")
_COLOUR = 121  # the usual one, by the HTK book


def is_xwaves(text: str) -> bool:
    """Tell Xwaves text by its header's `#`, or by rising times beside an unchanging colour."""
    if _HEADER_END.search(text):
        return True
    rows = [_ROW.fullmatch(line) for line in text.split("\n") if line.strip()]
    coloured = [row for row in rows if row and row[2] and not row[1].isdigit()]
    if not coloured or len(coloured) < len(rows):
        return False
    times = [number_in(row[1]) for row in coloured]
    return len({row[2] for row in coloured}) == 1 and all(a <= b for a, b in pairwise(times))


def parse_xwaves(text: str, path: Path) -> TextGrid:
    """Read each time as a segment's end. If the header names a separator, each field is a tier."""
    end = _HEADER_END.search(text)
    header = text[: end.end()] if end else ""
    separator = re.search(r"^\s*separator\s+(\S)", header, re.MULTILINE)
    rows = []
    for number, line in enumerate(text[len(header) :].split("\n"), header.count("\n") + 1):
        if row := _ROW.fullmatch(line):
            label = row[3] or ""
            fields = label.rstrip(separator[1]).split(separator[1]) if separator else [label]
            rows.append((number_in(row[1]), [field.strip() for field in fields]))
        elif line.strip():
            raise unreadable(path, number, f'"{line.strip()[:40]}" does not start with a time')
    rows.sort(key=lambda row: row[0])
    ends = [time_s for time_s, _ in rows]
    are_points = path.suffix.lower() in POINT_SUFFIXES or _POINTS_COMMENT in header
    starts = ends if are_points else [min([0.0, *ends[:1]]), *ends]
    name = "labels" if path.suffix.lower() in (".lab", "") else path.suffix[1:]
    named = []
    for index in range(max((len(fields) for _, fields in rows), default=1)):
        labels = ("".join(fields[index : index + 1]) for _, fields in rows)
        tier_name = f"{name} field {index + 1}" if index else name
        named.append((tier_name, list(map(Interval, starts, ends, labels))))
    return grid_from_spans(named)


def write_xwaves(tier: Tier, signal: str) -> EncodedFile:
    spans = timed_spans(tier)
    are_points = isinstance(tier, PointTier)
    lines = [f"signal {signal}", *[_POINTS_COMMENT] * are_points, "nfields 1", "#"]
    losses: dict[str, None] = {}
    reached_s = 0.0
    for span in spans:
        if not are_points and span.start_s > reached_s:
            lines.append(f"{span.start_s:.7f} {_COLOUR}")
        if not are_points and span.start_s < reached_s:
            losses["Intervals that overlap, or start before 0, lose their start times."] = None
        label = span.text.replace("\n", " ").strip()
        if label != span.text:
            losses["Labels lose their line breaks, and spaces at their ends."] = None
        lines.append(f"{span.end_s:.7f} {_COLOUR} {label}".rstrip())
        reached_s = max(reached_s, span.end_s)
    return EncodedFile("".join(f"{line}\n" for line in lines).encode(), tuple(losses))
