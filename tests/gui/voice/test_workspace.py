import shutil
import threading

import pytest
import soundfile

from tests.gui.gestures import wait_until
from tests.voice.mirror import packed, speaker_files
from workbench.gui.shell.messages import BuildVoice
from workbench.gui.widgets.notices import Topic
from workbench.project.user_data.known_voices import known_voices
from workbench.voice.build import builder


@pytest.mark.usefixtures("no_processes")
def test_a_corpus_is_built_rebuilt_and_spoken_with(enter, make_corpus, tmp_path):
    user, corpus = enter(), make_corpus(tmp_path / "ann", 1)
    (corpus / "bad.wav").write_text("")
    user.click_button("Build…")
    user.type_in_form(corpus)
    user.tick("Compact: one unit for each diphone, in a few megabytes")
    user.submit("Build")
    assert user.sees_build_progress
    user.settle()
    folder = user.chosen_folder
    assert "bad: Cannot read" in user.skipped_recordings
    assert "1 used, 1 skipped" in user.figures
    assert user.subsets[0][1] == "–"

    (corpus / "bad.wav").unlink()
    user.send(BuildVoice(corpus))
    user.settle()
    assert "1 used, 0 skipped" in user.figures
    assert [(known.folder, known.compact) for known in known_voices().voices] == [(folder, True)]
    assert user.skipped_recordings is None
    user.click_button("Use in Speak")
    user.wait_for_speak_to_load()
    assert (user.workspace_in_view, user.voice_in_speak) == ("Speak", folder)


def test_a_cancelled_build_leaves_no_voice(enter, make_corpus, tmp_path, monkeypatch):
    user, begun, cancelled = enter(), threading.Event(), threading.Event()

    def limits(recordings, workers, cache):
        begun.set()
        cancelled.wait()

    monkeypatch.setattr(builder, "_pitch_limits", limits)
    user.send(BuildVoice(make_corpus(tmp_path / "ann", 1)))
    folder = user.form_request.folder
    user.submit("Build")
    try:
        wait_until(begun.is_set)
        with user.answering("Cancel") as asked:
            user.press("Ctrl+Q")
        assert asked == ["Building ann has not finished. Stop it?"]
        user.click_button("Cancel")
    finally:
        cancelled.set()
    user.wait_for_the_build_thread()
    assert not user.sees_build_progress
    assert (folder.exists(), known_voices().voices) == (False, ())


def test_voices_are_remembered_and_forgotten_and_a_lost_one_is_named(enter, voice_folder, tmp_path):
    user, link = enter(), tmp_path / "copy"
    link.mkdir()
    shutil.copy(voice_folder / "voice.json", link)
    for arrays in voice_folder.glob("arrays-*"):
        (link / arrays.name).symlink_to(arrays)
    with user.answering(tmp_path):
        user.click_button("Open…")
    user.settle()
    assert "There is no voice at" in user.notice(Topic.VOICE)
    with user.answering(link):
        user.press("Ctrl+O")
    user.settle()
    assert (user.opened.folder, user.notice(Topic.VOICE)) == (link, "")

    (link / "voice.json").unlink()
    later = enter()
    assert (later.chosen_folder, later.opened) == (link, None)
    assert "it has no voice.json" in later.notice(Topic.VOICE)
    later.click_button("Forget")
    later.settle()
    assert (len(later.voice_names), later.opened.folder, link.exists()) == (1, None, True)


def test_a_speaker_is_fetched_after_a_download_that_was_cut_short(enter, mirror, sample_takes):
    user = enter()
    mirror.offer(packed(speaker_files(sample_takes[:1])))
    for mirror.sent_bytes, fault in ((1000, True), (None, False)):
        user.click_button("Fetch…")
        user.submit("Fetch")
        user.settle()
        assert ("cut short" in user.notice(Topic.FILE)) == fault
    assert user.chosen_name == "cmu_us_slt_arctic"
    assert (user.chosen_folder / "COPYING").is_file()


@pytest.mark.usefixtures("no_processes")
def test_a_build_from_clipped_recordings_ends_with_a_warning(enter, make_corpus, tmp_path):
    user, corpus = enter(), make_corpus(tmp_path / "ann", 1)
    [audio] = corpus.glob("*.flac")
    samples, rate = soundfile.read(audio)
    soundfile.write(audio, (4 * samples / abs(samples).max()).clip(-1, 1), rate)
    user.click_button("Build…")
    user.type_in_form(corpus)
    user.submit("Build")
    user.settle()
    assert "1 of 1 recordings is clipped" in user.notice(Topic.FILE)
