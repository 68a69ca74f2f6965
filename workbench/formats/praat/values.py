"""The numbers and strings of which Praat's text and binary files are made.

In a text file, a value is a word that starts with a digit, a sign, a quote or `<`. Every other
word is a comment, as is the rest of a line after `!`. So the long and short forms read alike.
"""

import math
import re
import struct
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

from workbench.base.errors import WorkbenchError
from workbench.formats.grid import unreadable

BINARY_MARK = b"ooBinaryFile"

_COMMENTS = r'\s*+(?:(?:[^\s"!<0-9+-]\S*+|![^\n]*+)\s*+)*+'
_STRING = r'"([^"]*+(?:""[^"]*+)*+)"'
_PLAIN_NUMBER = r"(-?[0-9]++\.?[0-9]*+(?:[eE][-+]?[0-9]++)?+)"
_VALUE = re.compile(rf"{_COMMENTS}({_STRING}|\S*)")
_NUMBER_START = re.compile(r"[-+]?[0-9]+\.?[0-9]*([eE][-+]?[0-9]*)?")
_WIDE = 0xFFFF  # in place of a binary string's length: the length follows, then UTF-16


def number_text(value: float) -> str:
    """Return the shortest text that reads back as the very same number."""
    return repr(float(value)).removesuffix(".0") if math.isfinite(value) else "--undefined--"


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def packed_name(name: str) -> bytes:
    return bytes([len(name)]) + name.encode("ascii")


def packed_string(text: str) -> bytes:
    if len(text) >= _WIDE:
        raise WorkbenchError(f"A binary TextGrid cannot hold a label of {len(text):,} characters.")
    if text.isascii():
        return struct.pack(">H", len(text)) + text.encode()
    return struct.pack(">HH", _WIDE, len(text)) + text.encode("utf-16-be")


def comments_in(text: str) -> list[str]:
    """Return the `!` comments in a stretch of a file that starts between two values."""
    found = re.finditer(rf"(![^\n]*)|{_STRING}|\S+", text)
    return [match[1] for match in found if match[1]]


def _real(word: str) -> float:
    """Read a number as Praat does: it takes fractions and percentages, and ignores what follows."""
    if "/" in word:
        above, below = (_real(part.partition("/")[0]) for part in word.split("/", 1))
        return above / below if below else math.nan
    match = _NUMBER_START.match(word)
    if not match or (match[1] and not match[1][-1].isdigit()):
        return math.nan
    return float(match[0]) * (0.01 if word[match.end() :].startswith("%") else 1)


@cache
def _row_pattern(numbers: int) -> re.Pattern[str]:
    """Match a row of plain values, or else all that is left, so that a search never skips ahead."""
    values = [_PLAIN_NUMBER] * numbers + [_STRING]
    # The long form's own words are comments like any other, but quicker to match by name.
    usual = [r"\s++intervals \[[0-9]++\]:\s++xmin = ", r"\s++xmax = ", r"\s++text = "]
    leads = [rf"(?:{words}|{_COMMENTS})" for words in usual]
    row = "".join(rf"{lead}{value}(?!\S)" for lead, value in zip(leads, values, strict=False))
    return re.compile(rf"{row}|(?s:.*)")


class TextReader:
    """A reader of a text file's values in turn. `what` names the value expected, for errors."""

    def __init__(self, text: str, path: Path, offset: int = 0) -> None:
        self.text, self.path, self.offset = text, path, offset
        self._cut_short: tuple[int, str] | None = None  # the first such number, and its line

    @property
    def line(self) -> int:
        return self.text.count("\n", 0, self.offset) + 1

    def error(self, cause: str) -> WorkbenchError:
        return unreadable(self.path, self.line, cause)

    def warnings(self) -> list[str]:
        """Once the object is read, warn of what Praat passes over in silence."""
        warnings = []
        if self._cut_short:
            line, word = self._cut_short
            warnings.append(
                f"As in Praat, {word} on line {line} is read as {number_text(_real(word))}, and "
                "others like it are cut short too. Write decimals, with a full stop."
            )
        if self.peek():
            warnings.append(
                f"As in Praat, nothing after line {self.line} is read: a count of tiers, "
                "intervals or points is too low."
            )
        return warnings

    def peek(self) -> str:
        """Return the next value as it is written, or "" at the end of the file."""
        match = _VALUE.match(self.text, self.offset)
        return match[1] if match else ""

    def _next(self, what: str, first_characters: str) -> str:
        match = _VALUE.match(self.text, self.offset)
        if not match or not match[1]:
            self.offset = len(self.text.rstrip())
            raise self.error(f"the file ends where {what} should be")
        self.offset = match.start(1)
        if match[1][0] not in first_characters:
            found = match[1].partition("\n")[0][:40]
            raise self.error(f"found {found} where {what} should be")
        if match[1][0] == '"':
            if match[2] is None:
                raise self.error(f"the quotes around {what} are never closed")
            if self.text[match.end() : match.end() + 1].strip():
                raise self.error(
                    f"{what} lacks its closing quote, or holds a quote that is not doubled"
                )
        self.offset = match.end()
        return match[1]

    def number(self, what: str) -> float:
        while (word := self._next(what, "0123456789+-")) == "+":
            pass
        if self._cut_short is None and re.match(r"[-+]?(\d+,\d*[1-9]|0[xX])", word):
            self._cut_short = self.line, word[:40]
        return _real(word)

    def count(self, what: str) -> int:
        digits = re.match(r"\+?([0-9]{1,18})", self._next(what, "0123456789+-"))
        return int(digits[1]) if digits else 0

    def string(self, what: str) -> str:
        return self._next(what, '"')[1:-1].replace('""', '"')

    def class_name(self, what: str) -> str:
        return self.string(what).partition(" ")[0]  # a version number may follow

    def exists(self) -> bool:
        word = self._next("<exists>", "<").lower()
        if not word.startswith(("<exists>", "<absent>")):
            raise self.error(f"found {word[:40]} where <exists> should be")
        return word.startswith("<exists>")

    def plain_columns(self, size: int, numbers: int) -> list[list[Any]] | None:
        """Read many labelled rows at once. If any row is unusual, read nothing and return None."""
        found = _row_pattern(numbers).finditer(self.text, self.offset)
        rows = list(islice(found, size))
        if not rows or len(rows) < size or rows[-1][1] is None:
            return None
        words = list(zip(*map(re.Match.groups, rows), strict=True))
        columns: list[list[Any]] = [list(map(float, column)) for column in words[:numbers]]
        columns.append([label.replace('""', '"') for label in words[-1]])
        self.offset = rows[-1].end()
        return columns


class BinaryReader:
    """A reader of a binary file's values in turn, with the methods of `TextReader`."""

    def __init__(self, data: bytes, path: Path) -> None:
        self.data, self.path, self.offset = data, path, len(BINARY_MARK)

    def error(self, cause: str) -> WorkbenchError:
        return WorkbenchError(f"Cannot read {self.path}, byte {self.offset}: {cause}.")

    def _take(self, size: int, what: str) -> bytes:
        if self.offset + size > len(self.data):
            raise self.error(f"the file ends where {what} should be")
        self.offset += size
        return self.data[self.offset - size : self.offset]

    def number(self, what: str) -> float:
        return struct.unpack(">d", self._take(8, what))[0]

    def count(self, what: str) -> int:
        return max(0, int.from_bytes(self._take(4, what), signed=True))

    def string(self, what: str) -> str:
        size = int.from_bytes(self._take(2, what))
        if size != _WIDE:
            return self._take(size, what).decode("latin-1")
        units = bytearray()
        for _ in range(int.from_bytes(self._take(2, what))):  # counts characters, not code units
            units += self._take(2, what)
            if 0xD8 <= units[-2] <= 0xDB:
                units += self._take(2, what)
        try:
            return units.decode("utf-16-be")
        except UnicodeDecodeError:
            raise self.error(f"{what} is not valid UTF-16") from None

    def class_name(self, what: str) -> str:
        return self._take(self._take(1, what)[0], what).decode("latin-1").partition(" ")[0]

    def exists(self) -> bool:
        return self._take(1, "the tiers") != b"\0"


Reader = TextReader | BinaryReader


def open_object(content: str | bytes, path: Path) -> tuple[Reader, str]:
    """Return a reader placed after the file's header, and the class that the header names."""
    reader: Reader
    if isinstance(content, bytes):
        reader = BinaryReader(content, path)
    elif header := re.match(r"\s*[^\n]*ooTextFile[^\n]*", content):
        reader = TextReader(content, path, header.end())
    elif content.strip():
        raise unreadable(path, 1, 'a Praat file starts with File type = "ooTextFile"')
    else:
        raise unreadable(path, 1, "the file is empty")
    return reader, reader.class_name("the object's class")


def read_span(reader: Reader, owner: str) -> tuple[float, float]:
    start_s = reader.number(f"the start time of {owner}")
    end_s = reader.number(f"the end time of {owner}")
    if start_s > end_s:
        raise reader.error(
            f"{owner} ends at {number_text(end_s)}, before it starts at {number_text(start_s)}"
        )
    return start_s, end_s
