"""The box in which a query is typed, and the line under it that tells of a mistake."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QResizeEvent, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QPlainTextEdit,
    QPushButton,
    QTextEdit,
)

from workbench.corpus.query.syntax import Place, QueryError
from workbench.gui.theme import APPEARANCE, font

EXAMPLE = "phones[vowel, accented, duration > 120ms] in last words before tones[H-H%]"
_MOST_LINES = 4


class QueryBox(QPlainTextEdit):
    entered = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Query")
        self.setPlaceholderText(f"For example: {EXAMPLE}")
        self.setFont(font(13))
        self.setTabChangesFocus(True)
        self.remark = Remark()
        self.remark.fix_button.clicked.connect(self._fix)
        self._faults: Sequence[QueryError] = ()
        self._is_error = False
        self.textChanged.connect(self._edited)
        APPEARANCE.changed.connect(self._underline)
        self._fit()

    @property
    def marked(self) -> list[str]:
        return [selection.cursor.selectedText() for selection in self.extraSelections()]

    def put(self, text: str) -> None:
        """As one step that can be undone."""
        self._cursor((0, len(self.toPlainText()))).insertText(text)

    def mark(self, faults: Sequence[QueryError], *, is_error: bool = False) -> None:
        """They are shown until the text changes."""
        self._faults, self._is_error = faults, is_error
        self.remark.tell(faults, is_error)
        self._underline()
        if faults and is_error and self.hasFocus():
            self.setTextCursor(self._cursor(faults[0].place[1:] * 2))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.insertPlainText("\n")
        else:
            self.entered.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _edited(self) -> None:
        self.mark(())
        self._fit()

    def _fit(self) -> None:
        lines = min(max(round(self.document().size().height()), 1), _MOST_LINES)
        self.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 16)

    def _fix(self) -> None:
        fault = self._faults[0]
        self._cursor(fault.place).insertText(fault.fix or "")
        self.setFocus()
        self.entered.emit()

    def _underline(self) -> None:
        theme, selections = APPEARANCE.theme, []
        look = QTextCharFormat()
        look.setBackground(QColor(theme.error_paper if self._is_error else theme.warning_paper))
        look.setUnderlineColor(QColor(theme.error if self._is_error else theme.warning))
        look.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
        for fault in self._faults:
            start, end = fault.place
            selections.append(QTextEdit.ExtraSelection())
            # What is missing at the end is shown on the last letter.
            selections[-1].cursor = self._cursor((max(min(start, end - 1), 0), end))
            selections[-1].format = look
        self.setExtraSelections(selections)

    def _cursor(self, place: Place) -> QTextCursor:
        """Qt counts UTF-16 code units where Python counts characters."""
        text, cursor = self.toPlainText(), QTextCursor(self.document())
        first, last = (len(text[:at].encode("utf-16-le", "surrogatepass")) // 2 for at in place)
        cursor.setPosition(first)
        cursor.setPosition(last, QTextCursor.MoveMode.KeepAnchor)
        return cursor


class Remark(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.label = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.label.setMinimumWidth(1)
        self.fix_button = QPushButton()
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 3, 8, 3)
        row.addWidget(self.label, 1)
        row.addWidget(self.fix_button)
        self.hide()

    def tell(self, faults: Sequence[QueryError], is_error: bool) -> None:
        self.setVisible(bool(faults))
        self.label.setText("\n".join(map(str, faults[:_MOST_LINES])))
        if faults:
            self.setObjectName("error" if is_error else "warning")
            self.style().unpolish(self)
            self.style().polish(self)
            self.fix_button.setVisible(faults[0].fix is not None)
            self.fix_button.setText(f"Use {faults[0].fix}".replace("&", "&&"))
