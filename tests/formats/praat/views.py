"""What Praat itself makes of a file, to check our readers and writers against."""

import math
import re
import tempfile
from pathlib import Path

import parselmouth

from workbench.formats.grid import IntervalTier


def _number(value):
    return "undefined" if math.isnan(value) else float(value).hex()  # tells -0 from 0


def praats_view(path):
    """Every value, in order, as Praat restates the file in its regular short form."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "copy")
        parselmouth.read(str(path)).save_as_short_text_file(str(copy))
        data = copy.read_bytes()
    text = data.decode("utf-8" if data.startswith(b"File") else "utf-16").replace("\r\n", "\n")
    return [
        (word[1:-1].replace('""', '"'),)
        if word[0] == '"'
        else _number(float(word.replace("--undefined--", "nan")))
        for word in re.findall(r'"(?:[^"]|"")*"|\S+', text.split("\n", 2)[2])
        if word != "<exists>"
    ]


def our_view(grid):
    values = [grid.start_s, grid.end_s, len(grid.tiers)]
    for tier in grid.tiers:
        if isinstance(tier, IntervalTier):
            kind, rows = "IntervalTier", [(i.start_s, i.end_s, i.text) for i in tier.intervals]
        else:
            kind, rows = "TextTier", [(p.time_s, p.text) for p in tier.points]
        values += [kind, tier.name, *grid.span_of(tier), len(rows)]
        values += [value for row in rows for value in row]
    return [(value,) if isinstance(value, str) else _number(value) for value in values]
