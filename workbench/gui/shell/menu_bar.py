"""The menu bar, put together from what each part of the window offers."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QMenuBar, QWidget

from workbench.gui.shell.menu_entries import MenuEntries, extend_menu

_FIRST, _LAST = ("&File", "&Edit"), ("&Play", "&View", "&Help")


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
            extend_menu(menu, entries if menu.isEmpty() else (None, *entries))


def pop_up(owner: QWidget, actions: Sequence[QAction], place: QPoint) -> None:
    """Show some of the menu bar's actions as a context menu."""
    menu = QMenu(owner)
    menu.addActions(actions)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.popup(place)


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
