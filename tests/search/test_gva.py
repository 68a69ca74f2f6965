from itertools import product

import numpy as np
import pytest

from workbench.search.branches import find_branches
from workbench.search.gva import NoPathError, search


class Table:
    """Random costs that depend on the last `order` states. A history is the paths themselves."""

    def __init__(self, sizes, seed, order=1, groups=None, barred=0.0):
        random = np.random.default_rng(seed)
        self.sizes, self.steps, self.order, self.groups = sizes, len(sizes), order, groups
        self.tables = []
        for step in range(self.steps):
            table = random.normal(size=sizes[max(step - order, 0) : step + 1]).astype(np.float32)
            table[..., 1:][random.random(table[..., 1:].shape) < barred] = np.inf
            self.tables.append(table)

    def start(self):
        return [()]

    def costs(self, step, history):
        return np.array([self.tables[step][path[-self.order :]] for path in history])

    def lists(self, step):
        return None if self.groups is None else np.arange(self.sizes[step]) % self.groups

    def advance(self, step, history, parents, states):
        return [(*history[p], int(s)) for p, s in zip(parents, states, strict=True)]

    def total(self, path):
        steps = range(len(path))
        return sum(float(self.tables[n][path[max(n - self.order, 0) : n + 1]]) for n in steps)

    def every_path(self):
        paths = sorted(product(*map(range, self.sizes)), key=self.total)
        return [path for path in paths if np.isfinite(self.total(path))]


def results(trellis, step=-1):
    count = len(trellis.steps[step].states)
    return [tuple(trellis.path(index, step=step).tolist()) for index in range(count)]


def slow_survivors(model, per_list, limit):
    paths = [()]
    for step, size in enumerate(model.sizes):
        lists = {}
        for path in sorted(((*p, s) for p in paths for s in range(size)), key=model.total):
            if np.isfinite(model.total(path)):
                lists.setdefault(path[-1] % (model.groups or model.sizes[step]), []).append(path)
        kept = [path for members in lists.values() for path in members[:per_list]]
        paths = sorted(kept, key=model.total)[:limit]
        yield paths


SIZES = [3, 4, 2, 4, 3]


@pytest.mark.parametrize("seed", range(10))
def test_one_survivor_a_state_is_viterbi(seed):
    model = Table(SIZES, seed, barred=0.2)
    trellis = search(model, per_list=1)
    assert results(trellis)[0] == model.every_path()[0]
    assert trellis.costs[0] == pytest.approx(model.total(model.every_path()[0]))


@pytest.mark.parametrize("seed", range(10))
def test_k_survivors_a_state_are_the_exact_k_best(seed):
    model = Table(SIZES, seed, barred=0.2)
    assert results(search(model, per_list=12))[:12] == model.every_path()[:12]


@pytest.mark.parametrize(("groups", "per_list", "limit"), [(1, 5, None), (2, 3, 4), (None, 2, 3)])
@pytest.mark.parametrize("seed", range(5))
def test_beams_and_grouped_lists_keep_what_the_definition_keeps(seed, groups, per_list, limit):
    model = Table(SIZES, seed, order=2, groups=groups, barred=0.1)
    trellis = search(model, per_list=per_list, limit=limit)
    for step, expected in enumerate(slow_survivors(model, per_list, limit)):
        assert results(trellis, step) == expected


def test_more_survivors_find_what_viterbi_loses_when_costs_look_back():
    models = [Table(SIZES, seed, order=3) for seed in range(20)]
    assert any(results(search(m, per_list=1))[0] != m.every_path()[0] for m in models)
    assert all(results(search(m, per_list=100))[0] == m.every_path()[0] for m in models)


def test_it_tells_what_was_pruned():
    trellis = search(Table([4] * 6, 0, groups=1), per_list=3)
    pruned = [lasts == step for step, lasts in enumerate(find_branches(trellis).lasts[:-1])]
    for step in range(5):
        extended = {path[:-1] for path in results(trellis, step + 1)}
        assert pruned[step].tolist() == [p not in extended for p in results(trellis, step)]
    assert any(map(np.any, pruned))
    assert find_branches(trellis).lasts[5].tolist() == [5] * len(trellis.costs)


def test_a_step_that_bars_everything_is_an_error():
    model = Table(SIZES, 0)
    model.tables[2][:] = np.inf
    with pytest.raises(NoPathError, match="step 2"):
        search(model, per_list=2)
