"""The project's sentences. A row shows its text as written, so nothing is read to list it."""

import html
from typing import Any

from PySide6.QtCore import QAbstractListModel, QObject, Qt
from PySide6.QtWidgets import QListView

from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.widgets.table import ModelIndex
from workbench.project.project import ProjectSentence

_MOST_CHARACTERS = 400


class SentenceList(QListView):
    def __init__(self, commands: EditCommands) -> None:
        super().__init__()
        self._commands, self._document = commands, commands.document
        self._rows = _Rows(self)
        self.setObjectName("sentences")
        self.setAccessibleName("Sentences")
        self.setModel(self._rows)
        self.setUniformItemSizes(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(110)
        self._document.sentence_changed.connect(self._follow)
        self._follow()

    def keyboardSearch(self, search: str) -> None:
        """Every row opens with a number, and a stray letter should not move away from the work."""

    def currentChanged(self, current: ModelIndex, previous: ModelIndex) -> None:
        super().currentChanged(current, previous)
        self._commands.select_sentence(current.row())

    def _follow(self) -> None:
        self._rows.show(self._document.project.sentences)
        self.setCurrentIndex(self._rows.index(self._document.sentence))


class _Rows(QAbstractListModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._sentences: tuple[ProjectSentence, ...] = ()

    def show(self, sentences: tuple[ProjectSentence, ...]) -> None:
        if len(sentences) != len(self._sentences):
            self.beginResetModel()
            self._sentences = sentences
            self.endResetModel()
        elif sentences is not self._sentences:
            self._sentences = sentences
            self.dataChanged.emit(self.index(0), self.index(len(sentences) - 1))

    def rowCount(self, parent: ModelIndex | None = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self._sentences)

    def data(self, index: ModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        sentence = self._sentences[index.row()]
        if role == Qt.ItemDataRole.DisplayRole:
            return f"{index.row() + 1}  {'★ ' * bool(sentence.stars)}{_line(sentence)}"
        if role == Qt.ItemDataRole.ToolTipRole and sentence.text:
            return f"<p>{html.escape(_line(sentence))}</p>"
        return None


def _line(sentence: ProjectSentence) -> str:
    return " ".join(sentence.text[:_MOST_CHARACTERS].split()) + " ¶" * sentence.ends_paragraph
