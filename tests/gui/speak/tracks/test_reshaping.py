import numpy as np
import pytest

from workbench.gui.widgets.notices import Topic
from workbench.synthesis.edits import NO_EDITS


@pytest.fixture
def user(user):
    user.say("Maria will borrow mine.")
    user.press("F6")
    user.undo_stack.clear()
    user.look()
    return user


def length_s(user, word, syllable=None):
    user.look()
    return user.sound.length_s(word, syllable)


def f0_hz(user, word, place):
    time_s = user.document.rendition.words[word].time_at(place)
    user.look()
    return user.pitch.f0_at(time_s)


def test_a_dragged_point_is_one_step_and_the_contour_goes_through_it(user):
    time_s, before_hz = user.pitch.handles[1]
    wanted_hz = before_hz + 30
    user.pitch.drag(time_s, before_hz, wanted_hz)
    user.settle()
    (point,) = user.document.edits.pitch
    assert point.f0_hz == pytest.approx(wanted_hz, rel=0.01)
    assert f0_hz(user, point.word, point.place) == pytest.approx(wanted_hz, rel=0.02)
    assert user.undo_steps == ["Raise the pitch of “Maria”"]

    user.pitch.drag_point(point, point.f0_hz - 40)
    (moved,) = user.document.edits.pitch
    assert moved.f0_hz < point.f0_hz
    user.look()
    user.pitch.choose_on_point(moved, "Reset This Point")
    user.settle()
    assert user.document.edits == NO_EDITS


@pytest.mark.parametrize("with_pencil", [False, True])
def test_a_line_drawn_either_way_becomes_the_contour(user, with_pencil):
    word = user.document.rendition.words[2]
    start_s, end_s = word.start_s + 0.01, word.end_s - 0.01
    if with_pencil:
        user.press("D")
        user.pitch.draw(end_s, start_s, 220)
    else:
        user.pitch.draw(start_s, end_s, 220, with_shift=True)
    user.settle()
    assert user.undo_steps == ["Draw the pitch of “borrow”"]
    assert [f0_hz(user, 2, at) for at in (0.4, 0.6, 0.8)] == pytest.approx([220] * 3, rel=0.02)


def test_drawing_over_a_pause_says_why_nothing_happens(user):
    end_s = user.document.rendition.words[-1].end_s
    user.press("D")
    user.pitch.draw(end_s + 0.05, end_s + 0.2, 220)
    assert not user.undo_steps and "pause" in user.notice(Topic.EDIT)


def test_escape_drops_a_drag_and_a_drag_off_the_contour_selects(user):
    time_s, before_hz = user.pitch.handles[1]
    user.pitch.drag(time_s, before_hz, before_hz + 30, before_release=lambda: user.press("Esc"))
    assert user.axis.selection_s is None
    user.pitch.select(0.3, 0.6)
    assert user.axis.selection_s and not user.undo_steps


def test_a_word_and_a_syllable_are_dragged_to_a_length(user):
    wanted_s = length_s(user, 2) + 0.1
    user.word_row.drag_length(2, by_s=0.1)
    assert length_s(user, 2) == pytest.approx(wanted_s, abs=0.015)

    wanted_s = length_s(user, 0, 1) - 0.03
    user.sound.drag_length(0, 1, by_s=-0.03)
    assert length_s(user, 0, 1) == pytest.approx(wanted_s, abs=0.015)
    assert user.undo_steps == ["Lengthen “borrow”", "Shorten syllable 2 of “Maria”"]
    assert user.text == "Maria will borrow mine."


def test_a_pause_is_dragged_typed_and_taken_away(user):
    user.word_row.drag_pause(0, by_s=0.25)
    assert user.text == "Maria[250ms] will borrow mine."
    user.settle()
    user.press("Right", "P")
    user.enter_number(400)
    first, second, *_ = user.document.rendition.words
    assert second.start_s - first.end_s == pytest.approx(0.4, abs=0.02)
    user.look()
    user.word_row.drag_pause(0, by_s=-0.6)
    assert user.text == "Maria will borrow mine."


def test_pitch_and_length_are_edited_and_reset_by_keys(user):
    user.press("Right", "Right", "Right")
    before_s = length_s(user, 2)
    stressed = next(s for s in user.sound.syllables if s.word == 2 and s.stressed)
    before_hz = user.pitch.f0_at(stressed.nucleus_s)
    user.press("Shift+Up", "Shift+Up", "W", "W")  # faster than they are spoken
    assert length_s(user, 2) == pytest.approx(1.21 * before_s, abs=0.015)
    (point,) = user.document.edits.pitch
    assert 12 * np.log2(point.f0_hz / before_hz) == pytest.approx(2, abs=0.05)
    user.press("Shift+F")
    user.enter_number(250)
    assert [point.f0_hz for point in user.document.edits.pitch] == [250]
    user.press("Shift+Right", "Shift+Right", "Shift+T")
    user.enter_number(300)
    assert length_s(user, 2, 1) == pytest.approx(0.3, abs=0.015)
    user.press("Backspace")
    assert [length.syllable for length in user.document.edits.lengths] == [0]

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
    assert "always ends" in user.notice(Topic.EDIT)


def test_words_that_typing_has_made_stale_cannot_be_reshaped(user):
    user.type("Something else")
    time_s, before_hz = user.pitch.handles[1]
    user.pitch.drag(time_s, before_hz, before_hz + 30)
    assert user.document.edits == NO_EDITS
