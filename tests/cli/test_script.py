import sys
from pathlib import Path

import pytest

from tests.in_english import ENGLISH
from workbench.cli.main import main

TEXT = "The boy walked\nhome. The boy walked home? Is it _far_?\n\nA stray* mark. Is it far?\n"


@pytest.fixture
def design(monkeypatch, capsys, tmp_path):
    """Runs the command beside in.txt. Gives its exit status, output and messages."""

    def design(*arguments):
        monkeypatch.setattr(sys, "argv", ["workbench", "script", "design", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    Path("in.txt").write_text(TEXT, "utf-8")
    return design


def lines(name):
    return Path(name).read_text("utf-8").splitlines()


def test_the_script_is_written_and_its_coverage_reported(design):
    status, out, messages = design("in.txt", "-o", "script.txt")
    assert status == 0
    assert sorted(lines("script.txt")) == ["A stray mark.", "Is it _far_?", "The boy walked home."]
    assert "(100.0%)\nLines: 3 of 5\nWords: 10 of 17\n" in out
    assert "Random" in out
    assert "in.txt: stray or broken marks, read as plain text: 1 (line 4)." in messages


@pytest.mark.parametrize(
    ("flag", "added"), [("--tones", "The boy walked home?"), ("--emphasis", "Is it far?")]
)
def test_tones_and_emphasis_each_call_for_more_lines(design, flag, added):
    design("in.txt", "-o", "script.txt", flag)
    assert len(lines("script.txt")) == 4
    assert added in lines("script.txt")


def test_the_word_list_draws_on_the_dictionary_and_the_text(design, monkeypatch):
    monkeypatch.setattr(ENGLISH.lexicon, "common_words", lambda: ["ace"])
    status, out, _ = design("in.txt", "-o", "script.txt", "--word-list", "words.txt")
    assert status == 0
    assert {"Ace, ace, ace. Ace? Ace!", "Boy, boy, boy. Boy? Boy!"} <= set(lines("words.txt"))
    assert "phrase-final syllables" in out


def test_a_voice_that_lacks_nothing_gets_an_empty_script(design, voice, voice_folder, sample_takes):
    from tests.in_english import read
    from workbench.voice.script.design import design_script

    texts = (text for _, text, _ in sample_takes[:150])
    held = next(t for t in texts if not design_script(read(t).utterances, voice=voice).wanted)
    Path("in.txt").write_text(held, "utf-8")
    status, out, _ = design("in.txt", "-o", "script.txt", "--voice", voice_folder)
    assert (status, lines("script.txt")) == (0, [])
    assert "the voice lacks: 0\nThere is nothing to record." in out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("in.txt -o ./in.txt", "one of the texts"),
        ("in.txt -o s.txt --word-list in.txt", "one of the texts"),
        ("in.txt -o s.txt --word-list s.txt", "different files"),
        ("in.txt -o v/s.txt --voice v", "inside the voice's folder"),
        ("in.txt -o s.txt --voice absent", "absent"),
        ("in.txt absent.txt -o s.txt", "Cannot read absent.txt"),
        ("in.txt -o absent/s.txt", "folder does not exist"),
        ("in.txt -o s.txt --max-words 0", "at least 1"),
        ("in.txt -o s.txt --max-words 2", "limit of 2 words"),
    ],
)
def test_a_mistake_gets_one_message_and_nothing_is_written(design, arguments, cause):
    status, out, _ = design(*arguments.split())
    assert cause in status
    assert not out
    assert [path.name for path in Path().iterdir()] == ["in.txt"]
    assert Path("in.txt").read_text("utf-8") == TEXT
