"""The menu bar, put together from what each part of the window offers."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QMenuBar, QWidget

_TITLES = ("&File", "&Edit", "&Marks", "&Alternatives", "&Play", "&View", "&Help")


def fill_menu_bar(
    bar: QMenuBar, offers: Iterable[Mapping[str, Sequence[QAction | QMenu | None]]]
) -> None:
    """In each menu the offers keep their order, with a separator between them."""
    menus = {title.replace("&", ""): bar.addMenu(title) for title in _TITLES}
    for offer in offers:
        for title, entries in offer.items():
            menu = menus[title.replace("&", "")]
            for entry in entries if menu.isEmpty() else (None, *entries):
                if entry is None:
                    menu.addSeparator()
                elif isinstance(entry, QMenu):
                    menu.addMenu(entry)
                else:
                    menu.addAction(entry)


def pop_up(owner: QWidget, actions: Sequence[QAction], place: QPoint) -> None:
    """Some of the bar's entries, as a context menu."""
    menu = QMenu(owner)
    menu.addActions(actions)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.popup(place)


def walk(
    menu: QMenuBar | QMenu, path: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], QAction]]:
    """Every entry, with the titles of the menus that lead to it and then its own name."""
    for action in menu.actions():
        here = (*path, action.text().replace("&", ""))
        if inner := QMenu.menuInAction(action):
            yield from walk(inner, here)
        elif not action.isSeparator():
            yield here, action
