"""The Listen workspace: three steps, of which the last two work on a frozen test."""

from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressBar, QStackedWidget, QVBoxLayout, QWidget

from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.design.freezing import Frozen
from workbench.evaluation.listening.running.frozen_test import FrozenTest, counted, load_test
from workbench.evaluation.listening.running.session import ListenerSession
from workbench.gui.listen.choosers import ask_for_folder
from workbench.gui.listen.design.page import DesignPage
from workbench.gui.listen.results_page import ResultsPage
from workbench.gui.listen.running.listener_window import ParticipantView
from workbench.gui.listen.running.page import RunPage
from workbench.gui.shell.menu_entries import entry
from workbench.gui.shell.messages import AddStimuli, WorkspaceMessage
from workbench.gui.shell.saved_layout import restore_splitter, splitter_state
from workbench.gui.shell.workspace import Shell, Workspace
from workbench.gui.widgets.controls import button, button_for, label, line, named
from workbench.gui.widgets.dialogs import Dialogs
from workbench.gui.widgets.headings import aside, stacked, tab_bar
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
        self.results = ResultsPage(dialogs)
        self.test: FrozenTest | None = None
        self.participant: ParticipantView | None = None
        self.steps = tab_bar("Steps", _STEPS)
        self._splitters = self.design.splitters | self.run.splitters | self.results.splitters
        self._open = entry(self, "Open a &Test…", self._ask_for_test, "Ctrl+Shift+T")
        self._stage, self._bar = aside(), QProgressBar(textVisible=False)
        self._busy = line(self._stage, self._bar, button("Cancel", self.design.worker.cancel))
        self._pages, self._covered = QStackedWidget(), QStackedWidget()
        self._lay_out()

        goings = [
            entry(self, name, partial(self.steps.setCurrentIndex, at), f"Alt+{at + 1}")
            for at, name in enumerate(_STEPS)
        ]
        self.menu_actions = [
            self.design.menu_actions,
            {
                "File": [self._open],
                "Test": [*self.run.entries, None, *self.results.entries],
                "Play": [entry(self, "&Stop", shell.player.stop, "Ctrl+.")],
                "View": [*goings],
            },
        ]
        self.undo_stack = self.design.draft.undo_stack
        self.setFocusProxy(self.design)
        self.steps.currentChanged.connect(self._show_step)
        self.design.draft.changed.connect(self._show_design)
        self.design.wanted.connect(self._show_design)
        self.design.frozen.connect(self._take_frozen)
        self.design.worker.progressed.connect(self._show_progress)
        self.design.worker.busy_changed.connect(self._busy.setVisible)
        self.run.sitting_wanted.connect(self._seat)
        self.run.answers_changed.connect(self._show_step)
        APPEARANCE.changed.connect(self._restyle)
        self._restyle()
        if self.design.draft.recover():
            dialogs.warn(Topic.EDIT, "This design was left unsaved, and has been recovered.")
        self._show_step()

    def open_test(self, path: Path) -> None:
        try:
            self._use(test := load_test(path))
            self._dialogs.succeed("")
            self.steps.setCurrentIndex(self.steps.currentIndex() or RUN)
            test.check_stimuli()
        except WorkbenchError as error:
            self._dialogs.fail(error)

    def receive(self, message: WorkspaceMessage) -> None:
        if isinstance(message, AddStimuli):
            self._show_design()
            try:
                added = self.design.draft.add_stars(message.sounds)
            except WorkbenchError as error:
                self._dialogs.fail(error)
            else:
                self._dialogs.succeed(f"Added {counted(added, 'new star')}")

    def may_close(self) -> bool:
        return self.design.may_discard()

    def stop(self) -> None:
        self.design.draft.drop_copy()

    def finish(self) -> None:
        self.design.draft.finish()

    def keep_work(self) -> None:
        self.design.draft.keep_copy()

    def save_state(self) -> dict[str, Any]:
        state = {name: splitter_state(own) for name, own in self._splitters.items()}
        return state | {"test": str(self.test.folder.absolute()) if self.test else ""}

    def restore_state(self, state: dict[str, Any]) -> None:
        for name, splitter in self._splitters.items():
            restore_splitter(splitter, state.get(name))
        if isinstance(folder := state.get("test"), str) and folder:
            with suppress(WorkbenchError):  # it has been moved, which is no fault of today's
                self._use(load_test(Path(folder)))

    def _lay_out(self) -> None:
        hint = label("No test is open. Freeze a design, or open a test's folder.", centred=True)
        self._empty = named(QWidget(), "", "page")
        column = QVBoxLayout(self._empty)
        column.addStretch(1)
        column.addWidget(hint)
        column.addWidget(line(None, button_for(self._open, "step"), None))
        column.addStretch(2)
        for page in (self.design, self.run, self.results, self._empty):
            self._pages.addWidget(page)
        self._busy.hide()
        self._bar.setFixedWidth(160)
        self.steps.setObjectName("steps")
        top = line(self.steps, None, self._busy)
        self._covered.addWidget(stacked(top, self.notices, self._pages, stretching=self._pages))
        self._covered.addWidget(label("A listener is taking the test.", centred=True))
        whole = QVBoxLayout(self)
        whole.setContentsMargins(0, 0, 0, 0)
        whole.addWidget(self._covered)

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
        """Whatever changes the design, such as Undo, does so in view."""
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
        draft = self.design.draft
        name = draft.path.name if draft.path else "New design"
        if self.test and self.steps.currentIndex() != DESIGN:
            name = self.test.folder.name
        self.set_title("" if self.participant else name, draft.is_modified)

    def _show_progress(self, stage: str, done: int, total: int) -> None:
        self._stage.setText(f"{stage}…")
        self._bar.setMaximum(total if total > 1 else 0)
        self._bar.setValue(done)

    def _ask_for_test(self) -> None:
        ask_for_folder(self._dialogs, "Open a Test's Folder", self.open_test)

    def _use(self, test: FrozenTest) -> None:
        self.test = test
        self.run.show_test(test)
        self.results.show_test(test)
        self._show_step()

    def _take_frozen(self, frozen: Frozen) -> None:
        self._use(frozen.test)
        self.steps.setCurrentIndex(RUN)
        self._dialogs.succeed(f"Froze {frozen.test.folder.name}", *frozen.warnings)

    def _seat(self, sitting: ListenerSession) -> None:
        """The workspace names the conditions, so it is covered while the listener is there."""
        self.participant = view = ParticipantView(sitting, self.shell.player, self.shell.window)
        self._covered.setCurrentIndex(1)
        self._show_title()
        view.finished.connect(self._uncover)
        view.setWindowModality(Qt.WindowModality.ApplicationModal)
        view.setGeometry(self.shell.window.geometry())
        view.showMaximized()

    def _uncover(self) -> None:
        if self.participant:
            self.participant.deleteLater()
        self.participant = None
        self._covered.setCurrentIndex(0)
        self._show_step()
