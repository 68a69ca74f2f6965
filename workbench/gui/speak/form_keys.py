"""Which keys a form's fields keep, and which they leave to the window."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent

_KEPT = (Qt.Key.Key_Tab, Qt.Key.Key_Space, Qt.Key.Key_Up, Qt.Key.Key_Down)
_HISTORY = (Qt.Key.Key_Z, Qt.Key.Key_Y)


class FormKeys(QObject):
    """An event filter. Tab, Space and the arrows work the form, and undo is the window's."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier and event.key() in _HISTORY:
            event.ignore()
            return True
        if event.key() in _KEPT:
            event.accept()
            return True
        return False
