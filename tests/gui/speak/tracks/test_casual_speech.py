import numpy as np
import pytest

from tests.gui.speak.drivers.panels import VariantsDriver
from tests.gui.user import wait_until
from tests.in_english import ENGLISH
from workbench.gui.speak.tracks.words.casual_speech import PhoneFate, mark_changes
from workbench.project.project_file import load_project

TEXT = "We got a little water."
WATER = 4


def said(user, word=WATER):
    return " ".join(user.document.rendition.words[word].phones)


@pytest.fixture
def casual(user):
    user.say(TEXT)
    user.reductions.slide_to_the_middle()
    user.settle()
    return user


def test_dropped_and_changed_phones_are_told_apart():
    signs = mark_changes(("AE1", "N", "D"), ("AH0", "N"), ENGLISH)
    assert [(sign.phone, sign.fate) for sign in signs] == [
        ("AH0", PhoneFate.NEW),
        ("N", PhoneFate.KEPT),
        ("D", PhoneFate.DROPPED),
    ]


def test_the_control_reduces_words_marks_them_and_is_undone(casual):
    track = casual.reductions
    assert casual.document.settings.casualness == 0.5 and " D " in said(casual)
    assert track.is_visible and casual.text == TEXT
    assert ("D", PhoneFate.NEW) in track.signs[WATER]
    casual.press("F6", "Ctrl+Z")
    casual.settle()
    assert " T " in said(casual) and not track.is_visible
    assert track.slider_steps == 0


def test_keys_move_the_control_and_a_project_keeps_it(user, tmp_path):
    user.press("]", "]", "]", "[")
    user.settle()
    user.choose_file("Ctrl+S", tmp_path / "talk.prosody")
    assert load_project(tmp_path / "talk.prosody")[0].settings.casualness == 0.2


def test_a_variant_is_heard_without_a_change_and_then_pinned(casual):
    casual.reductions.click_word(WATER)
    dialog = VariantsDriver(casual.dialog())
    assert "ɾ" in dialog.label(0) and dialog.variants[0].probability > 0.2
    sounds = casual.collect_previews()
    dialog.click([("read" in variant.notes) for variant in dialog.variants].index(True))
    wait_until(lambda: sounds)
    assert casual.text == TEXT
    casual.click_button("Pin", dialog)
    casual.activate()
    casual.settle()
    assert casual.text == "We got a little water[/W AO1 T ER0/]."
    assert said(casual) == "W AO1 T ER0" and WATER not in casual.reductions.signs
    rendition = casual.document.rendition
    start = round(rendition.words[WATER - 1].start_s * rendition.sound.rate)
    heard = sounds[0].samples
    assert np.array_equal(heard, rendition.sound.samples[start : start + len(heard)])


def test_a_pinned_word_still_offers_its_variants_and_can_be_unpinned(user):
    user.say("Water[/W IY1 T ER0/] it.")
    user.press("F6", "Right", "Shift+V")
    dialog = VariantsDriver(user.dialog())
    assert dialog.selected.notes == ("pinned",)
    assert "DX" in dialog.variants[0].heard and "IY1" not in dialog.variants[0].heard
    user.click_button("Unpin", dialog)
    assert user.text == "Water it."


def test_a_figure_shows_the_reduced_phones(casual, tmp_path):
    casual.choose_file("Ctrl+Shift+G F", tmp_path / "f0.svg")
    casual.wait_for_figure()
    assert ">dropped<" in (tmp_path / "f0.svg").read_text("utf-8")
