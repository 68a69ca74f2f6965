"""Praat's TextGrid files, read just as Praat does and written in any of their forms."""

import math
import operator
import re
import struct
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any, TypeVar

from workbench.base.errors import WorkbenchError
from workbench.files.text_files import TextStyle, decode_text, read_bytes
from workbench.formats.grid import (
    Interval,
    IntervalTier,
    Point,
    PointTier,
    TextGrid,
    Tier,
    items_of,
    start_of,
)
from workbench.formats.praat.values import (
    BINARY_MARK,
    Reader,
    TextReader,
    comments_in,
    number_text,
    open_object,
    packed_name,
    packed_string,
    quoted,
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
    """Parse a TextGrid, or a lone IntervalTier or TextTier. `path` is only for messages."""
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
            kind, name, tier_span = _read_heading(reader, number)
            items = _read_items(reader, kind, tier_span, f"tier {number}", is_last=number == size)
            tiers.append(_tier(kind, name, tier_span, span, items))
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
    if columns := reader.plain_columns(size, 2 if kind == "IntervalTier" else 1):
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
    tiers = (_tier(*heading, span, found) for heading, found in zip(headings, items, strict=True))
    return TextGrid(*span, tuple(tiers))


def _tier(kind: str, name: str, span: _Span, grid_span: _Span, items: list[Any]) -> Tier:
    span_s = None if repr(span) == repr(grid_span) else span  # as text, -0 is not 0, and NaN is NaN
    if kind == "IntervalTier":
        intervals, hidden = in_order(items, [item.start_s for item in items])
        return IntervalTier(name, intervals, span_s, hidden)
    points, hidden = in_order(items, [item.time_s for item in items])
    return PointTier(name, points, span_s, hidden)


def in_order(
    items: list[_Item], starts: list[float]
) -> tuple[tuple[_Item, ...], tuple[_Item, ...]]:
    """Return the items that Praat shows, in order of time, and those that it drops as doubles."""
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


def read_textgrid(path: Path) -> TextGrid:
    """Read a grid as Praat does, from any of its forms and encodings."""
    return parse_textgrid(read_bytes(path), path).grid


def format_textgrid(grid: TextGrid, *, short: bool = False) -> str:
    """Return the file's text, in Praat's long form or its short one."""
    tiers = (_tier_text(grid, index, short) for index in range(len(grid.tiers)))
    return _header_text(grid, short) + "".join(tiers) + "\n"


def format_form(grid: TextGrid, form: Form) -> str | bytes:
    if form is Form.BINARY:
        return _binary(grid)
    if form is Form.CHRONOLOGICAL:
        return _chronological(grid)
    return format_textgrid(grid, short=form is Form.SHORT)


def format_like(grid: TextGrid, source: TextGridSource) -> str | bytes:
    """Write a grid in its source's form, keeping its comments, unread end and untouched tiers."""
    old, pieces = source.grid, source.pieces
    if not pieces:
        return format_form(grid, source.form)
    if source.form is Form.CHRONOLOGICAL:
        praats = {"! Time domain.", "! Number of tiers.", *(f"! {t.name}:" for t in old.tiers)}
        users = [comment for comment in comments_in(pieces[0]) if comment.strip() not in praats]
        return _chronological(grid) + "".join(f"{comment}\n" for comment in users)

    def comments(piece: str) -> str:
        return "".join(f"\n{comment}" for comment in comments_in(piece))

    short = source.form is Form.SHORT
    same_span = _span_text(grid.start_s, grid.end_s) == _span_text(old.start_s, old.end_s)
    same_header = same_span and len(grid.tiers) == len(old.tiers)
    parts = [pieces[0] if same_header else _header_text(grid, short) + comments(pieces[0])]
    if not same_header and comments(pieces[0]):
        parts.append("\n")  # or a tier that starts on this line would be part of the comment
    for index in range(max(len(grid.tiers), len(old.tiers))):
        piece = pieces[index + 1] if index < len(old.tiers) else ""
        if index >= len(grid.tiers):
            parts.append(comments(piece))
        elif piece and same_span and grid.tiers[index] == old.tiers[index]:
            parts.append(piece)
        else:
            parts.append(comments(piece) + _tier_text(grid, index, short))
    return "".join(parts) + (pieces[-1] or "\n")


def _class_of(tier: Tier) -> str:
    return "IntervalTier" if isinstance(tier, IntervalTier) else "TextTier"


def _all_items(tier: Tier) -> Sequence[Interval | Point]:
    """Return a tier's items, each hidden one after the one that hides it, so it stays hidden."""
    if not tier.hidden:
        return items_of(tier)
    items: list[Interval | Point] = [*items_of(tier), *tier.hidden]
    return items if any(math.isnan(start_of(i)) for i in items) else sorted(items, key=start_of)


def _span_text(start_s: float, end_s: float) -> str:
    return f"{number_text(start_s)} {number_text(end_s)}"


def _values(item: Interval | Point) -> tuple[str, ...]:
    if isinstance(item, Interval):
        return number_text(item.start_s), number_text(item.end_s), quoted(item.text)
    return number_text(item.time_s), quoted(item.text)


def _header_text(grid: TextGrid, short: bool) -> str:
    fields = "{}\n{}\n<exists>\n{}" if short else "xmin = {}\nxmax = {}\ntiers? <exists>\nsize = {}"
    values = number_text(grid.start_s), number_text(grid.end_s), len(grid.tiers)
    return 'File type = "ooTextFile"\nObject class = "TextGrid"\n\n' + fields.format(*values)


def _tier_text(grid: TextGrid, index: int, short: bool) -> str:
    tier = grid.tiers[index]
    items = _all_items(tier)
    values = [quoted(_class_of(tier)), quoted(tier.name), *map(number_text, grid.span_of(tier))]
    values.append(str(len(items)))
    if short:
        return "\n".join(["", *values, *("\n".join(_values(item)) for item in items)])
    if isinstance(tier, IntervalTier):
        plural, names = "intervals", ["xmin", "xmax", "text"]
    else:
        plural, names = "points", ["number", "mark"]
    lines = ["", "item []:"] if index == 0 else [""]
    lines.append(f"    item [{index + 1}]:")
    fields = ("class", "name", "xmin", "xmax", f"{plural}: size")
    lines += [f"        {name} = {value}" for name, value in zip(fields, values, strict=True)]
    row = f"        {plural} [{{}}]:" + "".join(f"\n            {name} = {{}}" for name in names)
    lines += [row.format(number, *_values(item)) for number, item in enumerate(items, 1)]
    return "\n".join(lines)


def _chronological(grid: TextGrid) -> str:
    lines = [CHRONOLOGICAL_MARK, f"{_span_text(grid.start_s, grid.end_s)}   ! Time domain."]
    lines.append(f"{len(grid.tiers)}   ! Number of tiers.")
    rows = []
    for number, tier in enumerate(grid.tiers, 1):
        span = _span_text(*grid.span_of(tier))
        lines.append(f"{quoted(_class_of(tier))} {quoted(tier.name)} {span}")
        heading, reached_s = re.sub(r"\s", " ", tier.name), float("-inf")
        for item in _all_items(tier):
            reached_s = max(reached_s, start_of(item))  # an undefined time keeps its place
            *times, label = _values(item)
            rows.append((reached_s, f"\n! {heading}:\n{number} {' '.join(times)}\n{label}"))
    rows.sort(key=lambda row: row[0])
    return "\n".join([*lines, *(text for _, text in rows)]) + "\n"


def _binary(grid: TextGrid) -> bytes:
    parts = [BINARY_MARK, packed_name("TextGrid")]
    parts.append(struct.pack(">dd?i", grid.start_s, grid.end_s, True, len(grid.tiers)))
    for tier in grid.tiers:
        items = _all_items(tier)
        parts += packed_name(_class_of(tier)), packed_string(tier.name)
        parts.append(struct.pack(">ddi", *grid.span_of(tier), len(items)))
        for item in items:
            times = (item.start_s, item.end_s) if isinstance(item, Interval) else (item.time_s,)
            parts += struct.pack(f">{len(times)}d", *times), packed_string(item.text)
    return b"".join(parts)
