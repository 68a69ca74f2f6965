"""The arguments, progress and output of the commands that turn a corpus into CSV."""

import errno
import io
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from workbench.base.progress import Progress
from workbench.cli.console import progress_bars
from workbench.files.atomic_write import write_files

CorpusArgument = Annotated[
    Path, typer.Argument(metavar="CORPUS", help="A folder, or one recording or annotation file.")
]
OutOption = Annotated[
    Path | None, typer.Option("--out", "-o", help="Write the CSV here instead of printing it.")
]
_QUIET_S = 1.0


@contextmanager
def late_progress() -> Iterator[Progress]:
    """Show progress only after a second, since most queries are over by then."""
    due_s = time.monotonic() + _QUIET_S
    with progress_bars() as show:
        yield lambda *state: show(*state) if time.monotonic() > due_s else None


def put_csv(text: str, out: Path | None) -> None:
    """Write CSV to a file or print it: in UTF-8 on any system, unless to a terminal."""
    from workbench.formats.csv_writing import csv_bytes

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
