"""Start the window. Qt is imported only once it is known to be able to run."""

import gc
import os
import signal
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path

from workbench.gui.shell.display_check import checked_display

# The window's thread needs the interpreter many times in one repaint, and at Python's 5 ms it
# would wait that long for a worker each time.
_SWITCH_INTERVAL_S = 0.0005


def run(voice_folder: Path | None, project: Path | None = None, corpus: Path | None = None) -> int:
    """Show the window until it is closed, and return the exit status.

    A `voice_folder` of None is the sample voice. Raises WorkbenchError if no window can be shown.
    """
    with _uncollected():
        with checked_display():
            from PySide6.QtCore import QTimer
            from PySide6.QtWidgets import QApplication

            application = QApplication.instance() or QApplication(_qt_arguments())

        from workbench.gui.qt.override_guard import guard_overrides

        guard_overrides()
        from workbench.gui.qt.garbage_collection import collecting_on_this_thread
        from workbench.gui.shell.crash_handler import reporting_faults
        from workbench.gui.shell.messages import OpenCorpus
        from workbench.gui.shell.window import TITLE, MainWindow
        from workbench.gui.speak.workspace import SpeakWorkspace

        application.setApplicationName(TITLE)
        window = MainWindow()
        window.show()

    # Quitting during a build drops its remaining tasks, which joblib takes for a mistake.
    warnings.filterwarnings("ignore", r"\d+ tasks .*(not used|cancelled)", UserWarning)
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    speak = window.show_workspace("Speak")
    assert isinstance(speak, SpeakWorkspace)
    if corpus:  # no voice is built or loaded until Speak is wanted
        window.send(OpenCorpus(corpus))
        speak.shown.connect(cache(partial(speak.start, voice_folder)))
    else:
        speak.start(voice_folder, project)
    speak.document.renditions_changed.connect(cache(gc.freeze))  # once, for what numba has loaded

    earlier = signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    with collecting_on_this_thread():
        try:
            with reporting_faults(window):
                return application.exec()
        finally:
            signal.signal(signal.SIGINT, earlier)
            window.finish()
            window.deleteLater()


def _qt_arguments() -> list[str]:
    """Keep Qt on Windows from taking AltGr for Ctrl+Alt, where typing ó would open a voice."""
    if sys.platform == "win32" and "QT_QPA_PLATFORM" not in os.environ:
        return [sys.argv[0], "-platform", "windows:altgr"]
    return sys.argv[:1]


@contextmanager
def _uncollected() -> Iterator[None]:
    """Keep what is imported here from the garbage collector, now and later.

    Going through the libraries costs a tenth of the start, and then 40 ms at each full collection.
    """
    gc.disable()
    try:
        yield
        gc.freeze()
    finally:
        gc.enable()
