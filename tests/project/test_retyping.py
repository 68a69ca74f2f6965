from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.in_english import read
from workbench.base.errors import NotationError
from workbench.project.project import ProjectSentence, RenditionChoice
from workbench.project.retyping import retyped, sentences_of
from workbench.shaping.edits import Length, PitchPoint
from workbench.synthesis.edits import Edits, ForcedUnit, UnitName

UNIT = UnitName("take", 3, "AO", 0)


def edited(word):
    return Edits(
        (PitchPoint(word, 0.5, 200),),
        (Length(word, None, 0.4), Length(word, 0, 0.3)),
        (ForcedUnit(word, 1, UNIT),),
        (UNIT,),
    )


def typed(sentence, *texts):
    for text in texts:
        sentence = retyped(sentence, text)
    return sentence


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("The dog walked home.", 1),
        ("The big dog ran home.", 2),
        ("Dog ran home.", 0),
        ("The *dog*[||] ran home?", 1),
        ("The $25 dog ran far.", 4),
        ("<speak>See the <emphasis>dog</emphasis> run.</speak>", 2),
    ],
)
def test_edits_follow_their_word(text, word):
    assert retyped(ProjectSentence("The dog ran home.", edited(1)), text).edits == edited(word)


def test_a_changed_word_loses_its_edits_but_bans_stay():
    sentence = ProjectSentence("The dog ran.", edited(1), RenditionChoice("The dog[+] ran.", 1))
    assert retyped(sentence, "The cat ran.") == ProjectSentence(
        "The cat ran.", Edits(banned=(UNIT,))
    )


def test_edits_survive_half_typed_and_unreadable_text():
    steps = ["The *dog ran.", "The *bdog ran.", "The *big*dog ran.", "", "The *big* dog ran."]
    assert typed(ProjectSentence("The dog ran.", edited(1)), *steps).edits == edited(2)


def test_an_edit_made_after_typing_is_the_one_that_is_carried_on():
    sentence = replace(
        retyped(ProjectSentence("The dog ran.", edited(1)), "A dog ran."), edits=edited(2)
    )
    assert retyped(sentence, "A big dog ran.").edits == edited(3)


def test_a_repeated_word_keeps_its_own_edits():
    assert retyped(ProjectSentence("no no yes no", edited(3)), "no yes yes no").edits == edited(3)


def test_a_new_pronunciation_drops_only_edits_of_syllables_and_phones():
    edits = retyped(ProjectSentence("The dog ran.", edited(1)), "The dog[/D AA1 G/] ran.").edits
    assert edits == replace(edited(1), lengths=(Length(1, None, 0.4),), forced=())


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.text("dog ran*[|].5", max_size=14), max_size=5))
def test_typing_the_first_text_again_restores_the_sentence(texts):
    start = ProjectSentence("The dog ran.", edited(1))
    assert typed(start, *texts, start.text) == start


@pytest.mark.parametrize(
    ("text", "sentences"),
    [
        ("Dr. Lee came\nhome. Why?", ["Dr. Lee came home.", "Why?"]),
        ("*One. Two.* Three.", ["*One.*", "*Two.*", "Three."]),
        ("A *stray. *Fine* here.\n\nNext.", ["A *stray.", "*Fine* here.", "Next."]),
        ("<speak><s>One</s><s><emphasis>Two</emphasis></s></speak>", ["One", "*Two*"]),
    ],
)
def test_running_text_is_cut_into_sentences(text, sentences):
    assert [sentence.text for sentence in sentences_of(text)] == sentences


def test_imported_ssml_keeps_its_prosody():
    _, slow = sentences_of('<speak>Fast. Now <prosody rate="50%">slow</prosody>.</speak>')
    assert [word.delivery.rate for word in read(slow.text).utterances[0].words] == [1, 0.5]


@pytest.mark.parametrize("text", ["", " \n\n ... ", "<speak>open"])
def test_text_with_nothing_to_say_is_refused(text):
    with pytest.raises(NotationError):
        sentences_of(text)
