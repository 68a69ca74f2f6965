"""Hand back the memory that speaking has used, where the system has a way to."""

import ctypes
import mmap
import sys
from typing import Any

from workbench.voice.voice import VoiceData

# The GNU C library keeps what each thread has freed, until it is told not to.
_TRIM = getattr(ctypes.CDLL(None), "malloc_trim", None) if sys.platform == "linux" else None


def release_recordings(voice: VoiceData) -> None:
    """Unload a voice's mapped audio, or long use would come to hold all of it in memory."""
    for array in (voice.audio, voice.marks, voice.fractions, voice.units.measures.spectra):
        owner: Any = array
        while getattr(owner, "base", None) is not None:
            owner = owner.base
        if isinstance(owner, mmap.mmap) and hasattr(mmap, "MADV_DONTNEED"):
            owner.madvise(mmap.MADV_DONTNEED)


def release_freed() -> None:
    if _TRIM:
        _TRIM(0)
