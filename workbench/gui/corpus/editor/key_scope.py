"""Where the editor's keys work. Many are plain ones, which forms and lists need too."""

from typing import cast

from PySide6.QtCore import QEvent, QKeyCombination, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QWidget


def key_of(press: QKeyEvent) -> QKeySequence:
    """Return a key press as the key sequence that a shortcut would name."""
    modifiers = press.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
    key = Qt.Key.Key_Tab if press.key() == Qt.Key.Key_Backtab else Qt.Key(press.key())
    return QKeySequence(QKeyCombination(modifiers, key))


def confine(actions: list[QAction], widget: QWidget) -> None:
    """Make the actions' keys work only inside `widget`, so that a form keeps its Tab and Enter."""
    for action in actions:
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    widget.addActions(actions)


class ShortcutBlocker(QObject):
    """Blocks the actions' keys within `panel`, except in a widget that has those actions itself.

    The menu bar of macOS heeds no shortcut's context. It yields only to a widget that claims a key.
    """

    def __init__(self, actions: list[QAction], panel: QWidget) -> None:
        super().__init__(panel)
        self._actions = actions
        panel.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ShortcutOverride:
            return False
        key, focus = key_of(cast(QKeyEvent, event)), cast(QWidget, watched).focusWidget()
        shared = focus.actions() if focus else []
        blocked = (action for action in self._actions if action not in shared)
        is_claimed = any(key in action.shortcuts() for action in blocked)
        if is_claimed:
            event.accept()
        return is_claimed
