"""Slow work, off the window's thread. A newer request supersedes an older.

A worker registers with its workspace through its Qt parent, which is the workspace or any object
in it. The closing window finds all workers that way, cancels them, and then waits for them.

A model that knows nothing of Qt has no parent to give, so it is handed its worker:
`SomeModel(worker=Worker(workspace))`.
"""

import logging
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from workbench.base.errors import WorkbenchError, unforeseen
from workbench.base.progress import Checkpoint, Progress

Result = TypeVar("Result")


class _SupersededError(Exception):
    """Raised from a request's `progress`, to end work that nobody waits for."""


@dataclass(frozen=True, eq=False)
class _Job:
    request: Callable[[Any], Any]
    done: Callable[[Any], None]
    failed: Callable[[WorkbenchError], None]
    in_stages: bool = False


class Worker(QObject):
    """Runs one request at a time. Only the newest is ever answered, on the window's thread.

    With `must_finish`, closing the window lets the request end, as the writing of a file needs.
    """

    progressed = Signal(str, int, int)
    busy_changed = Signal(bool)
    _posted = Signal(object, object)

    def __init__(self, parent: QObject, *, must_finish: bool = False) -> None:
        super().__init__(parent)
        self._must_finish, self._is_closed = must_finish, False
        self._lock = threading.Lock()
        self._wanted: _Job | None = None
        self._waiting: _Job | None = None
        self._running = False
        self._thread: threading.Thread | None = None
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._wanted is not None

    def submit(
        self,
        request: Callable[[Progress], Result],
        done: Callable[[Result], None],
        failed: Callable[[WorkbenchError], None],
    ) -> None:
        """Run `request`, which holds all its inputs. A cancelled one ends at its next progress."""
        self._start(_Job(request, done, failed))

    def submit_stages(
        self,
        request: Callable[[Checkpoint], Iterator[Result]],
        each: Callable[[Result], None],
        failed: Callable[[WorkbenchError], None],
    ) -> None:
        """Run a request that yields several results, and pass each to `each` as it comes."""
        self._start(_Job(request, each, failed, in_stages=True))

    def _start(self, job: _Job) -> None:
        if self._is_closed:
            return
        with self._lock:
            self._wanted = self._waiting = job
            idle, self._running = not self._running, True
        if idle:
            self.wait()
            self._thread = threading.Thread(target=self._work, name="worker")
            self._thread.start()
        self.busy_changed.emit(True)

    def cancel(self) -> None:
        with self._lock:
            self._wanted = self._waiting = None
        self.busy_changed.emit(False)

    def close(self) -> None:
        """Cancel the request and take no other, unless this worker must finish."""
        if not self._must_finish:
            self._is_closed = True
            self.cancel()

    def wait(self) -> None:
        if self._thread:
            self._thread.join()

    def _work(self) -> None:
        while job := self._take():
            try:
                answer = self._run(job)
            except _SupersededError:
                continue
            except WorkbenchError as error:
                answer = partial(job.failed, error)
            except Exception as error:  # a fault of ours must not cost the user the window
                logging.getLogger(__name__).exception("A request failed")
                answer = partial(job.failed, WorkbenchError(unforeseen(error)))
            self._posted.emit(job, partial(self._finish, answer))

    def _run(self, job: _Job) -> Callable[[], None]:
        if not job.in_stages:
            return partial(job.done, job.request(partial(self._report, job)))
        for result in job.request(partial(self._check, job)):
            self._check(job)
            self._posted.emit(job, partial(job.done, result))
        return lambda: None

    def _take(self) -> _Job | None:
        with self._lock:
            job, self._waiting = self._waiting, None
            self._running = job is not None
            return job

    def _check(self, job: _Job) -> None:
        if job is not self._wanted:
            raise _SupersededError

    def _report(self, job: _Job, stage: str, done: int, total: int) -> None:
        self._check(job)
        self._posted.emit(job, partial(self.progressed.emit, stage, done, total))

    def _deliver(self, job: _Job, call: Callable[[], None]) -> None:
        if job is self._wanted:
            call()

    def _finish(self, answer: Callable[[], None]) -> None:
        self._wanted = None
        try:
            answer()
        finally:
            self.busy_changed.emit(self.busy)


def close_workers(owner: QObject) -> None:
    """Cancel the work of every worker below `owner`, without waiting."""
    for worker in owner.findChildren(Worker):
        worker.close()


def finish_workers(owner: QObject) -> None:
    """Cancel the work of every worker below `owner`, and then wait for all their threads."""
    close_workers(owner)
    for worker in owner.findChildren(Worker):
        worker.wait()
