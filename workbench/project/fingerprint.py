"""A short name for what a voice holds, by which a project notices that it was rebuilt."""

import hashlib
from collections.abc import Iterator
from dataclasses import fields, is_dataclass

import numpy as np

from workbench.voice.voice import VoiceData

_PROBES = 1024  # values taken from each array, so that a large voice costs no more than a small


def fingerprint(voice: VoiceData) -> str:
    """Return a digest of a voice's arrays, which a copy or an identical rebuild shares."""
    digest = hashlib.sha256()
    for array in _arrays(voice):
        digest.update(repr(array.shape).encode())
        digest.update(array.reshape(-1)[:: array.size // _PROBES + 1].tobytes())
    return digest.hexdigest()[:16]


def _arrays(value: object) -> Iterator[np.ndarray]:
    if isinstance(value, np.ndarray):
        yield value
    elif is_dataclass(value):
        for field in fields(value):
            yield from _arrays(getattr(value, field.name))
