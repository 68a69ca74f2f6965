from itertools import pairwise

import numpy as np
import pytest

from tests.in_english import read
from workbench.audio.pitch import PitchLimits, track_pitch
from workbench.search.gva import search
from workbench.synthesis.engine import Engine
from workbench.synthesis.selection import prosody_costs, target_costs
from workbench.synthesis.selection import search as selection
from workbench.synthesis.selection.traits import traits_of
from workbench.synthesis.settings import ContourModel, EngineKind, ModelScores, Settings
from workbench.voice.contexts import Column

TEXT = "When the rain stopped, we carried the boxes over the bridge."


@pytest.fixture(scope="module")
def readings(say):
    return say(TEXT)


def test_ten_alternatives_are_ranked_by_their_weighted_scores(readings):
    totals = [rendition.weighted_scores.total for rendition in readings.renditions]
    assert len(totals) == 10
    assert totals == sorted(totals, reverse=True)
    best = readings.renditions[0]
    assert best.weighted_scores.syllable == pytest.approx(5 * best.scores.syllable)


def test_units_are_the_right_halves_of_the_right_phones(selection_of, readings, voice):
    chosen = selection_of(readings.renditions[0])
    wanted = chosen.search.targets.contexts.table[:, Column.PHONE].repeat(2)[1:-1]
    assert np.array_equal(voice.units.contexts[chosen.units // 2, Column.PHONE], wanted)
    assert np.array_equal(chosen.units % 2, (np.arange(len(wanted)) + 1) % 2)
    assert max(len(step.states) for step in chosen.search.trellis.steps) == 50


def test_the_searchs_running_costs_add_up_to_the_scores_worked_out_afterwards(
    selection_of, readings, voice
):
    found = selection_of(readings.renditions[0]).search
    scores = [
        selection.select(found, voice, n).scores.weighted(Settings().weights) for n in range(50)
    ]
    gains = np.array([score.total - scores[0].total for score in scores])
    costs = (found.trellis.costs - found.trellis.costs[0]) / found.targets.steps
    assert np.ptp(costs) > 0
    assert gains * selection._PHONE_SCALE == pytest.approx(-costs, abs=1e-4)


@pytest.mark.parametrize("survivor", [0, 49])
def test_each_models_sum_along_a_path_is_its_cost_worked_out_whole(
    selection_of, readings, voice, survivor
):
    found = selection_of(readings.renditions[0]).search
    chosen = selection.select(found, voice, survivor)
    prosody = selection._prosody_as_heard(found.targets, chosen.units, voice)
    phone = (chosen.target_costs + chosen.join_costs).sum()
    assert found.survivors.sums[survivor] == pytest.approx([phone, *prosody], rel=1e-4, abs=1e-2)


@pytest.mark.parametrize("model", ["syllable", "phrase"])
def test_a_models_weight_buys_its_likelihood(say, model):
    none = {"symbolic": 1, "phone": 1, "syllable": 0, "phrase": 0}
    without, heavy = (
        getattr(say(TEXT, k=1, weights=ModelScores(**weights)).renditions[0].scores, model)
        for weights in (none, none | {model: 200})
    )
    assert heavy > without


def test_a_sentence_of_the_corpus_comes_back_with_few_joins(selection_of, say, sample_takes):
    best = say(sample_takes[5][1]).renditions[0]
    assert len(best.joins_s) < 0.15 * len(best.units)
    assert not selection_of(best).join_costs[1:][np.diff(best.units) == 1].any()


def test_selected_units_are_blended_and_what_is_imposed_is_not(say):
    def blended(**settings):
        joined = say(TEXT, k=1, **settings).renditions[0].speech.sound
        return joined.steps_db.any(), joined.moves.any()

    assert blended() == (True, True)
    assert blended(contour=ContourModel.NIP) == (True, False)
    assert blended(engine=EngineKind.DIPHONE) == (False, False)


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
    cheapest = costs.argsort(kind="stable")[:96]
    assert np.array_equal(target_costs._cheapest(costs, 96), np.sort(cheapest))


def test_an_edit_preselects_only_near_itself_and_sounds_as_if_spoken_afresh(voice, monkeypatch):
    searched, cheapest = [], target_costs._cheapest
    monkeypatch.setattr(target_costs, "_cheapest", lambda *a: searched.append(1) or cheapest(*a))

    def speak(engine, text):
        searched.clear()
        best = engine.speak(read(text).utterances[0], Settings()).renditions[0]
        return len(searched), best.sound.samples

    engine, edited = Engine(voice), TEXT.replace("bridge", "bridge[H-H%]")
    speak(engine, TEXT)
    (after, samples), (afresh, fresh_samples) = speak(engine, edited), speak(Engine(voice), edited)
    assert 0 < after < 0.75 * afresh
    assert np.array_equal(samples, fresh_samples)


class SlowModel:
    """The unit model through the general search, one step at a time, with obvious joins."""

    def __init__(self, found, voice):
        self.found, self.steps, self.measures = found, found.targets.steps, voice.units.measures
        self.prosody = selection._weighted_prosody(found.targets, voice, Settings().weights)

    def start(self):
        return np.zeros(1, int), prosody_costs.empty_history()

    def lists(self, step):
        return None

    def costs(self, step, history):
        candidates = self.found.candidates[step]
        costs = self.found.joins.costs(step, history[0], candidates.units) + candidates.costs
        traits = traits_of(self.measures, candidates.units)
        self.charged = prosody_costs.charge(self.prosody, step, history[1], traits, costs)
        return costs

    def advance(self, step, history, parents, states):
        past = prosody_costs.advance(self.prosody, step, history[1], self.charged, parents, states)
        return self.found.candidates[step].units[states], past


def test_the_compiled_loop_finds_what_the_general_search_does(selection_of, readings, voice):
    found = selection_of(readings.renditions[0]).search
    slow = search(SlowModel(found, voice), per_list=selection._PER_CANDIDATE, limit=50)
    assert np.array_equal(slow.paths(), found.trellis.paths())
    assert slow.costs == pytest.approx(found.trellis.costs)


def test_a_join_costs_the_weighted_distance_across_the_cut(selection_of, readings, voice):
    found, measures, step = selection_of(readings.renditions[0]).search, voice.units.measures, 9
    before, after = found.candidates[step - 1].units, found.candidates[step].units
    ends, starts = (
        np.column_stack([measures.spectra[u, at], measures.pitch[u, at], measures.voicing[u, at]])
        for u, at in ((before, 2), (after, 0))
    )
    weights, penalties = found.joins.weights[:, : ends.shape[1]], found.joins.penalties
    costs = np.linalg.norm((ends[:, None] - starts) * weights[step], axis=2) + penalties[step]
    costs[before[:, None] + 1 == after] = 0
    assert found.joins.costs(step, before, after) == pytest.approx(costs, abs=1e-4)


def test_pruning_costs_little_against_a_search_that_keeps_thousands(say):
    pruned, wide = (
        say(TEXT, k=1, survivors=n).renditions[0].weighted_scores.total for n in (50, 2000)
    )
    assert 0 <= wide - pruned < 0.1
