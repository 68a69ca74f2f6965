"""The sample voice, which is synthetic. It is built into the user's cache on first use."""

import hashlib
import zlib
from contextlib import suppress
from pathlib import Path

from filelock import FileLock

from workbench.base.errors import WorkbenchError, cause
from workbench.base.progress import Progress
from workbench.base.resource_paths import SAMPLE_CORPUS
from workbench.corpus.cache import cache_folder
from workbench.voice import store
from workbench.voice.loading import load_voice
from workbench.voice.voice import VoiceData

SAMPLE_NAME = "sample voice (synthetic)"


def sample_folder() -> Path:
    return cache_folder() / f"sample-voice-{_fingerprint()}"


def sample_voice(progress: Progress = lambda *_: None) -> VoiceData:
    folder = sample_folder()
    with suppress(WorkbenchError):
        return load_voice(folder)
    from workbench.voice.build.builder import build_voice  # slow to import, and needed once

    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(folder.with_suffix(".lock")):
            with suppress(WorkbenchError):  # another program may have built it while we waited
                return load_voice(folder)
            build_voice(SAMPLE_CORPUS, folder, progress, name=SAMPLE_NAME)
    except OSError as error:
        raise WorkbenchError(
            f"Cannot write the sample voice in {folder.parent}: {cause(error)}. "
            "Set WORKBENCH_CACHE to a folder that you can write."
        ) from error
    return load_voice(folder)


def _fingerprint() -> str:
    """Return a digest that changes with the corpus and with the way that voices are built."""
    files = sorted(p for p in SAMPLE_CORPUS.glob("*/*") if p.suffix in (".flac", ".TextGrid"))
    # A corrected label often leaves a file's size as it was.
    marks = [p.stat().st_size if p.suffix == ".flac" else zlib.crc32(p.read_bytes()) for p in files]
    state = (store.VERSION, store.RECIPE, [path.name for path in files], marks)
    return hashlib.sha256(repr(state).encode()).hexdigest()[:12]
