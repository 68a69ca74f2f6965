from pathlib import Path

import pytest

from tests.in_english import read
from workbench.text.tones import TOBI

ALICE = Path(__file__).parents[3].parent / "shared/data/carroll/alice_capitals.txt"
_SIGNS = {TOBI.statement: "↘", TOBI.continuation: "→", TOBI.question: "↗"}


def words_of(text):
    return [word for utterance in read(text).utterances for word in utterance.words]


@pytest.mark.parametrize(
    ("text", "tones"),
    [
        ("It rained", "rained↘"),
        ("It rained,", "rained→"),
        ("If it rains, we stay; if not, we go!", "rains→ stay↘ not→ go↘"),
        ("Is it raining?", "raining↗"),
        ("It is raining?", "raining↗"),
        ("It's cold, isn't it?", "cold→ it↗"),
        ("You did what?", "what↗"),
        ("Where's my hat?", "hat↘"),
        ("And where is it?", "it↘"),
        ("In which box is it?", "it↘"),
        ("Tom, who was there?", "Tom→ there↘"),
        ("If so, why go?", "so→ go↘"),
        ("Why, is it late?", "Why→ late↗"),
        ("When you arrive, will you call?", "arrive→ call↗"),
        ("Do you know where it is?", "is↗"),
        ("You saw the man, who was late?", "man→ late↗"),
        ("What?", "What↗"),
        ("Sorry, what did you say?", "Sorry→ say↗"),
        ("What was your name again?", "again↗"),
        ("Why did he do it again?", "again↘"),
        ("So what?", "what↘"),
        ("Is it red, green, or blue?", "red↗ green↗ blue↘"),
        ("Do you want tea, coffee or milk?", "tea↗ coffee↗ milk↘"),
        ("Well, is it red, or blue, Tom?", "Well→ red↗ blue↘ Tom↘"),
        ("Is it new or is it old?", "new↗ old↘"),
        ("Are you coming or not?", "coming↗ not↘"),
        ("Is he ill, or something?", "ill→ something↗"),
        ("Why should I go, or you stay?", "go→ stay↘"),
        ('"Is it far?" she asked.', "far↗ asked↘"),
        ('She turned and said, "Who is it?"', "said→ it↘"),
        ('"I am late," said Tom.', "late↘ Tom↘"),
        ('"I am late," he said, "and cold."', "late→ said→ cold↘"),
        ("Is it raining[L-L%]?", "raining↘"),
        ("Is it raining?[L-H%]", "raining→"),
        ("Yes[~], sir[H-H%].", "sir↗"),
    ],
)
def test_punctuation_and_word_order_give_the_tones(text, tones):
    assert " ".join(w.text + _SIGNS[w.tone] for w in words_of(text) if w.tone) == tones


@pytest.mark.parametrize(
    ("text", "emphasised"),
    [
        ("It is *very good* now.", "very good"),
        ("It is _very_ good.", "very"),
        ("It is VERY good.", "very"),
        ("I DON'T know.", "don't"),
        ("It is _un_kind.", "unkind"),
        ("I told NASA and the FBI it was OK.", ""),
        ("IT IS VERY GOOD.", ""),
        ("IT IS *VERY* GOOD.", "very"),
        ("I said no. NEVER AGAIN.", "never again"),
        ("Tell US about the US.", "us"),
        ('They call it "progress" here.', "progress"),
        ("\"I never said 'maybe' to him,\" she said.", "maybe"),
        ('They call it "a step too far" here.', ""),
        ('"Yes," said Tom.', ""),
        ("The boys' and girls' room.", ""),
        ("Look out! It is coming this way!", "look out"),
        ('He cried, "Stop!"', "stop"),
        ("*Look* out!", "look"),
        ("Look out[-]!", "look"),
        ("It is VERY[-] good.", ""),
        (r"It is \*very\* good in snake_case.", ""),
    ],
)
def test_typography_gives_the_emphasis(text, emphasised):
    assert " ".join(word.text.lower() for word in words_of(text) if word.emphasis) == emphasised


def test_emphasis_by_rule_is_not_a_mark():
    assert [(word.emphasis, word.marks.emphasis) for word in words_of("Stop!")] == [(True, False)]


@pytest.mark.skipif(not ALICE.exists(), reason="the shared Alice text is absent")
def test_each_sentence_of_a_real_book_reads_back_from_its_own_text():
    utterances = read(ALICE.read_text(encoding="utf-8").partition("CHAPTER II")[0]).utterances
    assert sum(word.marks.emphasis for u in utterances for word in u.words) > 20
    for utterance in utterances:
        assert [u.words for u in read(utterance.text).utterances] == [utterance.words]
