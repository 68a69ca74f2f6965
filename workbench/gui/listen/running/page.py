"""The second step: give a frozen test to listeners, here or through a web page."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QLineEdit, QWidget

from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.analysis.results import Record
from workbench.evaluation.listening.running import answers
from workbench.evaluation.listening.running.frozen_test import FrozenTest, Stimulus, counted
from workbench.evaluation.listening.running.session import ListenerSession
from workbench.evaluation.listening.running.simulation import simulate
from workbench.evaluation.listening.running.web_page import export_page
from workbench.gui.audio.player import Player
from workbench.gui.listen.design.task_form import KIND_NAMES
from workbench.gui.listen.tables import RecordTable
from workbench.gui.qt.worker import Worker
from workbench.gui.shell.menu_entries import entry
from workbench.gui.widgets.controls import button_for, named, plain_label, side_by_side, split
from workbench.gui.widgets.dialogs import Dialogs
from workbench.gui.widgets.headings import aside, headed, stacked
from workbench.gui.widgets.layouts import vbox
from workbench.gui.widgets.notices import Notices, Topic

_SIMULATED = 10


class RunPage(QWidget):
    session_wanted = Signal(object)  # a `ListenerSession`
    answers_changed = Signal()

    def __init__(self, dialogs: Dialogs, player: Player) -> None:
        super().__init__()
        self._dialogs, self._player, self.worker = dialogs, player, Worker(self)
        self.test: FrozenTest | None = None
        self.summary, self._total, self.notices = plain_label(), aside(), Notices()
        self.name = named(QLineEdit(placeholderText="A name or code"), "Listener")
        self.name.setMaxLength(answers.MOST_NAME_LETTERS)
        self.listeners, self.stimuli = RecordTable("Listeners"), RecordTable("Stimuli")
        self.entries = start, export, receive, dry_run = [
            entry(self, "&Start or Resume", self._start, "Ctrl+R"),
            entry(self, "Export a &Web Page…", self._ask_to_export, "Ctrl+Shift+W"),
            entry(self, "&Import Answers…", self._ask_to_import, "Ctrl+Shift+M"),
            entry(self, f"Add {_SIMULATED} Si&mulated Listeners", self._simulate),
        ]
        remote = "Send the page to your listeners. It needs no server, and they send a file back."
        apart = "Simulated answers are never mixed with real ones."
        ways = (
            ("On this computer", side_by_side(self.name, button_for(start, "step"), margin_px=10)),
            ("Elsewhere", _explained(remote, button_for(export), button_for(receive))),
            ("A dry run", _explained(apart, button_for(dry_run))),
        )
        listeners = headed("Listeners", self.listeners, self._total)
        left = stacked(*(headed(*way) for way in ways), listeners, stretching=listeners)
        right = headed("Stimuli", self.stimuli, aside("Click one, or press Space, to hear it"))
        self.splitters = {"run": split(Qt.Orientation.Horizontal, (left, 2), (right, 3))}
        summary, columns = side_by_side(self.summary, margin_px=10), self.splitters["run"]
        stacked(self.notices, summary, columns, stretching=columns, into=self)
        self.setFocusProxy(self.name)
        self.name.returnPressed.connect(start.trigger)
        self.listeners.clicked.connect(self._take_name)
        self.stimuli.clicked.connect(self._play)
        space = QShortcut(QKeySequence("Space"), self.stimuli, self._play)
        space.setContext(Qt.ShortcutContext.WidgetShortcut)
        self.worker.busy_changed.connect(self._enable)
        self._enable()

    def show_test(self, test: FrozenTest) -> None:
        self.test = test
        self.summary.setText(f"{KIND_NAMES[test.design.kind]}, in {test.folder}\n{test.summary}")
        self.stimuli.fill(list(map(_stimulus_record, test.stimuli.values())))
        self._enable()
        self.refresh()

    def refresh(self) -> None:
        if self.test is None:
            return
        found, total = answers.collect_answers(self.test), len(self.test.trials)
        records: list[Record] = [
            {
                "listener": name,
                "answered": f"{len(file.answers)} of {total}",
                "began_(UTC)": file.started.replace("T", " ")[:16],
                "simulated": file.simulated,
            }
            for name, file in found.by_listener.items()
        ]
        self.listeners.fill(records)
        done = sum(len(file.answers) == total for file in found.files.values())
        self._total.setText(f"{done} of {len(records)} finished" if records else "None yet")
        self.notices.warn(Topic.FILE, found.left_out)

    def _enable(self) -> None:
        for action in self.entries:
            action.setEnabled(self.test is not None and not self.worker.busy)

    def _take_name(self) -> None:
        record = self.listeners.records[self.listeners.currentIndex().row()]
        self.name.setText(str(record["listener"]))

    def _play(self) -> None:
        if self.test and (row := self.stimuli.currentIndex().row()) >= 0:
            with self._dialogs.reporting_errors():
                self._player.play_sound(self.test.sound_of(list(self.test.stimuli)[row]))

    def _start(self) -> None:
        assert self.test is not None
        with self._dialogs.reporting_errors():
            session = ListenerSession(self.test, self.name.text())
            if session.current is None:
                raise WorkbenchError(f"{session.answer_file.listener} has finished this test.")
            shown = answers.collect_answers(self.test).left_out  # already in the notices
            self._dialogs.succeed("", *(line for line in session.warnings if line not in shown))
            self.name.clear()
            self.session_wanted.emit(session)

    def _ask_to_export(self) -> None:
        def export(path: Path) -> None:
            def write(test: FrozenTest) -> tuple[str, ...]:
                export_page(test, path)
                return (f"Exported {path.name}, of {path.stat().st_size / 1e6:.1f} MB",)

            self._run_job(write)

        kinds = {".html": "Web page"}
        self._dialogs.to_save("Export a Web Page", "listening-test", kinds, export).open()

    def _ask_to_import(self) -> None:
        def take(paths: list[Path], test: FrozenTest) -> tuple[str, ...]:
            imported = answers.import_answer_files(test, paths)
            known = sum(report.endswith(answers.KNOWN) for report in imported.taken)
            said = f"Imported {counted(len(imported.taken) - known, 'file')}"
            said += f"; {known} already counted" * bool(known)
            return (imported.taken[0] if len(imported.taken) == 1 else said), *imported.left_out

        def use(paths: list[Path]) -> None:
            self._run_job(partial(take, paths))

        self._dialogs.ask_for_files("Import Answers", "Answer files (*.json)", use)

    def _simulate(self) -> None:
        def add_listeners(test: FrozenTest) -> tuple[str, ...]:
            simulate(test, _SIMULATED)
            return (f"Added {_SIMULATED} simulated listeners",)

        self._run_job(add_listeners)

    def _run_job(self, job: Callable[[FrozenTest], tuple[str, ...]]) -> None:
        """Run `job` in the background. It returns a message, followed by any warnings."""

        def done(lines: tuple[str, ...]) -> None:
            self._dialogs.succeed(*lines)
            self.answers_changed.emit()

        if test := self.test:
            self.worker.submit(lambda _: job(test), done, self._dialogs.fail)


def _stimulus_record(stimulus: Stimulus) -> Record:
    return {
        "sentence": stimulus.sentence,
        "condition": stimulus.condition + f", step {stimulus.step}" * bool(stimulus.step),
        "seconds": stimulus.duration_s,
        "from": stimulus.origin,
    }


def _explained(text: str, *buttons: QWidget) -> QWidget:
    panel, parts = QWidget(), (plain_label(text, "aside"), side_by_side(*buttons, None))
    panel.setLayout(vbox(*parts, margins=(10, 0, 10, 10)))
    return panel
