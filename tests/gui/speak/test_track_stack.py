from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtGui import QColor, QImage

from workbench.gui.widgets.notices import Topic
from workbench.gui.widgets.theme import DARK, LIGHT

LONG = (
    "When the old ferry finally reached the island, nobody on board could remember why they had "
    "*wanted* to go there[300ms] in the first place, or who had paid for it."
)


def test_the_window_opens_on_an_example_that_is_ready_to_play(user, device):
    assert len(user.alternatives.rows) == len(user.document.renditions) > 1
    assert not device.streams
    user.press("Space")
    user.settle()
    assert len(device.streams[0].frames) == len(user.document.rendition.sound.samples)


def test_the_chosen_alternative_has_its_colour_in_every_view(user):
    user.look()
    assert not user.sound.has_colour(LIGHT.colour(1))
    user.press("2")
    user.look()
    for view in (user.pitch, user.unit_search, user.alternatives):
        assert view.has_colour(LIGHT.colour(1))
    user.press("S")
    user.look()
    assert user.symbol_search.is_visible and user.symbol_search.has_colour(LIGHT.colour(1))


def test_praats_zoom_keys_move_all_tracks_together(user):
    axis = user.axis
    whole = axis.width_s
    user.press("Ctrl+I", "Ctrl+I", "Ctrl+O")
    assert axis.width_s == pytest.approx(whole / 2)
    user.press("Ctrl+A")
    assert axis.view_s == (0, axis.duration_s)
    user.drag(0.5, 1.0)
    user.press("Ctrl+N")
    assert axis.view_s == pytest.approx((0.5, 1.0), abs=0.01)
    tracks = user.word_row, user.pitch, user.sound, user.unit_search
    assert len({track.screen_x(0.9) for track in tracks}) == 1
    user.press("2")
    assert axis.width_s == pytest.approx(0.5, abs=0.01)


def test_no_word_or_break_covers_another_in_a_long_sentence(user):
    user.say(LONG)
    user.click_time(0.5)
    for key in ("Esc", "Ctrl+A"):
        user.press(key)
        assert not user.word_row.overlaps()
        assert user.word_row.labels == user.words


def test_a_single_word_is_drawn_and_explained_in_every_track(user):
    user.say("Oh.")
    user.look()
    (word,) = user.document.rendition.words
    middle_s = (word.start_s + word.end_s) / 2
    assert "The model gives" in user.word_row.tip_on_word(0)
    assert " s: " in user.pitch.tip_at(middle_s)
    for key, track, said in (("U", user.unit_search, "target"), ("S", user.symbol_search, "“Oh”")):
        user.press("F6", key)
        user.look()
        assert track.is_visible and said in track.note_at(middle_s)


def test_a_pinned_accent_looks_different_and_is_no_longer_optional(user):
    user.say("Bring the maps.")
    user.look()
    chance = user.document.ranked.symbolic.accent_probabilities[2]
    bits = -chance * np.log2(chance) - (1 - chance) * np.log2(1 - chance)
    assert user.word_row.optionality(2) == pytest.approx(bits) and bits > 0.05

    def colour_of_the_mark():
        user.look()
        return user.word_row.accent_colour(2)

    assert colour_of_the_mark() != QColor(LIGHT.ink)
    user.press("F6", "Right", "Right", "Right", "Shift+A", "Ctrl+A")
    user.settle()
    user.axis.place_cursor(0)
    assert colour_of_the_mark() == QColor(LIGHT.ink)
    assert user.word_row.optionality(2) == 0


def test_the_views_switch_and_are_remembered(user, launch):
    user.look()
    assert all(label.endswith("Hz") for label in user.pitch.scale_hz)
    assert user.sound.has_colour(LIGHT.colour(0))
    user.click_button("Spectrogram")
    user.press("Shift+S", "O", "Shift+O", "S")
    user.look()
    assert not user.sound.has_colour(LIGHT.colour(0))
    median_hz = user.document.view.voice.description.median_f0_hz
    assert user.pitch.scale_hz["0 st"] == pytest.approx(median_hz)
    assert user.pitch.legend == ["alternative 1"]
    user.press("Ctrl+Q")
    later = launch()
    assert later.sound.is_spectrogram and later.pitch.in_semitones
    assert later.symbol_search.is_chosen


def test_every_track_follows_the_theme(user):
    user.press("Ctrl+Shift+D")
    user.look()
    for track in (user.word_row, user.pitch, user.sound, user.unit_search):
        assert track.has_colour(DARK.paper) and not track.has_colour(LIGHT.paper)


@pytest.mark.parametrize("suffix", [".png", ".svg"])
def test_the_plots_are_exported_on_white_whatever_the_theme(user, tmp_path, suffix):
    path = tmp_path / f"plots{suffix}"
    user.press("Ctrl+Shift+D")
    user.choose_file("Ctrl+Shift+G A", path)
    user.wait_for_figure()
    image = QImage(str(path))
    assert image.pixelColor(1, 1) == QColor("white")
    if suffix == ".png":
        assert image.width() == 2100 and round(image.dotsPerMeterX() * 0.0254) == 300
    else:
        texts = {node.text for node in ElementTree.parse(path).iterfind(".//{*}text")}
        assert {*user.words, "Time (s)", "winner", "200 Hz"} <= texts


def test_a_figure_of_an_unknown_kind_is_refused_by_name(user, tmp_path):
    user.choose_file("Ctrl+Shift+G F", tmp_path / "f0.gif")
    user.wait_for_figure()
    assert ".png or .svg" in user.notice(Topic.FILE)
    assert not list(tmp_path.iterdir())


def test_the_words_may_change_or_go_under_a_resting_pointer(user):
    user.say(LONG)
    for word, text in ((6, "Oh."), (0, "")):
        user.word_row.point_at_word(word)
        user.replace_text(text)
        user.look()
        assert len(user.word_row.labels) == len(text.split())
