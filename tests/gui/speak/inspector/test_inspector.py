import numpy as np
import pytest

from workbench.audio.sound import to_pcm
from workbench.gui.widgets.notices import Topic
from workbench.synthesis.edits import NO_EDITS
from workbench.synthesis.provenance import in_its_recording, trace_unit

STEP = 4  # the second half of the second phone


def hold(user, step=STEP):
    user.look()
    user.sound.click_step(step)
    user.look()
    return user.inspector


def unit_in_use(user, step=STEP):
    user.settle()
    return int(user.document.rendition.units[step])


def test_a_unit_is_traced_and_heard_in_its_recording(user, device):
    page = hold(user)
    source, shown = trace_unit(user.document.view.voice, unit_in_use(user)), page.unit_text
    assert page.shows_unit and "“Did”" in shown and source.recording in shown
    assert f"<b>{source.cut_from}</b>" in shown
    assert (
        f"{user.document.view.trace.selection.target_costs[STEP]:.2f}" in shown
        and "duration" in shown
    )
    assert page.rivals.rows[0][0].startswith("in use: ")
    assert f"[{source.cut_from}]" in page.rivals.rows[0][0]
    sums = [float(row[-1]) for row in page.rivals.rows[1:]]
    assert len(sums) > 1 and sums == sorted(sums)
    user.click_button("Hear in source")
    user.settle()
    sound = in_its_recording(user.document.view.voice, unit_in_use(user))[0]
    assert np.array_equal(np.ravel(device.streams[-1].frames), to_pcm(sound.samples))


def test_a_banned_unit_goes_and_comes_back_when_the_ban_is_lifted(user):
    hold(user)
    banned = unit_in_use(user)
    user.press("Ctrl+B")
    user.settle()
    assert all(banned not in rendition.units for rendition in user.document.renditions)
    assert user.undo_stack.undoText().startswith("Ban /ɪ/")
    page = hold(user)
    row = page.rival_units.index(banned)
    assert page.rivals.rows[row][0].startswith("banned: ")
    page.rivals.click(row)
    user.click_button("Lift ban")
    assert unit_in_use(user) == banned
    hold(user)
    user.press("Ctrl+B", "Ctrl+Shift+B")
    assert user.document.edits == NO_EDITS


def test_a_rival_is_forced_and_released_by_keys(user):
    page = hold(user)
    first, rival = unit_in_use(user), page.rival_units[2]
    user.press("Ctrl+Down", "Ctrl+Down", "Ctrl+F")
    assert unit_in_use(user) == rival
    assert hold(user).rivals.rows[0][0].startswith("forced: ")
    user.press("Ctrl+F")
    assert unit_in_use(user) == first


def test_banning_a_forced_unit_releases_it(user):
    hold(user)
    user.press("Ctrl+F")
    hold(user)
    user.press("Ctrl+B")
    assert not user.document.edits.forced and user.document.edits.banned


def test_what_cannot_be_done_to_a_unit_is_said(user):
    user.press("Ctrl+B")
    assert "First point" in user.notice(Topic.EDIT)
    hold(user, 0)
    user.press("Ctrl+F")
    assert "pause" in user.notice(Topic.EDIT)
    assert user.document.edits == NO_EDITS


def test_each_mark_shows_what_was_asked_selected_and_added(user):
    table, rendition = user.inspector.outcomes, user.document.rendition
    assert table.is_visible
    emphasis = next(outcome for outcome in rendition.shaping.outcomes if outcome.mark == "emphasis")
    peak = emphasis.measurements[0]
    titles = [row[0] for row in table.rows]
    row = titles.index("“really”: emphasis") + 1
    shown = [float(cell.replace("−", "-")) for cell in table.rows[row][1:]]
    assert shown == pytest.approx([peak.asked, peak.selected, peak.added], abs=0.051)
    assert "“canoe”: H-H%" in titles
    table.click(row)
    assert user.axis.selection_s == (rendition.words[2].start_s, rendition.words[2].end_s)


def test_edits_are_listed_and_reset_one_by_one(user):
    user.say("Bring[H-H%][200ms] the *maps*.")
    user.press("F6", "Right", "W", "Shift+Up", "Alt+3")
    table = user.inspector.edits
    assert [row[0].split()[0] for row in table.rows] == [
        "Rise",
        "Pause",
        "Emphasis",
        "F0",
        "Length",
    ]
    user.press("Delete")
    assert user.text == "Bring[200ms] the *maps*."
    user.press("Down", "Down", "Delete")
    assert not user.document.edits.pitch and user.document.edits.lengths
    for _ in range(3):
        user.click_button("Reset this edit")
    assert (user.text, user.document.edits) == ("Bring the maps.", NO_EDITS)
