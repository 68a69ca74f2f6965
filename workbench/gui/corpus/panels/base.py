"""What the Query and Agreement panels have in common.

A panel reads the saved files, and does no work while it is hidden. It shows its own errors,
progress and file dialogs, and lays itself out for a wide place or a narrow one. Its keys are
Space, Enter and the arrows in its table, and Esc while it is busy.
"""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import cast

from PySide6.QtCore import QEvent, QModelIndex, QSignalBlocker, Qt, Signal, SignalInstance
from PySide6.QtGui import QKeyEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QMainWindow, QProgressBar, QWidget

from workbench.base.errors import WorkbenchError
from workbench.base.progress import Checkpoint, Progress
from workbench.corpus.layout.recordings import Corpus, Recording, Skipped
from workbench.files.atomic_write import write_files
from workbench.formats.csv_writing import csv_bytes
from workbench.gui.corpus.panels.row_table import RowTable
from workbench.gui.qt.worker import Result, Worker
from workbench.gui.widgets.controls import command_button, named, plain_label, split
from workbench.gui.widgets.dialogs import Dialogs
from workbench.gui.widgets.headings import stacked
from workbench.gui.widgets.layouts import Part, hbox
from workbench.gui.widgets.notices import Notices, Topic

_CANCEL_TIP = "What is done so far is kept (Esc)"
_REPORT_EVERY_S = 0.05
_NARROW_PX = 720  # below this, the plots go under the table


@dataclass(frozen=True)
class Excerpt:
    recording: Recording  # which may lack audio: see `has_audio`
    start_s: float
    end_s: float  # the same, for a point
    context_s: tuple[float, float]  # what to play: the whole words that it lies in
    tier: str = ""


class CorpusPanel(QWidget):
    play_requested = Signal(object)  # an `Excerpt`, on a click or Space
    show_requested = Signal(object)  # an `Excerpt`, on a double click or Enter

    def __init__(self) -> None:
        super().__init__()
        self.corpus: Corpus | None = None
        self.notices = Notices()
        self.status = plain_label(style="aside")
        self.status.setContentsMargins(8, 4, 8, 0)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setMinimumWidth(1)
        self.cancel_button = command_button("Cancel", self.cancel, _CANCEL_TIP)
        self._worker, self._saver = Worker(self), Worker(self, must_finish=True)
        self._worker.progressed.connect(self._show_progress)
        self._worker.busy_changed.connect(self._show_busy)
        self._is_stale, self._summary = False, ""
        self._dialogs: Dialogs | None = None

    def set_corpus(self, corpus: Corpus | None) -> None:
        """Work on this corpus. Results are cleared, unless it is the same folder opened again."""
        if not (corpus and self.corpus and corpus.folder == self.corpus.folder):
            self._worker.cancel()
            self._clear()
        self.corpus = corpus
        self.refresh()

    def refresh(self) -> None:
        """Bring the results up to date with the files: now, or when the panel is next shown."""
        self._is_stale = not self.isVisible()
        if self.corpus and self.isVisible():
            self._renew(self.corpus)

    def cancel(self) -> None:
        if self._worker.busy:
            self._worker.cancel()
            self.status.setText(f"Cancelled. {self._summary}")

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_stale:
            self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        across = Qt.Orientation.Horizontal
        wanted = across if self.width() >= _NARROW_PX else Qt.Orientation.Vertical
        if wanted != self._splitter.orientation():
            self._splitter.setOrientation(wanted)
            self._splitter.setSizes([6000, 4000])

    def event(self, event: QEvent) -> bool:
        kinds = (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress)
        is_escape = event.type() in kinds and cast(QKeyEvent, event).key() == Qt.Key.Key_Escape
        if is_escape and self._worker.busy:
            if event.type() == QEvent.Type.KeyPress:
                self.cancel()
            event.accept()
            return True
        return super().event(event)

    def _renew(self, corpus: Corpus) -> None:
        raise NotImplementedError

    def _excerpt(self, cell: QModelIndex) -> Excerpt | None:
        raise NotImplementedError

    def _request(self, signal: SignalInstance, cell: QModelIndex) -> None:
        if excerpt := self._excerpt(cell):
            signal.emit(excerpt)

    def _clear(self) -> None:
        self._set_summary("")
        for topic in Topic:
            self.notices.clear(topic)

    def _lay_out(
        self, above: list[Part], table: RowTable, plots: QWidget, *buttons: QWidget
    ) -> None:
        table.play_requested.connect(partial(self._request, self.play_requested))
        table.open_requested.connect(partial(self._request, self.show_requested))
        self._splitter = split(Qt.Orientation.Horizontal, (table, 6), (plots, 4))
        controls = self.bar, self.cancel_button, *buttons
        foot = hbox(None, *controls, margins=(8, 3, 8, 3), stretching=self.bar, spacing=4)
        parts = *above, self.notices, self._splitter, self.status, foot
        stacked(*parts, stretching=self._splitter, into=self)
        self._show_busy(False)

    def _run(
        self,
        stage: str,
        request: Callable[[Progress, Checkpoint], Result],
        done: Callable[[Result], None],
    ) -> None:
        """Run `request` on another thread, with a progress bar. It must not touch a widget."""

        def reporting(report: Progress) -> Result:
            reported_s = time.monotonic()

            def progress(stage: str, done: int, total: int) -> None:
                nonlocal reported_s
                if time.monotonic() - reported_s > _REPORT_EVERY_S:
                    reported_s = time.monotonic()
                    report(stage, done, total)

            return request(progress, lambda: progress(stage, 0, 0))

        self._show_progress(stage, 0, 0)
        self._worker.submit(reporting, done, self._fail)

    def _fail(self, error: WorkbenchError) -> None:
        self._set_summary(self._summary)
        self.notices.error(Topic.TEXT, str(error))

    def _set_summary(self, summary: str) -> None:
        self._summary = summary
        self.status.setText(summary)

    def _warn_of(self, skipped: tuple[Skipped, ...]) -> None:
        self.notices.warn(Topic.EDIT, [f"{skip.name}: {skip.reason}" for skip in skipped])

    def _export(self, title: str, stem: str, text: Callable[[], str]) -> None:
        corpus = self.corpus

        def write(path: Path) -> Path:
            if corpus:
                corpus.refuse_own_file(path)
            write_files({path: csv_bytes(text())})
            return path

        def save(path: Path) -> None:
            self.notices.clear(Topic.FILE)
            self._saver.wait()
            self._saver.submit(
                lambda _: write(path),
                lambda path: self.status.setText(f"Saved {path.name}. {self._summary}"),
                lambda error: self.notices.error(Topic.FILE, str(error)),
            )

        self._dialogs = self._dialogs or Dialogs(cast(QMainWindow, self.window()), self.notices)
        self._dialogs.to_save(title, stem, {".csv": "CSV"}, save).open()

    def _show_progress(self, stage: str, done: int, total: int) -> None:
        self.bar.setRange(0, total)
        self.bar.setValue(done)
        count = f": {done:,} of {total:,}" if total else "…"
        self.status.setText(f"{self._summary} {stage}{count}".strip())

    def _show_busy(self, busy: bool) -> None:
        self.bar.setVisible(busy)
        self.cancel_button.setVisible(busy)


def combo_box(
    name: str, none: str | None = None, options: Iterable[str] = (), letters: int = 6
) -> QComboBox:
    """Make a list to choose from. An option's data is its text, or empty for the option `none`."""
    box = named(QComboBox(minimumContentsLength=letters), name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    set_options(box, none, options)
    return box


def set_options(box: QComboBox, none: str | None, options: Iterable[str]) -> None:
    """Replace a list's options without a signal. The chosen option stays, if it is still there."""
    with QSignalBlocker(box):
        chosen = box.currentData()
        box.clear()
        if none is not None:
            box.addItem(none, "")
        for option in options:
            box.addItem(option, str(option))
        box.setCurrentIndex(max(box.findData(chosen), 0))
