"""Grow a context tree by variance reduction, then fit the mixtures in its leaves."""

import numpy as np
from scipy.special import logsumexp, softmax
from sklearn.tree import DecisionTreeRegressor

from workbench.base.array_types import Floats, Ints
from workbench.voice.models.context_trees import UNUSED_COST, ContextTree, Mixtures

MAX_COMPONENTS = 3
_EM_ROUNDS = 12
_PRIOR_COUNT = 4.0  # observations' worth of the pooled variance in every component's own


def train_tree(
    contexts: Ints | Floats, observations: Floats, *, leaf_size: int, least_spread: Floats
) -> ContextTree:
    """Grow a tree. `least_spread` is a floor under each dimension's standard deviations."""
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
        scatter = np.add.reduceat(squares, starts) + _PRIOR_COUNT * pooled
        variances = np.maximum(scatter / (weights + _PRIOR_COUNT), floor)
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
