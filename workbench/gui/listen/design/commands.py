"""The undoable changes to a design. Every edit goes through here, and then to the document."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtGui import QUndoStack

from workbench.evaluation.listening.running.response_form import unworded
from workbench.gui.listen.design.document import DesignDocument
from workbench.gui.qt.undo import UndoStep


class DesignCommands(QUndoStack):
    def __init__(self, document: DesignDocument, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document

    def change(self, name: str, *, is_typed: bool = False, **fields: Any) -> None:
        """Replace fields of the design in one undo step. Typed changes of one name share a step."""
        before = self.document.design
        if (after := replace(unworded(before) if "kind" in fields else before, **fields)) != before:
            merge_key = name if is_typed else None
            self.push(UndoStep(name, self.document.set_design, before, after, merge_key))
