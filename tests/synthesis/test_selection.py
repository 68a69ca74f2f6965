from itertools import pairwise

import numpy as np
import pytest

from workbench.audio.pitch import PitchLimits, track_pitch
from workbench.synthesis import candidates, selection
from workbench.synthesis.settings import Parts, Settings
from workbench.voice.contexts import Column

TEXT = "When the rain stopped, we carried the boxes over the bridge."


@pytest.fixture(scope="module")
def readings(say):
    return say(TEXT)


def test_ten_alternatives_are_ranked_by_their_weighted_scores(readings):
    totals = [rendition.scores.total for rendition in readings.renditions]
    assert len(totals) == 10
    assert totals == sorted(totals, reverse=True)
    best = readings.renditions[0]
    assert best.scores.syllable == pytest.approx(5 * best.selection.scores.syllable)


def test_units_are_the_right_halves_of_the_right_phones(readings, voice):
    chosen = readings.renditions[0].selection
    wanted = chosen.search.targets.contexts.table[:, Column.PHONE].repeat(2)[1:-1]
    assert np.array_equal(voice.units.contexts[chosen.units // 2, Column.PHONE], wanted)
    assert np.array_equal(chosen.units % 2, (np.arange(len(wanted)) + 1) % 2)
    assert max(len(step.states) for step in chosen.search.trellis.steps) == 50


def test_the_searchs_running_costs_add_up_to_the_scores_worked_out_afterwards(readings, voice):
    found = readings.renditions[0].selection.search
    scores = [
        selection.select(found, voice, n).scores.weighted(Settings().weights) for n in range(50)
    ]
    gains = np.array([score.total - scores[0].total for score in scores])
    costs = (found.trellis.costs - found.trellis.costs[0]) / found.targets.steps
    assert np.ptp(costs) > 0
    assert gains * selection._PHONE_SCALE == pytest.approx(-costs, abs=1e-4)


@pytest.mark.parametrize("model", ["syllable", "phrase"])
def test_a_models_weight_buys_its_likelihood(say, model):
    none = {"symbolic": 1, "phone": 1, "syllable": 0, "phrase": 0}
    without, heavy = (
        getattr(say(TEXT, k=1, weights=Parts(**weights)).renditions[0].selection.scores, model)
        for weights in (none, none | {model: 200})
    )
    assert heavy > without


def test_a_sentence_of_the_corpus_comes_back_with_few_joins(say, sample_takes):
    best = say(sample_takes[5][1]).renditions[0]
    assert len(best.joins_s) < 0.15 * len(best.selection.units)
    assert not best.selection.join_costs[1:][np.diff(best.selection.units) == 1].any()


def test_the_same_text_gives_the_same_samples(say, readings):
    say("Something else in between.")
    assert np.array_equal(
        say(TEXT).renditions[3].sound.samples, readings.renditions[3].sound.samples
    )


def test_times_fit_the_sound(readings):
    for rendition in readings.renditions:
        assert rendition.duration_s == rendition.sound.duration_s
        edges = [edge for word in rendition.words for edge in word.edges_s]
        assert edges == sorted(edges)
        assert edges[0] > 0
        assert edges[-1] < rendition.duration_s
        assert all(len(word.edges_s) == len(word.phones) + 1 for word in rendition.words)
        assert np.abs(rendition.sound.samples).max() < 0.99


def test_the_drawn_contour_is_the_one_in_the_sound(readings):
    best = readings.renditions[0]
    heard = track_pitch(best.sound, PitchLimits(120, 550))
    drawn = np.interp(heard.times_s, best.contour.times_s, best.contour.f0_hz)
    assert np.nanmedian(np.abs(12 * np.log2(drawn / heard.f0_hz))) < 0.3


def test_an_alternatives_text_asks_for_that_alternative(say, readings):
    for rendition in readings.renditions[::3]:
        again = say(rendition.text).renditions[0].alternative
        assert (again.accents, again.breaks) == (
            rendition.alternative.accents,
            rendition.alternative.breaks,
        )


def test_a_phrase_break_is_a_pause(say):
    words = say("We[~] carried[||] the[~] boxes.", k=1).renditions[0].words
    gaps = [after.start_s - before.end_s for before, after in pairwise(words)]
    assert gaps[0] == gaps[2] == 0
    assert gaps[1] >= 0.14


@pytest.mark.parametrize("size", [1, 5, 96, 97, 1000])
def test_preselection_keeps_exactly_the_cheapest(size):
    costs = np.random.default_rng(size).integers(0, 300, size).astype(np.float32)
    assert np.array_equal(candidates._cheapest(costs, 96), costs.argsort(kind="stable")[:96])
