import pytest

from tests.gui.speak.drivers.panels import PronunciationDriver
from workbench.project.user_data.dictionary import dictionary_path, load_dictionary

MOPS = ("M", "AA1", "P", "S")


@pytest.fixture
def dialog(user):
    user.say("Bring the maps.")
    user.press("F6", "Right", "Right", "Right", "Shift+P")
    return PronunciationDriver(user.dialog())


def phones(user):
    user.activate()
    user.settle()
    return user.document.rendition.words[2].phones


def test_ipa_is_pinned_in_this_place_as_a_named_undo_step(user, dialog):
    dialog.insert("mɑps")
    user.press("Return")
    assert phones(user) == MOPS and user.text == "Bring the maps[/M AA1 P S/]."
    assert user.undo_entry == "Undo Pronounce “maps”"
    assert not load_dictionary(dictionary_path())


def test_a_phone_that_does_not_exist_is_named_and_the_dialog_stays(user, dialog):
    user.keys("M QQ1 P S")
    user.press("Return")
    assert dialog.is_visible and "QQ" in dialog.remark
    user.press("Esc")
    assert user.text == "Bring the maps."


def test_an_entry_holds_in_later_projects_until_it_is_removed(user, dialog, launch):
    user.keys("M AA1 P S")
    user.click_button("Everywhere: put it in my dictionary", dialog)
    user.click_button("OK", dialog)
    assert phones(user) == MOPS and user.text == "Bring the maps."

    later = launch()
    later.open_voice(user.document.project.voice)
    later.say("Bring the maps.")
    assert phones(later) == MOPS
    later.press("Ctrl+Shift+Y")
    later.dialog()
    later.press("Del", "Esc")
    assert phones(later) != MOPS and not load_dictionary(dictionary_path())
    later.press("Ctrl+Z")
    assert phones(later) == load_dictionary(dictionary_path())["maps"] == MOPS
