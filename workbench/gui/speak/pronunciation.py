"""Correcting how a word is said, in one place or in the user's dictionary."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QMenu

from workbench.gui.speak.editor import Editor


class Pronunciations(QObject):
    def __init__(self, window: QMainWindow, editor: Editor) -> None:
        super().__init__(window)
        self.menu_actions: dict[str, list[QAction | QMenu | None]] = {"&Edit": []}

    def correct(self, word: int) -> None:
        """Ask for the pronunciation of a word of the current sentence."""
