"""The window of the current sentence's continuum: its design, its steps, and their export."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QDialog, QHeaderView

from workbench.base.errors import WorkbenchError
from workbench.evaluation.continuum_table import TABLE, write_continuum
from workbench.gui.plots.figure import Figure, FigureExport
from workbench.gui.plots.rulers import Ruler, TimeScrollBar
from workbench.gui.plots.time_axis import TimeAxis
from workbench.gui.qt.worker import Worker
from workbench.gui.shell.workspace import Shell
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.continuum.form import ContinuumForm
from workbench.gui.speak.continuum.steps import (
    ContinuumSteps,
    alternatives,
    end_names,
    first_design,
    make_steps,
)
from workbench.gui.speak.continuum.track import ContinuumTrack
from workbench.gui.speak.playback import SpeakPlayback
from workbench.gui.widgets.controls import command_button
from workbench.gui.widgets.dialogs import Dialogs, ask_for_folder
from workbench.gui.widgets.headings import aside, headed, stacked
from workbench.gui.widgets.layouts import hbox, vbox
from workbench.gui.widgets.legend import Legend
from workbench.gui.widgets.notices import Notices, Topic
from workbench.gui.widgets.table import Table
from workbench.gui.widgets.theme import RIGHT
from workbench.project.project import ContinuumDesign, Star
from workbench.synthesis.engine import Engine
from workbench.synthesis.rendition import Rendition

_MEASURES = {
    "duration_s": "length, ms",
    "mean_f0_hz": "mean F0, Hz",
    "final_f0_hz": "final F0, Hz",
    "final_rise_semitones": "final rise, st",
}
_FIGURE_PX = 220
_EXPORT_TIP = f"Write a WAV for each step, and {TABLE}"
_SAME_ENDS = "Choose two variants. To make a second, star this one and then edit the sentence."


class ContinuumDialog(QDialog):
    """This dialog stays open beside the window, so that renditions can be starred meanwhile.

    A sentence with no design is shown a likely one, which is saved once it is changed or exported.
    """

    def __init__(self, shell: Shell, commands: EditCommands, playback: SpeakPlayback) -> None:
        super().__init__(shell.window)
        self._commands, self._document = commands, commands.document
        self._player, self._playback = shell.player, playback
        self.steps: ContinuumSteps | None = None
        self._asked: tuple[Engine, ContinuumDesign] | None = None
        self._ends: dict[Star, Rendition] = {}  # of the steps before, by the same voice
        self.chosen = 0
        self._plays_all = False
        self.worker, self.writer = Worker(self), Worker(self, must_finish=True)
        self.notices = Notices()
        self._files = Dialogs(shell.window, self.notices)
        self._figures = FigureExport(self._files, self)
        self.form, self.axis, self.status = ContinuumForm(), TimeAxis(), aside()
        self.track, self.table = ContinuumTrack(self.axis), Table("Measured steps", {"step": ""})
        self._lay_out()
        self.addActions([shell.undo, shell.redo])
        QShortcut(QKeySequence("Shift+Space"), self, self._play_all)
        space = QShortcut(QKeySequence("Space"), self.table, self._play_or_stop)
        space.setContext(Qt.ShortcutContext.WidgetShortcut)
        for step in range(9):
            QShortcut(QKeySequence(str(step + 1)), self, partial(self._pick, step))
        self.form.changed.connect(self._save_design)
        self.track.picked.connect(self._pick)
        self.table.currentItemChanged.connect(self._follow_row)
        self.table.clicked.connect(self._hear_again)
        self._player.succeeded.connect(self._play_next)
        self._player.failed.connect(self._show_sound_fault)
        self._document.play_wanted.connect(self._end_play_all)
        self._document.sentence_changed.connect(self._follow)
        self._document.renditions_changed.connect(self._follow)
        self._document.engine_changed.connect(self._follow_engine)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow()
        self.table.setFocus()

    def hideEvent(self, event: QHideEvent) -> None:
        self._stop()
        if self.worker.busy and not event.spontaneous():
            self.worker.cancel()
            self._asked = None

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._player.playing:
            self._stop()
        else:
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        self.setWindowTitle("Continuum")
        legend = Legend(self.track.keys)
        self.track.redrawn.connect(legend.update)
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.table.setToolTip("Measured in each step's sound. F0 is tracked by Praat")
        self._buttons = (
            command_button("&Play", self._play_or_stop, "Play the chosen step, or stop (Space)"),
            command_button("Play &All", self._play_all, "Play all the steps in turn (Shift+Space)"),
            command_button("&Export…", self._ask_for_folder, _EXPORT_TIP),
            command_button("Fi&gure…", self._export_figure, "Export the contours as a figure"),
        )
        close = command_button("Close", self.reject)
        plot = stacked(self.track, Ruler(self.axis), TimeScrollBar(self.axis))
        self.setLayout(column := vbox(self.form, self.notices))
        column.addWidget(headed("F0", plot, legend), 3)
        column.addWidget(self.table, 2)
        column.addLayout(hbox(*self._buttons, self.status, close, stretching=self.status))
        self.resize(900, 620)

    def _follow_engine(self) -> None:
        self._asked, self._ends = None, {}
        self._show(None)
        self._follow()

    def _follow(self) -> None:
        document = self._document
        if not self.isVisible() or (engine := document.engine) is None:
            return
        design = document.current.continuum or first_design(document)
        self.form.show_design(design, end_names(document, design))
        if design and (engine, design) == self._asked:
            return
        self._asked = (engine, design) if design else None
        self._stop()
        self.worker.cancel()
        self.notices.clear(Topic.EDIT)
        self._show(None)
        self.status.setText("Making the steps…" if design else "There is no sentence to vary yet.")
        if design:
            is_current = document.view and document.view.engine is engine
            known = self._ends | (alternatives(document) if is_current else {})
            request = partial(make_steps, engine, design, known)
            self.worker.submit_stages(request, self._take, self._show_error)

    def _save_design(self, design: ContinuumDesign, name: str, field: str = "") -> None:
        document = self._document
        sentence = replace(document.current, continuum=design)
        run = "continuum steps" if field == "steps" else None
        self._commands.change(document.with_current(sentence), name, run=run)

    def _take(self, steps: ContinuumSteps) -> None:
        self._ends = dict(steps.ends)
        self.form.show_words([word.text for word in steps.ends[steps.design.start].words])
        self.notices.warn(Topic.EDIT, steps.warnings)
        if steps.renditions:
            self.status.setText("" if steps.measures else "Measuring…")
            self._show(steps)

    def _show_error(self, error: WorkbenchError) -> None:
        self.status.clear()
        is_one = self._asked and self._asked[1].start == self._asked[1].end
        self.notices.error(Topic.EDIT, f"{error} {_SAME_ENDS}" if is_one else str(error))

    def _show(self, steps: ContinuumSteps | None) -> None:
        before, self.steps = self.steps, steps
        self.chosen = min(self.chosen, len(steps.renditions) - 1) if steps else 0
        for button in self._buttons:
            button.setEnabled(steps is not None)
        self.table.clear()
        if steps:
            self._tabulate(steps)
            self.table.select(self.chosen)
            if before is None:
                self.axis.reset(max(step.duration_s for step in steps.renditions))
        self.track.show_steps(steps, self.chosen)

    def _tabulate(self, steps: ContinuumSteps) -> None:
        columns, words = dict(_MEASURES), steps.renditions[0].words
        for index in steps.varied:
            key, text = f"word{index + 1}_{words[index].text}", words[index].text
            columns |= {f"{key}_s": f"“{text}”, ms", f"{key}_f0_hz": f"“{text}”, Hz"}
        self.table.setColumnCount(len(columns) + 1)
        self.table.setHeaderLabels(["step", *(f"  {title}" for title in columns.values())])
        for column in range(1, len(columns) + 1):
            self.table.headerItem().setTextAlignment(column, RIGHT)
        rows = enumerate(steps.measures or [{}] * len(steps.renditions), 1)
        self.table.fill([[str(n), *(_figure(key, row) for key in columns)] for n, row in rows])
        self.table.header().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.table.header().resizeSections(QHeaderView.ResizeMode.ResizeToContents)

    def _follow_row(self) -> None:
        if (row := self.table.currentIndex().row()) not in (-1, self.chosen):
            self._pick(row)

    def _pick(self, step: int) -> None:
        self._plays_all = False
        self._play(step)

    def _hear_again(self) -> None:
        """Replay the clicked row, unless the click has just selected it and begun its sound."""
        if self.axis.playing_s is None:
            self._pick(self.chosen)

    def _play(self, step: int) -> None:
        if not (self.steps and 0 <= step < len(self.steps.renditions)):
            return
        self.chosen = step
        self.table.select(step)
        self.track.show_steps(self.steps, step)
        self._playback.stop()
        rendition = self.steps.renditions[step]
        span_s = self.axis.selection_s or (0.0, rendition.duration_s)
        self._player.play(rendition.sound, span_s, self.axis)

    def _play_or_stop(self) -> None:
        if self.axis.playing_s is None:
            self._pick(self.chosen)
        else:
            self._stop()

    def _play_all(self) -> None:
        self._play(0)
        self._plays_all = self.steps is not None

    def _play_next(self) -> None:
        if self._plays_all and self.steps and self.chosen + 1 < len(self.steps.renditions):
            self._play(self.chosen + 1)
        else:
            self._end_play_all()

    def _end_play_all(self) -> None:
        self._plays_all = False

    def _show_sound_fault(self, reason: str) -> None:
        self._end_play_all()
        self.status.setText(reason.partition(". ")[0])

    def _stop(self) -> None:
        self._end_play_all()
        if self.axis.playing_s is not None:
            self._player.stop()

    def _export_figure(self) -> None:
        panel = "Continuum", self.track.make_plot, _FIGURE_PX
        caption = self._document.current.text
        self._figures.ask("continuum", lambda: Figure([panel], self.axis.view_s, caption))

    def _ask_for_folder(self) -> None:
        if self.steps:
            export = partial(self._export, self.steps)
            ask_for_folder(self, "The Folder for the Steps", self._files.folder, export)

    def _export(self, steps: ContinuumSteps, folder: Path) -> None:
        self._files.folder, count = folder, len(steps.renditions)
        warnings: list[str] = []

        def report(_: str) -> None:
            self.status.setText(f"Exported {count} sounds and {TABLE} to {folder.name}")
            self.notices.warn(Topic.FILE, warnings)

        def fail(error: WorkbenchError) -> None:
            self.status.clear()
            self._files.fail(error, *warnings)

        if self.steps and steps.design == self.steps.design:
            self._save_design(steps.design, "Keep the continuum")
        self.status.setText("Exporting…")
        self.writer.submit(
            lambda _: write_continuum(steps.renditions, folder, warnings.append), report, fail
        )


def _figure(key: str, measures: dict[str, float | None]) -> str:
    """Format a measure, with a dash where nothing was voiced."""
    if (value := measures.get(key)) is None:
        return "–" if measures else ""
    return f"{value * 1000:.0f}" if key.endswith("_s") else f"{value:z.1f}".replace("-", "−")
