"""The Listen workspace: three steps, of which the last two work on a frozen test."""

from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressBar, QStackedWidget, QWidget

from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.design.freezing import FreezeResult
from workbench.evaluation.listening.running.frozen_test import FrozenTest, load_test
from workbench.evaluation.listening.running.session import ListenerSession
from workbench.gui.listen.design.page import DesignPage
from workbench.gui.listen.results_page import ResultsPage
from workbench.gui.listen.running.listener_window import ListenerWindow
from workbench.gui.listen.running.page import RunPage
from workbench.gui.shell.menu_entries import entry
from workbench.gui.shell.messages import AddStimuli, WorkspaceMessage
from workbench.gui.shell.saved_layout import restore_splitters, splitter_states
from workbench.gui.shell.workspace import Shell, Workspace
from workbench.gui.widgets.controls import button, button_for, named, plain_label, side_by_side
from workbench.gui.widgets.dialogs import Dialogs
from workbench.gui.widgets.headings import aside, stacked, tab_bar
from workbench.gui.widgets.layouts import above_middle
from workbench.gui.widgets.notices import Notices, Topic
from workbench.gui.widgets.theme import APPEARANCE

_STEPS = {
    "Design": "Choose the task and the stimuli",
    "Run": "Give the test to listeners",
    "Analyse": "See and export the results",
}
DESIGN, RUN, ANALYSE = range(3)


class ListenWorkspace(Workspace):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.notices = Notices()
        self._dialogs = dialogs = Dialogs(shell.window, self.notices)
        self.design, self.run = DesignPage(dialogs, shell.player), RunPage(dialogs, shell.player)
        self.results, self._document = ResultsPage(dialogs), self.design.document
        self.test: FrozenTest | None = None
        self.listener_window: ListenerWindow | None = None
        self.steps = tab_bar("Steps", _STEPS)
        self._splitters = self.design.splitters | self.run.splitters | self.results.splitters
        self._open = entry(self, "Open a &Test…", self._ask_for_test, "Ctrl+Shift+T")
        self._progress_label, self._progress_bar = aside(), QProgressBar(textVisible=False)
        cancel = button("Cancel", self.design.worker.cancel)
        self._progress = side_by_side(self._progress_label, self._progress_bar, cancel)
        self._pages, self._covered = QStackedWidget(), QStackedWidget()
        self._lay_out()

        step_entries = [
            entry(self, name, partial(self.steps.setCurrentIndex, at), f"Alt+{at + 1}")
            for at, name in enumerate(_STEPS)
        ]
        self.menu_actions = [
            self.design.menu_actions,
            {
                "File": [self._open],
                "Test": [*self.run.entries, None, *self.results.entries],
                "Play": [entry(self, "&Stop", shell.player.stop, "Ctrl+.")],
                "View": [*step_entries],
            },
        ]
        self.undo_stack = self.design.commands
        self.setFocusProxy(self.design)
        self.steps.currentChanged.connect(self._show_step)
        self._document.changed.connect(self._show_design)
        self.design.show_wanted.connect(self._show_design)
        self.design.frozen.connect(self._take_frozen)
        self.design.worker.progressed.connect(self._show_progress)
        self.design.worker.busy_changed.connect(self._progress.setVisible)
        self.run.session_wanted.connect(self._open_listener_window)
        self.run.answers_changed.connect(self._show_step)
        APPEARANCE.changed.connect(self._restyle)
        self._restyle()
        if self._document.recover():
            dialogs.warn(Topic.EDIT, "This design was left unsaved, and has been recovered.")
        self._show_step()

    def open_test(self, path: Path) -> None:
        with self._dialogs.reporting_errors():
            self._set_test(test := load_test(path))
            self._dialogs.succeed("")
            self.steps.setCurrentIndex(self.steps.currentIndex() or RUN)
            test.check_stimuli()

    def receive(self, message: WorkspaceMessage) -> None:
        if isinstance(message, AddStimuli):
            self._show_design()
            self.design.add_stars(message.sounds)

    def may_close(self) -> bool:
        return self.design.may_discard()

    def stop(self) -> None:
        self.design.autosave.stop()
        self._document.recovery_copy.discard()

    def finish(self) -> None:
        self.design.autosave.stop()
        self._document.recovery_copy.release()  # a copy that remains is recovered at the next start

    def keep_work(self) -> None:
        self._document.write_recovery_copy()

    def save_state(self) -> dict[str, Any]:
        state = splitter_states(self._splitters)
        return state | {"test": str(self.test.folder.absolute()) if self.test else ""}

    def restore_state(self, state: dict[str, Any]) -> None:
        restore_splitters(self._splitters, state)
        if isinstance(folder := state.get("test"), str) and folder:
            with suppress(WorkbenchError):  # a test that has since moved is no error
                self._set_test(load_test(Path(folder)))

    def _lay_out(self) -> None:
        hint = "No test is open. Freeze a design, or open a test's folder."
        self._empty = named(QWidget(), "", "page")
        opener = side_by_side(None, button_for(self._open, "step"), None)
        self._empty.setLayout(above_middle(plain_label(hint, centred=True), opener))
        for page in (self.design, self.run, self.results, self._empty):
            self._pages.addWidget(page)
        self._progress.hide()
        self._progress_bar.setFixedWidth(160)
        self.steps.setObjectName("steps")
        top = side_by_side(self.steps, None, self._progress)
        self._covered.addWidget(stacked(top, self.notices, self._pages, stretching=self._pages))
        self._covered.addWidget(plain_label("A listener is taking the test.", centred=True))
        stacked(self._covered, into=self)

    def _restyle(self) -> None:
        theme = APPEARANCE.theme
        self.setStyleSheet(f"""
            QTabBar#steps::tab {{ font-size: 13px; padding: 7px 16px; }}
            QPushButton#step {{ background: {theme.focus}; color: {theme.paper}; border: none;
                border-radius: 5px; font-weight: bold; padding: 6px 14px; }}
            QPushButton#step:focus {{ text-decoration: underline; }}
            QPushButton#step:disabled {{ background: {theme.faint}; }}
            QLineEdit {{ border: 1px solid {theme.rule}; border-radius: 4px; padding: 3px; }}
            QLineEdit:focus {{ border-color: {theme.focus}; }}
            QCheckBox::indicator:unchecked, QListView::indicator:unchecked {{ width: 12px;
                height: 12px; border: 1px solid {theme.faint}; border-radius: 2px; }}
            QTableView::item {{ padding: 0 5px; }}
            QTableView::item:selected {{ background: {theme.selected}; color: {theme.ink}; }}
            QHeaderView {{ background: {theme.paper}; }}
            QHeaderView::section {{ background: {theme.paper}; color: {theme.muted}; border: none;
                border-bottom: 1px solid {theme.rule}; padding: 3px 7px; font-size: 11px; }}
        """)

    def _show_design(self) -> None:
        """Bring the design into view, so that no change to it, such as Undo, goes unseen."""
        self.steps.setCurrentIndex(DESIGN)
        self._show_title()

    def _show_step(self) -> None:
        step = self.steps.currentIndex()
        self._pages.setCurrentIndex(step if self.test or step == DESIGN else len(_STEPS))
        (self._pages.currentWidget() or self).setFocus()
        if step == RUN:
            self.run.refresh()
        elif step == ANALYSE:
            self.results.refresh()
        self._show_title()

    def _show_title(self) -> None:
        name = self._document.path.name if self._document.path else "New design"
        if self.test and self.steps.currentIndex() != DESIGN:
            name = self.test.folder.name
        self.set_title("" if self.listener_window else name, self._document.is_modified)

    def _show_progress(self, stage: str, done: int, total: int) -> None:
        self._progress_label.setText(f"{stage}…")
        self._progress_bar.setMaximum(total if total > 1 else 0)
        self._progress_bar.setValue(done)

    def _ask_for_test(self) -> None:
        self._dialogs.ask_for_folder("Open a Test's Folder", self.open_test)

    def _set_test(self, test: FrozenTest) -> None:
        self.test = test
        self.run.show_test(test)
        self.results.show_test(test)
        self._show_step()

    def _take_frozen(self, frozen: FreezeResult) -> None:
        self._set_test(frozen.test)
        self.steps.setCurrentIndex(RUN)
        self._dialogs.succeed(f"Froze {frozen.test.folder.name}", *frozen.warnings)

    def _open_listener_window(self, session: ListenerSession) -> None:
        """Cover the workspace while the listener is there, since it names the conditions."""
        window = ListenerWindow(session, self.shell.player, self.shell.window)
        self.listener_window = window
        self._covered.setCurrentIndex(1)
        self._show_title()
        window.finished.connect(self._close_listener_window)
        window.setWindowModality(Qt.WindowModality.ApplicationModal)
        window.setGeometry(self.shell.window.geometry())
        window.showMaximized()

    def _close_listener_window(self) -> None:
        if self.listener_window:
            self.listener_window.deleteLater()
        self.listener_window = None
        self._covered.setCurrentIndex(0)
        self._show_step()
