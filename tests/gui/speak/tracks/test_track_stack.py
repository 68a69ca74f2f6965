from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QImage

from tests.gui.pointing import drawn, point_at
from tests.gui.user import wait_until
from workbench.gui.widgets.notices import Topic
from workbench.gui.widgets.theme import DARK, LIGHT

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
    tracks = drawn(user)
    assert not has_colour(tracks.sound, LIGHT.colour(1))
    user.press("2")
    drawn(user)
    for view in (tracks.pitch, tracks.units, user.speak.alternatives):
        assert has_colour(view, LIGHT.colour(1))
    user.press("S")
    assert tracks.symbols.isVisible() and has_colour(drawn(user).symbols, LIGHT.colour(1))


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


def test_a_single_word_is_drawn_and_explained_in_every_track(user):
    user.say("Oh.")
    tracks = drawn(user)
    point = tracks.words.places[0].word.center()
    for track, said in ((tracks.words, "The model gives"), (tracks.pitch, " s: ")):
        assert said in track.tip_at(point)
    for key, track, said in (("U", tracks.units, "target"), ("S", tracks.symbols, "“Oh”")):
        user.press("F6", key)
        plot = drawn(user).paths.shown.plot
        assert track.isVisible() and said in " ".join(plot.describe(*plot.node_at(point)))


def test_a_pinned_accent_looks_different_and_is_no_longer_optional(user):
    user.say("Bring the maps.")
    words = drawn(user).words
    chance = user.document.ranked.symbolic.accent_probabilities[2]
    bits = -chance * np.log2(chance) - (1 - chance) * np.log2(1 - chance)
    assert words.plot.optionality(2) == pytest.approx(bits) and bits > 0.05

    def colour_of_the_mark():
        place = words.to_widget(QPointF(words.places[2].word.center().x(), 13))
        return drawn(user).words.grab().toImage().pixelColor(place)

    assert colour_of_the_mark() != QColor(LIGHT.ink)
    user.press("F6", "Right", "Right", "Right", "Shift+A", "Ctrl+A")
    user.settle()
    user.speak.axis.place_cursor(0)
    assert colour_of_the_mark() == QColor(LIGHT.ink)
    assert words.plot.optionality(2) == 0


def test_the_views_switch_and_are_remembered(user, launch):
    tracks = drawn(user)
    assert all(label.endswith("Hz") for _, label in tracks.pitch.plot.ticks()[1:])
    assert has_colour(tracks.sound, LIGHT.colour(0))
    user.click_button("Spectrogram")
    user.press("Shift+S", "O", "Shift+O", "S")
    assert not has_colour(drawn(user).sound, LIGHT.colour(0))
    ticks = {label: y for y, label in tracks.pitch.plot.ticks()}
    median_hz = user.document.rendition.voice.description.median_f0_hz
    assert ticks["0 st"] == pytest.approx(tracks.pitch.plot.y_of(median_hz))
    assert list(dict(tracks.pitch.keys())) == ["alternative 1"]
    user.press("Ctrl+Q")
    later = launch().tracks
    assert later.sound.as_spectrogram and later.pitch.in_semitones
    assert later.paths.shown is later.symbols


def test_every_track_follows_the_theme(user):
    user.press("Ctrl+Shift+D")
    tracks = drawn(user)
    for track in (tracks.words, tracks.pitch, tracks.sound, tracks.units):
        assert has_colour(track, DARK.paper) and not has_colour(track, LIGHT.paper)


@pytest.mark.parametrize("suffix", [".png", ".svg"])
def test_the_plots_are_exported_on_white_whatever_the_theme(user, tmp_path, suffix):
    path = tmp_path / f"plots{suffix}"
    user.press("Ctrl+Shift+D")
    user.choose_file("Ctrl+Shift+G A", path)
    wait_until(lambda: not user.tracks.export.worker.busy)
    image = QImage(str(path))
    assert image.pixelColor(1, 1) == QColor("white")
    if suffix == ".png":
        assert image.width() == 2100 and round(image.dotsPerMeterX() * 0.0254) == 300
    else:
        texts = {own.text for own in ElementTree.parse(path).iterfind(".//{*}text")}
        assert {*user.words, "Time (s)", "winner", "200 Hz"} <= texts


def test_a_figure_of_an_unknown_kind_is_refused_by_name(user, tmp_path):
    user.choose_file("Ctrl+Shift+G F", tmp_path / "f0.gif")
    wait_until(lambda: not user.tracks.export.worker.busy)
    assert ".png or .svg" in user.speak.notices.text(Topic.FILE)
    assert not list(tmp_path.iterdir())


def test_the_words_may_change_or_go_under_a_resting_pointer(user):
    user.say(LONG)
    for word, text in ((6, "Oh."), (0, "")):
        point_at(user.tracks.words, user.tracks.words.places[word].word.center())
        user.speak.commands.paste(text)
        assert len(drawn(user).words.places) == len(text.split())
