"""Say it like this, from a microphone, a file or a PitchTier."""

import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

from tests.gui.pointing import drag
from tests.gui.speak.contour_models.test_contour_models import LEADER, studied
from tests.gui.user import wait_until
from workbench.audio.sound import read_sound
from workbench.formats.praat.pitchtier import format_pitchtier
from workbench.gui.widgets.notices import Topic
from workbench.project.project_file import load_project


def give_path(user, path):
    """To a file dialog over another dialog, which stays open."""
    wait_until(lambda: isinstance(QApplication.activeModalWidget(), QFileDialog))
    name = user.dialog().findChild(QLineEdit, "fileNameEdit")
    name.setFocus()
    name.setText(str(path))
    user.press("Return")


@pytest.fixture
def take(sample_takes):
    """A sample recording, and its text."""
    return next((audio, text) for audio, text, _ in sample_takes[200:] if len(text.split()) == 8)


def test_a_recording_becomes_one_undo_step_and_a_short_list_of_edits(user, device, take, tmp_path):
    sound = read_sound(take[0])
    user.press(LEADER, "D")
    user.say(take[1])
    before, steps = user.document.current, user.speak.undo_stack.count()
    user.press("Ctrl+R")
    dialog = user.dialog()
    user.press("Space")
    wait_until(lambda: device.inputs)
    microphone = device.inputs[-1]
    microphone.hear(sound.resampled(int(microphone.rate)).samples)
    wait_until(lambda: not microphone.waiting)
    user.press("Space")
    studied(user)
    assert not dialog.isVisible(), dialog.notices.text(Topic.FILE)
    user.activate()
    edits, stack = user.document.edits, user.speak.undo_stack
    assert (stack.count(), stack.undoText()) == (steps + 1, "Say it like the recording")
    assert len(edits.pitch) > 40 and len(edits.lengths) >= 8
    scene = user.tracks.pitch.plot.view
    reached = [scene.f0_at(scene.rendition.words[p.word].time_at(p.place)) for p in edits.pitch]
    assert np.corrcoef(reached, [point.f0_hz for point in edits.pitch])[0, 1] > 0.9
    rows = [row for (row,) in user.speak.inspector.edits.table.rows]
    assert len(rows) < 8 and "Timing of a reading, in 8 words" in rows
    user.choose_file("Ctrl+S", tmp_path / "a.prosody")
    assert load_project(tmp_path / "a.prosody")[0].sentences[0] == user.document.current
    user.press("Ctrl+Z")
    assert user.document.current == before


def test_a_reading_of_other_words_is_refused_beside_the_recorder(user, take, tmp_path):
    before = user.document.project
    (tmp_path / "noise.wav").write_text("not a sound")
    user.press(LEADER, "A")
    dialog = user.speak.contours.like
    give_path(user, tmp_path / "noise.wav")
    studied(user)
    assert "as audio" in dialog.notices.text(Topic.FILE)
    user.click_button("Open a Reading…", dialog)
    give_path(user, take[0])
    studied(user)
    assert f"{take[0].name}: The reading does not match" in dialog.notices.text(Topic.FILE)
    assert dialog.isVisible() and user.document.project is before


def test_cancelling_ends_the_analysis_and_changes_nothing(user, take):
    user.say(take[1])
    before = user.document.project
    user.press(LEADER, "A")
    give_path(user, take[0])
    dialog = user.speak.contours.like
    with_progress = []
    dialog.worker.progressed.connect(lambda *_: with_progress.append(True))
    wait_until(lambda: with_progress)
    user.click_button("Cancel", dialog)
    dialog.worker.wait()
    studied(user)
    assert user.document.project is before


def test_a_pitchtier_is_laid_over_the_words_and_can_be_dragged_in_one_of_them(
    user, voice, tmp_path
):
    low_hz, high_hz = voice.description.low_f0_hz, voice.description.high_f0_hz
    path = tmp_path / "rise.PitchTier"
    path.write_text(format_pitchtier([(0.0, low_hz), (9.0, high_hz)], 9.0))
    user.press(LEADER, "I")
    give_path(user, path)
    scene = studied(user).pitch.plot.view
    assert user.speak.undo_stack.undoText() == "Say it like rise.PitchTier"
    heights = [scene.f0_at(own.nucleus_s) for own in scene.syllables]
    assert heights == sorted(heights) and low_hz < heights[0] < heights[-1] < high_hz * 1.01
    assert not user.document.edits.lengths

    user.activate()
    user.speak.alternatives.setFocus()
    user.press("Right", "Right")
    before, track = user.document.edits.pitch, user.tracks.pitch
    grip = track.plot.place_of([point for point in before if point.word == 1][3])
    drag(track, grip, grip - QPointF(0, 20))
    assert {point.word for point in set(user.document.edits.pitch) - set(before)} == {1}
