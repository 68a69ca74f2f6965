"""Write a TextGrid in any of its forms."""

import math
import re
import struct
from collections.abc import Sequence

from workbench.formats.grid import Interval, IntervalTier, Point, TextGrid, Tier, items_of, start_of
from workbench.formats.praat.textgrid_reading import CHRONOLOGICAL_MARK, Form, TextGridSource
from workbench.formats.praat.values import (
    BINARY_MARK,
    comments_in,
    number_text,
    packed_name,
    packed_string,
    quoted,
)


def format_textgrid(grid: TextGrid, *, short: bool = False) -> str:
    """The file's text, in Praat's long form or its short one."""
    tiers = (_tier_text(grid, index, short) for index in range(len(grid.tiers)))
    return _header_text(grid, short) + "".join(tiers) + "\n"


def format_form(grid: TextGrid, form: Form) -> str | bytes:
    if form is Form.BINARY:
        return _binary(grid)
    if form is Form.CHRONOLOGICAL:
        return _chronological(grid)
    return format_textgrid(grid, short=form is Form.SHORT)


def format_like(grid: TextGrid, source: TextGridSource) -> str | bytes:
    """In the source's form, keeping its comments, its unread end and its untouched tiers."""
    old, pieces = source.grid, source.pieces
    if not pieces:
        return format_form(grid, source.form)
    if source.form is Form.CHRONOLOGICAL:
        praats = {"! Time domain.", "! Number of tiers.", *(f"! {t.name}:" for t in old.tiers)}
        own = [comment for comment in comments_in(pieces[0]) if comment.strip() not in praats]
        return _chronological(grid) + "".join(f"{comment}\n" for comment in own)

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
    """Each hidden item comes after the one that hides it, so that it stays hidden."""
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
