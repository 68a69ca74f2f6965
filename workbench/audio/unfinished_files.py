"""Sound files whose header lacks their length, as a pipe or a crashed recorder leaves them."""

import io
import re
from bisect import bisect_left
from dataclasses import dataclass
from typing import BinaryIO, Literal

import soundfile


@dataclass(frozen=True)
class _Chunks:
    """How a container lays out its chunks, each a name, a size and a body."""

    first: int  # where the first chunk starts
    sound: bytes = b"data"  # how the name of the chunk of samples begins
    order: Literal["little", "big"] = "little"
    name_bytes: int = 4
    size_bytes: int = 4
    alignment: int = 2
    counts_heading: bool = False  # whether a size includes the name and the size themselves
    preamble: int = 0  # bytes of the sound's chunk that come before the samples


_CONTAINERS = {
    b"RIFF": _Chunks(12),
    b"RF64": _Chunks(12),
    b"RIFX": _Chunks(12, order="big"),
    b"FORM": _Chunks(12, b"SSND", "big", preamble=8),
    b"caff": _Chunks(8, order="big", size_bytes=8, alignment=1, preamble=4),
    b"riff": _Chunks(40, name_bytes=16, size_bytes=8, alignment=8, counts_heading=True),
}
_MOST_CHUNKS = 100  # before the samples; a real file has a handful
_MOST_PADDING_BYTES = 4096  # a disk's block, to which some recorders fill a finished file
_RF64_SIZE_AT = 28
_FLAC_COUNT_AT, _FLAC_COUNT_BITS = 21, 36  # the low bits of five bytes
_Patch = tuple[int, bytes]  # a place in the file, and what should stand there


def with_finished_header(file: BinaryIO) -> "BinaryIO | _Patched":
    """Return the file at its start, or a view of it in which the header gives the true length."""
    size = file.seek(0, io.SEEK_END)
    mark, patch = _bytes_at(file, 0, 4), None
    if mark == b"fLaC":
        patch = _flac_length(file)
    elif mark in _CONTAINERS:
        patch = _chunk_length(file, mark, size)
    elif mark == b".snd" and not any(_bytes_at(file, 8, 4)):
        patch = 8, b"\xff" * 4  # AU's own way to say "up to the end"
    file.seek(0)
    return _Patched(file, *patch) if patch else file


class _Patched(io.RawIOBase):
    """A view of a file with a few bytes replaced. It copies nothing, as a file may be huge."""

    def __init__(self, file: BinaryIO, place: int, patch: bytes) -> None:
        self._file, self._place, self._patch = file, place, patch

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._file.seek(offset, whence)

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        start = self._file.tell()
        data = bytearray(self._file.read(len(buffer)))
        for at, byte in enumerate(self._patch, self._place - start):
            if 0 <= at < len(data):
                data[at] = byte
        buffer[: len(data)] = data
        return len(data)


def _bytes_at(file: BinaryIO, place: int, count: int) -> bytes:
    file.seek(place)
    return file.read(count)


def _chunk_length(file: BinaryIO, mark: bytes, file_size: int) -> _Patch | None:
    chunks = _CONTAINERS[mark]
    heading, place = chunks.name_bytes + chunks.size_bytes, chunks.first
    uncounted = 0 if chunks.counts_heading else heading

    def end_of(start: int, size_at: int, size_bytes: int = chunks.size_bytes) -> int:
        size = int.from_bytes(_bytes_at(file, size_at, size_bytes), chunks.order)
        return start + max(size + uncounted, heading)

    def is_chunk(start: int) -> bool:
        is_named = re.fullmatch(rb"[\w ]{4}", _bytes_at(file, start, 4))
        return bool(is_named) and end_of(start, start + chunks.name_bytes) <= file_size

    for _ in range(_MOST_CHUNKS):
        if place + heading > file_size:
            return None
        if _bytes_at(file, place, 4) == chunks.sound:
            break
        place = end_of(place, place + chunks.name_bytes)
        place += -place % chunks.alignment
    else:
        return None
    size_at, size_bytes = place + chunks.name_bytes, chunks.size_bytes
    if mark == b"RF64":
        size_at, size_bytes = _RF64_SIZE_AT, 8
    end = end_of(place, size_at, size_bytes)
    if end <= file_size:
        is_empty = end <= place + heading + chunks.preamble
        if file_size - end <= (0 if is_empty else _MOST_PADDING_BYTES):
            return None
        is_tagged = _bytes_at(file, end, 8).lstrip(b"\0").startswith((b"ID3", b"APETAG"))
        if is_tagged or is_chunk(end) or is_chunk(end + -end % chunks.alignment):
            return None
    size = min(file_size - place - uncounted, 256**size_bytes - 1)
    return size_at, size.to_bytes(size_bytes, chunks.order)


def _flac_length(file: BinaryIO) -> _Patch | None:
    """Take the first sample that cannot be sought for the length, dropping a broken frame."""
    field = int.from_bytes(_bytes_at(file, _FLAC_COUNT_AT, 5))
    if field % (1 << _FLAC_COUNT_BITS):
        return None

    def is_past_end(sample: int) -> bool:
        file.seek(0)
        with soundfile.SoundFile(_Patched(file, 0, b"")) as source:  # a failed seek spoils it
            try:
                source.seek(sample)
            except soundfile.LibsndfileError:
                return True
        return False

    count = bisect_left(range((1 << _FLAC_COUNT_BITS) - 1), True, key=is_past_end)
    return _FLAC_COUNT_AT, (field + count).to_bytes(5)
