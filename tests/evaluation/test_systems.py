import numpy as np
import pytest

from workbench.evaluation import systems
from workbench.synthesis.engine import Engine
from workbench.text.reader import read

TEXT = """The ferry left before the storm came in. We painted the old shed a pale green.
When the bell rang, nobody moved. She keeps her letters in a tin box under the bed."""


@pytest.fixture(scope="module")
def results(voice):
    return systems.compare_systems(Engine(voice), read(TEXT).utterances)


def test_all_six_are_scored_by_the_full_models_weights(results):
    names = ["baseline", "conventional", "proposed"]
    assert list(results) == names + [f"{name}+symbolic" for name in names]
    for own in results.values():
        parts = [own["partials"][n]["mean"] for n in ("symbolic", "phone", "syllable", "phrase")]
        assert own["mean"] == pytest.approx(np.dot(parts, [1, 1, 5, 1]), abs=1e-3)
        assert own["interval"][0] < own["mean"] < own["interval"][1]


def test_the_baseline_has_the_best_phones_and_the_others_better_prosody(results):
    baseline, conventional = (results[name]["partials"] for name in ("baseline", "conventional"))
    assert baseline["phone"]["mean"] > conventional["phone"]["mean"]
    # The search weighs the two together, so over a few sentences one may give way to the other.
    gained = {own: conventional[own]["mean"] - baseline[own]["mean"] for own in baseline}
    assert 5 * gained["syllable"] + gained["phrase"] > 0
    gain = results["conventional"]["gain"]
    assert gain["over"] == "baseline"
    assert gain["mean"] == pytest.approx(
        results["conventional"]["mean"] - results["baseline"]["mean"], abs=2e-4
    )
    assert gain["mean"] > 0
    assert results["proposed+symbolic"]["mean"] >= results["proposed"]["mean"]


def test_an_interval_is_students():
    assert systems._estimate(np.array([1.0, 2, 3]))["interval"] == (-0.4841, 4.4841)
    assert systems._estimate(np.array([1.0])) == {"mean": 1, "interval": None}
