import threading

from tests.gui.user import wait_until
from workbench.gui.widgets.notices import Topic
from workbench.synthesis.engine import Engine
from workbench.text.tones import TOBI


def test_typing_is_spoken_after_a_pause_and_played_only_on_enter(user, device):
    user.type("Bring the 2 maps.")
    assert not user.is_synthesising
    user.settle()
    assert user.words == ["Bring", "the", "two", "maps"]
    assert not device.streams
    user.press("Return")
    user.settle()
    assert len(device.streams) == 1
    assert user.text == "Bring the 2 maps."


def test_clicks_on_a_word_go_round_its_marks_and_each_is_undone(user):
    user.say("Bring the maps.")
    texts = ["Bring the[+] maps.", "Bring *the* maps.", "Bring the[-] maps.", "Bring the maps."]
    for text, accent in zip(texts, (True, True, False, False), strict=True):
        user.click_word(1)
        user.settle()
        assert (user.text, user.document.rendition.words[1].accent is not None) == (text, accent)
    user.press("Ctrl+L")
    for text in reversed(texts[:-1]):
        user.press("Ctrl+Z")
        assert user.text == text
    user.press("Ctrl+Shift+Z")
    user.settle()
    assert user.document.rendition.words[1].emphasis


def test_clicks_that_outrun_the_synthesis_all_count(user):
    user.say("Bring the maps.")
    user.click_word(1)
    user.click_word(1)
    user.click_break(2)
    assert user.text == "Bring *the* maps[H-H%]."
    user.settle()
    assert user.document.rendition.words[2].tone == TOBI.question


def test_a_click_on_words_that_typing_has_made_stale_changes_nothing(user):
    user.type("Something else")
    user.click_word(0)
    assert user.text == "Something else"


def test_a_burst_of_typing_is_one_undo_step(user):
    example = user.text
    user.say("Bring the maps.")
    user.press("Ctrl+Z")
    assert user.text == example


def test_a_mark_changes_only_the_selected_sentence(user):
    user.say("It cost $5.  Bring the maps!  Go.")
    assert len(user.sentences.rows) == 4  # with the example's second
    user.sentences.click(1)
    user.settle()
    user.click_word(1)
    user.settle()
    assert user.text == "Bring the[+] maps!"
    assert user.words == ["Bring", "the", "maps"]
    user.press("PgUp")
    user.settle()
    assert user.words == ["It", "cost", "five", "dollars"]


def test_a_mark_inside_an_emphasis_that_covers_two_sentences_breaks_neither(user):
    user.say("*Stop now. Go* home.")
    user.click_word(0)
    user.settle()
    assert user.texts[:2] == ["*Stop now.*", "Go[-] home."]


def test_ssml_becomes_notation_to_take_a_mark_and_undo_brings_it_back(user):
    ssml = "<speak>Bring the maps <emphasis>now</emphasis>.</speak>"
    user.say(ssml)
    user.sentences.click(0)
    user.settle()
    user.click_word(1)
    user.settle()
    assert user.text == "Bring the[+] maps *now*."
    assert "SSML" in user.notice(Topic.EDIT)
    user.press("Ctrl+Z")
    assert user.text == ssml


def test_the_context_menu_pins_a_mark_directly(user):
    user.say("Bring the maps.")
    user.word_row.choose_on_word(0, "H-H%")
    assert user.text == "Bring[H-H%] the maps."


def test_marks_can_be_changed_without_the_mouse(user):
    user.say("Bring the maps.")
    for keys, text in (
        (("F6", "Right", "Return"), "Bring[|] the maps."),
        (("Alt+Backspace",), "Bring[~] the maps."),
        (("Right", "A"), "Bring[~] the[+] maps."),
        (("Right", "B"), "Bring[~] the[+] maps[H-H%]."),
    ):
        user.press(*keys)
        user.settle()
        assert user.text == text


def test_the_window_works_during_synthesis_and_shows_only_the_newest_text(user, monkeypatch):
    user.say("Zero.")
    release, asked, shown = threading.Event(), [], []
    speak = Engine.speak_in_stages

    def slowly(engine, utterance, *rest):
        asked.append(utterance.text)
        release.wait()
        return speak(engine, utterance, *rest)

    monkeypatch.setattr(Engine, "speak_in_stages", slowly)
    user.document.renditions_changed.connect(lambda: shown.append(user.words))
    try:
        for text in ("One.", "Two.", "Three."):
            user.type(text)
            user.press("Return")
            wait_until(lambda: asked)
    finally:
        release.set()
    user.settle()
    assert asked == ["One.", "Three."]
    assert shown == [["Three"]]
