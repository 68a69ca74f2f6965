"""A box whose text is entered by Enter, and spans of it, where Qt counts UTF-16 code units."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QTextCharFormat, QTextCursor, QTextDocument
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit

from workbench.gui.widgets.theme import APPEARANCE


class EntryBox(QPlainTextEdit):
    """Enter emits `entered`, and Shift+Enter starts a new line."""

    entered = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.insertPlainText("\n")
        else:
            self.entered.emit()


def cursor_over(document: QTextDocument, text: str, start: int, end: int) -> QTextCursor:
    """Return a cursor that selects `text[start:end]` in the document that shows `text`."""
    first, last = (len(text[:at].encode("utf-16-le", "surrogatepass")) // 2 for at in (start, end))
    cursor = QTextCursor(document)
    cursor.setPosition(first)
    cursor.setPosition(last, QTextCursor.MoveMode.KeepAnchor)
    return cursor


def underlined(cursor: QTextCursor, *, is_error: bool) -> QTextEdit.ExtraSelection:
    """Mark the cursor's selection as an error or a warning, in the present theme."""
    theme, look = APPEARANCE.theme, QTextCharFormat()
    look.setBackground(QColor(theme.error_paper if is_error else theme.warning_paper))
    look.setUnderlineColor(QColor(theme.error if is_error else theme.warning))
    look.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
    selection = QTextEdit.ExtraSelection()
    selection.cursor, selection.format = cursor, look
    return selection
