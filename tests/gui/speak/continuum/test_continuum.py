"""A continuum, designed, heard and exported in its own window."""

import csv

import numpy as np
import pytest

from tests.gui.user import wait_until
from workbench.audio.sound import read_sound, to_pcm
from workbench.gui.widgets.notices import Topic
from workbench.project.project_file import load_project


@pytest.fixture
def fall_to_rise(user):
    for text in ("You know Maria.", "You know Maria?"):
        user.say(text)
        user.alternatives.focus()
        user.press("K")
    return user.open_continuum()


def test_the_steps_between_two_stars_are_measured_played_and_exported(
    user, fall_to_rise, device, tmp_path
):
    dialog = fall_to_rise
    finals = dialog.table.figures("final F0, Hz")
    assert len(finals) == 7 and (np.diff(finals) > 0).all()
    assert len(set(dialog.table.figures("length, ms"))) == 1
    samples = [to_pcm(step.sound.samples) for step in dialog.renditions]

    def heard(count):
        user.settle()
        return [np.ravel(stream.frames)[: len(samples[0])] for stream in device.streams[-count:]]

    dialog.table.click(2)
    assert np.array_equal(heard(1), samples[2:3])
    user.press("Down")
    assert np.array_equal(heard(1), samples[3:4])
    user.press("Shift+Space")
    assert np.array_equal(heard(7), samples)

    user.click_button("Export…", dialog)
    user.give_path(tmp_path)
    wait_until(lambda: "Exported" in dialog.status)
    with (tmp_path / "steps.csv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    assert [float(row["final_f0_hz"]) for row in rows] == pytest.approx(finals, abs=0.06)
    assert np.array_equal([to_pcm(read_sound(tmp_path / r["file"]).samples) for r in rows], samples)

    (tmp_path / "01.wav").write_text("kept")
    with user.answering(tmp_path):
        user.click_button("Export…", dialog)
    wait_until(lambda: "01.wav as 01.wav.set-aside." in dialog.notice(Topic.FILE))
    assert (tmp_path / "01.wav.set-aside").read_text() == "kept"


def test_a_design_is_undone_saved_and_outlives_the_text(user, fall_to_rise, tmp_path):
    dialog, stack = fall_to_rise, user.undo_stack
    dialog.pick("vary", "F0 and duration")
    user.look()
    dialog.pick("first", "3 Maria")
    dialog.focus_step_count()
    user.press("Down", "Down", "Down")
    user.look()
    assert stack.undoText() == "Give the continuum 4 steps"
    assert len(set(dialog.table.figures("“Maria”, ms"))) == 4
    first, *_, last = dialog.renditions
    assert first.words[1].edges_s == pytest.approx(last.words[1].edges_s, abs=0.003)
    user.press("Ctrl+Z")
    user.look()
    assert len(dialog.table.rows) == dialog.step_count == 7
    user.press("Esc")
    user.activate()
    design = user.document.current.continuum
    assert design.words == (2, 2)
    user.say("Go.")
    user.choose_file("Ctrl+S", tmp_path / "a.prosody")
    assert load_project(tmp_path / "a.prosody")[0].sentences[0].continuum == design


def test_ends_that_make_no_continuum_are_explained(user):
    user.press("K")
    user.say("You know Maria.")
    dialog = user.open_continuum()
    assert "the same words" in dialog.notice(Topic.EDIT) and not dialog.table.rows
    dialog.pick("start", "Alternative 1")
    user.look()
    assert "do not differ" in dialog.notice(Topic.EDIT)
    dialog.pick("end", "Alternative 2")
    user.look()
    assert not dialog.notice(Topic.EDIT) and len(dialog.table.rows) == 7
