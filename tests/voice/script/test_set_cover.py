import numpy as np
import pytest
from scipy.sparse import csr_array

from workbench.voice.script.set_cover import greedy, new_columns, rarity, without_redundant


def slow_greedy(sets, costs, weights):
    chosen, seen = [], set()
    while any(members - seen for members in sets):
        gains = [weights[list(members - seen)].sum() for members in sets]
        chosen.append(int(np.argmax(gains / costs)))
        seen |= sets[chosen[-1]]
    return chosen


@pytest.mark.parametrize("seed", range(5))
def test_the_cover_is_the_obvious_greedy_one_and_then_has_no_spare_row(seed):
    random = np.random.default_rng(seed)
    dense = random.random((60, 80)) < 0.1
    table, costs = csr_array(dense.astype(int)), random.integers(1, 9, 60).astype(float)
    sets = [set(np.flatnonzero(row)) for row in dense]
    rows = greedy(table, costs, weights=rarity(table))
    assert rows == slow_greedy(sets, costs, rarity(table))
    kept = dense[without_redundant(table, rows, costs)]
    assert np.array_equal(kept.any(axis=0), dense.any(axis=0))
    assert kept[:, kept.sum(axis=0) == 1].any(axis=1).all()


TABLE = csr_array(np.array([[0, 1, 1, 1, 1, 0], [1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1]]))


def test_a_first_choice_that_later_ones_make_needless_is_removed():
    assert greedy(TABLE, np.ones(3)) == [0, 1, 2]
    assert without_redundant(TABLE, [0, 1, 2], np.ones(3)) == [1, 2]


def test_others_cover_what_they_can_of_a_refused_row():
    assert greedy(TABLE, np.array([2.0, 1, 1]), accept=lambda row: row != 1) == [2, 0]


def test_a_column_is_new_only_in_the_first_row_that_has_it():
    assert new_columns(TABLE, [2, 1, 0]).tolist() == [3, 3, 0]
