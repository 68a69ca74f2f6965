"""Worker processes, started afresh on every system."""

import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from threadpoolctl import threadpool_limits

# Our matrices are small, so a BLAS library's threads only spin, and take cores from the workers.
_ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS", "OMP_NUM_THREADS"), "1"
)


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Keep BLAS to one thread during a command. The library leaves its caller's process alone.

    A library reads the variables as it loads, so those that are loaded already are told directly.
    """
    unset = _ONE_THREAD.keys() - os.environ.keys()
    os.environ.update({name: _ONE_THREAD[name] for name in unset})
    try:
        with threadpool_limits(1):
            yield
    finally:
        for name in unset:
            os.environ.pop(name, None)


def process_pool(size: int) -> Any:
    """Return an executor whose processes keep to one core each, and end with this process."""
    from joblib.externals.loky import ProcessPoolExecutor  # slow to import

    return ProcessPoolExecutor(
        size, initializer=_exit_with_parent, initargs=(os.getpid(),), env=_ONE_THREAD
    )


def _exit_with_parent(parent: int) -> None:
    """Leave Ctrl+C to the parent, and do not outlive one that is killed."""

    def watch() -> None:
        if sys.platform == "win32":  # where an orphan keeps its parent's id
            import _winapi

            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
            _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
        else:
            while os.getppid() == parent:
                time.sleep(1)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
