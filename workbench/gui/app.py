"""Start the window. Qt is imported only once it is known to be able to run."""

import signal
import sys
import warnings
from dataclasses import replace
from pathlib import Path

from workbench.gui.display import checked_display

_SIGNAL_POLL_MS = 200


def run(voice_folder: Path | None, project: Path | None = None) -> int:
    """Show the window until it is closed, and return the exit status. None is the sample voice.

    Raises WorkbenchError if no window can be shown.
    """
    with checked_display():
        from PySide6.QtCore import QTimer
        from PySide6.QtWidgets import QApplication

        application = QApplication.instance() or QApplication(sys.argv[:1])

    from workbench.gui.window import TITLE, MainWindow

    # Quitting during a build drops its remaining tasks, which joblib takes for a mistake.
    warnings.filterwarnings("ignore", r"\d+ tasks .*(not used|cancelled)", UserWarning)
    application.setApplicationName(TITLE)
    window = MainWindow()
    window.show()
    editor = window.speak.editor
    editor.load(replace(editor.document.project, voice=voice_folder and voice_folder.absolute()))
    if project:
        window.files.open(project)

    # Python handles Ctrl+C only while it is running, so the timer wakes it now and then.
    waker = QTimer(window)
    waker.timeout.connect(lambda: None)
    waker.start(_SIGNAL_POLL_MS)
    earlier = signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    try:
        return application.exec()
    finally:
        signal.signal(signal.SIGINT, earlier)
        window.finish()
        window.deleteLater()
