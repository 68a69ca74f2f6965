"""The examples in the tables of notation.md and reading.md, in docs/reference, are true."""

import re
from pathlib import Path

import pytest

from tests.in_english import read
from workbench.base.errors import NotationError
from workbench.text.utterance import Marks

DOCS = Path(__file__).parents[3] / "docs" / "reference"
PAGE = "".join((DOCS / name).read_text(encoding="utf-8") for name in ("notation.md", "reading.md"))


def table(heading):
    """The rows of the table whose first column has this heading."""
    lines = re.search(rf"^\| {heading} \|.*\n.*\n((?:\|.*\n)+)", PAGE, re.MULTILINE)[1].splitlines()
    return [[cell.replace(r"\|", "|") for cell in line[2:-2].split(" | ")] for line in lines]


def code(cell):
    return re.findall("`(.+?)`", cell)


def words(text):
    return [word for utterance in read(text).utterances for word in utterance.words]


def test_each_mark_marks_its_word():
    for written, _ in table("Write"):
        for example in code(written):
            assert [word.marks != Marks() for word in words(f"We {example}")] == [False, True]


def test_each_fault_is_refused():
    for _, examples in table("Fault"):
        for example in code(examples):
            with pytest.raises(NotationError, match="Line 1"):
                read(example)


def test_each_question_ends_in_its_tone():
    for cell, tones in table("Text"):
        for question in re.findall(r'"([^"]+\?)"', cell):
            assert words(question)[-1].tone.label == re.findall("[LH]-[LH]%", tones)[-1], question


def test_typography_emphasises_what_the_page_says():
    examples = [example for row in table("Emphasised") for cell in row for example in code(cell)]
    emphasised = [[word.text for word in words(example) if word.emphasis] for example in examples]
    assert emphasised == [["progress"], [], ["Look", "out"], ["Look"]]


def test_each_kind_of_text_is_said_as_shown():
    for _, written, said in table("Kind") + table("Form"):
        spoken = [" ".join(word.text for word in words(example)) for example in code(written)]
        assert ", ".join(spoken) == said


def test_each_kind_of_speech_has_the_phones_shown():
    for _, written, said in table("Speech"):
        spoken = [
            " ".join(phone.rstrip("012") for word in words(example) for phone in word.phones)
            for example in code(written)
        ]
        assert ", ".join(spoken) == said
