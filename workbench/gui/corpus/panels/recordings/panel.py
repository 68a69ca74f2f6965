"""The table of a corpus's recordings, under its filter."""

import time
from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from workbench.base.progress import Checkpoint
from workbench.corpus.layout.recordings import Recording
from workbench.gui.corpus.model.annotation_document import AnnotationDocument
from workbench.gui.corpus.model.corpus_session import CorpusSession
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.corpus.panels.recordings.details import RecordingDetails, details_of
from workbench.gui.corpus.panels.recordings.model import NAME, SPEAKER, WIDTHS_PX, RecordingRows
from workbench.gui.corpus.panels.row_table import RowTable
from workbench.gui.qt.worker import Worker
from workbench.gui.widgets.controls import named, plain_label
from workbench.gui.widgets.headings import stacked
from workbench.gui.widgets.layouts import HEADER_MARGINS, hbox

_BATCH_S = 0.15
_NAME_PX = (80, 170)


class RecordingsPanel(QWidget):
    entered = Signal()  # the user is done choosing

    def __init__(self, session: CorpusSession, state: EditorState) -> None:
        super().__init__()
        self._session, self._state, self.worker = session, state, Worker(self)
        self._folder: object = None
        self._just_saved: set[str] = set()  # names whose details are newer than the worker's
        self.model, self.summary = RecordingRows(), plain_label(style="aside")
        self.filter = named(QLineEdit(clearButtonEnabled=True), "Filter")
        self.table = RowTable("Recordings", self.model)
        self._build()
        self.filter.textChanged.connect(self._arrange)
        self.filter.returnPressed.connect(self._enter_first)
        self.table.horizontalHeader().sortIndicatorChanged.connect(self._arrange)
        self.table.selectionModel().selectionChanged.connect(self._choose)
        self.table.open_requested.connect(self.entered)
        session.opened.connect(self._fill)
        session.document_changed.connect(self._follow_edit)
        session.stored.connect(self._follow_file)
        state.opened.connect(self._select_current)

    def step(self, by: int) -> None:
        """Show the recording of the next row (1), or of the previous row (-1)."""
        if names := self.model.names:
            row = self._row
            self._session.show(names[0 if row is None else min(max(row + by, 0), len(names) - 1)])

    @property
    def _row(self) -> int | None:
        name = self._state.recording_name
        return self.model.names.index(name) if name in self.model.names else None

    def _build(self) -> None:
        self.filter.setPlaceholderText("Filter by name, speaker, text or labels")
        header = self.table.horizontalHeader()
        header.setStretchLastSection(True)
        header.setSortIndicatorShown(True)
        for column, width_px in WIDTHS_PX.items():
            self.table.setColumnWidth(column, width_px)
        self.summary.setAlignment(Qt.AlignmentFlag.AlignLeft)
        self.summary.setContentsMargins(8, 4, 8, 4)
        top = hbox(self.filter, margins=HEADER_MARGINS)
        stacked(top, self.table, self.summary, stretching=self.table, into=self)
        self.setFocusProxy(self.table)

    def _fill(self) -> None:
        model, recordings = self.model, dict(self._session.recordings)
        with model.resetting(0):
            model.recordings, model.names = recordings, []
            model.unsaved = {document.recording.name for document in self._session.modified}
        if self._folder != self._session.path:
            self._folder, model.details = self._session.path, {}
            self.filter.clear()
            longest = max((recording.audio.stem for recording in recordings.values()), key=len)
            width_px = self.table.fontMetrics().horizontalAdvance(longest) + 16
            self.table.setColumnWidth(NAME, min(max(width_px, _NAME_PX[0]), _NAME_PX[1]))
        speakers = {recording.speaker for recording in recordings.values()}
        self.table.setColumnHidden(SPEAKER, len(speakers) < 2)
        self._just_saved.clear()
        self._arrange()
        work = partial(_read_details, list(recordings.values()))
        self.worker.submit_stages(work, self._add_details, self._state.failed.emit)

    def _add_details(self, details: dict[str, RecordingDetails]) -> None:
        self.model.details |= {name: details[name] for name in details.keys() - self._just_saved}
        if self.filter.text() or self.table.horizontalHeader().sortIndicatorSection() > SPEAKER:
            self._arrange()
        else:
            self.model.repaint()
            self.summary.setText(self.model.summary)

    def _follow_file(self, document: AnnotationDocument) -> None:
        self._just_saved.add(document.recording.name)
        self.model.details[document.recording.name] = details_of(document.recording)
        self.model.repaint()

    def _follow_edit(self, document: AnnotationDocument) -> None:
        if document.is_modified != (document.recording.name in self.model.unsaved):
            self.model.unsaved ^= {document.recording.name}
            self.model.repaint()
            self.summary.setText(self.model.summary)

    def _arrange(self) -> None:
        if self.model.arrange(self.filter.text(), *self.table.sorting):
            self._select_current()
        self.summary.setText(self.model.summary)

    def _select_current(self) -> None:
        row = self._row
        self.table.setCurrentIndex(QModelIndex() if row is None else self.model.index(row, NAME))

    def _choose(self) -> None:
        if rows := self.table.selectionModel().selectedRows():
            self._session.show(self.model.names[rows[0].row()])

    def _enter_first(self) -> None:
        if self._row is None:
            self.step(1)
        self.table.setFocus()


def _read_details(
    recordings: list[Recording], _: Checkpoint
) -> Iterator[dict[str, RecordingDetails]]:
    batch, began_s = {}, time.monotonic()
    for recording in recordings:
        batch[recording.name] = details_of(recording)
        if time.monotonic() - began_s > _BATCH_S:
            yield batch
            batch, began_s = {}, time.monotonic()
    yield batch
