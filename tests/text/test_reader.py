import time

import pytest

from tests.in_english import read, read_transcript
from workbench.base.errors import NotationError
from workbench.text import reader
from workbench.text.limits import MAX_SENTENCE_WORDS
from workbench.text.tones import TOBI
from workbench.text.utterance import Break, Marks


@pytest.mark.parametrize(
    ("text", "marks"),
    [
        ("*pay*", Marks(emphasis=True)),
        ("pay[+]", Marks(accent=True)),
        ("pay[-]", Marks(accent=False)),
        ("pay[~]", Marks(boundary=Break.NONE)),
        ("pay[|]", Marks(boundary=Break.INTERMEDIATE)),
        ("pay[300ms]", Marks(pause_ms=300)),
        ("pay[/P IY1/]", Marks(phones=("P", "IY1"))),
        ("pay[+],[||] [H-H%]", Marks(accent=True, boundary=Break.PHRASE, tone=TOBI.question)),
        ("*pay[+]*[+]", Marks(emphasis=True, accent=True)),
        (r"pay\[-\]", Marks()),
        ("pay[sic]", Marks()),
    ],
)
def test_marks_belong_to_the_word_before_them(text, marks):
    first, second, *rest = read(f"We {text} now.").utterances[0].words
    assert (second.text, second.marks) == ("pay", marks)
    assert {word.marks for word in (first, *rest)} == {Marks()}


def test_a_pin_reaches_the_last_word_of_a_token_and_emphasis_all_of_them():
    words = read("*$500*[|] now").utterances[0].words[:3]
    assert [word.marks.boundary for word in words] == [None, None, Break.INTERMEDIATE]
    assert all(word.emphasis for word in words)


@pytest.mark.parametrize("token", ["SQL", "x-ray", "北京", "42"])
def test_a_pronunciation_stands_for_the_whole_token(token):
    passage = read(f"{token}[/P EY1/]")
    assert [(w.text, w.phones) for w in passage.utterances[0].words] == [(token, ("P", "EY1"))]
    assert not passage.warnings


@pytest.mark.parametrize(
    ("text", "fault", "message"),
    [
        ("We *pay now.", "*", 'before "pay" is never closed'),
        ("We _pay\n\nnow_.", "_", 'before "pay" is never closed'),
        ("We pay* now.", "*", 'after "pay" closes no emphasis'),
        ("We pay[H-H now.", "[", 'after "pay" is never closed'),
        ("We pay[+ now.", "[", 'after "pay" is never closed'),
        ("We pay[H-L%].", "[", 'after "pay" is not a tone'),
        ("We pay[/XX/].", "[", 'after "pay" has "XX"'),
        ("We pay[//].", "[", 'after "pay" must have'),
        ("We pay[/P EY1].", "[", 'after "pay" is never closed with /]'),
        ("We pay[-5ms].", "[", 'after "pay" is not a pause'),
        ("We pay[60001ms].", "[", 'after "pay" is longer than the longest pause'),
        ("[+] We pay.", "[", "no word before it"),
        ("We [+]pay.", "[", "as in pay[+]"),
        ("We pay[+][-].", "[-", '"pay" contradict'),
        ("We *pay*[-].", "[", '"pay" contradict'),
        ("We pay[~][300ms] now.", "[3", '"pay" contradict'),
        ("We pay[H-H%][~] now.", "[~", '"pay" contradict'),
        ("We pay[~][|] now.", "[|", '"pay" contradict'),
        ("We pay[L-L%].[H-H%]", "[H", '"pay" contradict'),
    ],
)
def test_a_bad_mark_is_refused_with_its_place_and_its_word(text, fault, message):
    with pytest.raises(NotationError) as caught:
        read("Hello.\n\n" + text)
    assert caught.value.offset == len("Hello.\n\n") + text.index(fault)
    assert str(caught.value).startswith(f"Line 3, column {text.index(fault) + 1}: ")
    assert message in str(caught.value)


@pytest.mark.parametrize("text", ["", " \n", "...", "<speak/>"])
def test_text_without_words_is_an_error(text):
    with pytest.raises(NotationError, match="no text to speak"):
        read(text)


@pytest.mark.parametrize(
    "sentences",
    [
        ["Mr. Hill paid 2.5 dollars.", "Did he?", "Yes!"],
        ["We left at 5 p.m.", "Nobody saw us."],
        ["The U.S. Army is in the U.S.", "It is big."],
        ["J. K. Smith takes vitamin C.", "Doctors agree."],
        ["It is on Main St.", "We walked."],
        ['"Why?" she asked.', '"Why not?" Tom said.', '"Go."', "He went."],
        ["Well... maybe.", "no.", "I will not."],
        ["Go[+].[300ms]", "*Stop*[H-H%] now[L-L%] Tom."],
    ],
)
def test_sentences_end_where_a_reader_would_end_them(sentences):
    text = "  ".join(sentences)
    utterances = read(text).utterances
    assert [utterance.text for utterance in utterances] == sentences
    assert [text[slice(*utterance.span)] for utterance in utterances] == sentences


def test_a_blank_line_ends_a_sentence_and_a_wrapped_line_does_not():
    utterances = read("A title\n\nWe went to see\nTom today.").utterances
    assert [utterance.text for utterance in utterances] == ["A title", "We went to see Tom today."]


def test_emphasis_across_sentences_is_closed_in_each():
    assert [u.text for u in read("Say *no. Go* home.").utterances] == ["Say *no.*", "*Go* home."]


def test_a_word_knows_where_it_was_written_and_what_follows_it():
    utterance = read('Hi. Pay *$5*[+], "Tom".').utterances[1]
    assert [(utterance.text[slice(*w.span)], w.punctuation) for w in utterance.words] == [
        ("Pay", ""),
        ("$5", ""),
        ("$5", ',"'),
        ("Tom", '".'),
    ]


def test_a_transcript_never_fails_on_a_mark():
    words = read_transcript("We *pay now[+][-]. Is it[/XX so?")
    assert [word.text for word in words[:5]] == ["We", "pay", "now", "Is", "it"]
    assert words[-1].tone == TOBI.question
    assert read_transcript(" ... ") == ()


def test_an_endless_sentence_is_read_in_parts_with_a_warning():
    passage = read("on and " * MAX_SENTENCE_WORDS)
    assert [len(utterance.words) for utterance in passage.utterances] == [MAX_SENTENCE_WORDS] * 2
    assert "in parts" in passage.warnings[0]


@pytest.mark.parametrize("unit", ["on ", "1", ".", "[+]", "a-"])
def test_time_grows_in_step_with_length(unit):
    def seconds(repeats):
        start = time.process_time()
        read("Go" + unit * repeats)
        return time.process_time() - start

    seconds(10)
    # Ten times the text would take a hundred times as long if the work were quadratic.
    assert seconds(3000) < 40 * max(seconds(300), 0.02)


def test_text_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(reader, "MAX_TEXT_CHARACTERS", 10)
    with pytest.raises(NotationError, match="limit is 10"):
        read("Eleven here")
