"""The box for the selected label. As in Praat, it has the keyboard wherever a track is clicked."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from PySide6.QtCore import QEvent, QMimeData, QSignalBlocker, Qt
from PySide6.QtGui import QInputMethodEvent, QKeyEvent, QKeySequence, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit

from workbench.gui.corpus.commands import label_commands
from workbench.gui.corpus.editor.key_scope import key_of
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.widgets.theme import font

_HISTORY_KEYS = [QKeySequence(key) for key in ("Ctrl+Z", "Ctrl+Shift+Z", "Ctrl+Y")]
_LINE_PX, _FRAME_PX, _MOST_LINES = 17, 12, 3


class LabelBox(QPlainTextEdit):
    """Stores each letter in the tier at once. The editor's shortcuts come before the box's keys."""

    def __init__(self, state: EditorState) -> None:
        super().__init__()
        self._state = state
        self.reserved_keys: list[QKeySequence] = []
        self._shown: object = None
        self.setAccessibleName("Label")
        self.setFont(font(13))
        # Qt hands the focus on along the Tab order when a button is hidden or disabled.
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setUndoRedoEnabled(False)
        self.setAcceptDrops(False)  # a file that is dropped is to be opened
        self.document().setDocumentMargin(2)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedHeight(_LINE_PX + _FRAME_PX)
        self.textChanged.connect(self._store)
        state.moved.connect(self._show)
        state.edited.connect(self._show)

    @property
    def label(self) -> str:
        """The box's exact text. `toPlainText` would make French no-break spaces plain ones."""
        return self.document().toRawText().replace("\u2029", "\n").replace("\u2028", "\n")

    @property
    def split_at(self) -> int:
        """The text cursor's place in letters, where Qt counts in UTF-16."""
        units = self.label.encode("utf-16-le", "surrogatepass")[: 2 * self.textCursor().position()]
        return len(units.decode("utf-16-le", "ignore"))

    def event(self, event: QEvent) -> bool:
        is_offer = event.type() == QEvent.Type.ShortcutOverride
        if is_offer and key_of(cast(QKeyEvent, event)) in (*self.reserved_keys, *_HISTORY_KEYS):
            event.ignore()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        with self._entering(event.text()):
            super().keyPressEvent(event)

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        with self._entering(event.commitString()):
            super().inputMethodEvent(event)

    def insertFromMimeData(self, source: QMimeData) -> None:
        with self._entering(source.text()):
            super().insertFromMimeData(source)

    @contextmanager
    def _entering(self, text: str) -> Iterator[None]:
        """Confirm an automatic label if `text` is entered in it. Deleting a slip confirms none."""
        revision = self.document().revision()
        yield
        if text and text.isprintable() and self.document().revision() != revision:
            label_commands.confirm_typed(self._state)

    def _store(self) -> None:
        label = self._state.label
        if self.label != (label.text if label else ""):
            label_commands.type_label(self._state, self.label)
            self._show()  # in case it was refused

    def _show(self) -> None:
        state, label = self._state, self._state.label
        text, shown = label.text if label else "", (state.document, state.tier_index, state.index)
        with QSignalBlocker(self):
            if text != self.label or shown != self._shown:
                if text != self.label:
                    self.setPlainText(text)
                self.moveCursor(QTextCursor.MoveOperation.End)
        self._shown = shown
        self.setReadOnly(state.selected_tier is None)
        self.setFixedHeight(_LINE_PX * min(text.count("\n") + 1, _MOST_LINES) + _FRAME_PX)
        if state.selected_tier and label is None and state.selected_tier.is_points:
            self.setPlaceholderText("Type to add a point at the cursor")
        else:
            self.setPlaceholderText("Type a label" if label else "")
