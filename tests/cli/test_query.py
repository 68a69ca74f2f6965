import csv
import io
import sys
from pathlib import Path

import pytest

from tests.corpus.grids import write_glide, write_question, write_readings
from workbench.cli.main import main


@pytest.fixture
def corpus(monkeypatch, capsys, tmp_path):
    """Runs `workbench corpus` beside the folders labels and sound. Gives status, rows, messages."""

    def corpus(*arguments):
        monkeypatch.setattr(sys, "argv", ["workbench", "corpus", *arguments])
        with pytest.raises(SystemExit) as stop:
            main()
        out, messages = capsys.readouterr()
        return stop.value.code, list(csv.DictReader(io.StringIO(out))), messages

    monkeypatch.chdir(tmp_path)
    write_question(Path("labels"))
    Path("sound/anna").mkdir(parents=True)
    write_glide(Path("sound/anna/q.wav"), 200, 350)
    return corpus


def test_annotations_alone_give_times_and_say_how_to_get_f0(corpus):
    status, (row,), messages = corpus("query", "labels", "words[cat]")
    assert status == 0
    assert list(row.values())[:11] == [
        *("anna/q", "anna", "words", "cat", "0.200000", "0.500000"),
        *("· The", "· seeing Anna", "cat", "300.000", ""),
    ]
    assert "--audio" in messages and "1 hit in 1 of 2 recordings." in messages


def test_named_audio_gives_measurements_and_a_contour(corpus):
    _, (row,), _ = corpus("query", "labels", "words[cat]", "--audio", "sound", "--contour", "3")
    f0_hz = [float(row[f"f0_{name}_hz"]) for name in ("mean", 1, 2, 3)]
    assert f0_hz == pytest.approx([235, 225, 235, 245], abs=0.5)


def test_a_mistake_is_shown_under_the_query(corpus):
    status, rows, _ = corpus("query", "labels", "phones in word")
    assert not rows
    assert status.endswith("Did you mean words?\n  phones in word\n            ^^^^")


def test_the_output_may_not_replace_the_corpus(corpus):
    status, _, _ = corpus("query", "labels", "words", "-o", "labels/bo/s.TextGrid")
    assert "corpus's own files" in status
    assert corpus("query", "labels", "words[nothing]", "-o", "labels/hits.csv")[0] == 0
    assert Path("labels/hits.csv").read_text().startswith("recording,speaker,")


def test_agreement_prints_the_table_or_the_curve(corpus):
    write_readings(Path("read"), "go on", {"x": "AN", "y": "AA", "z": "AA"})
    _, rows, messages = corpus("agreement", "read")
    assert [(r["word"], r["x"], r["entropy_bits"]) for r in rows][1] == ("on", "N", "0.9183")
    assert "Two agree on 66.7% of words." in messages
    _, (pairs, _), _ = corpus("agreement", "read", "--curve")
    assert (pairs["lowest_percent"], pairs["highest"]) == ("50.00", "y & z")


def test_sound_that_cannot_be_read_is_named(corpus):
    Path("labels/anna/q.m4a").write_bytes(b"")
    assert "anna/q.m4a" in corpus("query", "labels", "words[cat]")[2]
