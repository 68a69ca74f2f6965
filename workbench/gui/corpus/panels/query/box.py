"""The box in which a query is typed, and the line under it that tells of a mistake."""

from collections.abc import Sequence

from PySide6.QtGui import QResizeEvent, QTextCursor
from PySide6.QtWidgets import QFrame, QPushButton

from workbench.corpus.query.parsing.syntax import QueryError, QuerySpan
from workbench.gui.widgets.controls import plain_label
from workbench.gui.widgets.entry_box import EntryBox, cursor_over, underlined
from workbench.gui.widgets.layouts import hbox
from workbench.gui.widgets.theme import APPEARANCE, font

_EXAMPLES = (  # the longest that fits is shown
    "phones[vowel, accented, duration > 120ms] in last words before tones[H-H%]",
    "phones[vowel, duration > 120ms] in last words",
    "phones[vowel] in last words",
    "words[the]",
)
_MOST_LINES = 4


class QueryBox(EntryBox):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Query")
        self.setFont(font(13))
        self.setTabChangesFocus(True)
        self.fault_line = _FaultLine()
        self.fault_line.fix_button.clicked.connect(self._fix)
        self._faults: Sequence[QueryError] = ()
        self._is_error = False
        self.textChanged.connect(self._edited)
        APPEARANCE.changed.connect(self._underline)
        self._fit()

    def put(self, text: str) -> None:
        """Replace the query, as one step that can be undone."""
        self._cursor((0, len(self.toPlainText()))).insertText(text)

    def mark(self, faults: Sequence[QueryError], *, is_error: bool = False) -> None:
        """Underline and explain the faults, until the text changes."""
        self._faults, self._is_error = faults, is_error
        self.fault_line.show_faults(faults, is_error)
        self._underline()
        if faults and is_error and self.hasFocus():
            self.setTextCursor(self._cursor(faults[0].place[1:] * 2))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()
        self._offer_example()

    def _edited(self) -> None:
        self.mark(())
        self._fit()

    def _fit(self) -> None:
        lines = min(max(round(self.document().size().height()), 1), _MOST_LINES)
        self.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 16)

    def _offer_example(self) -> None:
        """Show the longest example that fits on one line, since the empty box is one line high."""
        room_px = self.viewport().width() - 2 * self.document().documentMargin()
        hints = (f"For example: {example}" for example in _EXAMPLES)
        fitting = (hint for hint in hints if self.fontMetrics().horizontalAdvance(hint) < room_px)
        self.setPlaceholderText(next(fitting, "Query"))

    def _fix(self) -> None:
        fault = self._faults[0]
        self._cursor(fault.place).insertText(fault.fix or "")
        self.setFocus()
        self.entered.emit()

    def _underline(self) -> None:
        selections = []
        for fault in self._faults:
            start, end = fault.place
            # What is missing at the end is shown on the last letter.
            cursor = self._cursor((max(min(start, end - 1), 0), end))
            selections.append(underlined(cursor, is_error=self._is_error))
        self.setExtraSelections(selections)

    def _cursor(self, span: QuerySpan) -> QTextCursor:
        return cursor_over(self.document(), self.toPlainText(), *span)


class _FaultLine(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.label, self.fix_button = plain_label(), QPushButton()
        row = hbox(self.label, self.fix_button, margins=(10, 3, 8, 3), stretching=self.label)
        self.setLayout(row)
        self.hide()

    def show_faults(self, faults: Sequence[QueryError], is_error: bool) -> None:
        self.setVisible(bool(faults))
        self.label.setText("\n".join(map(str, faults[:_MOST_LINES])))
        if faults:
            self.setObjectName("error" if is_error else "warning")
            self.style().unpolish(self)
            self.style().polish(self)
            self.fix_button.setVisible(faults[0].fix is not None)
            self.fix_button.setText(f"Use {faults[0].fix}".replace("&", "&&"))
