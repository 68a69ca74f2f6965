from dataclasses import replace

import numpy as np
import pytest

from tests.gui.user import wait_until
from workbench.audio.sound import to_pcm
from workbench.synthesis.settings import ModelScores, Settings


def heard(device, index=-1):
    return device.streams[index].frames[:, 0]


def test_all_are_played_in_turn_and_the_pick_is_left_as_it_was(user, device):
    user.press("2")
    user.settle()
    device.streams.clear()
    user.click_button("Play all the alternatives in turn")
    user.settle()
    assert len(device.streams) == len(user.document.renditions)
    for rank, rendition in enumerate(user.document.renditions):
        assert np.array_equal(heard(device, rank), to_pcm(rendition.sound.samples))
    assert user.document.chosen == 1


def test_switching_goes_on_in_the_other_alternative_from_the_same_word(user, device, monkeypatch):
    user.press("3")
    user.settle()
    device.flowing.clear()
    user.press("2")
    within_s = user.document.rendition.words[3].start_s + 0.05
    monkeypatch.setattr("workbench.audio.devices.playback.Playback.position_s", within_s)
    wait_until(lambda: user.axis.playing_s == within_s)
    user.press("X")
    device.flowing.set()
    user.settle()
    third = user.document.renditions[2]
    assert user.document.rendition is third
    skipped = round(third.words[3].start_s * third.sound.rate)
    assert np.array_equal(heard(device), user.samples[skipped:])
    user.press("X")
    assert user.document.chosen == 1


def test_a_selection_is_looped_with_no_gap_until_it_is_stopped(user, device):
    user.drag(0.4, 0.6)
    part = to_pcm(user.document.rendition.sound.between(*user.axis.selection_s).samples)
    user.press("L")
    wait_until(lambda: device.streams and len(device.streams[0].blocks) > 40)
    user.press("Esc")
    wait_until(lambda: device.streams[0].closed)
    assert np.array_equal(heard(device)[: 3 * len(part)], np.tile(part, 3))


def test_a_star_outlives_later_edits_and_can_be_restored(user, device):
    text = user.text
    starred = to_pcm(user.document.renditions[1].sound.samples)
    user.alternatives.click_star(1)
    user.say("Bring the maps.")
    user.stars.click(0)
    user.settle()
    assert np.array_equal(heard(device), starred) and user.text == "Bring the maps."
    user.press("Ctrl+K")
    user.settle()
    assert user.text == text and np.array_equal(user.samples, starred)
    user.press("Ctrl+Alt+K")
    assert not user.stars.is_visible


def test_resetting_edits_or_restoring_a_star_keeps_the_end_of_a_paragraph(user):
    last = replace(user.document.current, ends_paragraph=True)
    user.change_project(user.document.with_current(last), "End the paragraph")
    user.settle()
    user.alternatives.click_star(1)
    user.stars.click(0)
    for keys, step in (("Ctrl+Alt+R", "Reset all edits"), ("Ctrl+K", "Restore a star")):
        user.press(keys)
        user.settle()
        assert user.undo_steps[-1] == step and user.document.current.ends_paragraph


def test_adopted_marks_are_pinned_in_every_alternative_until_all_is_reset(user):
    def accents(rendition):
        return [word.accent for word in rendition.words]

    user.say("The old miller sold us flour.")
    user.press("F6", "3")
    adopted = accents(user.document.rendition)
    user.press("M")
    user.settle()
    assert "[+]" in user.text and "[-]" in user.text
    assert all(accents(rendition) == adopted for rendition in user.document.renditions)
    user.press("Ctrl+Alt+R")
    assert user.text == "The old miller sold us flour."


def test_the_settings_reach_the_search_and_are_reset_in_one_undo_step(user):
    user.press("Ctrl+,")
    for value in ("2", "7", "1", "1", "0"):
        user.press("Ctrl+A")
        user.keys(value)
        user.press("Tab")
    user.click_button("Tone cost")
    user.settle()
    changed = Settings(k=2, survivors=7, weights=ModelScores(1, 1, 0, 1), tone_cost=False)
    assert user.document.settings == changed
    assert [rendition.weighted_scores.syllable for rendition in user.document.renditions] == [0, 0]
    user.click_button("Reset", user.settings_panel)
    assert user.document.settings == Settings() and user.shown_setting("k") == Settings().k
    user.press("Ctrl+Z")
    assert user.document.settings == changed and user.shown_setting("survivors") == 7


def test_a_screen_reader_is_given_each_part_of_the_score(user):
    scores = user.document.renditions[1].weighted_scores
    text = user.alternatives.rows[1]
    for name in ("symbolic", "phone", "syllable", "phrase"):
        assert f"{name} {getattr(scores, name):z.2f}" in text


@pytest.mark.parametrize("act", [lambda user: user.click_word(2), lambda user: user.click_break(2)])
def test_the_sound_of_a_likely_click_is_ready_before_it(user, device, act):
    user.say("Bring the maps.")
    user.wait_for_rest()
    device.streams.clear()
    act(user)
    assert user.is_playing  # with no turn of the event loop in which to search
    user.settle()
    assert len(device.streams) == 1 and np.array_equal(heard(device), user.samples)


def test_the_next_sentence_is_ready_before_it_is_wanted(user):
    user.wait_for_rest()
    user.press("PgDown")
    assert user.document.is_spoken and user.words[:2] == ["I", "thought"]
