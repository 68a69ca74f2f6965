"""Progress and warnings, on standard error."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache

from workbench.base.progress import Progress

_LOGGED_PARTS = 4  # a log that is not a terminal gets a line for each quarter


def warn(message: str) -> None:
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
        shown: list[Progress] = []
        last: list[tuple[str, int, int]] = []

        def show(stage: str, done: int, total: int) -> None:
            if last == [(stage, done, total)]:  # a job repeats itself while it waits
                return
            last[:] = [(stage, done, total)]
            if not shown:
                if title:
                    print(title, file=sys.stderr)
                shown.append(stack.enter_context(_bars()) if sys.stderr.isatty() else _log)
            shown[0](stage, done, total)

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
