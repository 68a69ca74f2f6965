"""Read a TextGrid in any of its forms, just as Praat does."""

import math
import operator
import re
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any, TypeVar

from workbench.base.errors import WorkbenchError
from workbench.files.text_files import TextStyle, decode_text
from workbench.formats.grid import (
    Interval,
    IntervalTier,
    Point,
    PointTier,
    TextGrid,
    Tier,
    start_of,
)
from workbench.formats.praat.values import (
    BINARY_MARK,
    Reader,
    TextReader,
    number_text,
    open_object,
    read_span,
)

CHRONOLOGICAL_MARK = '"Praat chronological TextGrid text file"'
_TIER_CLASSES = ("IntervalTier", "TextTier")
_Item = TypeVar("_Item", Interval, Point)
_Span = tuple[float, float]


class Form(StrEnum):
    LONG = "long"
    SHORT = "short"
    CHRONOLOGICAL = "chronological"
    BINARY = "binary"


@dataclass(frozen=True)
class TextGridSource:
    """A grid, with what it takes to write an edited one in the manner of its file."""

    grid: TextGrid
    form: Form
    style: TextStyle
    warnings: tuple[str, ...]
    # The file's text, cut up. Long and short: the header, each tier, and whatever follows them.
    pieces: tuple[str, ...]
    is_grid: bool = True  # not a lone IntervalTier or TextTier


def parse_textgrid(data: bytes, path: Path) -> TextGridSource:
    """`path` is only for messages. A file of one IntervalTier or TextTier gives a grid too."""
    is_binary = data.startswith(BINARY_MARK)
    text, style = ("", TextStyle()) if is_binary else decode_text(data, path)
    reader: Reader
    if text.lstrip().startswith(CHRONOLOGICAL_MARK):
        reader = TextReader(text, path)
        grid = _read_chronological(reader)
        return TextGridSource(grid, Form.CHRONOLOGICAL, style, _warnings(grid, reader), (text,))

    reader, kind = open_object(data if is_binary else text, path)
    if kind not in ("TextGrid", *_TIER_CLASSES):
        raise WorkbenchError(f"{path} holds a {kind}, not a TextGrid.")
    span = read_span(reader, "the grid")
    cuts = []
    if kind == "TextGrid":
        size = reader.count("the number of tiers") if reader.exists() else 0
        cuts = [0, reader.offset]
        tiers = []
        for number in range(1, size + 1):
            kind, name, own = _read_heading(reader, number)
            items = _read_items(reader, kind, own, f"tier {number}", is_last=number == size)
            tiers.append(_tier(kind, name, own, span, items))
            cuts.append(reader.offset)
    else:
        items = _read_items(reader, kind, span, "the tier", is_last=True)
        tiers = [_tier(kind, path.stem, span, span, items)]
    grid = TextGrid(*span, tuple(tiers))
    if is_binary:
        return TextGridSource(grid, Form.BINARY, style, _warnings(grid, reader), (), bool(cuts))
    form = Form.LONG if "xmin" in text[: cuts[1] if cuts else None] else Form.SHORT
    pieces = tuple(text[a:b] for a, b in zip(cuts, [*cuts[1:], None], strict=False))
    return TextGridSource(grid, form, style, _warnings(grid, reader), pieces, bool(cuts))


def _read_heading(reader: Reader, number: int) -> tuple[str, str, _Span]:
    kind = reader.class_name(f"the class of tier {number}")
    if kind not in _TIER_CLASSES:
        raise reader.error(f'tier {number} is a "{kind[:40]}", not an IntervalTier or a TextTier')
    return kind, reader.string(f"the name of tier {number}"), read_span(reader, f"tier {number}")


def _read_item(reader: Reader, kind: str, place: str) -> Interval | Point:
    if kind == "IntervalTier":
        span = read_span(reader, f"interval {place}")
        return Interval(*span, reader.string(f"the label of interval {place}"))
    time_s = reader.number(f"the time of point {place}")
    return Point(time_s, reader.string(f"the label of point {place}"))


def _read_items(reader: Reader, kind: str, span: _Span, tier: str, *, is_last: bool) -> list[Any]:
    size = reader.count(f"the size of {tier}")
    size_offset = reader.offset
    items = _read_plain_items(reader, kind, size) if isinstance(reader, TextReader) else []
    while len(items) < size:
        if isinstance(reader, TextReader) and reader.peek().strip('"') in _TIER_CLASSES:
            raise _miscount(reader, size_offset, tier, size, len(items))
        items.append(_read_item(reader, kind, f"{len(items) + 1} of {size} in {tier}"))
    if isinstance(reader, TextReader) and not is_last and re.match(r"[-+\d]", reader.peek()):
        found = size
        while re.match(r"[-+\d]", reader.peek()):
            found += 1
            _read_item(reader, kind, f"{found} in {tier}")
        raise _miscount(reader, size_offset, tier, size, found)
    return items or ([Interval(*span, "")] if kind == "IntervalTier" else [])


def _read_plain_items(reader: TextReader, kind: str, size: int) -> list[Any]:
    offset = reader.offset
    if columns := reader.plain_columns(size, 2 if kind == "IntervalTier" else 1, True):
        if kind != "IntervalTier":
            return list(map(Point, *columns))
        if all(map(operator.le, columns[0], columns[1])):
            return list(map(Interval, *columns))
    reader.offset = offset
    return []


def _miscount(reader: TextReader, offset: int, tier: str, size: int, found: int) -> WorkbenchError:
    reader.offset = offset
    return reader.error(f"the size of {tier} is given as {size}, but should be {found}")


def _read_chronological(reader: TextReader) -> TextGrid:
    reader.string("the header")
    span = read_span(reader, "the grid")
    size = reader.count("the number of tiers")
    headings = [_read_heading(reader, number) for number in range(1, size + 1)]
    items: list[list[Any]] = [[] for _ in headings]
    while reader.peek():
        number = reader.count("a tier's number")
        if not 1 <= number <= size:
            raise reader.error(f"there is no tier {number}")
        place = f"{len(items[number - 1]) + 1} in tier {number}"
        items[number - 1].append(_read_item(reader, headings[number - 1][0], place))
    tiers = (_tier(*heading, span, own) for heading, own in zip(headings, items, strict=True))
    return TextGrid(*span, tuple(tiers))


def _tier(kind: str, name: str, span: _Span, grid_span: _Span, items: list[Any]) -> Tier:
    own = None if repr(span) == repr(grid_span) else span  # as text, -0 is not 0, and NaN is NaN
    if kind == "IntervalTier":
        intervals, hidden = in_order(items, [item.start_s for item in items])
        return IntervalTier(name, intervals, own, hidden)
    points, hidden = in_order(items, [item.time_s for item in items])
    return PointTier(name, points, own, hidden)


def in_order(
    items: list[_Item], starts: list[float]
) -> tuple[tuple[_Item, ...], tuple[_Item, ...]]:
    """The items that Praat shows, in order of time, and those that it drops as doubles."""
    if all(map(operator.lt, starts, starts[1:])):
        return tuple(items), ()
    if math.isnan(starts[0]):  # to Praat, an undefined time is the same as any other
        return tuple(items[:1]), tuple(items[1:])
    shown: dict[float, _Item] = {}
    hidden = []
    for start_s, item in zip(starts, items, strict=True):
        if start_s in shown or math.isnan(start_s):
            hidden.append(item)
        else:
            shown[start_s] = item
    return tuple(shown[start_s] for start_s in sorted(shown)), tuple(hidden)


def _warnings(grid: TextGrid, reader: Reader) -> tuple[str, ...]:
    warnings = []
    for number, tier in enumerate(grid.tiers, 1):
        if labelled := [item for item in tier.hidden if item.text]:
            warnings.append(
                f"Tier {number} ({tier.name}) has labels whose time is another's or undefined, "
                f'which Praat does not show: {len(labelled)}, first "{labelled[0].text}" at '
                f"{number_text(start_of(labelled[0]))} s."
            )
    if isinstance(reader, TextReader):
        warnings += reader.warnings()
    return tuple(warnings)
