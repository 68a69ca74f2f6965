"""Errors that nobody foresaw: each is logged and shown, and unsaved work is put aside at once."""

import logging
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from psygnal import EmitLoopError
from PySide6.QtCore import QObject, Qt, Signal

from workbench.base.errors import WorkbenchError, unforeseen
from workbench.files.atomic_write import make_folder_for
from workbench.gui.shell.window import MainWindow
from workbench.gui.widgets.notices import Topic
from workbench.project.user_data.user_folder import data_folder

_LOG_BYTES = 1_000_000  # some hundreds of tracebacks


def log_path() -> Path:
    return data_folder() / "errors.log"


@contextmanager
def reporting_faults(window: MainWindow) -> Iterator[None]:
    with suppress(WorkbenchError):
        make_folder_for(log_path())
    log = RotatingFileHandler(log_path(), "a", _LOG_BYTES, 1, "utf-8", delay=True)
    log.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    logger, reporter = logging.getLogger("workbench"), _Reporter(window)
    earlier = sys.excepthook, threading.excepthook
    logger.addHandler(log)
    sys.excepthook = reporter.report
    threading.excepthook = lambda fault: reporter.report(fault[0], fault[1], fault[2])
    try:
        yield
    finally:
        sys.excepthook, threading.excepthook = earlier
        logger.removeHandler(log)
        log.close()


class _Reporter(QObject):
    _reported = Signal(str)

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window
        self._last = ""
        # Queued, as the fault may be on another thread, or in the middle of a repaint.
        self._reported.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        while isinstance(error, EmitLoopError) and error.__cause__:  # raised in a model's listener
            error = error.__cause__
            kind = type(error)
        details = "".join(traceback.format_exception(kind, error, trace))
        if isinstance(error, WorkbenchError):  # it names its cause, though nobody caught it
            self._reported.emit(str(error))
        elif details != self._last or not self._window.notices.text(Topic.FAULT):
            self._last = details  # a fault in a repaint comes again with every frame
            logging.getLogger(__name__).error("Internal error\n%s", details)
            self._reported.emit(
                f"{unforeseen(error)}\n"
                f"Your work is still open, and you can save it. The details are in {log_path()}."
            )

    def _show(self, message: str) -> None:
        self._window.notices.error(Topic.FAULT, message)
        self._window.keep_work()
