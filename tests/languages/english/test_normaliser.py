from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.in_english import read
from workbench.base.errors import NotationError
from workbench.languages.english.normalisation.normaliser import normalise

SHARED_READINGS = Path(__file__).parents[3].parent / "shared/data/sentences/reading.tsv"


def rows(path):
    lines = path.read_text(encoding="utf-8").splitlines()
    return [line.split("\t") for line in lines if line and not line.startswith("#")]


def spoken(text):
    (utterance,) = read(text).utterances
    return " ".join(word.text.lower() for word in utterance.words)


@pytest.mark.parametrize(("text", "words"), rows(Path(__file__).with_name("readings.tsv")))
def test_text_is_read_as_a_person_would(text, words):
    assert spoken(text) == words


@pytest.mark.skipif(not SHARED_READINGS.exists(), reason="the shared sentences are absent")
def test_every_shared_sentence_gets_an_accepted_reading():
    wrong = [text for text, good in rows(SHARED_READINGS) if spoken(text) not in good.split("|")]
    assert wrong == []


def test_a_number_too_long_to_name_is_read_digit_by_digit():
    assert spoken("1" + "0" * 20) == "one" + " zero" * 20


def test_what_cannot_be_spoken_is_named_in_a_warning():
    passage = read("Say 你好 to them 😀.")
    assert [word.text for word in passage.utterances[0].words] == ["Say", "to", "them"]
    (warning,) = passage.warnings
    assert "你好" in warning and "😀" in warning


@pytest.mark.parametrize("symbols", ["kʰæt", "ð", "ˈwɔːtər"])
def test_a_transcription_is_not_taken_for_a_spelling(symbols):
    passage = read(f"Say /{symbols}/ now.")
    assert [word.text for word in passage.utterances[0].words] == ["Say", "now"]
    assert symbols in passage.warnings[0]


def test_text_with_nothing_speakable_is_an_error_that_names_it():
    with pytest.raises(NotationError, match="привет"):
        read("привет")


def test_decomposed_accents_and_soft_hyphens_do_not_split_a_word():
    assert spoken("A cafe\u0301 re\u00adopened.") == "a cafe reopened"


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.text(max_size=30) | st.text("019aAIkmSt$%.,:/-' °½", max_size=20))
@pytest.mark.slow
def test_no_letter_or_digit_is_left_out_of_the_tokens(text):
    covered = {index for token in normalise(text) for index in range(token.start, token.end)}
    left = [mark for index, mark in enumerate(text) if index not in covered and mark != "ʼ"]
    assert not any(mark.isalnum() for mark in left)


@pytest.mark.parametrize("space", ["\u00a0", "\u2009", "\u202f"])
def test_a_typesetters_space_groups_digits_even_after_a_label(space):
    assert spoken(f"See page 1{space}200.") == "see page one thousand two hundred"


@pytest.mark.parametrize("greek", ["λόγος", "και", "θin"])
def test_a_greek_word_or_a_transcription_is_not_taken_for_a_formula(greek):
    passage = read(f"Say {greek} now.")
    assert [word.text for word in passage.utterances[0].words] == ["Say", "now"]
    assert greek in passage.warnings[0]


def test_words_after_a_character_that_stands_for_several_keep_their_spans():
    text = "Add 2 ㎏ of ﬂour now."
    written = [text[token.start : token.end] for token in normalise(text)]
    assert written == ["Add", "2", "㎏", "of", "ﬂour", "now"]


@settings(max_examples=500, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from([*"0139 ,.:/-'\"°xmhsNwΔⅣ㎏㏂③", "000", "at ", "Gen", "in"])))
def test_any_mixture_of_digits_and_signs_gives_tokens_in_order_that_cover_it(pieces):
    text = "".join(pieces)
    tokens = normalise(text)
    covered = {index for token in tokens for index in range(token.start, token.end)}
    assert all(index in covered for index, mark in enumerate(text) if mark.isalnum())
    assert [token.start for token in tokens] == sorted(token.start for token in tokens)
