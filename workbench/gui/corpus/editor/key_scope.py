"""Where the editor's keys work. Many are plain ones, which forms and lists need too."""

from typing import cast

from PySide6.QtCore import QEvent, QKeyCombination, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QWidget


def key_of(press: QKeyEvent) -> QKeySequence:
    """As a shortcut names it."""
    modifiers = press.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
    key = Qt.Key.Key_Tab if press.key() == Qt.Key.Key_Backtab else Qt.Key(press.key())
    return QKeySequence(QKeyCombination(modifiers, key))


def confine(actions: list[QAction], widget: QWidget) -> None:
    """Their keys work only while the focus is in `widget`, so a form keeps its Tab and Enter."""
    for action in actions:
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    widget.addActions(actions)


class ShortcutBlocker(QObject):
    """Keeps the actions' keys from acting within `panel`, but for a widget that has been lent them.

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
