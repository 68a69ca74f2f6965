"""The current sentence, in the notation, and where a mistake in it is."""

import re

from PySide6.QtCore import QEvent, QMimeData, QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent, QTextCursor

from workbench.base.errors import NotationError
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.model.document import Cause
from workbench.gui.widgets.entry_box import EntryBox, cursor_over, underlined
from workbench.gui.widgets.theme import APPEARANCE, font

_LEAST_LINES, _MOST_LINES = 2, 4  # more would squeeze the plots on a small screen
_FAULT = re.compile(r"\[[^\s\]]*\]?|\S+")


class TextBox(EntryBox):
    def __init__(self, commands: EditCommands) -> None:
        super().__init__(commands.document.current.text)
        self._commands, self._document = commands, commands.document
        # The text as Qt gives it back, which is not as it was set if it has a no-break space.
        self._known_text = self.toPlainText()
        self.setAccessibleName("Text")
        self.setPlaceholderText("Type a sentence and press Enter. Write *word* for emphasis.")
        self.setFont(font(15))
        self.setUndoRedoEnabled(False)  # typing and clicks share the window's undo stack
        self.setTabChangesFocus(True)
        self._fitting = QTimer(self, singleShot=True, interval=0)
        self._fitting.timeout.connect(self._fit)
        self._fit()
        self.entered.connect(commands.speak)
        self.textChanged.connect(self._report)
        self.cursorPositionChanged.connect(self._report)
        self._document.sentence_changed.connect(self._follow_sentence)
        self._document.passage_changed.connect(self._highlight)
        APPEARANCE.changed.connect(self._highlight)

    def event(self, event: QEvent) -> bool:
        overriding = event.type() == QEvent.Type.ShortcutOverride
        if overriding and isinstance(event, QKeyEvent) and _is_for_the_window(event):
            event.ignore()
            return True
        return super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.width() != self._fitted_px:
            self._fitting.start()

    def insertFromMimeData(self, source: QMimeData) -> None:
        with QSignalBlocker(self):  # or it would count as typing
            super().insertFromMimeData(source)
        self._note_caret()
        self._known_text = self.toPlainText()
        self._commands.paste(self._known_text)

    def _fit(self) -> None:
        text, self._fitted_px = self.document(), self.width()
        blocks = map(text.findBlockByNumber, range(min(text.blockCount(), _MOST_LINES)))
        for block in blocks:  # Qt breaks a paragraph into lines only when asked for its size
            self.blockBoundingRect(block)
        lines = min(max(text.lineCount(), _LEAST_LINES), _MOST_LINES)
        self.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 16)

    def _report(self) -> None:
        self._note_caret()
        if (text := self.toPlainText()) != self._known_text:
            self._known_text = text
            self._commands.type(text)

    def _note_caret(self) -> None:
        units = self.toPlainText().encode("utf-16-le", "surrogatepass")
        before = units[: 2 * self.textCursor().position()]
        self._document.caret = len(before.decode("utf-16-le", "surrogatepass"))

    def _follow_sentence(self) -> None:
        text = self._document.current.text
        # Not after a click on a mark, which would move the words from under the pointer.
        if not self._document.can_mark:
            self._fitting.start()
        if self._document.cause is Cause.KEYSTROKE:
            self.setExtraSelections([])
        elif text != self.toPlainText():
            scrolled, caret = self.verticalScrollBar().value(), self._document.caret
            with QSignalBlocker(self):
                self.setPlainText(text)
                self.verticalScrollBar().setValue(scrolled)
                self.setTextCursor(self._cursor(caret, caret))
            self._known_text = self.toPlainText()

    def _highlight(self) -> None:
        problem, selections = self._document.problem, []
        if isinstance(problem, NotationError) and (
            fault := _FAULT.match(self._document.current.text, problem.offset)
        ):
            selections.append(underlined(self._cursor(*fault.span()), is_error=True))
        self.setExtraSelections(selections)

    def _cursor(self, start: int, end: int) -> QTextCursor:
        return cursor_over(self.document(), self._document.current.text, start, end)


def _is_for_the_window(key: QKeyEvent) -> bool:
    """Return whether a key is a shortcut of the window's that a text box would keep for itself."""
    standard = QKeySequence.StandardKey
    is_emacs_key = (
        key.key() in (Qt.Key.Key_D, Qt.Key.Key_E, Qt.Key.Key_K, Qt.Key.Key_U)
        and key.modifiers() == Qt.KeyboardModifier.ControlModifier
    )
    undoes = key.matches(standard.Undo) or key.matches(standard.Redo)
    return is_emacs_key or undoes or key.key() == Qt.Key.Key_Tab
