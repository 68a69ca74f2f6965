"""Train a voice's models on its units."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import astuple

import numpy as np
from scipy.special import logsumexp, softmax
from sklearn.neural_network import MLPRegressor
from sklearn.tree import DecisionTreeRegressor
from threadpoolctl import threadpool_limits

from workbench.base.array_types import Floats, Ints
from workbench.prosody.contours.nip import NipDatabase
from workbench.prosody.contours.phrasing import Phrasing
from workbench.prosody.contours.stress_groups import StressGroups
from workbench.voice.contexts import NUCLEUS, Column, ContextCodes, Contexts
from workbench.voice.models.acoustic_network import (
    AcousticNetwork,
    Layer,
    network_inputs,
    tree_inputs,
)
from workbench.voice.models.context_trees import UNUSED_COST, ContextTree, Mixtures
from workbench.voice.models.observations import (
    phrase_observations,
    syllable_observations,
    syllable_values,
)
from workbench.voice.units import (
    LEVEL,
    LOG_DURATION,
    N_MEASURES,
    PITCH,
    PITCH_SLOPE,
    Measures,
    Units,
)
from workbench.voice.voice import PHONE_OBSERVATIONS, ContourModels, Models

_HIDDEN = (192, 192)
_BATCH = 256
_ROUNDS, _BATCHES_A_ROUND = 16, 100  # the same work for a corpus of any size
_AVERAGED_ROUNDS = 6  # averaging the last weights does what a falling learning rate would
_MOST_EPOCHS = 60  # a tiny corpus is learnt by then
_PRIOR_COUNT = 20  # a rare phone's statistics lean on all phones' as if by this many tokens
_MOST_TREE_ROWS = 40_000  # more adds time and no accuracy to a tree with leaves this large
_TRUSTED_PERCENT = (0.5, 99.5)  # a syllable's pitch outside these is creak or a tracking error
MAX_COMPONENTS = 3
_EM_ROUNDS = 12
_POOLED_COUNT = 4.0  # observations' worth of the pooled variance in every component's own


# The matrices are too small to gain from threads, which spin when another program has a core.
@threadpool_limits.wrap(limits=1, user_api="blas")
def train_models(
    utterances: Sequence[Contexts], measures: Measures, progress: Callable[[int, int], None]
) -> Models:
    table, codes = np.concatenate([contexts.table for contexts in utterances]), utterances[0].codes
    vectors = measures.vectors(slice(None))
    lengths = measures.durations_s.reshape(-1, 2).sum(axis=1)
    phones = table[:, Column.PHONE]
    phone_lengths_s = means_by_phone(phones, lengths[:, None], len(codes.phone_set))[:, 0]

    syllables, phrases, first = [], [], 0
    for contexts in utterances:
        halves = slice(first, first := first + 2 * len(contexts.table))
        values = syllable_values(
            contexts, phone_lengths_s, measures.durations_s[halves], vectors[halves, PITCH]
        )
        syllables.append(syllable_observations(values))
        phrases.append(phrase_observations(contexts, values))

    some = slice(None, None, 1 + len(vectors) // _MOST_TREE_ROWS)
    return Models(
        predictor=_train_network(table, codes, vectors, progress),
        phone=train_tree(
            tree_inputs(table[some], codes.phone_set),
            vectors.reshape(len(table), 2, -1)[some].reshape(-1, N_MEASURES)[:, PHONE_OBSERVATIONS],
            leaf_size=80,
            least_spread=np.array([0.12, 0.5, 1.5]),
        ),
        syllable=train_tree(
            np.concatenate([contexts.syllable_table for contexts in utterances]),
            np.concatenate(syllables),
            leaf_size=80,
            least_spread=np.tile([0.1, 0.5], 2),
        ),
        phrase=train_tree(
            np.concatenate([contexts.phrase_table for contexts in utterances]),
            np.concatenate(phrases),
            leaf_size=60,
            least_spread=np.tile([0.03, 0.2], 3),
        ),
        phone_lengths_s=phone_lengths_s,
    )


def train_contours(sentences: Sequence[Phrasing], units: Units) -> ContourModels:
    nuclei = units.contexts[:, Column.SYLLABLE_PART] == NUCLEUS
    pitch = units.measures.pitch.reshape(len(nuclei), -1)[nuclei].mean(axis=1)
    pitch = np.clip(pitch, *np.percentile(pitch, _TRUSTED_PERCENT))
    fitted = StressGroups.fit(sentences, pitch)
    return ContourModels(NipDatabase.build(sentences, pitch), np.array(astuple(fitted)))


def means_by_phone(
    phones: Ints, values: Floats, n_phones: int, prior_count: int = _PRIOR_COUNT
) -> Floats:
    sums = np.column_stack([np.bincount(phones, column, n_phones) for column in values.T])
    counts = np.bincount(phones, minlength=n_phones)[:, None]
    return (sums + prior_count * values.mean(axis=0)) / (counts + prior_count)


@contextmanager
def interruptible() -> Iterator[None]:
    """Let Ctrl+C stop scikit-learn's networks, which would turn it into a warning."""
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "Training interrupted")
        try:
            yield
        except UserWarning:
            raise KeyboardInterrupt from None


def _train_network(
    table: Ints, codes: ContextCodes, vectors: Floats, progress: Callable[[int, int], None]
) -> AcousticNetwork:
    scale = vectors.std(axis=0) + 1e-3
    # These four would be drowned by the many spectral measures.
    scale[[LOG_DURATION, PITCH, PITCH_SLOPE, LEVEL]] /= 2
    mean, scale = np.tile(vectors.mean(axis=0), 2), np.tile(scale, 2)
    outputs = (vectors.reshape(len(table), -1) - mean) / scale

    size = min(_BATCH * _BATCHES_A_ROUND, _MOST_EPOCHS * len(table) // _ROUNDS + _BATCH)
    network = MLPRegressor(
        hidden_layer_sizes=_HIDDEN,
        batch_size=_BATCH,
        learning_rate_init=0.003,
        alpha=0.05,
        random_state=0,
    )
    random, snapshots, seen = np.random.default_rng(0), [], np.zeros(1, bool)
    for done in range(1, _ROUNDS + 1):
        rows = np.resize(random.permutation(len(table)), size)
        inputs = network_inputs(table[rows], codes)
        seen = seen | inputs.any(axis=0)
        with interruptible():
            network.partial_fit(inputs, outputs[rows])
        snapshots.append([array.copy() for array in (*network.coefs_, *network.intercepts_)])
        progress(done, _ROUNDS)
    arrays = [np.mean(kept, axis=0) for kept in zip(*snapshots[-_AVERAGED_ROUNDS:], strict=True)]
    first, second, output = map(Layer, arrays[:3], arrays[3:])
    # What the corpus never had (emphasis, say) still has its random first weights.
    first = Layer(first.weights * seen[:, None], first.biases)
    output = Layer(output.weights * scale, output.biases * scale + mean)

    draft = AcousticNetwork(first, second, output, np.empty(0))
    parts = np.array_split(table, 1 + len(table) // 20_000)
    errors = vectors - np.concatenate([draft.predict(part, codes) for part in parts])
    squares = np.square(errors).reshape(len(table), -1)
    variances = means_by_phone(table[:, Column.PHONE], squares, len(codes.phone_set))
    spread = np.sqrt(variances + np.square(0.1 * scale)).astype(np.float32)
    return AcousticNetwork(first, second, output, spread.reshape(-1, 2, N_MEASURES))


def train_tree(
    contexts: Ints | Floats, observations: Floats, *, leaf_size: int, least_spread: Floats
) -> ContextTree:
    """Grow a tree by variance reduction, then fit the mixtures in its leaves.

    `least_spread` is a floor under each dimension's standard deviations.
    """
    spread = np.maximum(observations.std(axis=0), least_spread)
    grower = DecisionTreeRegressor(min_samples_leaf=leaf_size, random_state=0)
    grown = grower.fit(contexts, observations / spread).tree_
    is_leaf = grown.children_left < 0
    children = np.column_stack([grown.children_left, grown.children_right])
    children[is_leaf] = np.flatnonzero(is_leaf)[:, None]
    leaves = np.maximum(np.cumsum(is_leaf) - 1, 0)
    members = leaves[grower.apply(contexts)]
    mixtures = _fit_mixtures(members, observations.astype(float), least_spread**2)
    costs = mixtures.take(members).costs(observations)
    typical = np.array([costs.mean(), max(costs.std(), 1.0)])
    features = np.maximum(grown.feature, 0)
    return ContextTree(features, grown.threshold.copy(), children, leaves, mixtures, typical)


def _fit_mixtures(members: Ints, observations: Floats, floor: Floats) -> Mixtures:
    """Return each leaf's mixture, of the size that has the best BIC.

    All leaves are fitted at once: a library call for each would take longer than the whole build.
    """
    order = np.argsort(members, kind="stable")
    members, observations = members[order], observations[order]
    counts = np.bincount(members)
    starts = np.cumsum(counts) - counts
    centred = observations - (np.add.reduceat(observations, starts) / counts[:, None])[members]
    pooled = np.maximum(centred.var(axis=0), floor)
    # Components start as slices of each leaf along the direction in which the data vary most.
    standard = centred / np.sqrt(pooled)
    along = standard @ np.linalg.eigh(standard.T @ standard)[1][:, -1]
    quantiles = np.empty(len(members))
    ranks = np.arange(len(members)) - starts[members]
    quantiles[np.lexsort((along, members))] = ranks / counts[members]

    def maximise(shares: Floats) -> Mixtures:
        weights = np.add.reduceat(shares, starts)[:, :, None] + 1e-9
        means = np.add.reduceat(shares[:, :, None] * observations[:, None], starts) / weights
        squares = shares[:, :, None] * np.square(observations[:, None] - means[members])
        scatter = np.add.reduceat(squares, starts) + _POOLED_COUNT * pooled
        variances = np.maximum(scatter / (weights + _POOLED_COUNT), floor)
        constants = 0.5 * np.log(2 * np.pi * variances).sum(axis=2)
        offsets = constants - np.log(weights[:, :, 0] / counts[:, None])
        return Mixtures(means, 0.5 / variances, offsets)

    fits, criteria = [], []
    for size in range(1, MAX_COMPONENTS + 1):
        shares = np.eye(size)[(quantiles * size).astype(int)]
        for _ in range(_EM_ROUNDS if size > 1 else 1):
            mixtures = maximise(shares)
            costs = mixtures.take(members).component_costs(observations)
            shares = softmax(-costs, axis=1)
        parameters = size * (2 * observations.shape[1] + 1) - 1
        likelihood = np.add.reduceat(logsumexp(-costs, axis=1), starts)
        criteria.append(parameters * np.log(counts + 1) - 2 * likelihood)
        padded = np.minimum(np.arange(MAX_COMPONENTS), size - 1)
        offsets = np.where(
            np.arange(MAX_COMPONENTS) < size, mixtures.offsets[:, padded], UNUSED_COST
        )
        fits.append(Mixtures(mixtures.means[:, padded], mixtures.precisions[:, padded], offsets))
    best = np.argmin(criteria, axis=0), np.arange(len(counts))
    return Mixtures(
        np.stack([fit.means for fit in fits])[best].astype(np.float32),
        np.stack([fit.precisions for fit in fits])[best].astype(np.float32),
        np.stack([fit.offsets for fit in fits])[best].astype(np.float32),
    )
