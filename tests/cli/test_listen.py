"""`workbench listen`. The answers are simulated or typed by a script."""

import csv
import io
import shutil
import sys
from pathlib import Path

from tests.audio.fake_sounddevice import FakeSounddevice
from tests.evaluation.listening.made import answer, make, tone
from workbench.cli import listen_terminal
from workbench.evaluation.listening.running.answers import collect_answers
from workbench.evaluation.listening.running.frozen_test import load_test
from workbench.project.project import NO_ENTRIES, Project, ProjectSentence, RenditionChoice, Star
from workbench.project.project_file import save_project
from workbench.synthesis.edits import NO_EDITS
from workbench.synthesis.settings import Settings


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_sentences_go_from_a_design_to_tables_and_plots(run, voice_folder):
    Path("lines.txt").write_text("Is it ripe?\n\nGo home.\n")
    conditions = "--condition", "baseline", "--condition", "diphone-nip"
    design = "--sentences", "lines.txt", *conditions, "--voice", voice_folder, "-o", "design.json"
    assert run("listen", "design", "cmos", *design) == (0, "Wrote the design to design.json.\n", "")
    assert "there already" in run("listen", "design", "cmos", *design)[0]
    assert run("listen", "freeze", "design.json", "-o", "t")[1].startswith("2 trials and 2 for")
    assert "no answers" in run("listen", "analyse", "t")[0]
    run("listen", "simulate", "t", "--listeners", 3)
    status, out, err = run("listen", "analyse", "t", "-o", "results")
    assert (status, err) == (0, "Simulated answers: 3 listeners, 6 trials\n")
    assert [(row["first"], row["answers"]) for row in rows(out)] == [("baseline", "6")]
    assert out == Path("results/summary.csv").read_text()
    assert Path("results/by_sentence-1.svg").is_file()
    assert "It has summary, by_condition" in run("listen", "analyse", "t", "--table", "x")[0]


def test_every_stage_of_freezing_is_counted_to_its_end(run, voice_folder, tmp_path):
    Path("lines.txt").write_text("Is it ripe?\n")
    spoken = "--sentences", "lines.txt", "--condition", "read", "--choose", "entropy"
    tone(tmp_path / "s_low.wav", 200)
    tone(tmp_path / "s_high.wav", 300)
    Path("s.txt").write_text("Is it ripe?")
    run("listen", "design", "cmos", *spoken, "--sound", ".", "--voice", voice_folder, "-o", "d")
    lines = run("listen", "freeze", "d", "-o", "t")[2].splitlines()
    assert dict(line.split(": ") for line in lines if not line.startswith("Warning")) == {
        "Reading sounds": "2/2",
        "Choosing sentences": "1/1",
        "Speaking": "1/1",
        "Matching loudness": "3/3",
        "Writing": "1/1",
    }


def test_a_table_sent_to_a_file_is_utf_8_whatever_the_systems_encoding(run, monkeypatch, tmp_path):
    answer(make(tmp_path, "cmos"), "Dvořák", lambda _: [0])
    file = io.TextIOWrapper(io.BytesIO(), "cp1252")
    monkeypatch.setattr(sys, "stdout", file)
    run("listen", "analyse", "test", "--table", "by_listener")
    file.flush()
    assert rows(file.buffer.getvalue().decode())[0]["listener"] == "Dvořák"


def test_a_projects_stars_are_stimuli(run, voice_folder, say):
    readings = say("Is it ripe?", k=2)
    stars = tuple(
        Star("Is it ripe?", NO_EDITS, Settings(k=2), NO_ENTRIES, RenditionChoice.of(readings, rank))
        for rank in (1, 0)
    )
    project = Project(
        (ProjectSentence("Is it ripe?", stars=stars),), voice=voice_folder, fingerprint="old"
    )
    save_project(project, Path("study.prosody").absolute())
    run("listen", "design", "preference", "--stars", "study.prosody", "-o", "design.json")
    assert "has been rebuilt" in run("listen", "freeze", "design.json", "-o", "t")[2]
    test = load_test(Path("t"))
    sizes = [len(test.sound_of(stimulus).samples) for stimulus in test.stimuli]
    assert test.conditions == ("star 1", "star 2")
    assert sizes == [len(readings.renditions[rank].sound.samples) for rank in (1, 0)]


def test_a_test_is_taken_in_the_terminal_in_two_sittings(run, monkeypatch, tmp_path):
    for at, name in enumerate(("a/s1", "a/s2", "b/s1", "b/s2")):
        tone(tmp_path / f"{name}.wav", 200 + 50 * at)
    run("listen", "design", "ranking", "--sound", "a", "--sound", "b", "--practice", 0, "-o", "d")
    run("listen", "freeze", "d", "-o", "t")
    monkeypatch.setitem(sys.modules, "sounddevice", FakeSounddevice())
    monkeypatch.setattr(listen_terminal, "GAP_MS", 0)
    for done, typed in enumerate(("\n2\n1\n2\nb\n1\n4\n1\n", "\n1\n1\n2\n2\n"), 1):
        monkeypatch.setattr(sys, "stdin", io.StringIO(typed))
        status, out, _ = run("listen", "run", "t", "--listener", "P1", "--terminal")
        assert (status, out) == (0, f"P1 has answered {done} of 2.\n")
    given = collect_answers(load_test(Path("t"))).by_listener["P1"].answers
    assert [(answer.choices, answer.plays) for answer in given] == [
        ((1, 0, 0, 3), 3),
        ((0, 0, 1, 1), 2),
    ]


def test_import_names_a_bad_file_and_counts_a_good_one_once(run, tmp_path):
    shutil.move(answer(make(tmp_path, "cmos"), "Al", lambda _: [0]), "sent.json")
    shutil.move(answer(make(tmp_path / "other", "preference"), "Bo", lambda _: [0]), "other.json")
    status, out, err = run("listen", "export", "test", "-o", "page.html")
    assert (status, out.startswith("Wrote the page to page.html"), err) == (0, True, "")
    status, out, err = run("listen", "import", "test", "sent.json", "other.json", "sent.json")
    assert (status, out.count("2 answers of Al"), out.count("already counted")) == (0, 2, 1)
    assert "other.json is from another test" in err
    assert run("listen", "import", "test", "page.html")[0] == "Error: No answer file was imported."
    assert rows(run("listen", "analyse", "test")[1])[0]["answers"] == "2"
