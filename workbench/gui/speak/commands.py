"""The steps of the undo stack."""

from PySide6.QtGui import QUndoCommand

from workbench.gui.speak.document import Document, Draft


class SetDraft(QUndoCommand):
    def __init__(self, name: str, document: Document, draft: Draft) -> None:
        super().__init__(name)
        self._document, self._before, self._after = document, document.draft, draft

    def redo(self) -> None:
        self._document.set_draft(self._after)

    def undo(self) -> None:
        self._document.set_draft(self._before)


class Typing(SetDraft):
    """The keystrokes of one burst are one step."""

    def __init__(self, document: Document, draft: Draft, burst: int) -> None:
        super().__init__("Typing", document, draft)
        self._burst = burst

    def id(self) -> int:
        return self._burst

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, Typing):
            return False
        self._after = other._after
        self.setObsolete(self._after.text == self._before.text)
        return True
