"""Worker processes, started afresh on every system."""

import os
import signal
import sys
import threading
import time
from typing import Any

from joblib.externals.loky import ProcessPoolExecutor


def process_pool(size: int) -> Any:
    """An executor whose processes keep to one core each, and end with this one."""
    single = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    return ProcessPoolExecutor(size, initializer=_follow, initargs=(os.getpid(),), env=single)


def _follow(parent: int) -> None:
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
