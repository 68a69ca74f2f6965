import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt

from tests.gui.pointing import drag, drawn, enter_number, right_click
from workbench.gui.widgets.notices import Topic
from workbench.synthesis.edits import NO_EDITS


@pytest.fixture
def user(user):
    user.say("Maria will borrow mine.")
    user.press("F6")
    user.speak.commands.undo_stack.clear()
    drawn(user)
    return user


def steps(user):
    stack = user.speak.commands.undo_stack
    return [stack.text(at) for at in range(stack.index())]


def length_s(user, word, syllable=None):
    start_s, end_s = drawn(user).words.plot.view.span_s(word, syllable)
    return end_s - start_s


def f0_hz(user, word, place):
    time_s = user.document.rendition.words[word].time_at(place)
    return drawn(user).pitch.plot.view.f0_at(time_s)


def test_a_dragged_point_is_one_step_and_the_contour_goes_through_it(user):
    pitch = user.tracks.pitch
    start = pitch.plot.handles[1]
    wanted_hz = pitch.plot.f0_at(start.y() - 24)
    drag(pitch, start, start - QPointF(0, 10), start - QPointF(0, 24))
    user.settle()
    (point,) = user.document.edits.pitch
    assert point.f0_hz == pytest.approx(wanted_hz, rel=0.01)
    assert f0_hz(user, point.word, point.place) == pytest.approx(wanted_hz, rel=0.02)
    assert steps(user) == ["Raise the pitch of “Maria”"]

    start = pitch.plot.place_of(point)
    drag(pitch, start, start + QPointF(0, 30))
    (moved,) = user.document.edits.pitch
    assert moved.f0_hz < point.f0_hz
    right_click(user, pitch, drawn(user).pitch.plot.place_of(moved), "Reset This Point")
    assert user.document.edits == NO_EDITS


@pytest.mark.parametrize("with_pencil", [False, True])
def test_a_line_drawn_either_way_becomes_the_contour(user, with_pencil):
    pitch, word = user.tracks.pitch, user.document.rendition.words[2]
    y = pitch.plot.y_of(220)
    ends = [QPointF(pitch.x_of(time_s), y) for time_s in (word.start_s + 0.01, word.end_s - 0.01)]
    if with_pencil:
        user.press("D")
        drag(pitch, *reversed(ends))
    else:
        drag(pitch, *ends, keys=Qt.KeyboardModifier.ShiftModifier)
    user.settle()
    assert steps(user) == ["Draw the pitch of “borrow”"]
    assert [f0_hz(user, 2, at) for at in (0.4, 0.6, 0.8)] == pytest.approx([220] * 3, rel=0.02)


def test_drawing_over_a_pause_says_why_nothing_happens(user):
    pitch, end_s = user.tracks.pitch, user.document.rendition.words[-1].end_s
    user.press("D")
    drag(pitch, *(QPointF(pitch.x_of(end_s + by_s), 50) for by_s in (0.05, 0.2)))
    assert not steps(user) and "pause" in user.speak.notices.text(Topic.EDIT)


def test_escape_drops_a_drag_and_a_drag_off_the_contour_selects(user):
    pitch = user.tracks.pitch
    start = pitch.plot.handles[1]
    drag(pitch, start, start - QPointF(0, 20), before_release=lambda: user.press("Esc"))
    assert user.speak.axis.selection_s is None
    drag(pitch, QPointF(100, 8), QPointF(200, 8))
    assert user.speak.axis.selection_s and not steps(user)


def test_a_word_and_a_syllable_are_dragged_to_a_length(user):
    words, sound = user.tracks.words, user.tracks.sound
    wanted_s = length_s(user, 2) + 40 / words.frame.px_per_s
    start = words.places[2].word.center()
    drag(words, start, start + QPointF(20, 0), start + QPointF(40, 3))
    assert length_s(user, 2) == pytest.approx(wanted_s, abs=0.015)

    wanted_s = length_s(user, 0, 1) - 12 / words.frame.px_per_s
    start = sound.plot.box_of(sound.plot.view.syllables[1]).center()
    drag(sound, start, start - QPointF(12, 0))
    assert length_s(user, 0, 1) == pytest.approx(wanted_s, abs=0.015)
    assert steps(user) == ["Lengthen “borrow”", "Shorten syllable 2 of “Maria”"]
    assert user.text == "Maria will borrow mine."


def test_a_pause_is_dragged_typed_and_taken_away(user):
    words = user.tracks.words
    start = words.places[0].boundary.center()
    drag(words, start, start + QPointF(0.25 * words.frame.px_per_s, 0))
    assert user.text == "Maria[250ms] will borrow mine."
    user.settle()
    user.press("Right", "P")
    enter_number(user, 400)
    first, second, *_ = user.document.rendition.words
    assert second.start_s - first.end_s == pytest.approx(0.4, abs=0.02)
    start = drawn(user).words.places[0].boundary.center()
    drag(words, start, start - QPointF(0.6 * words.frame.px_per_s, 0))
    assert user.text == "Maria will borrow mine."


def test_pitch_and_length_are_edited_and_reset_by_keys(user):
    user.press("Right", "Right", "Right")
    scene, before_s = user.tracks.words.plot.view, length_s(user, 2)
    stressed = next(own for own in scene.syllables if own.word == 2 and own.stressed)
    user.press("Shift+Up", "Shift+Up", "W", "W")  # faster than they are spoken
    assert length_s(user, 2) == pytest.approx(1.21 * before_s, abs=0.015)
    (point,) = user.document.edits.pitch
    assert 12 * np.log2(point.f0_hz / scene.f0_at(stressed.nucleus_s)) == pytest.approx(2, abs=0.05)
    user.press("Shift+F")
    enter_number(user, 250)
    assert [own.f0_hz for own in user.document.edits.pitch] == [250]
    user.press("Shift+Right", "Shift+Right", "Shift+T")
    enter_number(user, 300)
    assert length_s(user, 2, 1) == pytest.approx(0.3, abs=0.015)
    user.press("Backspace")
    assert [own.syllable for own in user.document.edits.lengths] == [0]

    user.settle()
    user.press("E")
    before = user.document.current
    user.press("Shift+Backspace")
    assert (user.text, user.document.edits) == ("Maria will borrow mine.", NO_EDITS)
    user.press("Ctrl+Z")
    assert user.document.current == before


def test_each_mark_has_a_key(user):
    user.press("Right")
    for keys, text in (
        (("E", "R"), "*Maria*[H-H%]"),
        (("N", "I"), "Maria[-][|]"),
        (("Shift+E", "Shift+N"), "Maria[~]"),
        (("Shift+B",), "Maria"),
    ):
        user.press(*keys)
        assert user.text.split()[0] == text
    user.settle()
    user.press("Right", "Right", "Right", "Shift+N")
    assert "always ends" in user.speak.notices.text(Topic.EDIT)


def test_words_that_typing_has_made_stale_cannot_be_reshaped(user):
    user.type("Something else")
    start = user.tracks.pitch.plot.handles[1]
    drag(user.tracks.pitch, start, start - QPointF(0, 20))
    assert user.document.edits == NO_EDITS
