"""The main window: the workspaces' tabs, and the menus, status bar and sound that they share."""

import logging
import sys
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QAction, QCloseEvent, QKeySequence, QUndoGroup
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from workbench.gui.audio.output_devices import OutputChoice
from workbench.gui.audio.player import Player
from workbench.gui.qt.worker import close_workers, finish_workers
from workbench.gui.shell.help import show_keys, show_notation
from workbench.gui.shell.menu_entries import MenuEntries, entry, fill_menu_bar, switch
from workbench.gui.shell.messages import WorkspaceMessage
from workbench.gui.shell.saved_layout import SavedLayout, load_layout, save_layout
from workbench.gui.shell.tabs import WORKSPACE_TABS
from workbench.gui.shell.workspace import Shell, Workspace, WorkspaceTab
from workbench.gui.widgets.headings import stacked, tab_bar
from workbench.gui.widgets.notices import Notices
from workbench.gui.widgets.theme import APPEARANCE, DARK, LIGHT

TITLE = "Prosody Workbench"
_SIZE = QSize(1440, 860)


class MainWindow(QMainWindow):
    """The window opens on the first of `tabs`."""

    def __init__(self, tabs: Sequence[WorkspaceTab] = WORKSPACE_TABS) -> None:
        self._saved_layout = load_layout()
        APPEARANCE.start_with(self._saved_layout.theme)
        super().__init__()
        self._workspace_tabs = {tab.name: tab for tab in tabs}
        self.workspaces: dict[str, Workspace] = {}  # by name, once they are built
        self.current: Workspace | None = None
        self.player, self.notices = Player(), Notices()
        self.output = OutputChoice(self, self.player, self.notices)
        self._history, self._pages = QUndoGroup(self), QStackedWidget()
        undo, redo = self._history_actions()
        self._shell = Shell(self, self.player, self.notices, undo, redo, self.accepts, self.send)
        self._dark = switch(self, "Dar&k Theme", _use_dark_theme, "Ctrl+Shift+D")
        self._entries = self._window_entries()
        self._restyle()

        self.tabs = tab_bar("Workspaces", {tab.name: _tip(tab) for tab in tabs})
        self.tabs.currentChanged.connect(lambda index: self.show_workspace(tabs[index].name))
        if self.menuBar().isNativeMenuBar():  # which is not in the window, and has no corner
            self.setCentralWidget(stacked(self.tabs, self.notices, self._pages))
        else:
            self.menuBar().setCornerWidget(self.tabs)
            self.setCentralWidget(stacked(self.notices, self._pages))
        self.tabs.setVisible(len(tabs) > 1)
        self.statusBar().addPermanentWidget(self.output.label)
        self.statusBar().setSizeGripEnabled(False)
        if not self.restoreGeometry(self._saved_layout.geometry):
            self.resize(_SIZE.boundedTo(self.screen().availableSize()))
        APPEARANCE.changed.connect(self._restyle)
        self.show_workspace(tabs[0].name)
        self.output.use(self._saved_layout.output)

    def show_workspace(self, name: str) -> Workspace:
        try:
            workspace = self.workspaces.get(name) or self._build(name)
            if workspace is not self.current:
                self._switch_to(workspace)
        finally:  # even if the build fails, the marked tab is that of the workspace in view
            for index, tab_name in enumerate(self._workspace_tabs):
                if self.current and self.workspaces.get(tab_name) is self.current:
                    self.tabs.setCurrentIndex(index)
        return workspace

    def accepts(self, kind: type[WorkspaceMessage]) -> bool:
        return any(kind in tab.messages for tab in self._workspace_tabs.values())

    def send(self, message: WorkspaceMessage) -> None:
        tab = next(tab for tab in self._workspace_tabs.values() if type(message) in tab.messages)
        self.show_workspace(tab.name).receive(message)

    def keep_work(self) -> None:
        for workspace in self.workspaces.values():
            try:
                workspace.keep_work()
            except Exception:  # the workspace that is at fault must not cost the others their work
                logging.getLogger(__name__).exception("Unsaved work could not be put aside")

    def finish(self) -> None:
        """Stop all background work, and wait for it to end."""
        self.player.stop()
        finish_workers(self)
        for workspace in self.workspaces.values():
            workspace.finish()
        self.player.wait()

    def closeEvent(self, event: QCloseEvent) -> None:
        """Close if all workspaces agree. A fault in a save is reported, and leaves it open."""
        event.ignore()
        try:
            if self._may_close():
                event.accept()
                self._stop()
        except Exception as error:
            sys.excepthook(type(error), error, error.__traceback__)

    def _may_close(self) -> bool:
        for name, workspace in list(self.workspaces.items()):  # a message may build another
            if workspace.is_modified:  # so that the user sees what the question is about
                self.show_workspace(name)
            if not workspace.may_close():
                return False
        return True

    def _stop(self) -> None:
        save_layout(self._layout())
        self.player.stop()
        for workspace in self.workspaces.values():
            workspace.stop()
        close_workers(self)  # without waiting, so that the window goes at once even during a build

    def _build(self, name: str) -> Workspace:
        workspace = self._workspace_tabs[name].build(self._shell)
        self.workspaces[name] = workspace
        self._pages.addWidget(workspace)
        workspace.undo_stack_changed.connect(self._use_undo_stack)
        workspace.title_changed.connect(self._show_title)
        workspace.show_wanted.connect(partial(self.show_workspace, name))
        workspace.restore_state(self._saved_layout.workspaces.get(name, {}))
        return workspace

    def _switch_to(self, workspace: Workspace) -> None:
        if self.current:
            self.current.leave()
            self.player.stop()
            for widget in self.current.status:
                self.statusBar().removeWidget(widget)
        self.current = workspace
        self._pages.setCurrentWidget(workspace)
        (workspace.focusWidget() or workspace).setFocus()
        self._use_undo_stack()
        history: MenuEntries = {"Edit": [self._shell.undo, self._shell.redo]}
        fill_menu_bar(self.menuBar(), [history, *workspace.menu_actions, self._entries])
        for widget in reversed(workspace.status):
            self.statusBar().insertPermanentWidget(0, widget)
            widget.show()
        self._show_title()
        workspace.shown.emit()

    def _use_undo_stack(self) -> None:
        stack = self.current.undo_stack if self.current else None
        if stack:
            self._history.addStack(stack)
        self._history.setActiveStack(stack)  # type: ignore[arg-type]

    def _show_title(self) -> None:
        assert self.current is not None
        name = self.current.title.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – {TITLE}" if name else f"{TITLE}[*]")
        self.setWindowModified(self.current.is_modified)

    def _history_actions(self) -> tuple[QAction, QAction]:
        undo, redo = self._history.createUndoAction(self), self._history.createRedoAction(self)
        # Not the platform's own keys: on Windows those include Praat's Alt+Backspace.
        undo.setShortcut(QKeySequence("Ctrl+Z"))
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        return undo, redo

    def _window_entries(self) -> MenuEntries:
        tab_entries = [
            entry(
                self, f"{name} Workspace", partial(self.show_workspace, name), f"Ctrl+{tab.number}"
            )
            for name, tab in self._workspace_tabs.items()
        ]
        return {
            "File": [entry(self, "&Quit", self.close, "Ctrl+Q")],
            "Play": [self.output.menu],
            "View": [self._dark, *(tab_entries if len(tab_entries) > 1 else ())],
            "Help": [
                entry(self, "&Keys", partial(show_keys, self), "F1"),
                entry(self, "&Notation", partial(show_notation, self), "Shift+F1"),
            ],
        }

    def _layout(self) -> SavedLayout:
        states = {name: workspace.save_state() for name, workspace in self.workspaces.items()}
        return SavedLayout(
            geometry=bytes(self.saveGeometry().data()),
            theme=APPEARANCE.theme.name,
            output=self.output.wanted,
            workspaces=self._saved_layout.workspaces | states,
        )

    def _restyle(self) -> None:
        self.setStyleSheet(APPEARANCE.theme.style_sheet)
        self._dark.setChecked(APPEARANCE.theme is DARK)


def _tip(tab: WorkspaceTab) -> str:
    key = QKeySequence(f"Ctrl+{tab.number}")
    return f"{tab.name} ({key.toString(QKeySequence.SequenceFormat.NativeText)})"


def _use_dark_theme(on: bool) -> None:
    APPEARANCE.use(DARK if on else LIGHT)
