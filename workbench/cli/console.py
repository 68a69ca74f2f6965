"""What commands print: progress and warnings on standard error, and tables as CSV."""

import errno
import io
import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path

from workbench.base.progress import Progress
from workbench.files.atomic_write import write_files
from workbench.formats.csv_writing import csv_bytes

_LOGGED_PARTS = 4  # a log that is not a terminal gets a line for each quarter
_QUIET_S = 1.0


def warn(*messages: str) -> None:
    for message in messages:
        print(f"Warning: {message}", file=sys.stderr)


@cache
def announce_compiling() -> None:
    """From now on, tell someone at a terminal why the engine's first use is slow."""
    from numba.core import event

    @cache
    def tell() -> None:
        if sys.stderr.isatty():
            print("Compiling the search. This happens once, in half a minute.", file=sys.stderr)

    class Listener(event.Listener):
        def on_start(self, _: object) -> None:
            tell()

        def on_end(self, _: object) -> None:
            pass

    event.register("numba:compile", Listener())


@contextmanager
def progress_bars(title: str = "") -> Iterator[Progress]:
    """Yield a function to call with (stage, done, total). Nothing shows until it is called."""
    with ExitStack() as stack:
        display: Progress | None = None
        last: tuple[str, int, int] | None = None

        def show(stage: str, done: int, total: int) -> None:
            nonlocal display, last
            if display is None:
                if title:
                    print(title, file=sys.stderr)
                display = stack.enter_context(_bars()) if sys.stderr.isatty() else _log
            if last != (stage, done, total):  # a job repeats itself while it waits
                last = stage, done, total
                display(*last)

        yield show


def _log(stage: str, done: int, total: int) -> None:
    if not done or done * _LOGGED_PARTS // total > (done - 1) * _LOGGED_PARTS // total:
        print(f"{stage}: {done}/{total}", file=sys.stderr)


@contextmanager
def _bars() -> Iterator[Progress]:
    from rich.console import Console
    from rich.progress import Progress as Bars
    from rich.progress import TaskID

    tasks: dict[str, TaskID] = {}
    with Bars(console=Console(stderr=True), redirect_stdout=False) as bars:

        def show(stage: str, done: int, total: int) -> None:
            if stage not in tasks:
                tasks[stage] = bars.add_task(stage, total=total)
            bars.update(tasks[stage], completed=done, total=total)

        yield show


@contextmanager
def late_progress() -> Iterator[Progress]:
    """Show progress only after a second, since most queries are over by then."""
    due_s = time.monotonic() + _QUIET_S
    with progress_bars() as show:
        yield lambda *state: show(*state) if time.monotonic() > due_s else None


def put_csv(text: str, out: Path | None) -> None:
    """Write CSV to a file or print it: in UTF-8 on any system, unless to a terminal."""
    if out:
        write_files({out: csv_bytes(text)})
        return
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        print(text, end="", flush=True)
    except OSError as error:
        # `| head` has had enough. Windows calls a closed pipe an invalid argument.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
