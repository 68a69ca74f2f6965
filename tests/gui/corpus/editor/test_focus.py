"""What is typed reaches a label only while the user is plainly editing that label."""

import pytest

from tests.gui.corpus.conftest import GRID
from workbench.gui.corpus.panels.side_panels import TABS


def typing_changes_no_label(she):
    name = she.name
    she.keys("xq")
    she.press("Backspace")
    return (
        she.is_focus_in_panel and (she.name, she.grid) == (name, GRID) and not she.can_undo_or_redo
    )


def test_a_query_typed_after_a_click_on_its_tab_goes_into_the_query_box(she):
    she.click("mots", 0.7)
    she.click_tab("Query")
    she.keys("mots[jour]")
    assert she.query.text == "mots[jour]"
    assert she.grid == GRID


@pytest.mark.parametrize("name", TABS)
def test_a_click_on_a_tab_takes_the_keyboard_whether_or_not_it_was_in_view(she, name):
    she.click_tab("Review" if name == "Recordings" else "Recordings")
    for _ in range(2):
        she.click("mots", 0.7)
        she.click_tab(name)
        assert typing_changes_no_label(she)


@pytest.mark.parametrize("name", TABS)
def test_a_click_on_a_panels_margin_takes_the_keyboard(she, name):
    she.click_tab(name)
    she.click("mots", 0.7)
    she.click_panel_margin()
    assert typing_changes_no_label(she)


def test_the_wheel_over_the_tabs_takes_the_keyboard(she):
    she.turn_wheel_over_tabs()
    assert she.panel == "Review"
    assert typing_changes_no_label(she)


def test_agreement_chosen_from_the_menu_takes_the_keyboard(she):
    she.click_menu("Corpus", "Agreement")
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
    she.query.search_with_focus_on("Export CSV…")
    assert typing_changes_no_label(she)


def test_control_enter_in_a_query_searches_and_is_not_about_the_label(she):
    she.press("Ctrl+F")
    she.keys("mots[jour]")
    she.press("Ctrl+Return")
    she.settle()
    assert she.panel == "Query"
    assert len(she.query.column("Hit")) == 1


@pytest.mark.parametrize("way", ["click", "F6", "F9"])
def test_the_label_takes_the_keyboard_back(she, way):
    she.click("mots", 0.7)
    she.press("Ctrl+F")
    if way == "click":
        she.click_through_window("mots", 0.7)
    else:
        she.press(way)
    she.keys("ne")
    assert she.labels("mots")[1] == "bonne"
