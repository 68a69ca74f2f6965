from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor

from workbench.gui.speak.differences import summarise
from workbench.gui.speak.provenance import step_at, trace_unit
from workbench.gui.theme import LIGHT
from workbench.prosody.alternatives import STATES

LONG = (
    "When the old ferry finally reached the island, nobody on board could remember why they had "
    "*wanted* to go there[300ms] in the first place, or who had paid for it."
)


def has_colour(widget, colour):
    image = widget.grab().toImage()
    return bool((np.frombuffer(image.constBits(), np.uint32) == QColor(colour).rgb()).any())


def test_the_window_opens_on_an_example_that_is_ready_to_play(user, device):
    assert user.speak.alternatives.count() == len(user.document.renditions) > 1
    assert not device.streams
    user.press("Space")
    user.settle()
    assert len(device.streams[0].frames) == len(user.document.rendition.sound.samples)


def test_the_chosen_alternative_has_its_colour_in_every_view(user):
    tracks = user.tracks
    assert not has_colour(tracks.sound, LIGHT.colour(1))
    user.press("2")
    user.settle()
    for view in (tracks.pitch, tracks.units, user.speak.alternatives):
        assert has_colour(view, LIGHT.colour(1))
    user.press("S")
    assert tracks.symbols.isVisible() and has_colour(tracks.symbols, LIGHT.colour(1))


def test_praats_zoom_keys_move_all_tracks_together(user):
    axis, tracks = user.speak.axis, user.tracks
    whole = axis.width_s
    user.press("Ctrl+I", "Ctrl+I", "Ctrl+O")
    assert axis.width_s == pytest.approx(whole / 2)
    user.press("Ctrl+A")
    assert axis.view_s == (0, axis.duration_s)
    user.drag(0.5, 1.0)
    user.press("Ctrl+N")
    assert axis.view_s == pytest.approx((0.5, 1.0), abs=0.01)
    places = {
        track.mapToGlobal(track.to_widget(QPointF(track.x_of(0.9), 0))).x()
        for track in (tracks.words, tracks.pitch, tracks.sound, tracks.units)
    }
    assert len(places) == 1
    user.press("2")
    assert axis.width_s == pytest.approx(0.5, abs=0.01)


def test_no_word_or_break_covers_another_in_a_long_sentence(user):
    user.say(LONG)
    user.click_time(0.5)
    for key in ("Esc", "Ctrl+A"):
        user.press(key)
        places = user.tracks.words.places
        for one, other in combinations(places, 2):
            assert (one.label_box & other.label_box).width() < 0.01
            assert not one.boundary.intersects(other.boundary)
        assert [place.label for place in places] == user.words


def test_the_paths_drawn_are_those_of_the_alternatives_even_when_two_share_their_marks(user):
    readings = user.document.readings
    last = readings.renditions[-1]
    user.document.set_readings(replace(readings, renditions=(last, replace(last))))
    user.press("S")
    user.window.grab()
    marks = list(zip(last.alternative.accents, last.alternative.breaks, strict=True))
    assert [[STATES[state] for state in path] for path in user.tracks.symbols.paths] == [marks] * 2
    assert [path.tolist() for path in user.tracks.units.paths.values()] == [
        last.selection.states.tolist()
    ] * 2
    assert summarise(user.document.renditions, 1)[0].text == "as 1, other units"


def test_a_number_on_a_path_picks_its_alternative(user):
    user.press("S")
    user.window.grab()
    user.click(user.tracks.symbols, user.tracks.symbols.badges[1])
    assert user.document.chosen == 1


def test_the_inspector_traces_the_unit_that_was_clicked(user):
    rendition = user.document.rendition
    word = rendition.words[2]
    user.click_time((word.start_s + word.end_s) / 2)
    step = step_at(rendition, user.speak.axis.attention_s)
    unit, shown = trace_unit(rendition, step), user.speak.inspector.label.text()
    assert f"“{word.text}”" in shown and unit.recording in shown
    assert f"{rendition.selection.target_costs[step]:.2f}" in shown
    assert f"<b>{unit.recorded_words[unit.recorded_word]}</b>" in shown


def test_a_single_word_is_drawn_and_explained_in_every_track(user):
    user.say("Oh.")
    tracks = user.tracks
    for index, track, said in (
        (0, tracks.words, "The model gives"),
        (0, tracks.pitch, " s: "),
        (0, tracks.units, "target cost"),
        (1, tracks.symbols, "“Oh”"),
    ):
        tracks.searches.setCurrentIndex(index)
        user.window.grab()
        assert said in track.tip_at(tracks.words.places[0].word.center())
