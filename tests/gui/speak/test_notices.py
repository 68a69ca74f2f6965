"""What Speak says of a text that it cannot read or speak."""

from workbench.gui.widgets.notices import Topic


def test_a_broken_mark_is_shown_at_its_place_and_nothing_is_lost(user):
    ranked = user.document.ranked
    user.say("😀 Bring the[L-X%] maps.")
    assert "[L-X%]" in user.notice(Topic.TEXT)
    assert user.underlined == ["[L-X%]"]
    assert user.text == "😀 Bring the[L-X%] maps."
    assert user.document.ranked is ranked
    user.press("Ctrl+Z")
    user.settle()
    assert not user.notice(Topic.TEXT)


def test_empty_text_gets_a_message_and_a_word_that_cannot_be_spoken_a_warning(user, device):
    user.say("")
    assert "no text" in user.notice(Topic.EDIT)
    assert not device.streams
    user.say("Bring 地图 now.")
    assert "地" in user.notice(Topic.TEXT)
    assert user.words == ["Bring", "now"]


def test_a_fault_in_the_engine_is_shown_and_the_next_try_works(user, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("workbench.synthesis.engine.Engine.speak_in_stages", lambda *_: 1 / 0)
        user.say("Try again.")
    assert "ZeroDivisionError" in user.notice(Topic.TEXT)
    user.press("Return")
    user.settle()
    assert user.words == ["Try", "again"]
    assert not user.notice(Topic.TEXT)
