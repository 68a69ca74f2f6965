"""What is typed reaches a label only while the user is plainly editing that label."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.corpus.conftest import GRID
from tests.gui.user import LEFT
from workbench.gui.corpus.panels.side_panels import TABS


def click_tab(she, name):
    tabs = she.space.panels.tabs
    she.click_on(tabs, tabs.tabRect(list(TABS).index(name)).center())
    she.settle()


def typing_changes_no_label(she):
    document = she.desk.document
    she.keys("xq")
    she.press("Backspace")
    is_in_panel = she.space.panels.isAncestorOf(QApplication.focusWidget())
    return is_in_panel and document.sheet.grid == GRID and not document.history.count()


def test_a_query_typed_after_a_click_on_its_tab_goes_into_the_query_box(she):
    she.click(0, 0.7)
    click_tab(she, "Query")
    she.keys("mots[jour]")
    assert she.space.panels.hosted["Query"].box.toPlainText() == "mots[jour]"
    assert she.desk.grid == GRID


@pytest.mark.parametrize("name", TABS)
def test_a_click_on_a_tab_takes_the_keyboard_whether_or_not_it_was_in_view(she, name):
    click_tab(she, "Review" if name == "Recordings" else "Recordings")
    for _ in range(2):
        she.click(0, 0.7)
        click_tab(she, name)
        assert typing_changes_no_label(she)


@pytest.mark.parametrize("name", TABS)
def test_a_click_on_a_panels_margin_takes_the_keyboard(she, name):
    click_tab(she, name)
    she.click(0, 0.7)
    she.click_on(she.space.panels, QPoint(3, 36))
    assert typing_changes_no_label(she)


def test_the_wheel_over_the_tabs_takes_the_keyboard(she):
    tabs = she.space.panels.tabs
    place = tabs.mapTo(she.window, tabs.tabRect(0).center())
    QTest.wheelEvent(she.window.windowHandle(), place, QPoint(0, -120))
    she.settle()
    assert she.space.panels.name == "Review"
    assert typing_changes_no_label(she)


def test_agreement_chosen_from_the_menu_takes_the_keyboard(she):
    bar = she.window.menuBar()
    (title,) = (action for action in bar.actions() if action.text() == "&Corpus")
    QTest.mouseClick(bar, LEFT, pos=bar.actionGeometry(title).center())
    menu = QApplication.activePopupWidget()
    (action,) = (action for action in menu.actions() if action.text() == "A&greement")
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    she.user.activate()
    assert typing_changes_no_label(she)


@pytest.mark.parametrize("keys", ["F8", "Shift+F8", "Ctrl+F F9 F9", "F9 Ctrl+F"])
def test_keys_that_bring_a_panel_and_select_no_label_leave_the_keyboard_in_it(she, keys):
    she.press(*keys.split())
    she.settle()
    assert typing_changes_no_label(she)


def test_a_button_that_is_disabled_under_the_focus_does_not_hand_it_to_the_label(she):
    she.press("Ctrl+F")
    she.keys("mots[jour]")
    she.press("Return")
    she.settle()
    query = she.space.panels.hosted["Query"]
    query.export_button.setFocus()
    query.search()
    she.settle()
    assert typing_changes_no_label(she)


def test_control_enter_in_a_query_searches_and_is_not_about_the_label(she):
    she.press("Ctrl+F")
    she.keys("mots[jour]")
    she.press("Ctrl+Return")
    she.settle()
    assert she.space.panels.name == "Query"
    assert she.space.panels.hosted["Query"].model.rowCount() == 1


@pytest.mark.parametrize("way", ["click", "F6", "F9"])
def test_the_label_takes_the_keyboard_back(she, way):
    she.click(0, 0.7)
    she.press("Ctrl+F")
    if way == "click":
        she.click_on(she.track.viewport(), she.at(0, 0.7))
    else:
        she.press(way)
    she.keys("ne")
    assert she.labels(0)[1] == "bonne"
