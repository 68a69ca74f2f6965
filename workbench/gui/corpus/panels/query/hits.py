"""The table of a query's hits, each in its context."""

import html
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from workbench.base.array_types import Floats, Ints
from workbench.corpus.query.hits import Hit
from workbench.corpus.query.parsing.syntax import Measure
from workbench.corpus.query.search import QueryResult
from workbench.formats.csv_writing import number_cells
from workbench.gui.corpus.panels.row_table import RowTable
from workbench.gui.widgets.table import ModelIndex, Role, RowModel
from workbench.gui.widgets.theme import APPEARANCE, CENTRE, LEFT, RIGHT, font

# Each title, with its width in pixels and its tooltip. Figures come after the texts.
COLUMNS = {
    "Recording": (84, "Click a hit to hear it. Double-click to see it in its recording"),
    "Before": (64, "The labels before it on its tier"),
    "Hit": (52, "Its label"),
    "After": (64, "The labels after it on its tier"),
    "Word": (64, "The words that it lies in"),
    "At (s)": (48, "Where it starts"),
    "ms": (40, "Its duration"),
    "Hz": (38, "Its mean F0"),
    "Δ st": (42, "From its first F0 to its last, in semitones"),
    "dB": (34, "Its mean intensity"),
}
RECORDING, BEFORE, LABEL, AFTER, WORD = range(5)
_DECIMALS = (2, 0, 0, 1, 0)


def _texts(hit: Hit) -> tuple[str, ...]:
    return hit.recording.name, hit.before, hit.label, hit.after, hit.word


@dataclass(frozen=True, eq=False)
class SortedHits:
    """A query's answer in one order. Make it off the window's thread, with `sort_hits`."""

    answer: QueryResult
    figures: Floats  # (columns of figures, hits)
    order: Ints  # each row's hit

    @cached_property
    def row_of(self) -> Ints:
        return np.argsort(self.order)


def sort_hits(answer: QueryResult, column: int, descending: bool) -> SortedHits:
    hits, measured = answer.hits, answer.measurements
    figures = np.full((len(_DECIMALS), len(hits)), np.nan)
    figures[:2] = hits.start_s, 1000 * (hits.end_s - hits.start_s)
    if measured:
        figures[2], figures[3] = measured.of(Measure.F0), measured.of(Measure.F0_CHANGE, "st")
        figures[4] = measured.of(Measure.INTENSITY)
    if len(hits):
        _ = hits[0]  # finds every hit's words and labels, so that painting need not
    if column > WORD:
        keys = figures[column - WORD - 1]
    elif column == RECORDING:
        keys = hits.recording
    else:
        # What comes before is sorted from its nearest label outward, as in a concordance.
        step = -1 if column == BEFORE else 1
        texts = [" ".join(_texts(hit)[column].casefold().split()[::step]) for hit in hits]
        keys = np.unique(np.array(texts, object), return_inverse=True)[1]
    return SortedHits(answer, figures, np.argsort(-keys if descending else keys, kind="stable"))


class HitModel(RowModel):
    def __init__(self) -> None:
        super().__init__({title: tip for title, (_, tip) in COLUMNS.items()})
        self.sorted_hits: SortedHits | None = None

    def show(self, sorted_hits: SortedHits | None) -> None:
        with self.resetting(len(sorted_hits.order) if sorted_hits else 0):
            self.sorted_hits = sorted_hits

    def title_alignment(self, column: int) -> Qt.AlignmentFlag:
        return CENTRE if column == LABEL else RIGHT if column == BEFORE or column > WORD else LEFT

    def data(self, index: ModelIndex, role: int = 0) -> Any:
        column = index.column()
        if role == Role.TextAlignmentRole:
            return self.title_alignment(column)
        if role == Role.FontRole and column == LABEL:
            return font(11, bold=True)
        if role == Role.ForegroundRole and column in (BEFORE, AFTER):
            return QColor(APPEARANCE.theme.muted)
        if not self.sorted_hits or role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        number = int(self.sorted_hits.order[index.row()])
        if role == Role.DisplayRole and column > WORD:
            at = column - WORD - 1
            return number_cells([self.sorted_hits.figures[at, number]], _DECIMALS[at])[0]
        hit = self.sorted_hits.answer.hits[number]
        if role == Role.DisplayRole:
            return " ".join(_texts(hit)[column].split())
        name, before, label, after, _ = map(html.escape, _texts(hit))
        where = html.escape(f"{hit.recording.speaker}, tier {hit.tier}")
        return f"<nobr>{name} ({where})</nobr><br>{before} <b>{label}</b> {after}"


class _ElideLeftDelegate(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: ModelIndex) -> None:
        super().initStyleOption(option, index)
        option.textElideMode = Qt.TextElideMode.ElideLeft


class HitTable(RowTable):
    def __init__(self, model: HitModel) -> None:
        super().__init__("Hits", model)
        self.horizontalHeader().setSortIndicatorShown(True)
        for column in (RECORDING, BEFORE):
            self.setItemDelegateForColumn(column, _ElideLeftDelegate(self))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The columns of text share any width that is spare."""
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            widths_px = [width_px for width_px, _ in COLUMNS.values()]
            texts = WORD + 1
            spare_px = max(self.viewport().width() - sum(widths_px), 0) // texts
            for column, width_px in enumerate(widths_px):
                self.setColumnWidth(column, width_px + spare_px * (column < texts))
