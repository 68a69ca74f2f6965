import shutil
import threading

import numpy as np
import pytest
import soundfile
from PySide6.QtTest import QTest

from tests.gui.user import LEFT, wait_until
from tests.voice.english import PHONE_IDS
from tests.voice.mirror import packed, speaker_files
from workbench.audio.sound import to_pcm
from workbench.gui.shell.messages import BuildVoice
from workbench.gui.widgets.notices import Topic
from workbench.project.user_data.known_voices import known_voices
from workbench.voice.build import builder
from workbench.voice.statistics.phone_pairs import example

THE = PHONE_IDS["DH"], PHONE_IDS["AH"]


def submit(user, button):
    user.click_button(button, user.dialog())
    user.activate()


def test_a_cell_gives_its_count_and_each_click_plays_its_next_token(enter, device, voice):
    user = enter()
    page, whole = user.tab.coverage, user.tab.opened.holdings[0]
    centre = page.matrix.box(*THE).center().toPoint()
    user._point(page.matrix, centre)
    wait_until(lambda: page.matrix.cell == THE)
    assert page.caption.text() == f"DH AH  /ðʌ/: {whole.counts[THE]} tokens"
    for number in range(2):
        QTest.mouseClick(page.matrix, LEFT, pos=centre)
        wait_until(lambda: not user.window.player.playing)
        wanted = to_pcm(example(voice, whole, *THE, number).sound.samples)
        assert np.array_equal(device.streams[-1].frames[:, 0], wanted)
        assert f"{number + 1} of {whole.counts[THE]}" in page.caption.text()
    user.press("Left", "Left", "Left", "Right", "Right", "Right", "Space")
    assert "3 of" in page.caption.text()


def test_choosing_a_tone_shows_its_diphones(enter):
    user = enter()
    page, fall = user.tab.coverage, user.tab.opened.holdings[3]
    user.click_row(page.kinds, 3)
    assert page.kinds.rows[3][:3] == ["L-L%", f"{fall.words:,}", f"{fall.pairs:,}"]
    cell = PHONE_IDS["Z"], PHONE_IDS["SIL"]
    QTest.mouseClick(page.matrix, LEFT, pos=page.matrix.box(*cell).center().toPoint())
    assert f"1 of {fall.counts[cell]}," in page.caption.text()


@pytest.mark.usefixtures("no_processes")
def test_a_corpus_is_built_rebuilt_and_spoken_with(enter, make_corpus, tmp_path):
    user, corpus = enter(), make_corpus(tmp_path / "ann", 1)
    (corpus / "bad.wav").write_text("")
    user.click_button("Build…")
    user.dialog()
    user.keys(str(corpus))
    user.click_button("Compact: one unit for each diphone, in a few megabytes", user.dialog())
    submit(user, "Build")
    assert user.tab.builder.isVisible()
    user.rest()
    page, folder = user.tab.coverage, user.tab.voices.folder
    assert "bad: Cannot read" in page.skipped.toPlainText()
    assert "1 used, 1 skipped" in page.facts.toPlainText()
    assert page.kinds.rows[0][1] == "–"

    (corpus / "bad.wav").unlink()
    user.window.send(BuildVoice(corpus))
    user.rest()
    assert "1 used, 0 skipped" in page.facts.toPlainText()
    assert [(own.folder, own.compact) for own in known_voices().voices] == [(folder, True)]
    assert not page.skipped.isVisible()
    user.click_button("Use in Speak")
    wait_until(lambda: user.document.engine)
    assert (user.window.current, user.document.project.voice) == (user.speak, folder)


def test_a_cancelled_build_leaves_no_voice(enter, make_corpus, tmp_path, monkeypatch):
    user, begun, cancelled = enter(), threading.Event(), threading.Event()

    def limits(recordings, workers, cache):
        begun.set()
        cancelled.wait()

    monkeypatch.setattr(builder, "_pitch_limits", limits)
    user.window.send(BuildVoice(make_corpus(tmp_path / "ann", 1)))
    folder = user.dialog().request.folder
    submit(user, "Build")
    try:
        wait_until(begun.is_set)
        with user.answering("Cancel") as asked:
            user.press("Ctrl+Q")
        assert asked == ["Building ann has not finished. Stop it?"]
        user.click_button("Cancel")
    finally:
        cancelled.set()
    user.tab.builder.worker.wait()
    assert not user.tab.builder.isVisible()
    assert (folder.exists(), known_voices().voices) == (False, ())


def test_voices_are_remembered_and_forgotten_and_a_lost_one_is_named(enter, voice_folder, tmp_path):
    user, link = enter(), tmp_path / "copy"
    link.mkdir()
    shutil.copy(voice_folder / "voice.json", link)
    for arrays in voice_folder.glob("arrays-*"):
        (link / arrays.name).symlink_to(arrays)
    with user.answering(tmp_path):
        user.click_button("Open…")
    user.rest()
    assert "There is no voice at" in user.tab.notices.text(Topic.VOICE)
    with user.answering(link):
        user.press("Ctrl+O")
    user.rest()
    assert (user.tab.opened.folder, user.tab.notices.text(Topic.VOICE)) == (link, "")

    (link / "voice.json").unlink()
    later = enter()
    assert (later.tab.voices.folder, later.tab.opened) == (link, None)
    assert "it has no voice.json" in later.tab.notices.text(Topic.VOICE)
    later.click_button("Forget")
    later.rest()
    assert (later.tab.voices.count(), later.tab.opened.folder, link.exists()) == (1, None, True)


def test_a_speaker_is_fetched_after_a_download_that_was_cut_short(enter, mirror, sample_takes):
    user = enter()
    mirror.offer(packed(speaker_files(sample_takes[:1])))
    for mirror.sent_bytes, fault in ((1000, True), (None, False)):
        user.click_button("Fetch…")
        submit(user, "Fetch")
        user.rest()
        assert ("cut short" in user.tab.notices.text(Topic.FILE)) == fault
    assert user.tab.voices.currentItem().text() == "cmu_us_slt_arctic"
    assert (user.tab.voices.folder / "COPYING").is_file()


@pytest.mark.usefixtures("no_processes")
def test_a_build_from_clipped_recordings_ends_with_a_warning(enter, make_corpus, tmp_path):
    user, corpus = enter(), make_corpus(tmp_path / "ann", 1)
    [audio] = corpus.glob("*.flac")
    samples, rate = soundfile.read(audio)
    soundfile.write(audio, (4 * samples / abs(samples).max()).clip(-1, 1), rate)
    user.click_button("Build…")
    user.dialog()
    user.keys(str(corpus))
    submit(user, "Build")
    user.rest()
    assert "1 of 1 recordings is clipped" in user.tab.notices.text(Topic.FILE)
