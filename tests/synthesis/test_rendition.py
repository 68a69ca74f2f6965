import pickle

import numpy as np
import pytest

from workbench.synthesis.engine import Engine
from workbench.synthesis.settings import ContourModel, EngineKind

TEXT = "When the *bell* rang, nobody moved?"
SETTINGS = [{}, {"engine": EngineKind.DIPHONE}, {"contour": ContourModel.NIP, "casualness": 0.7}]


@pytest.mark.parametrize("settings", SETTINGS)
def test_a_rendition_crosses_a_process_without_its_voice(say, settings):
    rendition = say(TEXT, k=2, **settings).renditions[1]
    pickled = pickle.dumps(rendition)  # before its samples are made
    copy = pickle.loads(pickled)
    assert len(pickled) < 2 * rendition.sound.samples.nbytes
    assert np.array_equal(copy.sound.samples, rendition.sound.samples)
    assert (copy.text, copy.words) == (rendition.text, rendition.words)


@pytest.mark.parametrize("settings", SETTINGS)
def test_another_engine_traces_each_rendition_back_to_its_units_and_scores(say, voice, settings):
    # With so few words the list is refilled from other survivors, and from further searches.
    for rendition in say("Go[+] home[+] now[-]", **settings).renditions + say(TEXT).renditions:
        traced = Engine(voice).trace(pickle.loads(pickle.dumps(rendition))).selection
        assert np.array_equal(traced.units, rendition.units)
        assert traced.scores == rendition.scores
