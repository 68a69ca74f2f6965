"""Whether two audio files hold the same take, as a copy in another format or rate does."""

from pathlib import Path

import numpy as np

from workbench.audio.sound import duration_of, read_sound
from workbench.base.errors import WorkbenchError

_CODEC_PADDING_S = 0.15  # MP3 adds up to two frames, of 72 ms at the lowest rates
_RATE, _FRAME = 8000, 400
_LEAST_LIKENESS = 0.98  # the cosine between two copies' loudness over time


def differ_in_length(one: Path, other: Path) -> bool:
    """Compare two files' lengths by their headers. An unreadable file differs from none."""
    try:
        return abs(duration_of(one) - duration_of(other)) > _CODEC_PADDING_S
    except WorkbenchError:
        return False


def are_same_take(one: Path, other: Path) -> bool:
    """Compare two files' loudness over time. Raises WorkbenchError if either is unreadable."""
    if one.samefile(other):
        return True
    if differ_in_length(one, other):
        return False
    sounds = [read_sound(path).resampled(_RATE).samples for path in (one, other)]
    size = min(map(len, sounds)) // _FRAME * _FRAME
    first, second = (samples[:size].reshape(-1, _FRAME).std(axis=1) for samples in sounds)
    return bool(first @ second > _LEAST_LIKENESS * np.linalg.norm(first) * np.linalg.norm(second))
