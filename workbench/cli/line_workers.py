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

if TYPE_CHECKING:
    from workbench.synthesis.engine import Engine
    from workbench.synthesis.long_text import SpeechFiles, SpeechJob

_LINES_A_WORKER = 20  # fewer are hardly worth another process's start-up
_MOST_WORKERS = 7  # each holds the models, at some 300 MB
_IN_HAND = 3  # lines that a worker is given at once, so that it never waits for the next
_AHEAD = 64  # finished lines that may wait in memory behind a slow one
_PATIENCE_S = 60.0  # many times what a worker needs to start; giving up on it costs only speed


class LineWorkers:
    """Workers for that many lines. They start at once, to load the engine while this process does.

    They end with the `with` block.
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

    def narrate(self, engine: "Engine", orders: Sequence["SpeechJob"]) -> Iterator["SpeechFiles"]:
        """In order. This process speaks too, and takes over from a worker that dies or hangs."""
        from workbench.synthesis.long_text import speak_to_files

        lent: dict[int, Future[SpeechFiles]] = {}
        own: dict[int, SpeechFiles] = {}
        claimed = 0
        for index, order in enumerate(orders):
            while index not in own and not (index in lent and lent[index].done()):
                if claimed >= min(len(orders), index + _AHEAD):
                    break
                busy = sum(not job.done() for job in lent.values())
                # Near the end a worker gets less, or this process would be left waiting for it.
                if self._pool and busy < min(_IN_HAND, len(orders) - claimed) * self._workers:
                    with suppress(BrokenProcessPool):
                        lent[claimed] = self._pool.submit(_narrate, self._voice, orders[claimed])
                if claimed not in lent:
                    own[claimed] = speak_to_files(engine, orders[claimed])
                claimed += 1
            try:
                if index in lent:
                    own[index] = lent.pop(index).result(_PATIENCE_S)
            except BrokenProcessPool:
                pass
            except TimeoutError:
                self.__exit__()
                lent = {}
            yield own.pop(index) if index in own else speak_to_files(engine, order)


def _warm_up(voice: Path | None) -> None:
    """It fails if the voice is not there yet. Building it, or saying so, is the first process's."""
    from workbench.synthesis.long_text import SpeechJob
    from workbench.synthesis.settings import Settings
    from workbench.text.reader import read

    _narrate(voice, SpeechJob(read("Is it *ready*?"), Settings(k=1), 1, Path("unwritten.wav")))
    gc.freeze()  # so that collections do not walk the modules and models again


def _narrate(voice: Path | None, order: "SpeechJob") -> "SpeechFiles":
    from workbench.synthesis.long_text import speak_to_files

    return speak_to_files(_engine(voice), order)


@cache
def _engine(voice: Path | None) -> "Engine":
    from workbench.synthesis.engine import Engine
    from workbench.voice.sample import sample_folder
    from workbench.voice.voice import load_voice

    return Engine(load_voice(voice or sample_folder()))
