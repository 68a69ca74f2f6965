"""The project's file, as the window opens and saves it."""

from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QMenu

from workbench.gui.speak.editor import Editor


class ProjectFiles(QObject):
    """The window calls `may_close` in its close event, and `finish` before it is deleted."""

    def __init__(self, window: QMainWindow, editor: Editor) -> None:
        super().__init__(window)
        self.menu_actions: dict[str, list[QAction | QMenu | None]] = {"&File": []}

    def open(self, path: Path) -> None:
        """Load a project, and have the window open its voice by `window.open_voice(folder)`."""

    def may_close(self) -> bool:
        return True

    def finish(self) -> None:
        """Stop background work, and wait for it to end."""
