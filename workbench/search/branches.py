"""A trellis as a tree that can be drawn: its nodes, its edges, and how far each one led."""

from dataclasses import dataclass

import numpy as np

from workbench.base.array_types import Bools, Ints
from workbench.search.gva import Trellis


@dataclass(frozen=True)
class Branches:
    """One row for each distinct edge. Survivors that take the same edge share its row."""

    steps: Ints  # at which the edge arrives, from 1 on
    sources: Ints  # the state at the step before
    states: Ints
    reach: Ints  # the last step at which a path through the edge was still alive
    last_step: int
    lasts: tuple[Ints, ...]  # by step and survivor: the last step that it has a descendant at

    @property
    def finishing(self) -> Bools:
        return self.reach == self.last_step


def find_branches(trellis: Trellis) -> Branches:
    last = len(trellis.steps) - 1
    reach: Ints = np.full(len(trellis.costs), last)
    blocks = [np.empty((4, 0), int)]
    lasts = [reach]
    for at in range(last, 0, -1):
        step, before = trellis.steps[at], trellis.steps[at - 1]
        steps = np.full(len(reach), at)
        blocks.append(np.array([steps, before.states[step.parents], step.states, reach]))
        earlier = np.full(len(before.states), at - 1)
        np.maximum.at(earlier, step.parents, reach)
        reach = earlier
        lasts.append(reach)
    edges = np.concatenate(blocks, axis=1)
    edges = edges[:, np.lexsort((-edges[3], edges[2], edges[1], edges[0]))]
    distinct = np.diff(edges[:3], prepend=-1).any(axis=0)
    steps, sources, states, reach = edges[:, distinct]
    return Branches(steps, sources, states, reach, last, tuple(lasts[::-1]))
