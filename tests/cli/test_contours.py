import csv
import io
import json

import numpy as np
import pytest
import soundfile


def test_each_engine_and_contour_gives_its_own_sound(run, voice_folder, tmp_path):
    choices = [
        [],
        ["--contour", "nip"],
        ["--engine", "diphone"],
        ["--engine", "diphone", "--contour", "stress-group"],
        ["--engine", "diphone", "--stress-group", "top=6, final_upstep=-1"],
    ]
    sounds = set()
    for options in choices:
        command = ["say", "We know Mary.", "-o", "a.wav", "-k", 1, "--voice", voice_folder]
        assert run(*command, *options)[0] == 0
        sounds.add((tmp_path / "a.wav").read_bytes())
    assert len(sounds) == len(choices)


def test_a_reading_is_copied_with_a_report(run, voice_folder, sample_takes, tmp_path):
    audio, text, _ = sample_takes[600]
    outputs = ["-o", "a.wav", "--report", "a.json"]
    assert run("say", text, "--like", audio, *outputs, "--voice", voice_folder)[0] == 0
    marks = json.loads((tmp_path / "a.json").read_text())["alternatives"][0]["marks"]
    assert {"drawn pitch", "word length"} <= {mark["mark"] for mark in marks}


def test_a_continuum_is_written_with_its_table(run, voice_folder, tmp_path):
    ends = ["We know Mary.", "We know Mary[H-H%]"]
    status, out, _ = run("continuum", *ends, "-n", 4, "-o", "c", "--voice", voice_folder)
    assert status == 0
    assert out == (tmp_path / "c" / "steps.csv").read_text()
    rows = list(csv.DictReader(io.StringIO(out)))
    assert [row["file"] for row in rows] == ["01.wav", "02.wav", "03.wav", "04.wav"]
    assert (np.diff([float(row["final_f0_hz"]) for row in rows]) > 0).all()
    length_s = soundfile.info(tmp_path / "c" / "04.wav").duration
    assert float(rows[3]["duration_s"]) == pytest.approx(length_s, abs=0.001)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--stress-group", "tip=1"], 'no parameter "tip"'),
        (["--stress-group", "top=high"], "a number for top"),
        (["--stress-group", "top=99"], "within 24 semitones"),
        (["--stress-group", "top=1", "--contour", "nip"], "goes with --contour stress-group"),
        (["--nip-from", "nowhere"], "no voice at nowhere"),
        (["--like", "missing.wav"], "missing.wav"),
        (["--like", "b.wav", "--no-shaping"], "--no-shaping"),
    ],
)
def test_a_mistaken_option_is_named(run, voice_folder, tmp_path, options, cause):
    status, *_ = run("say", "Hello.", "-o", "a.wav", "--voice", voice_folder, *options)
    assert cause in status
    assert not list(tmp_path.iterdir())
