"""The Query panel: a query, its hits and their F0 contours."""

from functools import partial

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QPushButton, QWidget

from workbench.base.errors import WorkbenchError, listed
from workbench.corpus.layout.recordings import Corpus
from workbench.corpus.query.acoustics.overlay import STEPS, By, OnTier, Overlay, overlay
from workbench.corpus.query.matching.index import Index, index_corpus
from workbench.corpus.query.parsing.syntax import QueryError
from workbench.corpus.query.search import QueryResult, hits_csv, measure, search
from workbench.gui.corpus.panels.base import CorpusPanel, Excerpt, combo_box, set_options
from workbench.gui.corpus.panels.query.box import QueryBox
from workbench.gui.corpus.panels.query.contours import ContourChart
from workbench.gui.corpus.panels.query.form import QueryForm
from workbench.gui.corpus.panels.query.hits import HitModel, HitTable, SortedHits, sort_hits
from workbench.gui.qt.worker import Worker
from workbench.gui.widgets.controls import command_button
from workbench.gui.widgets.headings import aside, headed, tab_bar
from workbench.gui.widgets.layouts import HEADER_MARGINS, hbox
from workbench.gui.widgets.notices import Topic

_UNITS = {"Hz": "F0 in hertz", "st": "Semitones from each speaker's median"}
_ON_TIER = "tier "
_TIERS_NAMED = 5  # under the table; the form lists them all
_AROUND_POINT_S = 0.3  # heard each way from a point that is in no word
_NO_SEARCH = "The contours of the hits appear here."


class QueryPanel(CorpusPanel):
    """The panel's focus goes to the query box, so `setFocus` serves a Find command."""

    def __init__(self) -> None:
        super().__init__()
        self.box, self.form, self.chart = QueryBox(), QueryForm(), ContourChart()
        self.model = HitModel()
        self.table = HitTable(self.model)
        self.form_button = QPushButton("Form")
        self.export_button = command_button("Export CSV…", self._export_hits)
        self.group = combo_box("Group by", None, By, letters=11)
        self.unit = tab_bar("Scale", _UNITS)
        self._answer: QueryResult | None = None
        self._asked = ""  # the query that was last sent
        self._sorter = Worker(self)
        self._build()
        self._connect()
        self._clear()

    def search(self) -> None:
        if self.corpus:
            self._clear_hits()
            self._search(self.corpus, self.box.toPlainText())
        else:
            self.notices.error(Topic.TEXT, "Open a corpus to search.")

    def _build(self) -> None:
        search_button = command_button("Search", self.search, "Search the saved labels (Enter)")
        top, buttons = QWidget(), (search_button, self.form_button)
        top.setLayout(hbox(self.box, *buttons, margins=HEADER_MARGINS, stretching=self.box))
        self.form_button.setCheckable(True)
        self.form_button.setToolTip("Build a query from lists")
        self.form.hide()
        self.group.setCurrentIndex(self.group.findData(str(By.SPEAKER)))
        plots = headed("Contours", self.chart, aside("mean by"), self.group, self.unit, aside())
        self._lay_out([top, self.box.fault_line, self.form], self.table, plots, self.export_button)
        self.setFocusProxy(self.box)

    def _connect(self) -> None:
        self.box.entered.connect(self.search)
        self.form.entered.connect(self.search)
        self.form_button.toggled.connect(self.form.setVisible)
        self.form.changed.connect(self.box.put)
        self.table.horizontalHeader().sortIndicatorChanged.connect(self._sort)
        self.group.currentIndexChanged.connect(self._sort)
        self.unit.currentChanged.connect(self._sort)
        self.table.selectionModel().currentRowChanged.connect(self._follow_row)
        self.chart.picked.connect(self._pick)

    def cancel(self) -> None:
        super().cancel()
        self._sort()

    def _renew(self, corpus: Corpus) -> None:
        if self._asked:
            self._search(corpus, self._asked)
        else:
            self._run("Reading", lambda progress, _: index_corpus(corpus, progress), self._indexed)

    def _clear(self) -> None:
        super()._clear()
        self._clear_hits()
        self._asked = ""
        self.box.mark(())
        self.form.set_index(None)

    def _clear_hits(self) -> None:
        self._answer = None
        self._sorter.cancel()
        self.model.show(None)
        self.chart.choose(None)
        self.chart.show_overlay(None, _NO_SEARCH)
        self.export_button.setEnabled(False)
        self._set_summary("")

    def _indexed(self, index: Index) -> None:
        self.notices.clear(Topic.TEXT)
        self._warn_of(index.skipped)
        self.form.set_index(index)
        set_options(self.group, None, [*By, *(_ON_TIER + name for name in index.tier_names)])
        self._set_summary(f"Tiers: {listed(list(index.tier_names), _TIERS_NAMED)}.")

    def _search(self, corpus: Corpus, text: str) -> None:
        self._asked = text
        self.notices.clear(Topic.TEXT)
        self._run("Searching", partial(search, corpus, text), self._found)

    def _fail(self, error: WorkbenchError) -> None:
        self._clear_hits()
        if isinstance(error, QueryError) and self.box.toPlainText() == self._asked:
            self.box.mark([error], is_error=True)
        else:
            super()._fail(error)

    def _found(self, answer: QueryResult) -> None:
        self._indexed(answer.hits.index)
        if self.box.toPlainText() == self._asked:
            self.box.mark(answer.notes)
        self._set_summary(answer.hits.summary)
        if len(answer.hits):
            self._run("Measuring", lambda progress, _: measure(answer, progress), self._measured)
        self._show(answer)

    def _measured(self, answer: QueryResult) -> None:
        self._set_summary(answer.hits.summary)
        self._show(answer)

    def _show(self, answer: QueryResult) -> None:
        self._answer = answer
        self._warn_of(answer.skipped)
        self._sort()

    def _sort(self) -> None:
        if not (answer := self._answer):
            return
        (column, descending), chosen = self.table.sorting, self.group.currentData()
        by = OnTier(chosen.removeprefix(_ON_TIER)) if chosen.startswith(_ON_TIER) else By(chosen)
        unit = list(_UNITS)[self.unit.currentIndex()]

        def request(_: object) -> tuple[SortedHits, Overlay | None]:
            measured = answer.measurements
            contours = overlay(answer.hits, measured, by, unit) if measured else None
            return sort_hits(answer, column, descending), contours

        self._sorter.submit(request, lambda both: self._show_sorted(*both), self._fail)

    def _show_sorted(self, sorted_hits: SortedHits, contours: Overlay | None) -> None:
        hits, old = sorted_hits.answer.hits, self.model.sorted_hits
        row = self.table.currentIndex().row()
        scrolled = self.table.verticalScrollBar().value()
        self.model.show(sorted_hits)
        self.chart.choose(None)
        if not len(hits):
            why = "No hits."
        elif contours:
            why = "No hit has any F0."
        else:
            why = "Measuring F0…" if self._worker.busy else "Search again to finish measuring F0."
        self.chart.show_overlay(contours, why)
        if old and row >= 0 and len(old.order) == len(hits):  # sorted, measured or refreshed
            self.table.selectRow(int(sorted_hits.row_of[old.order[row]]))
        self.table.verticalScrollBar().setValue(scrolled)
        self.export_button.setEnabled(bool(len(hits)) and not self._worker.busy)

    def _follow_row(self, cell: QModelIndex) -> None:
        shown = self.model.sorted_hits
        self.chart.choose(int(shown.order[cell.row()]) if shown and cell.isValid() else None)

    def _pick(self, hit: int) -> None:
        if sorted_hits := self.model.sorted_hits:
            self.table.selectRow(int(sorted_hits.row_of[hit]))
            self.play_requested.emit(self._excerpt(self.table.currentIndex()))

    def _excerpt(self, cell: QModelIndex) -> Excerpt:
        shown = self.model.sorted_hits
        assert shown
        hits, number = shown.answer.hits, int(shown.order[cell.row()])
        hit, (start_s, end_s) = hits[number], hits.stretch_s(number)
        if start_s == end_s:
            start_s, end_s = max(start_s - _AROUND_POINT_S, 0), end_s + _AROUND_POINT_S
        return Excerpt(hit.recording, hit.start_s, hit.end_s, (start_s, end_s), hit.tier)

    def _export_hits(self) -> None:
        if self._answer:
            self._export("Export the hits", "hits", partial(hits_csv, self._answer, STEPS))
