"""A decision tree over context with a Gaussian mixture in each leaf."""

from dataclasses import dataclass

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.base.kernels import kernel

UNUSED_COST = 1e6  # the offset of the components after a mixture's last; finite, for arithmetic


@dataclass(frozen=True)
class Mixtures:
    """Diagonal Gaussian mixtures, one a row. A component is one way to say something."""

    means: Floats  # (rows, components, dimensions)
    precisions: Floats  # the same shape: 1 / (2 variance)
    offsets: Floats  # (rows, components): -log of weight times normalising constant

    def take(self, rows: Ints) -> "Mixtures":
        return Mixtures(self.means[rows], self.precisions[rows], self.offsets[rows])

    def component_costs(self, observations: Floats) -> Floats:
        distances = np.square(observations[:, None] - self.means) * self.precisions
        return self.offsets + distances.sum(axis=2)

    def costs(self, observations: Floats) -> Floats:
        """Return each row's -log likelihood under its best component."""
        return self.component_costs(observations).min(axis=1)


@dataclass(frozen=True)
class ContextTree:
    features: Ints  # per node: the column that it asks about
    thresholds: Floats  # per node: go to the first child if the value is at most this
    children: Ints  # (nodes, 2); a leaf is its own child
    leaves: Ints  # per node: its row of `mixtures`, if it is a leaf
    mixtures: Mixtures
    typical_cost: Floats  # the mean and the standard deviation of the training data's costs

    def leaf_of(self, contexts: Ints | Floats) -> Ints:
        nodes = _descend(contexts.astype(np.float32), self.features, self.thresholds, self.children)
        return self.leaves[nodes]

    def predict(self, contexts: Ints | Floats) -> Mixtures:
        return self.mixtures.take(self.leaf_of(contexts))


@kernel(boundscheck=True)
def _descend(contexts: Floats, features: Ints, thresholds: Floats, children: Ints) -> Ints:
    nodes = np.zeros(len(contexts), np.int64)
    for row in range(len(contexts)):
        for _ in range(len(features)):
            node = nodes[row]
            nodes[row] = children[node, int(contexts[row, features[node]] > thresholds[node])]
            if nodes[row] == node:
                break
    return nodes
