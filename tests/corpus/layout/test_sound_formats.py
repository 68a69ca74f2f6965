import numpy as np
import pytest
import soundfile

from workbench.base.errors import WorkbenchError
from workbench.corpus.layout.discovery import open_corpus


def write(folder, *names, duration_s=0.5):
    for path in (folder / name for name in names):
        path.parent.mkdir(parents=True, exist_ok=True)
        if container := {".wav": "WAV", ".sph": "NIST", ".au": "AU"}.get(path.suffix):
            soundfile.write(path, np.zeros(round(8000 * duration_s)), 8000, format=container)
        else:
            path.write_text("An owl.")


def test_sound_that_cannot_be_read_is_named_unless_it_has_been_converted(tmp_path):
    write(tmp_path, "ann/a.wav", "ann/a.m4a", "ann/video/a.mp4", "ann/b.WMA", "bo/a.mov")
    corpus = open_corpus(tmp_path)
    assert [recording.name for recording in corpus.recordings] == ["ann/a"]
    assert [item.name for item in corpus.skipped] == ["ann/b.WMA", "bo/a.mov"]
    for path in (tmp_path / "bo", tmp_path / "bo/a.mov"):
        with pytest.raises(WorkbenchError, match=r"a\.mov.*Convert it to WAV"):
            open_corpus(path)


def test_features_and_the_pieces_of_an_audacity_project_are_not_recordings(tmp_path):
    write(tmp_path, "a.au", "mfcc/b.htk", "f0.mat", "a_data/e00/d00/e0000a3f.au")
    corpus = open_corpus(tmp_path)
    assert ([recording.name for recording in corpus.recordings], corpus.skipped) == (["a"], ())


@pytest.mark.parametrize("originals", ["sph", "orig"])
def test_originals_in_another_folder_do_not_rob_a_take_of_its_transcript(tmp_path, originals):
    write(tmp_path, "wav/a.wav", f"{originals}/a.sph", "txt/a.txt")
    for path in (tmp_path, tmp_path / "wav/a.wav", tmp_path / originals / "a.sph"):
        [recording] = open_corpus(path).recordings
        assert recording.plain_transcript() == "An owl."
        assert recording.audio.suffix == (path.suffix or ".wav")
    assert f"{originals}/a.sph" in open_corpus(tmp_path).warnings[0]


def test_another_take_in_another_format_is_a_recording_of_its_own(tmp_path):
    write(tmp_path, "take1/a.wav")
    write(tmp_path, "take2/a.sph", duration_s=1)
    assert len(open_corpus(tmp_path).recordings) == 2


def test_the_frequency_lines_of_audacity_are_no_part_of_a_transcript(tmp_path):
    write(tmp_path, "a.wav")
    (tmp_path / "a.txt").write_text("0.1\t0.2\tAn owl\n\\\t80.0\t900.0\n0.3\t0.4\thoots.\n")
    assert open_corpus(tmp_path).recordings[0].plain_transcript() == "An owl hoots."
