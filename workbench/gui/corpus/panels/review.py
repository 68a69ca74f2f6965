"""The review queue: the automatic labels that are least sure, one after another."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QApplication, QSizePolicy, QWidget

from workbench.base.grouping import grouped
from workbench.corpus.annotation.provenance import span_of
from workbench.corpus.autolabel import review
from workbench.corpus.autolabel.review import DOUBTFUL, ReviewItem, doubtful_labels
from workbench.gui.corpus.commands import label_commands
from workbench.gui.corpus.editor.playback import EditorPlayback
from workbench.gui.corpus.model.annotation_document import AnnotationDocument
from workbench.gui.corpus.model.corpus_session import CorpusSession
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.corpus.panels.row_table import RowTable
from workbench.gui.qt.worker import Worker
from workbench.gui.widgets.controls import command_button, plain_label
from workbench.gui.widgets.headings import stacked
from workbench.gui.widgets.layouts import HEADER_MARGINS, hbox
from workbench.gui.widgets.notices import Notices, Topic
from workbench.gui.widgets.table import ModelIndex, Role, RowModel

_COLUMNS_PX = {"Sure": 40, "Label": 80, "Doubt": 94, "Recording": 80}
_CONFIRM_TIP = "Confirm the selected label, and go on (Ctrl+Return)"
_NEXT_TIP = "Go on to the next doubtful label (F8)"
_CONTEXT_S = 0.35  # about a word on each side


class _QueueModel(RowModel):
    def __init__(self) -> None:
        super().__init__(dict.fromkeys(_COLUMNS_PX))
        self.items: list[ReviewItem] = []

    def data(self, cell: ModelIndex, role: int = Role.DisplayRole) -> Any:
        item = self.items[cell.row()]
        if role == Role.ToolTipRole:
            return f"{item.recording}: {item.tier}, at {span_of(item.label)[0]:.2f} s"
        name = item.recording.rpartition("/")[2]
        cells = f"{item.confidence:.0%}", item.label.text, str(item.doubt), name
        return cells[cell.column()] if role == Role.DisplayRole else None


class ReviewPanel(QWidget):
    """A label leaves the queue as soon as it is corrected or confirmed, saved or not."""

    entered = Signal()  # the user is about to edit the label under review

    def __init__(
        self, session: CorpusSession, state: EditorState, playback: EditorPlayback
    ) -> None:
        super().__init__()
        self._session, self._state, self._playback = session, state, playback
        self.worker, self.notices = Worker(self), Notices()
        self.model, self.summary = _QueueModel(), plain_label(style="aside")
        self.table = RowTable("Doubtful labels", self.model)
        self.confirm_button = command_button("It Is Right", self.confirm, _CONFIRM_TIP)
        self.next_button = command_button("Next", lambda: self.step(1), _NEXT_TIP)
        self._items: dict[str, list[ReviewItem]] = {}
        self._is_stale, self._waiting_step = True, (0, False)
        self._row = 0  # of the item under review, or of the one that has taken its place
        self._under_review: ReviewItem | None = None
        self._build()
        self.table.play_requested.connect(lambda cell: self._visit(cell.row()))
        self.table.open_requested.connect(self.entered)
        self.table.selectionModel().selectionChanged.connect(self._follow_selection)
        session.opened.connect(self._renew)
        session.document_changed.connect(self._follow_edit)

    def step(self, by: int, *, enters: bool = False) -> None:
        """Go to the next label (1) or the previous (-1). `enters` also gives it the keyboard."""
        if self.worker.busy:
            self._waiting_step = by, enters
        elif self.model.items:
            by = by if self._under_review or by < 0 else 0
            self._visit((self._row + by) % len(self.model.items))
            if enters:
                self.entered.emit()

    def confirm(self) -> None:
        """Confirm the label that is selected in the editor, and go on to the next in the queue."""
        before = self._state.content
        label_commands.confirm(self._state)
        if self._state.content is not before:
            self.step(1)

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_stale:
            self._renew()

    def _build(self) -> None:
        self.table.horizontalHeader().setStretchLastSection(True)
        for column, width_px in enumerate(_COLUMNS_PX.values()):
            self.table.setColumnWidth(column, width_px)
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        buttons = self.confirm_button, self.next_button
        for button in buttons:
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        top = hbox(
            self.summary, *buttons, margins=HEADER_MARGINS, stretching=self.summary, spacing=6
        )
        stacked(top, self.notices, self.table, stretching=self.table, into=self)
        self.setFocusProxy(self.table)

    def _renew(self) -> None:
        self._items, self._row, self._is_stale = {}, 0, not self.isVisible()
        self.worker.cancel()
        self._fill_table()
        if not self._is_stale:
            self.summary.setText("Reading the labels…")
            recordings = list(self._session.recordings.values())
            self.worker.submit(
                lambda progress: review.review_queue(recordings, progress),
                self._take_review,
                lambda error: self.notices.error(Topic.FILE, str(error)),
            )

    def _take_review(self, queue: review.Review) -> None:
        self._items = grouped(queue.items, lambda item: item.recording)
        for name, document in self._session.documents.items():
            self._items[name] = _doubtful_in(document)
        self.notices.warn(Topic.FILE, [f"{skip.name}: {skip.reason}" for skip in queue.problems])
        self._fill_table()
        (by, enters), self._waiting_step = self._waiting_step, (0, False)
        if by and (self.table.hasFocus() or not enters):  # the user may be typing elsewhere by now
            self.step(by, enters=enters)

    def _follow_edit(self, document: AnnotationDocument) -> None:
        if not self._is_stale and not self.worker.busy:
            items = _doubtful_in(document)
            if items != self._items.get(document.recording.name, []):
                self._items[document.recording.name] = items
                self._fill_table()

    def _fill_table(self) -> None:
        listed = (items for name, items in self._items.items() if name in self._session.recordings)
        items = [item for items in listed for item in items]
        items.sort(key=lambda item: (item.confidence, item.recording, span_of(item.label)))
        scrolled = self.table.verticalScrollBar().value()
        with self.model.resetting(len(items)):
            self.model.items = items
        self.table.verticalScrollBar().setValue(scrolled)
        if self._under_review in items:
            self._select_row(items.index(self._under_review))
        else:
            self._under_review = None
        none = f"No automatic label is under {DOUBTFUL:.0%} sure."
        count = f"{len(items):,} doubtful label{'s' * (len(items) != 1)}"
        self.summary.setText(count if items else none)
        for button in (self.confirm_button, self.next_button):
            button.setEnabled(bool(items))

    def _follow_selection(self) -> None:
        rows = self.table.selectionModel().selectedRows()
        if not rows:
            self._under_review = None
        elif self.model.items[rows[0].row()] is not self._under_review:
            self._visit(rows[0].row())

    def _select_row(self, row: int) -> None:
        self._row, self._under_review = row, self.model.items[row]
        self.table.selectRow(row)

    def _visit(self, row: int) -> None:
        item = self.model.items[row]
        self._select_row(row)
        self._session.show(item.recording)
        start_s, end_s = span_of(item.label)
        self._state.zoom_to(item.tier, (start_s, end_s))
        is_pressed = QApplication.mouseButtons() != Qt.MouseButton.NoButton  # plays on release
        if self._state.source and not is_pressed:
            self._playback.play((max(start_s - _CONTEXT_S, 0), end_s + _CONTEXT_S))


def _doubtful_in(document: AnnotationDocument) -> list[ReviewItem]:
    name, content = document.recording.name, document.content
    if not content.record.tiers:
        return []
    return doubtful_labels(name, document.file.path, content.grid, content.record)
