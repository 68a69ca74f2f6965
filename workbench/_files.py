"""The one place through which users' text is read and users' files are written."""

import codecs
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from workbench._errors import WorkbenchError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def cause(error: OSError) -> str:
    """The system's reason for a failure, fit to end a sentence."""
    return (error.strerror or str(error)).lower()


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise WorkbenchError(f"Cannot read {path}: {cause(error)}.") from error


def read_text(path: Path) -> str:
    """A file in UTF-8, UTF-16, UTF-32 or Windows-1252, with its line ends as newlines."""
    data = read_bytes(path)
    for encoding in _likely_encodings(data):
        with suppress(UnicodeDecodeError):
            text = data.decode(encoding)
            if "\0" not in text:
                lines = text.replace("\r\n", "\n").replace("\r", "\n")
                return lines.replace("\ufeff", "").removesuffix("\x1a")
    raise WorkbenchError(f"Cannot read {path}: it is not text in UTF-8, UTF-16 or Windows-1252.")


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
    """For files that are written back: as `read_text`, but any 8-bit text will do, as Latin-1."""
    encoding = _likely_encodings(data)[0].removesuffix("-sig")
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


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return (encoding,)
    # Latin script in UTF-16 has a zero in most code units, and always on the same side.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if abs(even - odd) > len(data) // 4:
        return ("utf-16-be" if even > odd else "utf-16-le",)
    return ("utf-8", "cp1252")


def write_files(contents: dict[Path, bytes]) -> None:
    """Write every file whole. None is put in place until all of them are on the disk."""
    drafts: dict[Path, Path] = {}
    try:
        for path, data in contents.items():
            with writing(path):
                if path.is_dir():
                    raise WorkbenchError(f"Cannot write {path}: it is a folder.")
                if path.exists() and not path.is_file():  # a pipe or device is fed, not replaced
                    path.write_bytes(data)
                    continue
                if path.exists() and not os.access(path, os.W_OK):
                    raise WorkbenchError(f"Cannot write {path}: it is read-only.")
                drafts[path] = path.resolve().with_name(f".{secrets.token_hex(6)}.part")
                with drafts[path].open("xb") as file:
                    file.write(data)
                    file.flush()
                    os.fsync(file.fileno())
        for path, draft in drafts.items():
            with writing(path):
                if path.exists():
                    draft.chmod(path.stat().st_mode)
                draft.replace(path.resolve())
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turn a failure to write `path` into a message that names it."""
    try:
        yield
    except FileNotFoundError as error:
        raise WorkbenchError(f"Cannot write {path}: its folder does not exist.") from error
    except OSError as error:
        raise WorkbenchError(f"Cannot write {path}: {cause(error)}.") from error
