"""Sound files in and out."""

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
import soxr

from workbench._arrays import Floats, Ints
from workbench._errors import WorkbenchError
from workbench._files import cause

AUDIO_SUFFIXES = (".wav", ".flac", ".aiff", ".aif", ".ogg", ".mp3")
FULL_SCALE = 32768  # of 16-bit samples
RATE_LIMITS_HZ = (1000, 768_000)  # outside these, a header is damaged
MAX_SAMPLES = 1 << 30  # read at once, over all channels: 4 GB, or six hours of mono at 48 kHz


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
    """Any file that libsndfile reads, as mono."""
    with _opened(path) as source:
        sound = _read(source, source.frames, path)
    if not len(sound.samples):
        raise WorkbenchError(f"{path} holds no audio.")
    return sound


def read_stretch(path: Path, start_s: float, end_s: float) -> Sound:
    """As much of that stretch as the file has, which may be nothing. The rest is not read."""
    with _opened(path) as source:
        rate = source.samplerate
        first, last = (min(max(round(t * rate), 0), source.frames) for t in (start_s, end_s))
        source.seek(first)
        return _read(source, max(last - first, 0), path)


@contextmanager
def _opened(path: Path) -> Iterator[soundfile.SoundFile]:
    """Python opens it, so that any letters may be in its name on any system."""
    try:
        with path.open("rb") as file:
            # libsndfile must seek, and soundfile takes a file named .raw to have no header.
            is_plain = file.seekable() and path.suffix.lower() != ".raw"
            with soundfile.SoundFile(file if is_plain else io.BytesIO(file.read())) as source:
                if not RATE_LIMITS_HZ[0] <= source.samplerate <= RATE_LIMITS_HZ[1]:
                    reason = f"its header gives a rate of {source.samplerate} Hz"
                    raise WorkbenchError(f"Cannot read {path} as audio: {reason}.")
                yield source
    except OSError as error:
        raise WorkbenchError(f"Cannot read {path}: {cause(error)}.") from error
    except soundfile.LibsndfileError as error:
        raise WorkbenchError(f"Cannot read {path} as audio: {error.error_string}") from error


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
    """The mean of the channels, or the loudest where one is dead or they cancel."""
    if channels.shape[1] == 1:
        return channels[:, 0]
    mean, power = channels.mean(axis=1), np.square(channels).mean(axis=0)
    if np.square(mean).mean() > 0.5 * power.max():
        return mean
    return np.ascontiguousarray(channels[:, power.argmax()])


def sample_rate_of(path: Path) -> int | None:
    """The rate in a file's header, or None if it has none that can be read."""
    try:
        with _opened(path) as source:
            return int(source.samplerate)
    except WorkbenchError:
        return None


def duration_of(path: Path) -> float:
    """In seconds, by the file's header."""
    with _opened(path) as source:
        return float(source.frames / source.samplerate)


def to_pcm(samples: Floats) -> Ints:
    return np.clip(np.rint(samples * FULL_SCALE), -FULL_SCALE, FULL_SCALE - 1).astype("<i2")


def encode(sound: Sound, path: Path) -> bytes:
    """A 16-bit file for `path`: FLAC if it is so named, otherwise WAV."""
    return encode_pieces([sound.samples], sound.rate, path)


def encode_pieces(pieces: Iterable[Floats], rate: int, path: Path) -> bytes:
    """As `encode`, of pieces end to end. None is kept once it is encoded."""
    buffer, kind = io.BytesIO(), "FLAC" if path.suffix.lower() == ".flac" else "WAV"
    with soundfile.SoundFile(buffer, "w", rate, 1, "PCM_16", format=kind) as file:
        for piece in pieces:
            file.write(to_pcm(piece))
    return buffer.getvalue()
