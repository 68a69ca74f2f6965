"""Costs by which selection avoids the phones of a voice that are unclear, or that whistle.

Mislabelled, misaligned and swallowed phones score high. The weights were set on our tuning
sentences, where the network and the aligner each lowered the machine judge's word error rate.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import log_softmax
from sklearn.neural_network import MLPClassifier
from threadpoolctl import threadpool_limits

from workbench.audio.sound import Sound
from workbench.audio.spectrum import high_periodicity
from workbench.base.array_types import Floats, Ints
from workbench.corpus.annotation.tiers import AlignedWord
from workbench.text.phones import PhoneSet
from workbench.voice.build.training import interruptible, means_by_phone
from workbench.voice.contexts import Column
from workbench.voice.units import LOG_DURATION, N_SPECTRAL, SPECTRA, VOICING, Measures

_DISCRIMINANTS, _NETWORK, _ALIGNER = 0.3, 2.5, 0.25
_FEWEST_FOR_A_NETWORK = 5000  # phones: about seven minutes
_EPOCHS, _MOST_ROWS, _HIDDEN = 12, 18_000, 256
_LEAST_PROBABILITY = 1e-4
_MOST_MISFIT = 60  # in the aligner's score a frame, which one phone in a hundred falls below
_WHISTLE_STEP_S = 0.01
_WHISTLE_WINDOW = np.ones(4) / 4  # steps; a tracker ignores a shorter whistle
# Praat finds an F0 in one final S in eight, in both test voices, and those measure about this.
_PERIODICITY = (0.42, 0.6)
_WHISTLE_COST = 8.0  # in the units of a phone's confusion: dearer than a join or two


@threadpool_limits.wrap(limits=1, user_api="blas")
def measure_confusion(phones: Ints, measures: Measures, n_phones: int) -> Floats:
    """Return a weighted -log P(label | sound) for each phone, by models of the speaker."""
    vectors = measures.vectors(slice(None)).reshape(len(phones), 2, -1)
    vectors = (vectors - vectors.mean(axis=0)) / (vectors.std(axis=0) + 1e-6)
    costs = _by_discriminants(phones, vectors, n_phones)
    if len(phones) >= _FEWEST_FOR_A_NETWORK:
        costs = _DISCRIMINANTS * costs + _NETWORK * _by_network(phones, vectors)
    return costs.astype(np.float32)


def misfit_costs(words: Sequence[AlignedWord], word_indices: Ints) -> Floats:
    """Return how much worse than usual each phone fitted the aligner's model of any speaker.

    `word_indices` is below 0 for silence. A phone that was placed by a TextGrid has no such cost.
    """
    fits = np.concatenate([word.fits or [np.nan] * (len(word.edges_s) - 1) for word in words])
    costs = np.zeros(len(word_indices), np.float32)
    if np.isfinite(fits).any():
        worse = np.nan_to_num(np.nanmedian(fits) - fits)
        costs[word_indices >= 0] = _ALIGNER * np.clip(worse, 0, _MOST_MISFIT)
    return costs


def _by_discriminants(phones: Ints, vectors: Floats, n_phones: int) -> Floats:
    """Return each phone's cost under linear discriminants with equal priors."""
    used = [*range(2 * N_SPECTRAL), LOG_DURATION, VOICING]
    sound = np.hstack(
        [vectors[:, 0, used], vectors[:, 1, used], vectors[:, 1, 2 * N_SPECTRAL : SPECTRA.stop]]
    )
    means = means_by_phone(phones, sound, n_phones, prior_count=1)
    errors = sound - means[phones]
    covariance = errors.T @ errors / len(errors) + 0.02 * np.eye(sound.shape[1])
    weights = np.linalg.solve(covariance, means.T)
    scores = log_softmax(sound @ weights - 0.5 * (means.T * weights).sum(axis=0), axis=1)
    return -scores[np.arange(len(phones)), phones]


def _by_network(phones: Ints, vectors: Floats) -> Floats:
    """Score each half of the phones, with their neighbours, by a network of the other half."""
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


def whistle_costs(audio: Ints, rate: int, table: Ints, edges: Ints, phones: PhoneSet) -> Floats:
    """Return each phone's cost for whistling, given the samples at its `edges`.

    Only a sibilant before a pause has one: a tracker takes its whistle for a final rise.
    """
    costs = np.zeros(len(table), np.float32)
    final = phones.is_sibilant[table[:, Column.PHONE]]
    final &= table[:, Column.RIGHT] == phones.silence_id
    for phone in np.flatnonzero(final).tolist():
        start, end = edges[phone]
        centres = np.arange((end - start) // 4, end - start, round(_WHISTLE_STEP_S * rate))
        strengths = high_periodicity(Sound(audio[start:end].astype(np.float32), rate), centres)
        costs[phone] = _WHISTLE_COST * np.interp(
            np.convolve(strengths, _WHISTLE_WINDOW).max(), _PERIODICITY, (0, 1)
        )
    return costs
