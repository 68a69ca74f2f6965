"""A text that has grown into several sentences becomes as many."""

from workbench.gui.widgets.notices import Topic


def test_typing_goes_on_in_the_part_that_has_the_caret(user, device):
    user.type("Stop. Go ")
    user.settle()
    user.keys("home.")
    user.settle()
    assert user.texts[:2] == ["Stop.", "Go home."] and user.words == ["Go", "home"]
    assert not device.streams


def test_enter_plays_only_the_part_that_has_the_caret(user, device):
    user.say("Stop. Go home.")
    assert user.words == ["Go", "home"] and len(device.streams) == 1


def test_a_split_is_undone_with_the_typing_that_led_to_it(user):
    before = user.texts
    user.say("Stop. Go home.")
    user.press("Ctrl+Z")
    user.settle()
    assert user.texts == before


def test_a_text_restored_with_several_sentences_stays_whole_until_enter(user):
    user.type("Stop. Go home.")
    user.press("Ctrl+.")  # a change of settings, before the typist has paused
    user.press("Ctrl+Z")
    user.settle()
    user.press("PgDown")
    user.settle()
    user.press("PgUp")
    user.settle()
    assert user.text == "Stop. Go home." and "Only the first" in user.notice(Topic.EDIT)
    user.press("Ctrl+L", "Return")
    user.settle()
    assert user.texts[:2] == ["Stop.", "Go home."] and "Part the sentences" in user.undo_entry


def test_a_paste_with_a_broken_mark_is_split_all_the_same(user):
    user.replace_text("Stop. Go[L-X%] home.")
    user.settle()
    assert user.texts[:2] == ["Stop.", "Go[L-X%] home."] and user.words == ["Stop"]


def test_a_split_after_typing_that_undid_itself_has_its_usual_name(user):
    user.change_project(user.document.with_text("Bring the maps. Go."), "Set the text")
    user.settle()
    user.press("Ctrl+L", "Ctrl+End")
    user.keys("x")
    user.press("Backspace")
    user.settle()
    assert user.texts[:2] == ["Bring the maps.", "Go."]
    assert user.undo_steps[-2:] == ["Set the text", "Part the sentences"]
