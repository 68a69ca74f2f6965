"""Spans of a text box, given in Python's characters where Qt counts UTF-16 code units."""

from PySide6.QtGui import QColor, QTextCharFormat, QTextCursor, QTextDocument
from PySide6.QtWidgets import QTextEdit

from workbench.gui.widgets.theme import APPEARANCE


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
