from dataclasses import replace

import numpy as np
import pytest

from tests.in_english import read_transcript
from tests.voice.english import CODES, PHONE_IDS, SILENCE_ID
from workbench.corpus.annotation.tiers import AlignedWord
from workbench.voice.build import unit_penalties
from workbench.voice.build.unit_penalties import whistle_costs
from workbench.voice.contexts import Column


@pytest.mark.parametrize("fewest", [1, 10**9], ids=["with the network", "without"])
def test_mislabelled_phones_are_the_costly_ones(voice, monkeypatch, fewest):
    monkeypatch.setattr(unit_penalties, "_FEWEST_FOR_A_NETWORK", fewest)
    phones = voice.units.contexts[:, Column.PHONE].copy()
    wrong = np.flatnonzero(phones == PHONE_IDS["S"])[::10]
    phones[wrong] = PHONE_IDS["N"]
    costs = unit_penalties.measure_confusion(phones, voice.units.measures, len(voice.phones))
    assert np.median(costs[wrong]) > np.percentile(costs, 90)


def test_only_a_worse_fit_than_usual_costs_and_a_textgrids_phones_are_free():
    given = AlignedWord(read_transcript("cat")[0], (0, 1, 2, 3))
    words, owners = [replace(given, fits=(-5, -9, -29)), given], np.array([-1, 0, 0, 0, 1, 1, 1])
    assert unit_penalties.misfit_costs(words, owners).tolist() == [0, 0, 0, 5, 0, 0, 0]


def test_a_last_sibilant_costs_if_it_whistles_and_not_if_it_hisses():
    hiss = np.random.default_rng(0).normal(0, 1000, 3200)
    whistle = 0.2 * hiss + 3000 * np.sin(2 * np.pi * 6000 / 16000 * np.arange(3200))
    table = np.zeros((3, len(Column)), int)
    table[:, Column.PHONE], table[:, Column.RIGHT] = PHONE_IDS["S"], (SILENCE_ID, SILENCE_ID, 5)
    edges = np.array([[0, 3200], [3200, 6400], [3200, 6400]])
    costs = whistle_costs(
        np.concatenate([hiss, whistle]).astype(np.int16), 16000, table, edges, CODES.phone_set
    )
    assert costs.tolist() == [0, 8, 0]
