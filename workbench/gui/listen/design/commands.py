"""The undoable changes to a design. Every edit goes through here, and then to the document."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtGui import QUndoCommand, QUndoStack

from workbench.evaluation.listening.design.design import Design
from workbench.evaluation.listening.running.response_form import unworded
from workbench.gui.listen.design.document import DesignDocument


class DesignCommands(QUndoStack):
    def __init__(self, document: DesignDocument, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document

    def change(self, name: str, *, is_typed: bool = False, **fields: Any) -> None:
        """Replace fields of the design in one undo step. Typed changes of one name share a step."""
        before = self.document.design
        if (after := replace(unworded(before) if "kind" in fields else before, **fields)) != before:
            self.push(_Change(self.document, name, after, is_typed))


class _Change(QUndoCommand):
    def __init__(self, document: DesignDocument, name: str, after: Design, is_typed: bool) -> None:
        super().__init__(name)
        self._document, self._before, self._after = document, document.design, after
        self._is_typed = is_typed

    def id(self) -> int:
        return 1 if self._is_typed else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Change) or other.text() != self.text():
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._document.set_design(self._after)

    def undo(self) -> None:
        self._document.set_design(self._before)
