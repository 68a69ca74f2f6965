"""What is remembered of a corpus between queries: a file in the user's cache for each part.

A file is a checksum and MessagePack, read into a declared type, so it cannot hold code. One that
is damaged, or of another version, counts as empty.
"""

import hashlib
import os
import time
import zlib
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

import msgspec

from workbench.base.errors import WorkbenchError
from workbench.corpus.cache import Cache, cache_folder
from workbench.corpus.layout.recordings import Corpus
from workbench.files.atomic_write import write_files
from workbench.files.text_files import read_bytes

Value = TypeVar("Value")
Stamp = tuple[int, int, int]

# Raise this whenever a stored type changes, or how files are read or measured.
VERSION = 3
_HEADER = b"prosody-workbench index %d\n" % VERSION
_COARSEST_CLOCK_NS = 2_000_000_000  # FAT's


def stamp_of(path: Path) -> Stamp:
    """Return a value that changes with the file, even if its modification time is put back."""
    try:
        status = path.stat()
    except OSError:
        return (-1, 0, 0)
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


def is_settled(stamp: Stamp) -> bool:
    """Whether a file is old enough that writing it again would change its stamp."""
    return abs(time.time_ns() - stamp[1]) > _COARSEST_CLOCK_NS


def store_path(corpus: Corpus, part: str) -> Path:
    only = corpus.recordings[0].name if len(corpus.recordings) == 1 else ""
    key = hashlib.sha256(os.fsencode(corpus.folder.resolve() / only)).hexdigest()[:24]
    return cache_folder() / "queries" / f"{key}.{part}"


def load(path: Path, kind: type[Value]) -> Value | None:
    with suppress(WorkbenchError, msgspec.DecodeError):
        data = read_bytes(path)
        body = memoryview(data)[len(_HEADER) + 4 :]
        if data.startswith(_HEADER + zlib.crc32(body).to_bytes(4)):
            return msgspec.msgpack.decode(body, type=kind)
    return None


def save(path: Path, value: object) -> None:
    with suppress(WorkbenchError, OSError, UnicodeError):  # to have no cache only costs time
        body = msgspec.msgpack.encode(value)
        path.parent.mkdir(parents=True, exist_ok=True)
        write_files({path: _HEADER + zlib.crc32(body).to_bytes(4) + body})
        Cache(path.parent, program="").trim()
