"""The parts of the window that know nothing of Qt."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
import soundfile

from workbench.gui.plots.time_axis import TimeAxis
from workbench.gui.speak.alternatives.differences import GAP, Token, abridge, compare
from workbench.gui.speak.commands.mark_cycles import AccentPin, BoundaryPin
from workbench.gui.speak.model.unit_trace import trace_unit
from workbench.search.branches import find_branches
from workbench.synthesis.rendition import SpokenWord
from workbench.synthesis.time_warp import warp
from workbench.text.notation.markup import contradiction
from workbench.text.tones import TOBI
from workbench.text.utterance import Break, Marks

WORD = SpokenWord("oh", ("OW1",), False, False, None, Break.NONE, (0.0, 0.1))


def test_no_pin_contradicts_the_marks_that_it_joins():
    fields = (
        (False, True),
        (None, False, True),
        (None, *Break),
        (None, *TOBI.edge_tones),
        (None, 300),
    )
    sound = [marks for values in product(*fields) if not contradiction(marks := Marks(*values))]
    for marks, choice in product(sound, [*AccentPin, *BoundaryPin.choices(final=False)]):
        assert contradiction(choice.pin(marks)) is None
        assert choice in (
            AccentPin.pinned(choice.pin(marks)),
            BoundaryPin.pinned(choice.pin(marks), WORD),
        )


@pytest.mark.parametrize(
    ("boundary", "tone", "final"),
    [
        (Break.NONE, None, False),
        (Break.INTERMEDIATE, None, False),
        (Break.PHRASE, TOBI.continuation, False),
        *((Break.PHRASE, tone, True) for tone in TOBI.edge_tones),
    ],
)
def test_clicks_on_a_break_offer_every_other_one_and_come_back_to_none_pinned(
    boundary, tone, final
):
    word, marks, seen = replace(WORD, boundary=boundary, tone=tone), Marks(), []
    while not seen or marks != Marks():
        seen.append(BoundaryPin.after_click(marks, word, final=final))
        marks = seen[-1].pin(marks)
        assert len(seen) <= len(BoundaryPin.choices(final=False))
    assert seen[0] != BoundaryPin.spoken(word)
    assert {*seen, BoundaryPin.spoken(word)} == set(BoundaryPin.choices(final=final))


def test_branches_agree_with_tracing_every_survivor_back(say):
    trellis = say("Go on.", survivors=8).renditions[0].selection.search.trellis
    reach = {}
    for last, step in enumerate(trellis.steps):
        for survivor in range(len(step.states)):
            path = trellis.path(survivor, step=last).tolist()
            reach.update({(at, path[at - 1], path[at]): last for at in range(1, last + 1)})
    found = find_branches(trellis)
    edges = zip(found.steps, found.sources, found.states, strict=True)
    assert dict(zip(edges, found.reach, strict=True)) == reach
    assert found.finishing.any() and not found.finishing.all()


def test_warping_lines_up_the_middle_of_every_phone(say):
    source, target = (say(text).renditions[0] for text in ("Go[400ms] *home*.", "Go[~] home."))

    def middles(rendition):
        return np.concatenate(
            [np.convolve(w.edges_s, [0.5, 0.5], "valid") for w in rendition.words]
        )

    assert warp(middles(source), source, target) == pytest.approx(middles(target))


def test_a_unit_is_found_in_its_recording_at_the_time_that_is_given(say, sample_takes):
    rendition = say("Go home.").renditions[0]
    unit, voice = trace_unit(rendition.voice, rendition.selection.units[3]), rendition.voice
    (audio,) = (audio for audio, _, _ in sample_takes if unit.recording.endswith(audio.stem))
    recorded, rate = soundfile.read(audio)
    first, last = voice.marks[voice.units.spans[rendition.selection.units[3]]]
    there = recorded[round(unit.start_s * rate) :][: last - first]
    assert np.corrcoef(there, voice.audio[first:last])[0, 1] > 0.9


def test_a_moved_accent_and_a_lost_break_are_differences():
    best = [replace(WORD, boundary=Break.INTERMEDIATE), replace(WORD), replace(WORD)]
    other = [replace(WORD), replace(WORD, accent=True), replace(WORD)]
    assert [(token.text, token.differs) for token in compare(other, best)] == [
        ("oh", False),
        ("~", True),
        ("oh", True),
        ("oh", False),
    ]


def test_a_line_that_is_too_long_keeps_its_differences():
    tokens = [Token(str(at), differs=at == 20) for at in range(30)]
    assert abridge(tokens, lambda _: 1, 5) == [GAP, *tokens[19:22], GAP]


def test_the_view_stays_inside_the_sound_and_follows_the_play_cursor():
    axis = TimeAxis()
    axis.set_legible(4)
    axis.reset(10)
    assert axis.view_s == (0, 4)
    axis.set_playing(9.5)
    assert axis.view_s == (6, 10)
    axis.zoom(0.01)
    assert axis.view_s == (0, 10)
    axis.zoom(1e9, about_s=5)
    assert axis.view_s[0] < 5 < axis.view_s[1] < 5.1
