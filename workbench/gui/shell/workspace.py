"""What the main window and a workspace know of each other."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QUndoStack
from PySide6.QtWidgets import QMainWindow, QWidget

from workbench.gui.audio.player import Player
from workbench.gui.shell.menu_entries import MenuEntries
from workbench.gui.shell.messages import WorkspaceMessage
from workbench.gui.widgets.notices import Notices


@dataclass(frozen=True)
class Shell:
    """What all workspaces share, apart from the theme, which is `theme.APPEARANCE`."""

    window: QMainWindow  # the parent of dialogs, and the owner of the status bar
    player: Player
    notices: Notices  # above every workspace, for what has no place of its own in one
    undo: QAction  # these two work on the stack of the workspace in view
    redo: QAction
    accepts: Callable[[type[WorkspaceMessage]], bool]  # whether any workspace takes this kind
    send: Callable[[WorkspaceMessage], None]  # shows the receiving workspace, and hands it over


class Workspace(QWidget):
    """One tab of the window. Set the attributes while it is built, and override what it needs."""

    title_changed = Signal()
    shown = Signal()  # its tab has come into view
    show_wanted = Signal()  # to emit before acting on something outside its own tab
    undo_stack_changed = Signal()  # to emit after setting another `undo_stack`

    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self.shell = shell
        self.undo_stack: QUndoStack | None = None
        # In the menu bar, and so on the keyboard, only while the workspace is in view.
        self.menu_actions: list[MenuEntries] = []
        self.status: list[QWidget] = []  # in the status bar while the workspace is in view
        self.title, self.is_modified = "", False

    def set_title(self, title: str, is_modified: bool = False) -> None:
        """Name what is open, for the window's title."""
        self.title, self.is_modified = title, is_modified
        self.title_changed.emit()

    def receive(self, message: WorkspaceMessage) -> None:
        """Act on a message of one of the kinds that this workspace's `WorkspaceTab` lists."""

    def leave(self) -> None:
        """Prepare for another workspace to be shown. Start no sound until the user is back."""

    def may_close(self) -> bool:
        """Ask before work is lost. Give nothing up yet, since another workspace may refuse."""
        return True

    def stop(self) -> None:
        """Give up unsaved work, as all have agreed to close. The window cancels the workers."""

    def finish(self) -> None:
        """Release files and devices. All workers have ended; `stop` may not have been called."""

    def keep_work(self) -> None:
        """Put unsaved work where it can be recovered, at once, after an internal error."""

    def save_state(self) -> dict[str, Any]:
        """Return the workspace's layout, as JSON values."""
        return {}

    def restore_state(self, state: dict[str, Any]) -> None:
        """Apply a saved layout, which is empty at first and may be from another version."""


@dataclass(frozen=True)
class WorkspaceTab:
    """A workspace's place in the window, from before the workspace is built."""

    name: str
    number: int  # the workspace's key is Ctrl and this number
    build: Callable[[Shell], Workspace]  # called at the first showing; imports the workspace
    messages: tuple[type[WorkspaceMessage], ...] = ()  # the kinds that the workspace receives
