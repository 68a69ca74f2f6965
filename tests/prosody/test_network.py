import numpy as np
import pytest

from tests.in_english import ENGLISH, read
from workbench.prosody.features import Features, Vocabulary
from workbench.prosody.network import Trace, Weights, backward, forward
from workbench.prosody.training import initial_weights

SENTENCES = [u.words for u in read("Go. The old dog, asleep, let the cat go by.").utterances]
VOCABULARY = Vocabulary.count(SENTENCES * 3, ENGLISH)
PARTS = [VOCABULARY.describe(words) for words in SENTENCES * 2]


@pytest.fixture
def weights() -> Weights:
    random = np.random.default_rng(0)
    shapes = initial_weights(VOCABULARY, random)
    return {name: random.normal(0, 0.1, array.shape) for name, array in shapes.items()}


def test_sentences_in_a_batch_do_not_see_each_other(weights: Weights) -> None:
    apart = np.vstack([forward(weights, part) for part in PARTS])
    np.testing.assert_allclose(forward(weights, Features.join(PARTS)), apart, atol=1e-9)


def test_gradients_agree_with_finite_differences(weights: Weights) -> None:
    random, features = np.random.default_rng(1), Features.join(PARTS)

    def trace() -> Trace:
        same_masks = np.random.default_rng(2)
        return Trace(lambda shape: 2.0 * (same_masks.random(shape) < 0.5))

    recorded = trace()
    slope = random.normal(size=forward(weights, features, recorded).shape)
    gradients = backward(weights, features, recorded, slope)
    assert gradients.keys() == weights.keys()
    for name, gradient in gradients.items():
        nudge = random.normal(0, 1e-7, gradient.shape)
        above, below = (
            forward(weights | {name: weights[name] + sign * nudge}, features, trace())
            for sign in (1, -1)
        )
        measured = ((above - below) * slope).sum() / 2
        assert (gradient * nudge).sum() == pytest.approx(measured, rel=1e-4), name
