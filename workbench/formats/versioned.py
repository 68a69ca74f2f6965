"""JSON files that name their format and version, and that a person can read and edit."""

import json
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

import msgspec

from workbench.base.errors import WorkbenchError
from workbench.files.atomic_write import write_files
from workbench.files.text_files import read_text

Body = TypeVar("Body")
_WIDTH = 100


@dataclass(frozen=True)
class JsonFormat(Generic[Body]):
    noun: str
    version: int
    body: type[Body]  # what stands beside the keys "format" and "version"

    @property
    def name(self) -> str:
        return f"prosody-workbench {self.noun}"

    @property
    def header(self) -> dict[str, object]:
        return {"format": self.name, "version": self.version}

    def encode(self, body: Body) -> bytes:
        fields = msgspec.to_builtins(body, enc_hook=lambda number: number.item())  # numpy's
        text = _laid_out(self.header | fields, "")
        return f"{text}\n".encode(errors="backslashreplace")  # which JSON reads back

    def read(self, path: Path) -> Body:
        """Read a file, or raise WorkbenchError if it is of another kind, damaged or newer."""
        text = read_text(path)
        foreign = WorkbenchError(f"{path} is not a Prosody Workbench {self.noun}.")
        if not text.strip():
            raise self.damaged(path, "it is empty")
        if not text.lstrip().startswith("{"):
            raise foreign
        try:
            fields = json.loads(text, object_pairs_hook=_without_repeats)
        except json.JSONDecodeError as error:
            place = f"line {error.lineno}, column {error.colno}"
            raise self.damaged(path, f"{place}: {error.msg.removesuffix(' at')}") from None
        except (ValueError, RecursionError) as error:
            raise self.damaged(path, str(error)) from None
        if fields.pop("format", None) != self.name:
            raise foreign
        self._check_version(fields.pop("version", None), path)
        try:
            body = msgspec.convert(fields, self.body)
            _check_keys(fields, body)
        except (msgspec.ValidationError, WorkbenchError, ValueError) as error:
            raise self.damaged(path, str(error)) from None
        return body

    def write(self, body: Body, path: Path) -> bytes:
        """Write a file, and return its bytes. A file from a newer version is never written over."""
        if (version := stored_version(path, self.name)) > self.version:
            raise WorkbenchError(
                f"Cannot write {path}: it is from a newer version of Prosody Workbench (format "
                f"{version}). Choose another name."
            )
        data = self.encode(body)
        write_files({path: data})
        return data

    def damaged(self, path: Path, reason: str) -> WorkbenchError:
        return WorkbenchError(f"The {self.noun} {path} is damaged ({reason.rstrip('.')}).")

    def _check_version(self, version: object, path: Path) -> None:
        if not isinstance(version, int) or version < 1:
            raise self.damaged(path, "its version is not a whole number from 1 up")
        refuse_newer(f"The {self.noun} {path}", version, self.version)


class FormatHeader(msgspec.Struct):
    """The keys to check before the rest of a file is decoded."""

    format: str
    version: int


def refuse_newer(subject: str, version: int, newest_known: int) -> None:
    if version > newest_known:
        raise WorkbenchError(
            f"{subject} has format version {version}, and this program reads up to version "
            f"{newest_known}. Update Prosody Workbench."
        )


class _Header(msgspec.Struct):
    version: int
    format: str | None = None


def stored_version(path: Path, name: str | None = None) -> int:
    """Return the version of the JSON file at `path` if it has the named format, or else 0."""
    with suppress(OSError, WorkbenchError, msgspec.DecodeError, RecursionError):
        if path.is_file():
            header = msgspec.json.decode(read_text(path), type=_Header)
            return header.version if name in (None, header.format) else 0
    return 0


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise ValueError(f'"{key}" is given twice')
    return fields


def _check_keys(written: Any, read: Any) -> None:
    """Refuse a misspelt key, which msgspec passes over and the next save would drop."""
    if isinstance(written, list):
        for pair in zip(written, read, strict=True):
            _check_keys(*pair)
    elif isinstance(written, dict) and not isinstance(read, dict):
        for key, value in written.items():
            if key not in type(read).__annotations__:
                raise ValueError(f'"{key}" is not a known key')
            _check_keys(value, getattr(read, key))


def _laid_out(value: Any, indent: str) -> str:
    """Write JSON with whatever fits on one line, so that a sentence is one line of a diff."""
    line = json.dumps(value, ensure_ascii=False)
    if not isinstance(value, dict | list | tuple) or (indent and len(indent + line) <= _WIDTH):
        return line
    inner = indent + "  "
    if isinstance(value, dict):
        rows = [f"{_laid_out(key, inner)}: {_laid_out(value[key], inner)}" for key in value]
    else:
        rows = [_laid_out(member, inner) for member in value]
    return f"{line[0]}\n{inner}" + f",\n{inner}".join(rows) + f"\n{indent}{line[-1]}"
