"""Garbage collection on the window's thread alone.

Python collects on whichever thread happens to allocate. A worker would then destroy the Qt objects
of a dropped plot, which Qt allows only on the thread that owns them.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QTimer

_INTERVAL_MS = 200


@contextmanager
def collecting_on_this_thread() -> Iterator[None]:
    """Collect on a timer, which also wakes Python: it handles Ctrl+C only while it is running."""
    timer = QTimer()
    timer.timeout.connect(_collect)
    timer.start(_INTERVAL_MS)
    gc.disable()
    try:
        yield
    finally:
        timer.stop()
        gc.enable()


def _collect() -> None:
    counts, thresholds = gc.get_count(), gc.get_threshold()
    if counts[0] > thresholds[0]:
        gc.collect(max(age for age, count in enumerate(counts) if count > thresholds[age]))
