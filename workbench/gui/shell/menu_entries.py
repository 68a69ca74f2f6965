"""The actions and submenus that each panel offers, and the menu bar that is made of them."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QMenu, QMenuBar, QWidget

Entries = list[QAction | QMenu | None]  # None is a separator
MenuEntries = dict[str, Entries]  # by menu title
_FIRST, _LAST = ("&File", "&Edit"), ("&Play", "&View", "&Help")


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
    return _extend_menu(QMenu(title, owner), entries)


def refill_menu(menu: QMenu, *entries: QAction | None) -> None:
    """Replace a menu's actions. One of them may be running, so none is deleted at once."""
    for action in menu.actions():
        menu.removeAction(action)
        action.deleteLater()
    _extend_menu(menu, entries)


def _extend_menu(menu: QMenu, entries: Iterable[QAction | QMenu | None]) -> QMenu:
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


def fill_menu_bar(bar: QMenuBar, offers: Sequence[MenuEntries]) -> None:
    """Replace the bar's menus with the offered entries, in order, with separators between offers.

    A workspace's own menus come after Edit. A title is the same with or without its "&".
    """
    for menu in bar.findChildren(QMenu, options=Qt.FindChildOption.FindDirectChildrenOnly):
        if menu.menuAction() in bar.actions():
            bar.removeAction(menu.menuAction())
            for action in menu.actions():  # their keys go at once; one of them may be running
                menu.removeAction(action)
            menu.deleteLater()
    offered = [title for offer in offers for title in offer]
    of_workspace = [title for title in offered if _plain(title) not in map(_plain, _LAST)]
    menus: dict[str, QMenu] = {}
    for title in (*_FIRST, *of_workspace, *_LAST):
        if _plain(title) not in menus:
            menus[_plain(title)] = bar.addMenu(title if "&" in title else f"&{title}")
    for offer in offers:
        for title, entries in offer.items():
            menu = menus[_plain(title)]
            _extend_menu(menu, entries if menu.isEmpty() else (None, *entries))


def pop_up(owner: QWidget, actions: Sequence[QAction], place: QPoint) -> None:
    """Show some of the menu bar's actions as a context menu."""
    menu = QMenu(owner)
    menu.addActions(actions)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.popup(place)


def set_context_menu(view: QAbstractItemView, actions: Sequence[QAction]) -> None:
    view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
    view.customContextMenuRequested.connect(
        lambda place: pop_up(view, actions, view.viewport().mapToGlobal(place))
    )


def walk(
    menu: QMenuBar | QMenu, path: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], QAction]]:
    """Yield every action with its path: the titles of the menus above it, and then its name."""
    for action in menu.actions():
        here = (*path, _plain(action.text()))
        if inner := QMenu.menuInAction(action):
            yield from walk(inner, here)
        elif not action.isSeparator():
            yield here, action


def _plain(title: str) -> str:
    return "&".join(part.replace("&", "") for part in title.split("&&"))
