"""Speak many lines on every core. The files are the same however the lines are shared out."""

import gc
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from workbench.base.processes import process_pool
from workbench.synthesis.settings import Settings

if TYPE_CHECKING:
    from workbench.synthesis.engine import Engine
    from workbench.synthesis.passages.output import SpeechFiles, SpeechJob

_LINES_A_WORKER = 20  # fewer are hardly worth another process's start-up
_MOST_WORKERS = 7  # each holds the models, at some 300 MB
_QUEUED_LINES = 3  # lines that a worker is given at once, so that it never waits for the next
_AHEAD = 64  # finished lines that may wait in memory behind a slow one
_PATIENCE_S = 60.0  # many times what a worker needs to start; giving up on it costs only speed


class LineWorkers:
    """Worker processes for a number of lines, which end with the `with` block.

    They start at once, so as to load the engine while this process does.
    """

    def __init__(self, voice: Path | None, lines: int) -> None:
        self._voice, self._workers = voice, 0
        self._pool: Any = None
        if lines < _LINES_A_WORKER:
            return
        from joblib import cpu_count

        self._workers = min(cpu_count() - 1, lines // _LINES_A_WORKER, _MOST_WORKERS)
        self._pool = process_pool(self._workers) if self._workers else None
        for _ in range(self._workers):
            with suppress(BrokenProcessPool):
                self._pool.submit(_warm_up, voice)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.shutdown(kill_workers=True)
        self._pool = None

    def speak(self, engine: "Engine", jobs: Sequence["SpeechJob"]) -> Iterator["SpeechFiles"]:
        """Yield each job's files in order. This process speaks too, and replaces a lost worker."""
        from workbench.synthesis.passages.output import speak_to_files

        submitted: dict[int, Future[SpeechFiles]] = {}
        finished: dict[int, SpeechFiles] = {}
        claimed = 0
        for index, job in enumerate(jobs):
            while index not in finished and not (index in submitted and submitted[index].done()):
                if claimed >= min(len(jobs), index + _AHEAD):
                    break
                busy = sum(not future.done() for future in submitted.values())
                # Near the end a worker gets less, or this process would be left waiting for it.
                if self._pool and busy < min(_QUEUED_LINES, len(jobs) - claimed) * self._workers:
                    with suppress(BrokenProcessPool):
                        submitted[claimed] = self._pool.submit(_speak, self._voice, jobs[claimed])
                if claimed not in submitted:
                    finished[claimed] = speak_to_files(engine, jobs[claimed])
                claimed += 1
            try:
                if index in submitted:
                    finished[index] = submitted.pop(index).result(_PATIENCE_S)
            except BrokenProcessPool:
                pass
            except TimeoutError:
                self.__exit__()
                submitted = {}
            yield finished.pop(index) if index in finished else speak_to_files(engine, job)


def _warm_up(voice: Path | None) -> None:
    """Load the engine in a worker. A missing voice is for the main process to build or report."""
    from workbench.synthesis.passages.output import SpeechJob
    from workbench.text.reader import read

    passage = read("Is it *ready*?", _engine(voice).voice.language)
    _speak(voice, SpeechJob(passage, Settings(k=1), 1, Path("unwritten.wav")))
    gc.freeze()  # so that collections do not walk the modules and models again


def _speak(voice: Path | None, job: "SpeechJob") -> "SpeechFiles":
    from workbench.synthesis.passages.output import speak_to_files

    return speak_to_files(_engine(voice), job)


@cache
def _engine(voice: Path | None) -> "Engine":
    from workbench.synthesis.engine import Engine
    from workbench.voice.loading import load_voice, sample_folder

    return Engine(load_voice(voice or sample_folder()))
