from types import SimpleNamespace

import numpy as np
import pytest

from tests.in_english import read
from workbench.evaluation import systems
from workbench.synthesis.engine import Engine
from workbench.synthesis.settings import ModelScores

UTTERANCE = read("When the bell rang, nobody moved.").utterances[0]


class KnownScores:
    """An engine whose sentences are numbers, and whose scores tell the systems apart."""

    def speak_in_stages(self, number, settings):
        syllable = number * ((settings.weights.syllable > 0) + (not settings.viterbi))
        scores = ModelScores(symbolic=settings.k / 10, phone=number, syllable=syllable, phrase=-1)
        yield SimpleNamespace(renditions=[SimpleNamespace(scores=scores)])


def test_means_and_paired_gains_are_those_worked_out_by_hand():
    results = systems.compare_systems(KnownScores(), [1, 3])
    assert {name: result["mean"] for name, result in results.items()} == {
        "baseline": 1.1,
        "conventional": 11.1,
        "proposed": 21.1,
        "baseline+symbolic": 2,
        "conventional+symbolic": 12,
        "proposed+symbolic": 22,
    }
    assert results["proposed"]["partials"]["syllable"]["mean"] == 4
    gain = results["proposed+symbolic"]["gain"]
    assert gain == {"over": "proposed", "mean": 0.9, "interval": (0.9, 0.9)}


def test_the_baseline_finds_the_cheapest_path_under_the_phone_model(selection_of, voice):
    chosen = selection_of(
        Engine(voice).speak(UTTERANCE, systems.COMPARED["baseline"]).renditions[0]
    )
    search = chosen.search
    totals = search.candidates[0].costs
    for step in range(1, len(search.candidates)):
        before, here = search.candidates[step - 1 : step + 1]
        joins = search.joins.costs(step, before.units, here.units)
        totals = (totals[:, None] + joins).min(axis=0) + here.costs
    assert (chosen.target_costs + chosen.join_costs).sum() == pytest.approx(totals.min(), rel=1e-4)


@pytest.mark.parametrize(("name", "most"), [("conventional", 1), ("proposed", 3)])
def test_only_the_proposed_search_keeps_several_survivors_a_candidate(
    selection_of, voice, name, most
):
    search = selection_of(
        Engine(voice).speak(UTTERANCE, systems.COMPARED[name]).renditions[0]
    ).search
    assert max(np.bincount(step.states).max() for step in search.trellis.steps) == most


def test_an_interval_is_students():
    assert systems._estimate(np.array([1.0, 2, 3]))["interval"] == (-0.4841, 4.4841)
    assert systems._estimate(np.array([1.0])) == {"mean": 1, "interval": None}
