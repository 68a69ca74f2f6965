"""The undo step of a document whose whole state is one unchanging value."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtGui import QUndoCommand

State = TypeVar("State")


class UndoStep(QUndoCommand, Generic[State]):
    """Steps in a row that have the same `merge_key`, other than None, become one."""

    def __init__(
        self, name: str, show: Callable[[State], None], old: State, new: State, merge_key: object
    ) -> None:
        super().__init__(name)
        self._show, self._old, self._new, self._merge_key = show, old, new, merge_key

    def redo(self) -> None:
        self._show(self._new)

    def undo(self) -> None:
        self._show(self._old)

    def id(self) -> int:
        return -1 if self._merge_key is None else 1  # Qt never merges a step whose id is -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, UndoStep) or other._merge_key != self._merge_key:
            return False
        self._new = other._new
        self.setText(other.text())
        return True
