from PySide6.QtCore import QPoint
from PySide6.QtGui import QAction, QContextMenuEvent
from PySide6.QtWidgets import QApplication, QListWidget

from workbench.gui.shell.menu_entries import set_context_menu


def test_a_list_offers_its_actions_at_a_right_click(qtbot):
    qtbot.addWidget(view := QListWidget())
    set_context_menu(view, actions := [QAction("Star", view)])
    view.show()
    rows, place = view.viewport(), QPoint(5, 5)
    click = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, place, rows.mapToGlobal(place))
    QApplication.sendEvent(rows, click)
    menu = QApplication.activePopupWidget()
    assert menu.actions() == actions
    menu.close()
