"""The word-by-speaker accent table, as a model, and the bars behind its entropies."""

import html
from typing import Any

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from workbench.corpus.agreement.table import Agreement
from workbench.formats.csv_writing import number_cells
from workbench.gui.widgets.table import ModelIndex, Role, RowModel
from workbench.gui.widgets.theme import APPEARANCE, CENTRE, LEFT, font, pen, tint

# The readers' columns follow these.
COLUMNS = {
    "Text": (42, "The number of the shared text. Sort by it for the order of reading"),
    "Word": (110, "Click a speaker's mark to hear the word. Double-click to see it"),
    "Entropy": (72, "Of the speakers' accents, in bits: 0 if all agree, 1 if they split evenly"),
    "Predictor": (72, "The entropy of the predictor's chance of an accent, in bits"),
}
TEXT, WORD, HEARD, PREDICTED = range(4)


class AccentModel(RowModel):
    def __init__(self) -> None:
        super().__init__({})
        self.agreement: Agreement | None = None
        self.order = np.empty(0, int)  # each row's word
        self._sorting = (TEXT, Qt.SortOrder.AscendingOrder)

    def show(self, agreement: Agreement | None) -> None:
        with self.resetting(len(agreement.words) if agreement else 0):
            self.agreement = agreement
            self.order = self._sorted()
            readers = agreement.readers if agreement else ()
            self.columns = [(title, tip) for title, (_, tip) in COLUMNS.items()]
            self.columns += [(reader, "● accent, ○ none") for reader in readers]

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column, order
        self.show(self.agreement)

    def title_alignment(self, column: int) -> Qt.AlignmentFlag:
        return CENTRE

    def data(self, index: ModelIndex, role: int = 0) -> Any:
        if not (table := self.agreement):
            return None
        word, column = int(self.order[index.row()]), index.column()
        reader, text = column - len(COLUMNS), table.texts[table.text_of[word]]
        accented = reader >= 0 and table.accented[word, reader]
        if role == Role.TextAlignmentRole:
            return LEFT if column == WORD else CENTRE
        if role == Role.ForegroundRole and not accented and (reader >= 0 or column == TEXT):
            return QColor(APPEARANCE.theme.muted)
        if role == Role.FontRole and reader >= 0:
            return font(14)
        if role == Role.ToolTipRole:
            recording = text.recordings.get(reader)
            return f"<p>{html.escape(recording.name if recording else text.text)}</p>"
        if role == Role.UserRole:
            return float(self._entropies(column)[word])
        if role != Role.DisplayRole:
            return None
        if reader >= 0:
            return "●" if accented else "○" if table.read[word, reader] else ""
        if column == TEXT:
            return str(table.text_of[word] + 1) if self.opens_text(index.row()) else ""
        if column == WORD:
            return table.words[word]
        return number_cells([self._entropies(column)[word]], 2)[0]

    def opens_text(self, row: int) -> bool:
        assert self.agreement
        texts = self.agreement.text_of
        return not row or texts[self.order[row]] != texts[self.order[row - 1]]

    def _entropies(self, column: int) -> np.ndarray:
        assert self.agreement
        table = self.agreement
        return table.entropy_bits if column == HEARD else table.predicted_entropy_bits

    def _sorted(self) -> np.ndarray:
        (column, order), table = self._sorting, self.agreement
        if not table:
            return np.empty(0, int)
        keys: np.ndarray
        if column == WORD:
            keys = np.unique([word.casefold() for word in table.words], return_inverse=True)[1]
        elif column in (HEARD, PREDICTED):
            keys = self._entropies(column)
        elif 0 <= (reader := column - len(COLUMNS)) < len(table.readers):
            keys = np.where(table.read[:, reader], table.accented[:, reader], np.nan)
        else:
            keys = table.text_of
        return np.argsort(keys if order == Qt.SortOrder.AscendingOrder else -keys, kind="stable")


class AccentDelegate(QStyledItemDelegate):
    """Adds a rule above each text, and a bar as long as each entropy."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: ModelIndex) -> None:
        theme, box, model = APPEARANCE.theme, QRectF(option.rect), index.model()
        super().paint(painter, option, index)
        if index.column() in (HEARD, PREDICTED) and (bits := index.data(Role.UserRole)) > 0:
            bar = box.adjusted(3, 3, -3, -3)
            bar.setWidth(bits * bar.width())
            painter.fillRect(bar, tint(theme.colour(index.column() - HEARD), 0.25))
        if isinstance(model, AccentModel) and index.row() and model.opens_text(index.row()):
            painter.setPen(pen(theme.rule))
            painter.drawLine(box.topLeft(), box.topRight())
