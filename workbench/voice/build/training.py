"""Train a voice's models on its units."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from sklearn.neural_network import MLPRegressor
from threadpoolctl import threadpool_limits

from workbench.base.array_types import Floats, Ints
from workbench.voice.build.tree_training import train_tree
from workbench.voice.contexts import Column, ContextCodes, Contexts
from workbench.voice.models.acoustic_network import (
    AcousticNetwork,
    Layer,
    network_inputs,
    tree_inputs,
)
from workbench.voice.models.observations import (
    phrase_observations,
    syllable_observations,
    syllable_values,
)
from workbench.voice.units import LEVEL, LOG_DURATION, N_MEASURES, PITCH, PITCH_SLOPE, Measures
from workbench.voice.voice import PHONE_OBSERVATIONS, Models

_HIDDEN = (192, 192)
_BATCH = 256
_ROUNDS, _BATCHES_A_ROUND = 16, 100  # the same work for a corpus of any size
_AVERAGED_ROUNDS = 6  # averaging the last weights does what a falling learning rate would
_MOST_EPOCHS = 60  # a tiny corpus is learnt by then
_PRIOR_COUNT = 20  # a rare phone's statistics lean on all phones' as if by this many tokens
_MOST_TREE_ROWS = 40_000  # more adds time and no accuracy to a tree with leaves this large


# The matrices are too small to gain from threads, which spin when another program has a core.
@threadpool_limits.wrap(limits=1, user_api="blas")
def train_models(
    utterances: Sequence[Contexts], measures: Measures, progress: Callable[[int, int], None]
) -> Models:
    table, codes = np.concatenate([contexts.table for contexts in utterances]), utterances[0].codes
    vectors = measures.vectors(slice(None))
    lengths = measures.durations_s.reshape(-1, 2).sum(axis=1)
    phone_lengths_s = means_by_phone(
        table[:, Column.PHONE], lengths[:, None], len(codes.phone_set)
    )[:, 0]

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
