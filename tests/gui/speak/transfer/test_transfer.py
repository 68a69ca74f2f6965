"""Say it like this, from a microphone, a file or a PitchTier."""

import numpy as np
import pytest

from tests.gui.user import wait_until
from workbench.audio.sound import read_sound
from workbench.formats.praat.pitchtier import format_pitchtier
from workbench.gui.widgets.notices import Topic
from workbench.project.project_file import load_project

LEADER = "Ctrl+Shift+M"


@pytest.fixture
def take(sample_takes):
    """A sample recording, and its text."""
    return next((audio, text) for audio, text, _ in sample_takes[200:] if len(text.split()) == 8)


def test_a_recording_becomes_one_undo_step_and_a_short_list_of_edits(user, device, take, tmp_path):
    sound = read_sound(take[0])
    user.press(LEADER, "D")
    user.say(take[1])
    before, steps = user.document.current, user.undo_stack.count()
    user.press("Ctrl+R")
    user.dialog()
    dialog = user.transfer_dialog
    user.press("Space")
    wait_until(lambda: device.inputs)
    microphone = device.inputs[-1]
    microphone.hear(sound.resampled(int(microphone.rate)).samples)
    wait_until(lambda: not microphone.waiting)
    user.press("Space")
    user.look()
    assert not dialog.is_visible, dialog.notice(Topic.FILE)
    user.activate()
    edits, stack = user.document.edits, user.undo_stack
    assert (stack.count(), stack.undoText()) == (steps + 1, "Say it like the recording")
    assert len(edits.pitch) > 40 and len(edits.lengths) >= 8
    words = user.document.rendition.words
    reached = [user.pitch.f0_at(words[p.word].time_at(p.place)) for p in edits.pitch]
    assert np.corrcoef(reached, [point.f0_hz for point in edits.pitch])[0, 1] > 0.9
    rows = [row for (row,) in user.inspector.edits.rows]
    assert len(rows) < 8 and "Timing of a reading, in 8 words" in rows
    user.choose_file("Ctrl+S", tmp_path / "a.prosody")
    assert load_project(tmp_path / "a.prosody")[0].sentences[0] == user.document.current
    user.press("Ctrl+Z")
    assert user.document.current == before


def test_a_reading_of_other_words_is_refused_beside_the_recorder(user, take, tmp_path):
    before = user.document.project
    (tmp_path / "noise.wav").write_text("not a sound")
    user.press(LEADER, "A")
    dialog = user.transfer_dialog
    user.give_path(tmp_path / "noise.wav")
    user.look()
    assert "as audio" in dialog.notice(Topic.FILE)
    user.click_button("Open a Reading…", dialog)
    user.give_path(take[0])
    user.look()
    assert f"{take[0].name}: The reading does not match" in dialog.notice(Topic.FILE)
    assert dialog.is_visible and user.document.project is before


def test_cancelling_ends_the_analysis_and_changes_nothing(user, take):
    user.say(take[1])
    before = user.document.project
    user.press(LEADER, "A")
    user.give_path(take[0])
    dialog = user.transfer_dialog
    dialog.wait_for_progress()
    user.click_button("Cancel", dialog)
    dialog.wait_for_the_analysis_to_end()
    user.look()
    assert user.document.project is before


def test_a_pitchtier_is_laid_over_the_words_and_can_be_dragged_in_one_of_them(
    user, voice, tmp_path
):
    low_hz, high_hz = voice.description.low_f0_hz, voice.description.high_f0_hz
    path = tmp_path / "rise.PitchTier"
    path.write_text(format_pitchtier([(0.0, low_hz), (9.0, high_hz)], 9.0))
    user.press(LEADER, "I")
    user.give_path(path)
    user.look()
    assert user.undo_stack.undoText() == "Say it like rise.PitchTier"
    heights = [user.pitch.f0_at(syllable.nucleus_s) for syllable in user.sound.syllables]
    assert heights == sorted(heights) and low_hz < heights[0] < heights[-1] < high_hz * 1.01
    assert not user.document.edits.lengths

    user.activate()
    user.alternatives.focus()
    user.press("Right", "Right")
    before = user.document.edits.pitch
    grasped = [point for point in before if point.word == 1][3]
    user.pitch.drag_point(grasped, grasped.f0_hz + 30)
    assert {point.word for point in set(user.document.edits.pitch) - set(before)} == {1}
