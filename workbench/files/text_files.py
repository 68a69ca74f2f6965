"""The one place through which users' files are read, and their text is decoded."""

import codecs
import hashlib
import os
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from workbench.base.errors import WorkbenchError, cause
from workbench.files.code_pages import first_garbled

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
MAX_FILE_BYTES = 1 << 32  # the most that a WAV file can hold
MAX_TEXT_BYTES = 1 << 28  # a TextGrid of a hundred hours, with phones, is smaller
_CHUNK_BYTES = 1 << 24
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]{1,40})""")
# UTF-8 among other bytes: what Windows-1252 shows as "Ã©" and "â€™", but not "JOSÉ’s" or "IRMÃ”".
_UTF_8 = re.compile(
    rb"(?!(?<=[A-Z]{2}).[\x85\x92\x94\x97\xa0\xbb])"
    rb"(?:[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]|[\xc4-\xcb][\x80-\xbf][a-z])"
)
_ISO_2022 = "\x1b$"  # shifts into Japanese or Korean, in bytes that are all ASCII


def read_bytes(path: Path, most: int = MAX_FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            # A pipe or a device has no size, and may have no end.
            chunks, size = [], os.fstat(file.fileno()).st_size
            wanted, total = size + 1, 0
            while max(size, total) <= most and (chunk := file.read(wanted)):
                chunks.append(chunk)
                wanted, total = _CHUNK_BYTES, total + len(chunk)
    except OSError as error:
        reason = "it is a folder" if os.path.isdir(path) else cause(error)  # noqa: PTH112
        raise WorkbenchError(f"Cannot read {path}: {reason}.") from error
    _check_size(max(size, total), most, path)
    return b"".join(chunks)


def sha256_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _check_size(size: int, most: int, path: Path) -> None:
    if size > most:
        raise WorkbenchError(f"Cannot read {path}: it is larger than the limit, {most >> 20} MB.")


def read_text(path: Path) -> str:
    """Read a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with its line ends as newlines.

    XML may declare another encoding. A file that seems to be in another, or in two, is refused.
    """
    data = read_bytes(path, MAX_TEXT_BYTES)
    encoding = _likely_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        text = _in_code_page(data, path, error) if encoding == "utf-8" else "\0"
    if "\0" in text or _ISO_2022 in text:
        raise _not_text(path)
    return _with_newlines(text).replace("\ufeff", "").removesuffix("\x1a")


def _in_code_page(data: bytes, path: Path, failure: UnicodeDecodeError) -> str:
    if (text := as_declared(data)) is not None:
        return text
    if b"\0" in data:
        raise _not_text(path)
    if not (fault := _encoding_fault(data, failure)):
        return data.decode("cp1252")
    raise WorkbenchError(f"Cannot read {path}, line {fault[0]}: {fault[1]}.")


def as_declared(data: bytes) -> str | None:
    """Decode XML that is not valid UTF-8 in the encoding it declares, if that is believable."""
    if (declared := _DECLARED.match(data)) and not declared[1].lower().startswith(b"utf"):
        with suppress(LookupError, ValueError):
            # As on the web, Latin-1 is taken for Windows-1252, which editors save under its name.
            if codecs.lookup(name := declared[1].decode()).name != "iso8859-1":
                return data.decode(name)
    return None


def garbled_line(data: bytes) -> int | None:
    """Return the number of a line that shows `decode_text` chose the wrong 8-bit encoding."""
    if data.isascii() or _likely_encoding(data) != "utf-8":
        return None
    try:
        data.decode()
    except UnicodeDecodeError as error:
        if as_declared(data) is None and (fault := _encoding_fault(data, error)):
            return fault[0]
    return None


def _encoding_fault(data: bytes, failure: UnicodeDecodeError) -> tuple[int, str] | None:
    """Return a line number and a reason, if text that failed as UTF-8 is not Windows-1252."""
    offset: int | None
    if _UTF_8.search(data):
        offset, reason = failure.start, "the file is UTF-8, but a letter here is not. Type it again"
    else:
        reason = "it is not in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8"
        try:
            offset = first_garbled(data.decode("cp1252"))
        except UnicodeDecodeError as error:
            offset = error.start
    if offset is None:
        return None
    return _with_newlines(data[:offset].decode("latin-1")).count("\n") + 1, reason


def _not_text(path: Path) -> WorkbenchError:
    return WorkbenchError(f"Cannot read {path}: it is not text in UTF-8, UTF-16 or Windows-1252.")


def _with_newlines(text: str) -> str:
    # Two returns are what Windows makes of a file with its line ends that is written as text.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


@dataclass(frozen=True)
class TextStyle:
    """How a file's text was stored, so that it can be stored that way again."""

    encoding: str = "utf-8"
    has_mark: bool = False  # a byte-order mark
    newline: str = "\n"

    def encode(self, text: str) -> bytes:
        """Raises UnicodeEncodeError if the encoding lacks one of the letters."""
        return ("\ufeff" * self.has_mark + text.replace("\n", self.newline)).encode(self.encoding)


def decode_text(data: bytes, path: Path) -> tuple[str, TextStyle]:
    """Decode a file that will be written back. Unlike `read_text`, it falls back on Latin-1."""
    _check_size(len(data), MAX_TEXT_BYTES, path)
    encoding = _likely_encoding(data).removesuffix("-sig")
    if encoding in ("utf-16", "utf-32"):
        encoding += "-le" if data[0] == 0xFF else "-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8" or data.startswith(codecs.BOM_UTF8):
            line = data[: error.start].decode(encoding).count("\n") + 1
            raise WorkbenchError(
                f"Cannot read {path}, line {line}: it is not valid {encoding.upper()}."
            ) from error
        text, encoding = data.decode("latin-1"), "latin-1"
        if re.search(rb"[\x80-\x9f]", data):  # letters in Windows-1252, controls in Latin-1
            with suppress(UnicodeDecodeError):
                text, encoding = data.decode("cp1252"), "cp1252"
    newline = "\n"
    if "\r" in text:
        newline = "\r\n" if "\r\n" in text else "\n" if "\n" in text else "\r"
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    style = TextStyle(encoding, text.startswith("\ufeff"), newline)
    return text.lstrip("\ufeff").replace("\0", "").removesuffix("\x1a"), style


def _likely_encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Latin script in UTF-16 has a zero in most code units, and always on the same side.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if abs(even - odd) > len(data) // 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"
