"""Makers of the actions and submenus that a panel offers to the window's menu bar."""

from collections.abc import Callable, Iterable

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

Entries = list[QAction | QMenu | None]  # None is a separator
MenuEntries = dict[str, Entries]  # by menu title


def entry(owner: QWidget, name: str, call: Callable[[], object], key: str = "") -> QAction:
    action = QAction(name, owner)
    action.setShortcut(QKeySequence(key))
    action.triggered.connect(lambda: call())
    return action


def chord(owner: QWidget, leader: str, name: str, call: Callable[[], object]) -> QAction:
    """Make an action whose keys are `leader` and then the letter underlined in its name."""
    return entry(owner, name, call, f"{leader}, {name[name.index('&') + 1].upper()}")


def switch(
    owner: QWidget, name: str, call: Callable[[bool], object], key: str = "", *, on: bool = False
) -> QAction:
    action = QAction(name, owner)
    action.setShortcut(QKeySequence(key))
    action.setCheckable(True)
    action.setChecked(on)
    action.toggled.connect(call)
    return action


def submenu(owner: QWidget, title: str, *entries: QAction | None) -> QMenu:
    return extend_menu(QMenu(title, owner), entries)


def extend_menu(menu: QMenu, entries: Iterable[QAction | QMenu | None]) -> QMenu:
    for added in entries:
        if added is None:
            menu.addSeparator()
        elif isinstance(added, QMenu):
            menu.addMenu(added)
        else:
            menu.addAction(added)
    return menu


def tip_with_key(action: QAction, tip: str) -> QAction:
    """Give an action that also has a button a tooltip that ends with its key."""
    key = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    action.setToolTip(f"{tip} ({key})")
    return action
