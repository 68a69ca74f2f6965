"""The sentences of the text. The one that is selected is spoken."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QStringListModel, Qt
from PySide6.QtWidgets import QListView

from workbench.gui.speak.editor import Editor
from workbench.text.utterance import Passage, Utterance


class SentenceList(QListView):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor, self._document = editor, editor.document
        self._lines = QStringListModel(self)
        self._listed: Passage | None = None
        self._following = False
        self.setObjectName("sentences")
        self.setAccessibleName("Sentences")
        self.setModel(self._lines)
        self.setUniformItemSizes(True)
        self.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(110)
        self._document.passage_changed.connect(self._follow)
        self._document.draft_changed.connect(self._follow)

    def currentChanged(
        self,
        current: QModelIndex | QPersistentModelIndex,
        previous: QModelIndex | QPersistentModelIndex,
    ) -> None:
        super().currentChanged(current, previous)
        if not self._following:
            self._editor.select_sentence(current.row())

    def _follow(self) -> None:
        document = self._document
        self._following = True
        if document.passage and document.passage is not self._listed:
            self._listed = document.passage
            numbered = enumerate(document.passage.utterances, 1)
            self._lines.setStringList([f"{number}  {_line(each)}" for number, each in numbered])
        if document.is_read:
            self.setCurrentIndex(self._lines.index(document.sentence))
        self._following = False


def _line(utterance: Utterance) -> str:
    return " ".join(word.text + word.punctuation for word in utterance.words)
