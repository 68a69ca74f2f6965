import json
import threading

import numpy as np
import parselmouth
import pytest
import soundfile
from parselmouth.praat import call

from workbench.gui.widgets.notices import Topic
from workbench.project import export

LEADER = "Ctrl+Shift+E"


def samples_in(path):
    return soundfile.read(path, dtype="int16")[0]


def test_each_format_holds_the_chosen_alternative(user, tmp_path):
    user.press("2")
    rendition = user.document.rendition
    user.choose_file("Ctrl+E", tmp_path / "a.flac")
    for letter in "TPRM":
        user.choose_file(f"{LEADER} {letter}", tmp_path / "a")
    assert np.array_equal(samples_in(tmp_path / "a.flac"), user.samples)
    grid, tier = (parselmouth.read(str(tmp_path / name)) for name in ("a.TextGrid", "a.PitchTier"))
    assert grid.xmax == pytest.approx(rendition.duration_s)
    assert call(grid, "Get label of interval", 1, 3).lower() == "maria"
    assert call(tier, "Get number of points") == np.isfinite(rendition.contour.f0_hz).sum()
    report = json.loads((tmp_path / "a.json").read_text())
    assert report["alternatives"][1]["text"] == rendition.text
    assert ">really</emphasis>" in (tmp_path / "a.ssml").read_text()


def test_all_variants_and_stars_are_exported_and_the_users_file_is_set_aside(user, tmp_path):
    user.press("2", "K")
    (tmp_path / "a-01.wav").write_bytes(b"mine")
    user.choose_file(f"{LEADER} A", tmp_path / "a")
    assert (tmp_path / "a-01.wav.set-aside").read_bytes() == b"mine"
    assert "a-01.wav.set-aside" in user.notice(Topic.FILE)
    assert len(list(tmp_path.glob("*.wav"))) == len(user.document.renditions) + 1
    for name in ("a-02.wav", "a-star-01.wav"):
        assert np.array_equal(samples_in(tmp_path / name), user.samples)


def test_the_project_is_exported_with_its_picks_whole_or_apart(user, tmp_path):
    user.press("3")
    user.choose_file(f"{LEADER} E", tmp_path / "a")
    user.choose_file(f"{LEADER} W", tmp_path / "a")
    first, second, whole = (samples_in(tmp_path / f"a{end}.wav") for end in ("-0001", "-0002", ""))
    assert np.array_equal(first, user.samples)
    assert first[:-4000].tobytes() in whole.tobytes() and second[8000:].tobytes() in whole.tobytes()


def test_a_name_of_another_kind_is_refused(user, tmp_path):
    for name, reason in (("a.json", "must end in .wav"), ("a.m4a", "cannot be saved as .m4a")):
        user.choose_file("Ctrl+E", tmp_path / name)
        assert reason in user.notice(Topic.FILE) and not list(tmp_path.iterdir())


def test_a_cancelled_export_leaves_no_file(user, tmp_path, monkeypatch):
    cancelled, read = threading.Event(), export.read
    monkeypatch.setattr(export, "read", lambda *given: cancelled.wait() and read(*given))
    try:
        with user.answering(tmp_path / "a"):
            user.press(LEADER, "E")
        assert user.shows_export_progress
        user.click_button("Cancel")
    finally:
        cancelled.set()
    user.wait_for_export_to_end()
    user.settle()
    assert not list(tmp_path.iterdir()) and not user.shows_export_progress


def test_a_file_that_cannot_be_written_is_named(user, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    user.choose_file("Ctrl+E", tmp_path / "said.wav")
    user.settle()
    assert "said.wav: no space left" in user.notice(Topic.FILE)
    assert not list(tmp_path.iterdir())
