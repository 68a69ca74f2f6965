import json

import numpy as np
import pytest
import soundfile

import workbench
from workbench.formats.praat.textgrid import read_textgrid


def test_say_writes_audio_a_report_and_a_textgrid(run, voice_folder, tmp_path):
    outputs = ["-o", "a.wav", "--report", "a.json", "--textgrid", "a.TextGrid"]
    status, *_ = run("say", "Can he *pay* $5?", *outputs, "--voice", voice_folder, "--rank", 2)
    assert status == 0
    alternatives = json.loads((tmp_path / "a.json").read_text())["alternatives"]
    assert len(alternatives) > 2
    words = alternatives[1]["words"]
    assert [word["text"].lower() for word in words] == ["can", "he", "pay", "five", "dollars"]
    assert [word["emphasis"] for word in words] == [False, False, True, False, False]
    assert (words[2]["phones"], words[2]["accent"]) == (["P", "EY1"], True)
    assert (words[0]["tone"], words[-1]["tone"]) == (None, "H-H%")

    grid = read_textgrid(tmp_path / "a.TextGrid")
    assert [tier.name for tier in grid.tiers] == [
        "words",
        "syllables",
        "phones",
        "accents",
        "tones",
    ]
    assert grid.end_s == pytest.approx(soundfile.info("a.wav").duration)
    starts = [interval.start_s for interval in grid.tiers[0].intervals if interval.text]
    assert starts == pytest.approx([word["start"] for word in words], abs=1e-3)


def test_the_library_gives_what_the_command_gives(run, voice_folder, tmp_path):
    text = "It rained. Did you stay in?"
    (tmp_path / "in.txt").write_text(text, "utf-16")
    run("say", "--file", "in.txt", "-o", "a.wav", "--report", "a.json", "--voice", voice_folder)
    speech = workbench.Synthesizer(workbench.Voice.load(voice_folder)).say(text)
    speech.save("b.wav")
    assert (tmp_path / "a.wav").read_bytes() == (tmp_path / "b.wav").read_bytes()
    assert speech.report() == json.loads((tmp_path / "a.json").read_text())
    assert [word.text for word in speech.words] == ["It", "rained", "Did", "you", "stay", "in"]
    assert speech.words[1].end < speech.words[2].start < len(speech.samples) / speech.sample_rate
    assert not np.array_equal(speech.samples, speech.alternatives[1].samples)


def test_lines_are_numbered_without_the_blank_ones(run, voice_folder, tmp_path):
    (tmp_path / "in.txt").write_text("One.\n\n  \nTwo.\n")
    status, out, _ = run("say", "--lines", "in.txt", "--out-dir", "x/y", "--voice", voice_folder)
    assert (status, out) == (0, "")
    names = sorted(path.name for path in (tmp_path / "x/y").glob("[!.]*"))
    assert names == ["0001.json", "0001.wav", "0002.json", "0002.wav"]
    assert "Two" in json.loads((tmp_path / "x/y/0002.json").read_text())["alternatives"][0]["text"]


def test_a_rank_past_the_end_gives_the_last_and_a_warning(run, voice_folder, tmp_path):
    common = ["say", "We went home.", "--voice", voice_folder, "-k", 2]
    assert "past the last" in run(*common, "-o", "a.wav", "--rank", 99)[2]
    assert run(*common, "-o", "b.wav", "--rank", 2)[2] == ""
    assert (tmp_path / "a.wav").read_bytes() == (tmp_path / "b.wav").read_bytes()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["", "-o", "a.wav"], "no text"),
        (["We *pay", "-o", "a.wav"], "pay"),
        (["Hi", "-o", "none/a.wav"], "folder does not exist"),
        (["Hi", "-o", "a.wav", "--report", "none/a.json"], "a.json"),
        (["Hi", "-o", "."], "is a folder"),
        (["Hi"], "-o"),
        (["Hi", "-o", "a.wav", "-k", 0], "1 to"),
        (["Hi", "-o", "a.wav", "--rank", 0], "from 1"),
        (["Hi", "-o", "a.wav", "--voice", "none"], "no voice at none"),
        (["--file", "none.txt", "-o", "a.wav"], "none.txt"),
        (["--file", "in.txt", "-o", "in.txt"], "different files"),
        (["--lines", "in.txt", "--out-dir", "out"], "in.txt, line 3"),
    ],
)
def test_a_mistake_gives_one_message_and_no_file(run, voice_folder, tmp_path, arguments, cause):
    (tmp_path / "in.txt").write_text("Fine.\n\nNot[+][-] fine.\n")
    message, out, _ = run("say", "--voice", voice_folder, *arguments)
    assert message.startswith("Error: ")
    assert cause in message
    assert out == ""
    assert [path.name for path in tmp_path.iterdir()] == ["in.txt"]


def test_voice_build_lists_what_it_skipped(run, make_corpus, tmp_path):
    (make_corpus(tmp_path / "corpus", 2) / "bad.wav").write_text("")
    status, out, messages = run("voice", "build", "corpus", "-o", "voice")
    assert status == 0
    assert "2 used, 1 skipped" in out
    assert "Analysing: 3/3" in messages
    assert "Skipped bad: Cannot read" in messages
    assert "Skipped bad" in run("voice", "info", "voice")[1]
