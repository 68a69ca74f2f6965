import pytest

from tests.in_english import ENGLISH
from workbench.base.errors import WorkbenchError
from workbench.voice.script.source_text import read_files


@pytest.fixture
def passage_of(tmp_path):
    def passage_of(*texts):
        paths = [tmp_path / f"{number}.txt" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, "utf-8")
        return read_files(paths, ENGLISH)

    return passage_of


def spoken(passage):
    return [" ".join(word.text for word in utterance.words) for utterance in passage.utterances]


def test_wrapped_lines_are_joined_and_headings_stand_apart(passage_of):
    passage = passage_of(
        "The Mill\n\n  * * *\n \nThe wheel turned\nall night. It _never_\nstopped."
    )
    assert spoken(passage) == ["The Mill", "The wheel turned all night", "It never stopped"]
    assert passage.utterances[2].words[1].emphasis
    assert not passage.warnings


def test_stray_marks_are_counted_and_their_sentences_kept(passage_of):
    passage = passage_of("All is well.\n\nA note* is here.\nThe _rest is *fine*.\n\nSee[|| it.")
    assert spoken(passage) == ["All is well", "A note is here", "The rest is fine", "See it"]
    assert passage.utterances[2].words[-1].emphasis
    assert passage.warnings[0].endswith("read as plain text: 3 (line 3, 4, 6).")


def test_what_cannot_be_spoken_is_left_out_and_counted(passage_of):
    passage = passage_of("We met.\nHe said λόγος twice.\n\nΚαλημέρα κόσμε\n")
    assert spoken(passage) == ["We met"]
    assert [warning.rpartition(": ")[2] for warning in passage.warnings] == [
        "1 (line 2).",
        "1 (line 4).",
    ]


def test_a_long_file_with_no_blank_line_loses_no_sentence(passage_of, monkeypatch):
    monkeypatch.setattr("workbench.voice.script.source_text._BLOCK_CHARACTERS", 20)
    passage = passage_of("We saw Prof. Smith today.\n" * 9 + "A stray* remains.")
    assert spoken(passage) == ["We saw professor Smith today"] * 9 + ["A stray remains"]
    assert "(line 10)" in passage.warnings[0]


def test_ssml_is_read_as_ssml(passage_of):
    passage = passage_of("<speak>Go\n\n<emphasis>now</emphasis>.</speak>")
    assert passage.utterances[-1].words[-1].emphasis


def test_an_empty_file_is_named_and_is_an_error_only_alone(passage_of):
    assert "0.txt has no sentence" in passage_of("\n", "Hello.").warnings[0]
    with pytest.raises(WorkbenchError, match=r"0\.txt has no sentence"):
        passage_of("* * *")
