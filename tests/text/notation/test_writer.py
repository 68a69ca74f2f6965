from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.in_english import read, read_transcript
from workbench.base.errors import NotationError
from workbench.text.notation.markup import contradiction
from workbench.text.notation.writer import with_marks
from workbench.text.tones import TOBI
from workbench.text.utterance import Break, Marks

ACCENT, EMPHASIS, PLAIN = Marks(accent=True), Marks(emphasis=True), Marks()
_READINGS = Path(__file__).parents[2] / "languages" / "english" / "readings.tsv"
_LINES = _READINGS.read_text(encoding="utf-8").splitlines()
SENTENCES = [line.split("\t")[0] for line in _LINES if not line.startswith("#")]
PIECES = [*"*_[]\\|~+-.,?!\"'/ \n", "[+]", "[-]", "[~]", "[H-H%]", "[/P EY1/]", "[9ms]"]
PIECES += [" pay", " PAY", " A", " $5", " Mr.", " BBC", " é", "😀"]

any_marks = st.builds(
    Marks,
    st.booleans(),
    st.none() | st.booleans(),
    st.none() | st.sampled_from(Break),
    st.none() | st.sampled_from(TOBI.edge_tones),
    st.sampled_from([None, None, 250]),
    st.sampled_from([None, None, None, ("P", "EY1")]),
).map(lambda marks: PLAIN if contradiction(marks) else marks)
quickly = settings(max_examples=250, derandomize=True, deadline=None, database=None)


@pytest.mark.parametrize(
    ("text", "marks", "written"),
    [
        ("Pay  it,   now!", {1: ACCENT}, "Pay  it[+],   now!"),
        ("Pay it?[L-L%]", {0: EMPHASIS}, "*Pay* it?[L-L%]"),
        ("Pay it?[L-L%]", {1: Marks(tone=TOBI.question, pause_ms=90)}, "Pay it[H-H%][90ms]?"),
        ("We PAY now.", {1: PLAIN}, "We pay now."),
        ("We PAY now.", {1: Marks(emphasis=True, accent=True)}, "We PAY[+] now."),
        ("We _pay_ now.", {1: PLAIN}, "We pay now."),
        ("We _pay_ now.", {1: Marks(emphasis=True, accent=True)}, "We _pay_[+] now."),
        ("It is *very good*.", {2: PLAIN}, "It is very *good*."),
        ("Pay $500.", {3: ACCENT}, "Pay $500[+]."),
        ("Pay $500.", dict.fromkeys((1, 2, 3), EMPHASIS), "Pay *$500*."),
        ("Pay $500 or $6.", {1: ACCENT}, "Pay five[+] hundred dollars or $6."),
        ("The BBC said so.", {2: EMPHASIS}, "The B *B* C said so."),
        ("ABC said so.", {1: ACCENT}, "A. B[+] C said so."),
        ("It is well-known.", {2: ACCENT}, "It is well[+]-known."),
        ("Ask Mr. Hill.", {1: ACCENT}, "Ask Mr.[+] Hill."),
        ("Run 25 m.", {1: ACCENT}, "Run twenty[+] five meters."),
        (
            "I read[/ɹɛd/] it.",
            {1: Marks(accent=True, phones=("R", "EH1", "D"))},
            "I read[+][/ɹɛd/] it.",
        ),
        ("Use SQL[/S IY1 K W AH0 L/].", {1: PLAIN}, "Use SQL."),
    ],
)
def test_only_what_the_marks_need_is_rewritten(text, marks, written):
    assert with_marks(read(text).utterances[0], marks) == written


@pytest.mark.parametrize(
    ("text", "phones"),
    [("Li[/L AY1/]'s", "L AY1 Z"), ("*Li[/L AY1/]*[+]’ll", "L AY1 L"), ("Li's[/L AY1/]", "L AY1")],
)
def test_an_ending_after_a_pronunciation_is_still_said(text, phones):
    assert " ".join(read(text).utterances[0].words[0].phones) == phones


def test_contradictory_marks_are_not_written():
    with pytest.raises(NotationError, match='"it" contradict'):
        with_marks(read("Pay it.").utterances[0], {1: Marks(emphasis=True, accent=False)})


@quickly
@given(st.sampled_from(SENTENCES), st.data())
def test_written_marks_read_back_on_the_same_words(text, data):
    (utterance,) = read(text).utterances
    marks = [data.draw(any_marks) for _ in utterance.words]
    (again,) = read(with_marks(utterance, dict(enumerate(marks)))).utterances
    assert [word.marks for word in again.words] == marks
    for before, after in zip(utterance.words, again.words, strict=True):
        assert (after.text, after.tag) == (before.text, before.tag)
        assert after.marks.phones or after.accented_syllables == before.accented_syllables


@quickly
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join))
def test_any_text_reads_back_from_its_utterances_or_is_refused_with_a_place(text):
    assert all(word.syllables for word in read_transcript(text))
    try:
        utterances = read(text).utterances
    except NotationError as error:
        assert 0 <= error.offset <= len(text)
        assert str(error).startswith(("Line ", "There is no text"))
        return
    for utterance in utterances:
        assert utterance.words[-1].tone is not None
        assert [u.words for u in read(utterance.text).utterances] == [utterance.words]
