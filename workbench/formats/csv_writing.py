"""CSV in which users' labels stay text when a spreadsheet opens it."""

import math
import re
from collections.abc import Iterable

_OPENS_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
# Semicolons and tabs too, as some locales' spreadsheets split at them.
_NEEDS_QUOTES = re.compile(r'[,;"\t\r\n]')


def text_cell(text: str) -> str:
    """Quote a cell if needed, with an apostrophe before what would be taken for a formula."""
    if _OPENS_FORMULA.match(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def number_cells(values: Iterable[float], decimals: int) -> list[str]:
    """Format numbers as cells, with a blank for NaN."""
    form = f"z.{decimals}f"
    return ["" if math.isnan(value) else format(value, form) for value in values]


def csv_text(rows: Iterable[Iterable[str]]) -> str:
    """Join rows of cells that come from `text_cell` and `number_cells`."""
    return "".join([",".join(row) + "\n" for row in rows])


def csv_bytes(text: str) -> bytes:
    """Encode as UTF-8, with the byte order mark that Excel needs unless the text is ASCII."""
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", "backslashreplace")
