"""Sound files in and out."""

import io
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
import soxr

from workbench.audio.file_formats import (
    AMBIGUOUS_SUFFIXES,
    AUDIO_SUFFIXES,
    UNREADABLE_SUFFIXES,
    format_to_write,
    why_unreadable,
)
from workbench.audio.unfinished_files import with_finished_header
from workbench.base.array_types import Floats, Ints
from workbench.base.errors import WorkbenchError, cause

FULL_SCALE = 32768  # of 16-bit samples
RATE_LIMITS_HZ = (1000, 768_000)  # outside these, a header is damaged
MAX_SAMPLES = 1 << 30  # read at once, over all channels: 4 GB, or six hours of mono at 48 kHz
_BLOCK_SAMPLES = 1 << 16  # libvorbis puts all that it is given on the stack
_MP3_LEAD_SAMPLES = 1 << 15  # a frame borrows bits from earlier ones; half of this sufficed
_VORBIS_PAGE_SAMPLES = 1 << 18  # at most. libsndfile misses a place in the last page of a file
_SPHERE_HEADER_BYTES = 1024
_AUDACITY_BLOCK = re.compile(r"e[0-9a-f]{7}\.au")  # a piece of a project in Audacity 2


@dataclass(frozen=True)
class Sound:
    samples: Floats  # mono float32 in [-1, 1]
    rate: int

    @property
    def duration_s(self) -> float:
        return len(self.samples) / self.rate

    def resampled(self, rate: int) -> "Sound":
        if rate == self.rate:
            return self
        return Sound(soxr.resample(self.samples, self.rate, rate), rate)

    def between(self, start_s: float, end_s: float) -> "Sound":
        first, last = (max(round(time * self.rate), 0) for time in (start_s, end_s))
        return Sound(self.samples[first:last], self.rate)


def read_sound(path: Path) -> Sound:
    """Read any file that libsndfile can, as mono."""
    with _opened(path) as source:
        sound = _read(source, source.frames, path)
    if not len(sound.samples):
        raise WorkbenchError(f"{path} holds no audio.")
    return sound


def read_stretch(path: Path, start_s: float, end_s: float) -> Sound:
    """Read only the part of a file between two times, which may hold no samples."""
    with _opened(path) as source:
        rate = source.samplerate
        first, last = (min(max(round(t * rate), 0), source.frames) for t in (start_s, end_s))
        start = _seek_before(source, first)
        return Sound(_read(source, max(last - start, 0), path).samples[first - start :], rate)


def _seek_before(source: soundfile.SoundFile, frame: int) -> int:
    """Go to a frame from which the wanted one is decoded rightly, and return its number."""
    if not source.seekable():  # GSM and some kinds of ADPCM
        for done in range(0, frame, _BLOCK_SAMPLES):
            source.read(min(frame - done, _BLOCK_SAMPLES), dtype="f4")
        return frame
    if source.subtype == "MPEG_LAYER_III":
        frame -= _MP3_LEAD_SAMPLES
    elif source.subtype == "VORBIS":
        frame = min(frame, source.frames - _VORBIS_PAGE_SAMPLES)
    return int(source.seek(max(frame, 0)))


@contextmanager
def _opened(path: Path) -> Iterator[soundfile.SoundFile]:
    """Open a sound file through Python, which takes any letters in a name on any system."""
    header = b""
    try:
        with path.open("rb") as file:
            # libsndfile must seek, and soundfile takes a file named .raw to have no header.
            is_plain = file.seekable() and path.suffix.lower() != ".raw"
            seekable = file if is_plain else io.BytesIO(file.read())
            header = seekable.read(_SPHERE_HEADER_BYTES)
            with soundfile.SoundFile(with_finished_header(seekable)) as source:
                if not RATE_LIMITS_HZ[0] <= source.samplerate <= RATE_LIMITS_HZ[1]:
                    reason = f"its header gives a rate of {source.samplerate} Hz"
                    raise WorkbenchError(f"Cannot read {path} as audio: {reason}.")
                yield source
    except OSError as error:
        raise WorkbenchError(f"Cannot read {path}: {cause(error)}.") from error
    except soundfile.LibsndfileError as error:
        reason = error.error_string
        if header.startswith(b"NIST") and b"embedded-" in header:
            reason = "It is SPHERE compressed with shorten or the like. Unpack it with sph2pipe."
        elif path.suffix.lower() in UNREADABLE_SUFFIXES:
            reason = why_unreadable(path)
        raise WorkbenchError(f"Cannot read {path} as audio: {reason}") from error


def _read(source: soundfile.SoundFile, frames: int, path: Path) -> Sound:
    if frames * source.channels > MAX_SAMPLES:
        raise WorkbenchError(
            f"Cannot read {path}: it has more than {MAX_SAMPLES:,} samples, or does not say how "
            "many. Save it again, in parts if it is hours long."
        )
    channels = source.read(frames, dtype="f4", always_2d=True)
    if not np.isfinite(channels).all():
        raise WorkbenchError(f"{path} holds samples that are not numbers.")
    return Sound(_mono(channels) if len(channels) else channels[:, 0], source.samplerate)


def _mono(channels: Floats) -> Floats:
    """Return the mean of the channels, or the loudest if one is dead or they cancel."""
    if channels.shape[1] == 1:
        return channels[:, 0]
    mean, power = channels.mean(axis=1), np.square(channels).mean(axis=0)
    if np.square(mean).mean() > 0.5 * power.max():
        return mean
    return np.ascontiguousarray(channels[:, power.argmax()])


def sample_rate_of(path: Path) -> int | None:
    """Return the rate in a file's header, or None if the header cannot be read."""
    try:
        with _opened(path) as source:
            return int(source.samplerate)
    except WorkbenchError:
        return None


def is_recording(path: Path) -> bool:
    """Return whether a file found in a folder is sound of a kind that can be read."""
    if path.suffix.lower() in AMBIGUOUS_SUFFIXES:
        return sample_rate_of(path) is not None
    return path.suffix.lower() in AUDIO_SUFFIXES and not _AUDACITY_BLOCK.fullmatch(path.name)


def duration_of(path: Path) -> float:
    """Return a file's duration in seconds, from its header."""
    with _opened(path) as source:
        return float(source.frames / source.samplerate)


def to_pcm(samples: Floats) -> Ints:
    return np.clip(np.rint(samples * FULL_SCALE), -FULL_SCALE, FULL_SCALE - 1).astype("<i2")


def encode(sound: Sound, path: Path) -> bytes:
    """Return a file in the format that `path` names, resampled if that format needs it."""
    return encode_pieces([sound.samples], sound.rate, path)


def encode_pieces(pieces: Iterable[Floats], rate: int, path: Path) -> bytes:
    """Encode pieces of sound end to end, as `encode` does, holding only one at a time."""
    buffer, kind = io.BytesIO(), format_to_write(path)
    if (file_rate := kind.rate_for(rate)) != rate:
        pieces = _resampled(pieces, rate, file_rate)
    try:
        file = soundfile.SoundFile(
            buffer, "w", file_rate, 1, kind.subtype, kind.endian, kind.container
        )
    except soundfile.LibsndfileError as error:  # some systems' libsndfile lacks a codec
        raise WorkbenchError(f"Cannot write {path}: {error.error_string}") from error
    with file:
        for piece in pieces:
            for start in range(0, len(piece), _BLOCK_SAMPLES):
                file.write(to_pcm(piece[start : start + _BLOCK_SAMPLES]))
    return buffer.getvalue()


def _resampled(pieces: Iterable[Floats], rate: int, new_rate: int) -> Iterator[Floats]:
    stream = soxr.ResampleStream(rate, new_rate, 1)
    for piece in pieces:
        yield stream.resample_chunk(np.ascontiguousarray(piece, np.float32))
    yield stream.resample_chunk(np.empty(0, np.float32), last=True)
