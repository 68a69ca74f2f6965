import json
import shutil

import numpy as np
import pytest
import soundfile

from workbench.audio.sound import read_sound
from workbench.corpus.autolabel.annotate import annotate
from workbench.corpus.layout.discovery import open_corpus


@pytest.fixture
def record(tmp_path, sample_takes):
    """Writes a sample take and its transcript. Every take is made four seconds long."""

    def write(name, take, length_s=4):
        path, (audio, text, _) = tmp_path / name, sample_takes[take]
        sound = read_sound(audio)
        path.parent.mkdir(parents=True, exist_ok=True)
        silence = length_s * sound.rate - len(sound.samples)
        soundfile.write(path, np.pad(sound.samples, (0, silence)), sound.rate)
        path.with_suffix(".txt").write_text(text)
        return path

    return write


def run(path, out=None):
    return annotate(open_corpus(path), out)


def assert_refused(path, out, folder):
    before = {file: file.read_bytes() for file in folder.iterdir()}
    outcome = run(path, out)
    assert not outcome.annotated
    assert "another recording" in outcome.skipped[-1].reason
    assert {file: file.read_bytes() for file in folder.iterdir()} == before


@pytest.mark.parametrize("is_gone", [False, True])
def test_a_namesake_of_the_same_length_does_not_get_an_earlier_textgrid(record, tmp_path, is_gone):
    run(record("kim/a.wav", 0), tmp_path / "out")
    if is_gone:
        shutil.rmtree(tmp_path / "kim")
    assert_refused(record("lee/a.wav", 1).parent, tmp_path / "out", tmp_path / "out")


@pytest.mark.parametrize("length_s", [4, 5])
def test_a_persons_textgrid_in_the_output_folder_is_told_by_its_length_or_words(
    record, tmp_path, length_s
):
    run(record("kim/a.wav", 0), tmp_path / "out")
    (tmp_path / "out/a.auto.json").unlink()
    assert_refused(record("lee/a.wav", 1, length_s), tmp_path / "out", tmp_path / "out")


def test_no_textgrid_is_put_beside_another_recording_of_its_name(record, tmp_path):
    record("kim/a.wav", 0)
    assert_refused(record("lee/a.wav", 1), tmp_path / "kim", tmp_path / "kim")


@pytest.mark.parametrize(("first", "second"), [("a.wav", "a.flac"), ("a.flac", "a.wav")])
def test_two_recordings_that_differ_in_extension_do_not_share_a_textgrid(
    record, tmp_path, first, second
):
    run(record(f"kim/{first}", 0))
    assert_refused(record(f"kim/{second}", 1), None, tmp_path / "kim")


def test_a_recording_that_another_of_its_name_hides_is_reported(record, tmp_path):
    for name, take, length_s in (("a.wav", 0, 4), ("a.aiff", 0, 4), ("a.flac", 1, 5)):
        record(name, take, length_s)
    assert [item.name for item in open_corpus(tmp_path).skipped] == ["a.flac"]


def test_a_textgrid_whose_labels_outlast_the_audio_gets_no_tiers(record, tmp_path, sample_takes):
    audio = record("kim/a.wav", 0)
    sound = read_sound(audio).between(0, 1)
    soundfile.write(audio, sound.samples, sound.rate)
    shutil.copy(sample_takes[1][2], tmp_path / "kim/a.TextGrid")
    assert_refused(audio, None, audio.parent)


def test_a_textgrid_of_another_length_is_pointed_out(record, tmp_path, sample_takes):
    shutil.copy(sample_takes[0][2], tmp_path / "a.TextGrid")
    [item] = run(record("a.wav", 0, 6)).annotated
    assert "its audio at 6.00 s" in item.notes[0]


@pytest.mark.parametrize("change", ["moved", "retaken", "converted", "copied", "old record"])
def test_a_recording_still_finds_its_textgrid(record, tmp_path, change):
    audio = record("kim/a.wav", 0)
    run(audio, tmp_path / "out")
    if change == "moved":
        audio = audio.parent.rename(tmp_path / "lee")
    elif change == "retaken":
        record("kim/a.wav", 1, 5)
    elif change == "converted":
        audio.unlink()
        audio = record("kim/a.flac", 0)
    elif change == "copied":
        audio = record("small/a.flac", 0)
    else:
        stored = json.loads((path := tmp_path / "out/a.auto.json").read_text())
        path.write_text(json.dumps({k: v for k, v in stored.items() if "audio" not in k}))
    outcome = run(audio, tmp_path / "out")
    assert ([item.problem for item in outcome.annotated], outcome.skipped) == ([""], ())
