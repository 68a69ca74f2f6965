from dataclasses import replace

import numpy as np
import pytest

from tests.in_english import read
from workbench import WorkbenchError
from workbench.audio.pitch import PitchLimits, track_pitch
from workbench.formats.praat.textgrid import format_textgrid
from workbench.shaping.edits import Length, PitchPoint
from workbench.synthesis import provenance
from workbench.synthesis.edits import Edits
from workbench.synthesis.engine import Engine
from workbench.synthesis.passages.output import report, textgrid
from workbench.synthesis.passages.speaking import speak
from workbench.synthesis.provenance import find_unit, name_unit
from workbench.synthesis.settings import ModelScores, Settings

UTTERANCE = read("Many yellow lions were roaming around.").utterances[0]
ONE = Settings(k=1)
STEP = 12


@pytest.fixture(scope="module")
def engine(voice):
    return Engine(voice)


@pytest.fixture(scope="module")
def edited(engine):
    return lambda settings=ONE, **edits: engine.speak(
        UTTERANCE, settings, Edits(**edits)
    ).renditions[0]


def heard_hz(rendition, word, place):
    pitch = track_pitch(rendition.sound, PitchLimits(110, 520))
    return np.interp(rendition.words[word].time_at(place), pitch.times_s, pitch.f0_hz)


@pytest.mark.parametrize("f0_hz", [160, 300])
def test_the_sound_passes_through_a_dragged_point(edited, f0_hz):
    rendition = edited(pitch=(PitchPoint(2, 0.3, f0_hz),))
    assert heard_hz(rendition, 2, 0.3) == pytest.approx(f0_hz, rel=0.04)
    assert rendition.shaped_s.min(initial=9) > rendition.words[0].end_s


def test_the_sound_follows_a_line_drawn_across_words(edited):
    places = [(word, place) for word in (0, 1) for place in np.linspace(0.05, 0.95, 10)]
    points = tuple(PitchPoint(word, place, 170 + 50 * (word + place)) for word, place in places)
    rendition = edited(pitch=points)
    heard = [heard_hz(rendition, point.word, point.place) for point in points[2:]]
    errors = np.abs(12 * np.log2(np.array(heard) / [point.f0_hz for point in points[2:]]))
    assert np.isnan(errors).sum() <= 2
    assert np.nanmedian(errors) < 0.15
    assert np.nanpercentile(errors, 70) < 0.5  # a period at a join keeps some of its irregularity


def test_edits_steer_selection_before_any_shaping(edited):
    plain = replace(ONE, shaping=False)
    low, high = (
        edited(plain, pitch=tuple(PitchPoint(1, place, f0_hz) for place in np.linspace(0, 1, 9)))
        for f0_hz in (160, 280)
    )
    assert heard_hz(high, 1, 0.5) > 1.1 * heard_hz(low, 1, 0.5)
    short, long = (edited(plain, lengths=(Length(1, None, s),)).words[1] for s in (0.15, 0.7))
    assert long.end_s - long.start_s > short.end_s - short.start_s + 0.03


@pytest.mark.parametrize("length_s", [0.2, 0.9])
def test_a_word_or_syllable_has_the_length_that_it_was_dragged_to(edited, length_s):
    words = edited(lengths=(Length(2, None, length_s), Length(5, 1, length_s))).words
    assert words[2].end_s - words[2].start_s == pytest.approx(length_s, abs=0.015)
    assert words[5].end_s - words[5].edges_s[1] == pytest.approx(length_s, abs=0.015)


def test_a_banned_unit_is_gone_and_a_forced_rival_is_used(edited, engine, voice):
    chosen = edited()
    assert chosen.units[STEP] not in edited(banned=(name_unit(voice, chosen.units[STEP]),)).units
    rival = engine.trace(chosen).rivals(STEP)[30]
    forced = chosen.forcing(STEP, name_unit(voice, rival.unit))
    assert edited(forced=(forced,)).units[STEP] == rival.unit != chosen.units[STEP]


def test_edits_that_no_longer_fit_are_passed_over_with_a_warning(engine, edited, voice):
    name = name_unit(voice, 7)
    assert find_unit(voice, name) == 7
    stale = Edits((PitchPoint(9, 0, 200),), (Length(0, 5, 1),), (), (replace(name, label="XX"),))
    readings = engine.speak(UTTERANCE, ONE, stale)
    assert np.array_equal(readings.renditions[0].sound.samples, edited().sound.samples)
    assert name.recording in readings.warnings[0]


def test_an_impossible_edit_is_refused():
    with pytest.raises(WorkbenchError, match="F0"):
        PitchPoint(0, 0.5, float("nan"))


def test_a_units_cost_is_the_sum_of_its_parts(edited, engine):
    trace = engine.trace(edited())
    chosen, in_use = trace.selection, trace.rivals(STEP)[0]
    assert in_use.unit == chosen.units[STEP]
    assert sum(trace.cost_parts(STEP, in_use.unit).values()) == pytest.approx(
        chosen.target_costs[STEP], abs=1e-4
    )
    assert (in_use.join_in_cost, in_use.join_out_cost) == pytest.approx(
        chosen.join_costs[STEP : STEP + 2]
    )


def test_a_unit_is_heard_in_its_recording(voice):
    sound, start_s, end_s = provenance.in_its_recording(voice, 21)
    first, last = voice.marks[voice.units.spans[21]]
    assert np.array_equal(sound.between(start_s, end_s).samples * 32768, voice.audio[first:last])
    assert sound.duration_s > 3 * (end_s - start_s)


def test_a_survivor_is_heard_up_to_its_step(edited, engine):
    plain = edited(replace(ONE, shaping=False))
    trace = engine.trace(plain)
    sound = trace.survivor_sound(30, trace.survivor_at(30))
    assert sound.duration_s == pytest.approx(plain.step_times_s[31], abs=1e-3)
    settled = len(sound.samples) - sound.rate // 10  # what follows is blended into the rest
    assert np.array_equal(sound.samples[:settled], plain.sound.samples[:settled])


@pytest.mark.parametrize("weights", [Settings().weights, ModelScores(1, 1, 20, 0)])
def test_plain_viterbi_differs_from_the_search_in_its_survivors_alone(edited, engine, weights):
    settings = replace(ONE, weights=weights)
    trace = engine.trace(edited(settings))
    one_survivor = edited(replace(settings, viterbi=True))
    assert np.array_equal(trace.selection.search.units_of(trace.viterbi_states), one_survivor.units)


def drawn_ending(word, *f0_hz):
    places = np.linspace(0, 1, 25)
    heights = np.interp(places, np.linspace(0, 1, len(f0_hz)), f0_hz)
    return tuple(map(PitchPoint, [word] * 25, places.tolist(), heights.tolist()))


@pytest.mark.parametrize(
    ("text", "f0_hz", "tone"),
    [
        ("We know the man.", (180, 200, 360), "H-H%"),
        ("We know the man.", (280, 270, 150, 160, 215), "L-H%"),
        ("We know the man?", (260, 200, 140), "L-L%"),
        ("We know the man[H-H%]", (260, 200, 140), "L-L%"),
    ],
)
def test_a_drawn_ending_is_reported_with_the_tone_that_is_heard(engine, text, f0_hz, tone):
    speech = speak(engine, read(text), ONE, [Edits(drawn_ending(3, *f0_hz))])
    best = report(speech, rank=1)["alternatives"][0]
    assert best["words"][-1]["tone"] == tone
    assert read(best["text"]).utterances[0].words[-1].tone.label == tone
    assert f'"{tone}"' in format_textgrid(textgrid(speech.renditions[0]))


def test_a_rise_drawn_to_the_end_is_heard_whenever_the_units_voicing_ends(engine):
    lasts = ["Ron", "him", "singing", "Bill", "tea", "the car", "them all", "the town", "a song"]
    missed = []
    for last in lasts:
        utterance = read(f"We like {last}.").utterances[0]
        points = drawn_ending(len(utterance.words) - 1, *[170] * 7, 250)
        sound = engine.speak(utterance, ONE, Edits(points)).renditions[0].sound
        f0_hz = track_pitch(sound, PitchLimits(120, 400)).f0_hz
        missed += [last] * bool(f0_hz[np.isfinite(f0_hz)][-8:].max() < 215)
    assert len(missed) <= 1, missed


def test_the_best_comes_first_and_stays_first(engine):
    early, late = engine.speak_in_stages(UTTERANCE, Settings(k=3))
    assert early.renditions == late.renditions[:1]
    assert len(late.renditions) == 3
