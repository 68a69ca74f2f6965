"""How easily each of a voice's phones is taken for another, so that selection can avoid it.

Mislabelled, misaligned and swallowed phones score high. The weights were set on our tuning
sentences, where the network and the aligner each lowered the machine judge's word error rate.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import log_softmax
from sklearn.neural_network import MLPClassifier
from threadpoolctl import threadpool_limits

from workbench.base.array_types import Floats, Ints
from workbench.corpus.annotation.tiers import AlignedWord
from workbench.voice.build.training import interruptible, means_by_phone
from workbench.voice.units import LOG_DURATION, N_SPECTRAL, SPECTRA, VOICING, Measures

_DISCRIMINANTS, _NETWORK, _ALIGNER = 0.3, 2.5, 0.25
_FEWEST_FOR_A_NETWORK = 5000  # phones: about seven minutes
_EPOCHS, _MOST_ROWS, _HIDDEN = 12, 18_000, 256
_LEAST_PROBABILITY = 1e-4
_MOST_MISFIT = 60  # in the aligner's score a frame, which one phone in a hundred falls below


@threadpool_limits.wrap(limits=1, user_api="blas")
def measure_confusion(phones: Ints, measures: Measures) -> Floats:
    """Per phone token, a weighted -log P(its label | its sound), by the speaker's own phones."""
    vectors = measures.vectors(slice(None)).reshape(len(phones), 2, -1)
    vectors = (vectors - vectors.mean(axis=0)) / (vectors.std(axis=0) + 1e-6)
    costs = _by_discriminants(phones, vectors)
    if len(phones) >= _FEWEST_FOR_A_NETWORK:
        costs = _DISCRIMINANTS * costs + _NETWORK * _by_network(phones, vectors)
    return costs.astype(np.float32)


def misfit_costs(words: Sequence[AlignedWord], owners: Ints) -> Floats:
    """Per phone token, how much worse than usual it fitted the aligner's model of any speaker.

    `owners` is below 0 for silence. A phone that was placed by a TextGrid has no such cost.
    """
    fits = np.array(
        [fit for item in words for fit in item.fits or (np.nan,) * (len(item.edges_s) - 1)]
    )
    costs = np.zeros(len(owners), np.float32)
    if np.isfinite(fits).any():
        worse = np.nan_to_num(np.nanmedian(fits) - fits)
        costs[owners >= 0] = _ALIGNER * np.clip(worse, 0, _MOST_MISFIT)
    return costs


def _by_discriminants(phones: Ints, vectors: Floats) -> Floats:
    """Linear ones, with equal priors."""
    heard = [*range(2 * N_SPECTRAL), LOG_DURATION, VOICING]
    sound = np.hstack(
        [vectors[:, 0, heard], vectors[:, 1, heard], vectors[:, 1, 2 * N_SPECTRAL : SPECTRA.stop]]
    )
    means = means_by_phone(phones, sound, prior_count=1)
    errors = sound - means[phones]
    covariance = errors.T @ errors / len(errors) + 0.02 * np.eye(sound.shape[1])
    weights = np.linalg.solve(covariance, means.T)
    scores = log_softmax(sound @ weights - 0.5 * (means.T * weights).sum(axis=0), axis=1)
    return -scores[np.arange(len(phones)), phones]


def _by_network(phones: Ints, vectors: Floats) -> Floats:
    """It also hears the neighbours. Each half of the tokens is judged by the other's network."""
    middles = vectors[:, 0, 2 * N_SPECTRAL : SPECTRA.stop]
    sound = np.hstack(
        [vectors.reshape(len(phones), -1), np.roll(middles, 1, 0), np.roll(middles, -1, 0)]
    )
    classes, labels = np.unique(phones, return_inverse=True)
    random, costs = np.random.default_rng(0), np.zeros(len(phones))
    halves = np.array_split(random.permutation(len(phones)), 2)
    for seen, judged in (halves, halves[::-1]):
        network = MLPClassifier(
            (_HIDDEN,), alpha=0.3, batch_size=256, learning_rate_init=0.003, random_state=0
        )
        for _ in range(_EPOCHS):
            rows = random.permutation(seen)[:_MOST_ROWS]
            with interruptible():
                network.partial_fit(sound[rows], labels[rows], classes=np.arange(len(classes)))
        chances = network.predict_proba(sound[judged])[np.arange(len(judged)), labels[judged]]
        costs[judged] = -np.log(np.maximum(chances, _LEAST_PROBABILITY))
    return costs
