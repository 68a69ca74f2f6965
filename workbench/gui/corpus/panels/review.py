"""The review queue: the automatic labels that are least sure, one after another."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QApplication,
    QHBoxLayout,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from workbench.corpus.annotation.provenance import span_of
from workbench.corpus.autolabel.review import (
    DOUBTFUL,
    Review,
    ReviewItem,
    doubtful_labels,
    review_queue,
)
from workbench.gui.corpus.editor import label_commands
from workbench.gui.corpus.editor.playback import EditorPlayback
from workbench.gui.corpus.model.annotation_document import AnnotationDocument
from workbench.gui.corpus.model.corpus_session import CorpusSession
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.corpus.panels.row_table import RowTable
from workbench.gui.qt.model_index import ROOT, ModelIndex
from workbench.gui.qt.worker import Worker
from workbench.gui.widgets.headings import aside
from workbench.gui.widgets.notices import Notices, Topic

_COLUMNS_PX = {"Sure": 40, "Label": 80, "Doubt": 94, "Recording": 80}
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_HEARD_AROUND_S = 0.35  # about a word on each side


class _Queue(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.items: list[ReviewItem] = []

    def rowCount(self, parent: ModelIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(self.items)

    def columnCount(self, parent: ModelIndex = ROOT) -> int:
        return len(_COLUMNS_PX)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        is_title = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return list(_COLUMNS_PX)[section] if is_title else None

    def data(self, cell: ModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        own = self.items[cell.row()]
        if role == Qt.ItemDataRole.ToolTipRole:
            return f"{own.recording}: {own.tier}, at {span_of(own.label)[0]:.2f} s"
        name = own.recording.rpartition("/")[2]
        cells = f"{own.confidence:.0%}", own.label.text, str(own.doubt), name
        return cells[cell.column()] if role == Qt.ItemDataRole.DisplayRole else None


class ReviewPanel(QWidget):
    """A label leaves the queue as soon as it is corrected or confirmed, saved or not."""

    entered = Signal()  # the user is about to edit the label under review

    def __init__(
        self, session: CorpusSession, state: EditorState, playback: EditorPlayback
    ) -> None:
        super().__init__()
        self._session, self._state, self._playback = session, state, playback
        self.worker, self.notices = Worker(self), Notices()
        self.model, self.table, self.summary = _Queue(), RowTable("Doubtful labels"), aside()
        self.confirm_button, self.next_button = QPushButton("It Is Right"), QPushButton("Next")
        self._items: dict[str, list[ReviewItem]] = {}
        self._is_stale, self._waiting_step = True, (0, False)
        self._row = 0  # of the item under review, or of the one that has taken its place
        self._is_marking = False
        self._build()
        self.table.play_requested.connect(lambda cell: self._visit(cell.row()))
        self.table.open_requested.connect(self.entered)
        self.table.selectionModel().selectionChanged.connect(self._follow_selection)
        self.confirm_button.clicked.connect(self.confirm)
        self.next_button.clicked.connect(lambda: self.step(1))
        session.opened.connect(self._renew)
        session.document_changed.connect(self._follow_edit)

    def step(self, by: int, *, enters: bool = False) -> None:
        """A step that `enters` also hands the keyboard to the label, if it finds one."""
        if self.worker.busy:
            self._waiting_step = by, enters
        elif self.model.items:
            is_held = self.table.selectionModel().hasSelection()
            self._visit((self._row + (by if is_held or by < 0 else 0)) % len(self.model.items))
            if enters:
                self.entered.emit()

    def confirm(self) -> None:
        """The label that is selected in the editor; and on to the next in the queue."""
        before = self._state.content
        label_commands.confirm(self._state)
        if self._state.content is not before:
            self.step(1)

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_stale:
            self._renew()

    def _build(self) -> None:
        self.table.setModel(self.model)
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.horizontalHeader().setDefaultAlignment(_LEFT)
        for column, width_px in enumerate(_COLUMNS_PX.values()):
            self.table.setColumnWidth(column, width_px)
        self.summary.setAlignment(_LEFT)
        self.summary.setWordWrap(True)
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.confirm_button.setToolTip("Confirm the selected label, and go on (Ctrl+Return)")
        self.next_button.setToolTip("Go on to the next doubtful label (F8)")
        top, column_of = QHBoxLayout(), QVBoxLayout(self)
        top.setContentsMargins(8, 6, 8, 6)
        top.setSpacing(6)
        top.addWidget(self.summary, 1)
        for button in (self.confirm_button, self.next_button):
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            top.addWidget(button)
        column_of.setContentsMargins(0, 0, 0, 0)
        column_of.setSpacing(0)
        column_of.addLayout(top)
        column_of.addWidget(self.notices)
        column_of.addWidget(self.table, 1)
        self.setFocusProxy(self.table)

    def _renew(self) -> None:
        self._items, self._row, self._is_stale = {}, 0, not self.isVisible()
        self.worker.cancel()
        self._list()
        if not self._is_stale:
            self.summary.setText("Reading the labels…")
            recordings = list(self._session.recordings.values())
            self.worker.submit(
                lambda progress: review_queue(recordings, progress),
                self._use,
                lambda error: self.notices.error(Topic.FILE, str(error)),
            )

    def _use(self, review: Review) -> None:
        for item in review.items:
            self._items.setdefault(item.recording, []).append(item)
        for name, document in self._session.documents.items():
            self._items[name] = _doubtful_in(document)
        self.notices.warn(Topic.FILE, [f"{own.name}: {own.reason}" for own in review.problems])
        self._list()
        (by, enters), self._waiting_step = self._waiting_step, (0, False)
        if by and (self.table.hasFocus() or not enters):  # the user may be typing elsewhere by now
            self.step(by, enters=enters)

    def _follow_edit(self, document: AnnotationDocument) -> None:
        if not self._is_stale and not self.worker.busy:
            items = _doubtful_in(document)
            if items != self._items.get(document.recording.name, []):
                self._items[document.recording.name] = items
                self._list()

    def _list(self) -> None:
        model, known = self.model, self._session.recordings
        old, is_held = model.items, self.table.selectionModel().hasSelection()
        items = [item for name, own in self._items.items() if name in known for item in own]
        items.sort(key=lambda item: (item.confidence, item.recording, span_of(item.label)))
        scrolled = self.table.verticalScrollBar().value()
        model.beginResetModel()
        model.items = items
        model.endResetModel()
        self.table.verticalScrollBar().setValue(scrolled)
        if is_held and old[self._row] in items:
            self._mark(items.index(old[self._row]))
        none = f"No automatic label is under {DOUBTFUL:.0%} sure."
        count = f"{len(items):,} doubtful label{'s' * (len(items) != 1)}"
        self.summary.setText(count if items else none)
        for button in (self.confirm_button, self.next_button):
            button.setEnabled(bool(items))

    def _follow_selection(self) -> None:
        rows = self.table.selectionModel().selectedRows()
        if rows and not self._is_marking:
            self._visit(rows[0].row())

    def _mark(self, row: int) -> None:
        self._row, self._is_marking = row, True
        self.table.selectRow(row)
        self._is_marking = False

    def _visit(self, row: int) -> None:
        item = self.model.items[row]
        self._mark(row)
        self._session.show(item.recording)
        start_s, end_s = span_of(item.label)
        self._state.zoom_to(item.tier, (start_s, end_s))
        is_pressed = QApplication.mouseButtons() != Qt.MouseButton.NoButton  # heard at the release
        if self._state.source and not is_pressed:
            self._playback.play((max(start_s - _HEARD_AROUND_S, 0), end_s + _HEARD_AROUND_S))


def _doubtful_in(document: AnnotationDocument) -> list[ReviewItem]:
    content = document.content
    if not content.record.tiers:
        return []
    return doubtful_labels(
        document.recording.name, document.file.path, content.grid, content.record
    )
