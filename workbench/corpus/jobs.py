"""Long jobs over recordings: on every core, with progress and cancelling, each failing alone."""

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, Self, TypeVar

from joblib import cpu_count

from workbench.audio.sound import duration_of
from workbench.base.errors import WorkbenchError
from workbench.base.processes import process_pool
from workbench.base.progress import Progress
from workbench.corpus.layout.recordings import Recording, Skipped

Result = TypeVar("Result")

_FEWEST_BYTES_FOR_WORKERS = 1_000_000  # less audio is done before a process has started
_AHEAD = 32  # results that may wait in memory behind a slow recording
_ATTEMPTS = 2  # a process may be killed for another's fault, such as a lack of memory
_POLL_S = 0.1
# When a worker counts as hung. It starts in seconds, and analyses faster than the speech goes.
_PATIENCE_S, _PATIENCE_PER_SECOND = 180.0, 10.0


class Cancelled(Exception):
    """Raised by a `Progress` callback to stop a job, which calls it ten times a second."""


class Workers:
    """Worker processes, which end with the `with` block, even in the middle of a recording.

    Each has one recording at a time, so a death names its cause and harms no other. A very small
    job is done in place, but only on the main thread: beside a window, parselmouth would hold
    the GIL.
    """

    def __init__(self, recordings: Sequence[Recording], progress: Progress) -> None:
        self._progress = progress
        self._in_place = threading.current_thread() is threading.main_thread() and (
            sum(map(_size, recordings)) < _FEWEST_BYTES_FOR_WORKERS
        )
        self._processes = [_Process() for _ in range(max(min(cpu_count(), len(recordings)), 1))]
        self._idle: SimpleQueue[_Process] = SimpleQueue()
        for process in self._processes:
            self._idle.put(process)
        self._threads = ThreadPoolExecutor(len(self._processes))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for process in self._processes:
            process.end()
        self._threads.shutdown()

    def each(
        self, stage: str, job: Callable[[Recording], Result], recordings: Sequence[Recording]
    ) -> Iterator[Result | Skipped]:
        """Yield each recording's result, in order. `job` must be picklable."""
        total = len(recordings)
        pending: deque[Future[Result | Skipped]] = deque()
        self._progress(stage, 0, total)
        for done, recording in enumerate(recordings):
            if self._in_place:
                yield _attempt(job, recording)
            else:
                for following in recordings[done + len(pending) : done + _AHEAD]:
                    pending.append(self._threads.submit(self._run, job, following))
                while not wait([pending[0]], _POLL_S).done:
                    self._progress(stage, done, total)
                yield pending.popleft().result()
            self._progress(stage, done + 1, total)

    def _run(self, job: Callable[[Recording], Result], recording: Recording) -> Result | Skipped:
        process = self._idle.get()
        try:
            for _ in range(_ATTEMPTS):
                try:
                    return process.run(job, recording)
                except BrokenProcessPool:
                    reason = "The process that analysed it died, perhaps for lack of memory."
                except TimeoutError:
                    reason = "The process that analysed it hung, and was stopped."
            return Skipped(recording.name, reason)
        finally:
            self._idle.put(process)


class _Process:
    """One worker, started when it is needed and again after it dies or hangs."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._executor: Any = None
        self._ended = False

    def run(self, job: Callable[[Recording], Result], recording: Recording) -> Result | Skipped:
        try:
            with self._lock:
                if self._ended:
                    raise Cancelled
                self._executor = self._executor or process_pool(1)
                future: Future[Result | Skipped] = self._executor.submit(_attempt, job, recording)
            waited_s = 0.0  # not by the clock, which may run on while a laptop sleeps
            patience_s = _PATIENCE_S + _PATIENCE_PER_SECOND * _duration_s(recording)
            while not wait([future], _POLL_S).done:
                if self._ended:
                    raise Cancelled
                if (waited_s := waited_s + _POLL_S) > patience_s:
                    raise TimeoutError
            return future.result()
        except (BrokenProcessPool, TimeoutError):
            self._stop()
            raise

    def end(self) -> None:
        self._ended = True
        self._stop()

    def _stop(self) -> None:
        with self._lock:
            if self._executor:
                self._executor.shutdown(kill_workers=True)
            self._executor = None


def _attempt(job: Callable[[Recording], Result], recording: Recording) -> Result | Skipped:
    try:
        return job(recording)
    except WorkbenchError as error:
        return Skipped(recording.name, str(error))
    except Exception as error:  # an odd file can trip any library, and the rest must go on
        detail = " ".join(f"{type(error).__name__}: {error}".split())
        return Skipped(recording.name, f"Its analysis failed ({detail}).")


def _duration_s(recording: Recording) -> float:
    with suppress(WorkbenchError):
        return duration_of(recording.audio) if _size(recording) else 0.0
    return 0.0


def _size(recording: Recording) -> int:
    with suppress(OSError):
        return recording.audio.stat().st_size
    return 0
