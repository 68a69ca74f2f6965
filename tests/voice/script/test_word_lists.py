from types import SimpleNamespace

import numpy as np
import pytest

from tests.in_english import ENGLISH, read, read_transcript
from tests.voice.english import CODES
from workbench.corpus.annotation.tiers import Labels
from workbench.text.tones import TOBI
from workbench.text.utterance import Break
from workbench.voice.contexts import describe
from workbench.voice.script.design import design_word_list


def chosen(spellings, **options):
    return {
        line.split(", ")[1]
        for line in design_word_list(spellings.split(), ENGLISH, **options).lines
    }


def voice_of(*lines):
    tables = []
    for words in map(read_transcript, lines):
        emphases, tones = zip(*((word.emphasis, word.tone) for word in words), strict=True)
        accents = tuple(map(TOBI.accent_if, emphases))
        labels = Labels(accents, emphases, (Break.PHRASE,) * len(words), tones)
        tables.append(describe(words, labels, CODES).table)
    units = SimpleNamespace(contexts=np.concatenate(tables))
    return SimpleNamespace(units=units, codes=CODES, description=SimpleNamespace(compact=False))


def test_the_five_readings_have_the_papers_tones_and_emphasis():
    (line,) = design_word_list(["ace"], ENGLISH).lines
    assert line == "Ace, ace, ace. Ace? Ace!"
    words = [word for utterance in read(line).utterances for word in utterance.words]
    assert [word.tone.label for word in words] == ["L-H%", "L-H%", "L-L%", "H-H%", "L-L%"]
    assert [word.emphasis for word in words] == [False, False, False, False, True]


def test_homographs_and_function_words_are_excluded_though_nothing_else_covers_them():
    assert chosen("lead wind records read the with what theirs ache") == {"ache"}


def test_letters_abbreviations_and_obscenities_are_not_prompted_or_counted():
    script = design_word_list(["ibm", "b", "mr", "etc", "shit", "ache"], ENGLISH)
    assert script.lines == ("Ache, ache, ache. Ache? Ache!",)
    assert script.covered == script.wanted == 3


def test_a_proper_noun_is_taken_only_for_want_of_another_word():
    assert chosen("boyd boy void") == {"boy", "void"}
    assert chosen("boyd boy") == {"boy", "boyd"}


def test_a_shorter_word_beats_a_more_frequent_one():
    assert chosen("education station") == {"station"}


def test_of_words_as_short_the_more_frequent_is_taken():
    assert chosen("knight night") == {"night"}


def test_a_voice_lacks_a_syllable_until_it_has_all_the_readings():
    voice = voice_of("Ace, ace, ace. Ace? Ace!", "Joy, joy. Joy!")
    assert chosen("ace joy", voice=voice) == {"joy"}


def test_a_line_counts_as_five_words_of_the_limit():
    assert len(chosen("ace joy thumb", max_words=14)) == 2


def test_no_usable_word_gives_an_empty_list():
    assert design_word_list(["the"], ENGLISH).text == ""


@pytest.mark.parametrize("word", ["smith", "london", "texas", "george", "zzyzx"])
def test_names_are_suspected(word):
    assert ENGLISH.lexicon.may_be_proper_noun(word)


@pytest.mark.parametrize("word", ["ache", "garage", "quickly", "thwarted", "lymph"])
def test_common_words_are_not_taken_for_names(word):
    assert not ENGLISH.lexicon.may_be_proper_noun(word)


def test_the_dictionary_offers_words_in_use_and_not_rare_surnames():
    words = set(ENGLISH.lexicon.common_words())
    assert {"ace", "orchard"} <= words
    assert "renschler" not in words
