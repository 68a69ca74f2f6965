"""The generalized Viterbi algorithm, as used by Obin, Veaux and Lanchantin.

A step's states are grouped into lists, and each list keeps its S cheapest paths. One list per
state with S = 1 is Viterbi; with S = K it is exact K-best; a single list is a beam. Survivors
carry a history of the model's own making, so a cost may look back any distance.
"""

from dataclasses import dataclass
from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.base.kernels import kernel

History = TypeVar("History")

_HALVINGS = 9
_MOST_COUNTED = 200


class Model(Protocol[History]):
    """What is searched. A `History` describes all the survivors of one step, in their order."""

    @property
    def steps(self) -> int: ...

    def start(self) -> History:
        """Return the history of the one empty path."""

    def costs(self, step: int, history: History) -> Floats:
        """Return each extension's cost, (survivors, states): infinite where it is barred."""

    def lists(self, step: int) -> Ints | None:
        """Return the list, from 0, that each state belongs to; None for one list per state."""

    def advance(self, step: int, history: History, parents: Ints, states: Ints) -> History:
        """Return the history of the new survivors: `parents[i]` extended by `states[i]`."""


class NoPathError(ValueError):
    """Every extension was barred at some step."""


class Step(NamedTuple):
    """The survivors of one step, cheapest first."""

    states: Ints
    parents: Ints  # index into the survivors of the step before
    costs: Floats  # of the whole path so far


@dataclass(frozen=True)
class Trellis:
    """Everything that survived. The last step's survivors are the results, best first."""

    steps: tuple[Step, ...]

    @property
    def costs(self) -> Floats:
        return self.steps[-1].costs

    def ancestry(self, survivor: int = 0, *, step: int = -1) -> Ints:
        """Return, for each step up to `step`, the survivor that this path passed through."""
        indices = np.empty(step % len(self.steps) + 1, np.intp)
        for at in range(len(indices) - 1, -1, -1):
            indices[at] = survivor
            survivor = self.steps[at].parents[survivor]
        return indices

    def path(self, survivor: int = 0, *, step: int = -1) -> Ints:
        """Return the states of one survivor of `step`, from the first step on."""
        survivors = self.ancestry(survivor, step=step)
        return np.array([self.steps[at].states[index] for at, index in enumerate(survivors)])

    def paths(self) -> Ints:
        """Return the states of all the last step's survivors, in shape (results, steps)."""
        survivors: Ints = np.arange(len(self.costs))
        columns = []
        for step in reversed(self.steps):
            columns.append(step.states[survivors])
            survivors = step.parents[survivors]
        return np.column_stack(columns[::-1])


def search(model: Model[History], *, per_list: int, limit: int | None = None) -> Trellis:
    """Keep `per_list` survivors in each list, and of those the cheapest `limit` over all lists.

    Equal costs are settled by list, state and parent, so a search always gives the same result.
    """
    if per_list < 1 or (limit is not None and limit < 1):
        raise ValueError("A search needs at least one survivor.")
    if model.steps < 1:
        raise ValueError("A search needs at least one step.")
    history = model.start()
    totals: Floats = np.zeros(1)
    steps = []
    for step in range(model.steps):
        costs = np.ascontiguousarray(model.costs(step, history), dtype=np.float32)
        lists = model.lists(step)
        lists = np.arange(costs.shape[1]) if lists is None else np.asarray(lists, np.int64)
        if costs.shape != (len(totals), len(lists)):
            raise ValueError(f"Step {step} has costs of shape {costs.shape}.")
        states, parents, totals = survive(totals, costs, lists, per_list, limit or 0)
        if not len(states):
            raise NoPathError(f"No path reaches step {step}.")
        steps.append(Step(states, parents, totals))
        history = model.advance(step, history, parents, states)
    return Trellis(tuple(steps))


@kernel()
def survive(
    totals: Floats, costs: Floats, lists: Ints, per_list: int, limit: int
) -> tuple[Ints, Ints, Floats]:
    """Take one step, and return a `Step`'s fields. A `limit` of 0 is none."""
    n_parents, n_states = costs.shape
    entry_costs, seconds = np.full(n_states, np.inf), np.full(n_states, np.inf)
    for parent in range(n_parents):
        before = totals[parent]
        for state in range(n_states):
            total, best = before + costs[parent, state], entry_costs[state]
            other = total if total > best else best
            seconds[state] = other if other < seconds[state] else seconds[state]
            entry_costs[state] = total if total < best else best

    n_lists = 0
    for state in range(n_states):
        n_lists = max(n_lists, lists[state] + 1)
    # A list keeps its best path, and its second if it may. So nothing dearer than the limit-th of
    # those can survive.
    ceiling, depth = np.inf, min(per_list, 2)
    if 0 < limit < depth * n_lists:
        heads = np.full(depth * n_lists, np.inf)
        for state in range(n_states):
            first, best = depth * lists[state], entry_costs[state]
            if depth == 2:
                heads[first + 1] = min(heads[first + 1], seconds[state], max(heads[first], best))
            heads[first] = min(heads[first], best)
        ceiling = _bound_of_cheapest(heads, limit)

    kept, origins = np.full(n_lists * per_list, np.inf), np.empty(n_lists * per_list, np.int64)
    for state in range(n_states):
        if entry_costs[state] > ceiling:
            continue
        first = lists[state] * per_list
        last = first + per_list - 1
        dearest = min(ceiling, seconds[state]) if per_list <= 2 else ceiling
        for parent in range(n_parents):
            total = totals[parent] + costs[parent, state]
            if total <= dearest and total < kept[last]:
                slot = last
                while slot > first and kept[slot - 1] > total:
                    kept[slot], origins[slot] = kept[slot - 1], origins[slot - 1]
                    slot -= 1
                kept[slot], origins[slot] = total, parent << 32 | state

    count = 0
    for slot in range(len(kept)):
        kept[count], origins[count] = kept[slot], origins[slot]
        count += kept[slot] < np.inf
    order = _order(kept[:count])
    count = min(count, limit) if limit else count
    states, parents = np.empty(count, np.int64), np.empty(count, np.int64)
    survivors = np.empty(count)
    for rank in range(count):
        origin = origins[order[rank]]
        parents[rank], states[rank] = origin >> 32, origin & 0xFFFFFFFF
        survivors[rank] = kept[order[rank]]
    return states, parents, survivors


@kernel()
def _bound_of_cheapest(values: Floats, count: int) -> float:
    """Return a bound that at least `count` values do not exceed, and seldom many more."""
    low, high, finite = np.inf, -np.inf, 0
    for value in values:
        if value < np.inf:
            low, high, finite = min(low, value), max(high, value), finite + 1
    if finite <= count:
        return np.inf
    for _ in range(_HALVINGS):
        middle, below = (low + high) / 2, 0
        for at in range(len(values)):
            below += values[at] <= middle
        low, high = (middle, high) if below < count else (low, middle)
    return high


@kernel()
def _order(values: Floats) -> Ints:
    """Return a stable argsort. For a few values, counting is quicker than sorting."""
    if len(values) > _MOST_COUNTED:
        return np.argsort(values, kind="mergesort")
    order = np.full(len(values), -1, np.int64)
    for index in range(len(values)):
        rank, value = 0, values[index]
        for other in range(len(values)):
            rank += values[other] < value
        while order[rank] >= 0:  # an equal one came first
            rank += 1
        order[rank] = index
    return order
