"""The Agreement panel: who accents which word, where speakers share a text."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QCheckBox, QLabel, QWidget

from workbench.base.errors import WorkbenchError
from workbench.corpus.agreement.table import (
    Agreement,
    Options,
    compare_accents,
    curve_csv,
    table_csv,
)
from workbench.corpus.layout.recordings import Corpus
from workbench.corpus.query.matching.index import Index, index_corpus
from workbench.gui.corpus.panels.agreement.charts import CurveChart, EntropyChart
from workbench.gui.corpus.panels.agreement.table import COLUMNS, AccentDelegate, AccentModel
from workbench.gui.corpus.panels.base import CorpusPanel, Excerpt, combo_box, set_options
from workbench.gui.corpus.panels.row_table import RowTable
from workbench.gui.widgets.controls import command_button, split
from workbench.gui.widgets.headings import aside, headed
from workbench.gui.widgets.layouts import HEADER_MARGINS, hbox
from workbench.gui.widgets.notices import Topic

_BY_NAME = "automatic"
_WORDS_HEARD = 2  # on each side: an accent is heard against its neighbours
_READER_PX = (44, 130)


class AgreementPanel(CorpusPanel):
    def __init__(self) -> None:
        super().__init__()
        self.model = AccentModel()
        self.table = RowTable("Accents by speaker", self.model)
        self.curve, self.entropies = CurveChart(), EntropyChart()
        self.word_tier = combo_box("Words", _BY_NAME, letters=9)
        self.accent_tier = combo_box("Accents", _BY_NAME, letters=9)
        self.every_take = QCheckBox("Count every take")
        self.every_take.setChecked(True)
        self.every_take.setToolTip("Or only each speaker's first reading of a text")
        self._export_buttons = (
            command_button("Export Table…", lambda: self._export_as("accents", table_csv)),
            command_button("Export Curve…", lambda: self._export_as("agreement", curve_csv)),
        )
        self._build()
        for box in (self.word_tier, self.accent_tier):
            box.activated.connect(self.refresh)
        self.every_take.toggled.connect(self.refresh)
        self.table.selectionModel().currentRowChanged.connect(self._follow_row)
        self._clear()

    def _build(self) -> None:
        top = QWidget()
        tiers = QLabel("Words"), self.word_tier, QLabel("Accents"), self.accent_tier
        top.setLayout(hbox(*tiers, self.every_take, None, margins=HEADER_MARGINS))
        self.table.setSelectionBehavior(RowTable.SelectionBehavior.SelectItems)
        self.table.setItemDelegate(AccentDelegate(self.table))
        self.table.setSortingEnabled(True)
        curve = headed("Agreement", self.curve, aside("mean and range"))
        entropies = headed("Entropy", self.entropies, aside("words and their mean"))
        self._plots = split(Qt.Orientation.Vertical, (curve, 1), (entropies, 1))
        self._lay_out([top], self.table, self._plots, *self._export_buttons)
        self._splitter.splitterMoved.connect(self._fit_plots)
        self.setFocusProxy(self.table)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_plots()

    def _fit_plots(self) -> None:
        """Put the charts side by side in a low space, and one over the other in a high one."""
        low = self._plots.width() > 1.3 * self._plots.height()
        wanted = Qt.Orientation.Horizontal if low else Qt.Orientation.Vertical
        if wanted != self._plots.orientation():
            self._plots.setOrientation(wanted)
            self._plots.setSizes([5000, 5000])

    def _renew(self, corpus: Corpus) -> None:
        self.notices.clear(Topic.TEXT)
        self._run("Reading", lambda progress, _: index_corpus(corpus, progress), self._indexed)

    def _clear(self) -> None:
        super()._clear()
        self._show(None)

    def _fail(self, error: WorkbenchError) -> None:
        self._clear()
        super()._fail(error)

    def _indexed(self, index: Index) -> None:
        """Offer the tiers and then compare, since the comparison may fail for want of a tier."""
        set_options(self.accent_tier, _BY_NAME, index.tier_names)
        set_options(self.word_tier, _BY_NAME, {t.name: t for t in index.tiers if not t.is_points})
        words, accents = self.word_tier.currentData(), self.accent_tier.currentData()
        options = Options(words or None, accents or None, self.every_take.isChecked())
        self._run("Comparing", partial(compare_accents, index.corpus, options), self._show)

    def _show(self, agreement: Agreement | None) -> None:
        scrolled = self.table.verticalScrollBar().value()
        self.model.show(agreement)
        self.table.verticalScrollBar().setValue(scrolled)
        self.curve.show_agreement(agreement)
        self.entropies.show_agreement(agreement)
        for button in self._export_buttons:
            button.setEnabled(agreement is not None)
        metrics = self.table.horizontalHeader().fontMetrics()
        readers = agreement.readers if agreement else ()
        names = [metrics.horizontalAdvance(reader) + 18 for reader in readers]
        widths = [*(width for width, _ in COLUMNS.values()), *np.clip(names, *_READER_PX)]
        for column, width in enumerate(widths):
            self.table.setColumnWidth(column, int(width))
        if agreement:
            self._set_summary(agreement.summary)
            self._warn_of(agreement.skipped)

    def _follow_row(self, cell: QModelIndex) -> None:
        self.entropies.choose(int(self.model.order[cell.row()]) if cell.isValid() else None)

    def _excerpt(self, cell: QModelIndex) -> Excerpt | None:
        """Return the word as the cell's speaker said it, or else as its first speaker did."""
        table = self.model.agreement
        assert table
        word, reader = int(self.model.order[cell.row()]), cell.column() - len(COLUMNS)
        reader = int(table.read[word].argmax()) if reader < 0 else reader
        if not table.read[word, reader]:
            return None
        near = slice(max(word - _WORDS_HEARD, 0), word + _WORDS_HEARD + 1)
        spans_s = table.spans_s[near, reader][table.text_of[near] == table.text_of[word]]
        start_s, end_s = table.spans_s[word, reader].tolist()
        context_s = float(np.nanmin(spans_s)), float(np.nanmax(spans_s))
        recording = table.texts[table.text_of[word]].recordings[reader]
        return Excerpt(recording, start_s, end_s, context_s)

    def _export_as(self, stem: str, text: Callable[[Agreement], str]) -> None:
        if self.model.agreement:
            self._export(f"Export the {stem}", stem, partial(text, self.model.agreement))
