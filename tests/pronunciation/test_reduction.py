import subprocess
import sys
from pathlib import Path

import pytest

from tests.in_english import ENGLISH, read
from workbench.pronunciation.features import needs_times
from workbench.pronunciation.model import pronunciation_model
from workbench.pronunciation.reduced_word import phone_names, syllable_names
from workbench.pronunciation.reduction import reduce_utterance, word_variants
from workbench.text.utterance import Break

SENTENCES = (Path(__file__).parents[1] / "benchmarks" / "tuning_sentences.txt").read_text("utf-8")
AWKWARD = ["A.", "Hmm, shh, psst.", "I a the of and uh.", "The BBC owes $5 to Xzqwy's café."]


def reduced(text, casualness=0.5, **options):
    utterance = read(text).utterances[0]
    breaks = [Break.PHRASE if word.tone else Break.NONE for word in utterance.words]
    return reduce_utterance(utterance, casualness, breaks, **options).words


def said(text, word, casualness=0.5, **options):
    return " ".join(reduced(text, casualness, **options)[word].phones)


def test_the_shipped_model_is_small_and_needs_only_text():
    assert ENGLISH.conversation.weights.stat().st_size < 5e6
    assert not needs_times(pronunciation_model(ENGLISH).crf.features)


def test_read_speech_does_not_load_the_model():
    code = "import sys, workbench.synthesis.engine; print('workbench.pronunciation.model' in sys.modules)"  # noqa: E501
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


def test_well_known_reductions_are_made():
    assert said("It is a lot better now.", 4) == "B EH1 D ER0"
    assert said("Cats and dogs.", 1) in ("AH0 N", "IH0 N")
    assert not said("I just said so.", 1).endswith("T")


def test_a_flap_crosses_a_word_boundary_but_not_a_pause():
    assert said("We got a car.", 1).endswith("D")
    assert not said("We got[300ms] a car.", 1).endswith("D")


def test_a_new_phone_is_one_that_the_voice_has():
    assert (
        said("It is better now.", 2, available=ENGLISH.phone_set.speakable - {"D"}) == "B EH1 T ER0"
    )


@pytest.mark.parametrize("word", ["*better*", "better[/B EH1 T ER0/]"])
def test_emphasised_and_pinned_words_stay_as_they_are(word):
    assert said(f"It is a lot {word} now.", 4, 1.0) == "B EH1 T ER0"


def test_an_accent_keeps_its_vowel():
    word = reduced("Cats and dogs.", 1.0)[1]
    assert word.accented_syllables[0].labels == ("AE1", "N")


def test_more_words_change_the_more_casual_it_is():
    lines = SENTENCES.splitlines()[:25]
    counts = [
        sum(
            one.phones != other.phones
            for line in lines
            for one, other in zip(reduced(line, 0), reduced(line, casualness), strict=True)
        )
        for casualness in (0.2, 0.5, 1)
    ]
    assert 0 < counts[0] < counts[1] < counts[2]


def test_no_word_vanishes_gains_a_syllable_or_has_a_phone_without_a_name():
    for line in SENTENCES.splitlines()[:40] + AWKWARD:
        for before, word in zip(reduced(line, 0), reduced(line, 1), strict=True):
            assert before.stressed_syllable in syllable_names(word)
            assert len(word.syllables) <= len(before.syllables)
            assert {phone.rstrip("012") for phone in word.phones} <= ENGLISH.phone_set.speakable
            assert len(set(phone_names(word))) == len(word.phones)


def test_variants_are_distinct_ranked_and_never_empty():
    utterance = read("I want to go and get it.").utterances[0]
    for index in range(len(utterance.words)):
        variants = word_variants(utterance, index, [Break.NONE] * len(utterance.words))
        chances = [variant.probability for variant in variants]
        assert chances == sorted(chances, reverse=True) and 0.5 < sum(chances) <= 1.0001
        assert len({variant.phones for variant in variants}) == len(variants)
        assert all(variant.phones and "DX" not in variant.phones for variant in variants)
