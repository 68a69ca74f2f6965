"""The sample voice, which is synthetic. It is built into the user's cache on first use."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

import platformdirs
from filelock import FileLock

from workbench._bundled import SAMPLE_CORPUS
from workbench._errors import WorkbenchError
from workbench._files import writing
from workbench.voice import store
from workbench.voice.voice import Progress, VoiceData, load_voice

SAMPLE_NAME = "sample voice (synthetic)"


def sample_voice(progress: Progress = lambda *_: None) -> VoiceData:
    folder = cache_folder() / f"sample-voice-{_fingerprint()}"
    with suppress(WorkbenchError):
        return load_voice(folder)
    from workbench.voice.build import build_voice  # slow to import, and needed once

    with writing(folder):
        folder.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(folder.with_suffix(".lock")):
            with suppress(WorkbenchError):  # another program may have built it while we waited
                return load_voice(folder)
            build_voice(SAMPLE_CORPUS, folder, progress, name=SAMPLE_NAME)
    return load_voice(folder)


def cache_folder() -> Path:
    chosen = os.environ.get("WORKBENCH_CACHE")
    return Path(chosen) if chosen else platformdirs.user_cache_path("prosody-workbench", False)


def _fingerprint() -> str:
    """Changes with the corpus and with the way in which voices are built."""
    files = sorted(p for p in SAMPLE_CORPUS.glob("*/*") if p.suffix in (".flac", ".TextGrid"))
    state = (store.VERSION, store.RECIPE, [(path.name, path.stat().st_size) for path in files])
    return hashlib.sha256(repr(state).encode()).hexdigest()[:12]
