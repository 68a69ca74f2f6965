"""The steps of the undo stack."""

from PySide6.QtGui import QUndoCommand

from workbench.gui.speak.model.document import SpeakDocument
from workbench.project.project import Project

ALONE = -1  # Qt's id for a step that is never merged


class Change(QUndoCommand):
    """From one project to another. Neighbours in one `run`, such as keystrokes, are one step."""

    def __init__(
        self, name: str, document: SpeakDocument, project: Project, sentence: int, run: int = ALONE
    ) -> None:
        super().__init__(name)
        self._document, self._run = document, run
        self._before, self._after = (document.project, document.sentence), (project, sentence)

    def redo(self) -> None:
        self._document.set_project(*self._after)

    def undo(self) -> None:
        self._document.set_project(*self._before)

    def id(self) -> int:
        return self._run

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, Change):
            return False
        self._after = other._after
        self.setText(other.text())
        self.setObsolete(self._after[0] == self._before[0])
        return True
