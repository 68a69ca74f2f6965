"""Weighted set cover: few rows of a sparse table that between them have every column."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.sparse import csr_array

from workbench.base.array_types import Bools, Floats, Ints

_RAREST_WEIGHT = 1 << 20  # weights are integers, so that equal gains stay exactly equal


def rarity(table: csr_array) -> Ints:
    """Return weights that favour rare columns, since common ones come along with them."""
    rows = np.bincount(table.indices, minlength=table.shape[1])
    return np.maximum(_RAREST_WEIGHT // np.maximum(rows, 1), 1)


def greedy(
    table: csr_array,
    costs: Floats,
    *,
    weights: Ints | None = None,
    accept: Callable[[int], bool] = lambda _: True,
    eligible: Callable[[], Bools] | None = None,
) -> list[int]:
    """Choose rows in turn, each for the most weight of new columns for its cost.

    Of equals the earliest is taken. `accept` is asked once about a row that is about to be taken.
    After a refusal, rows that are no longer `eligible` are refused too, unasked. A column stays
    uncovered only if every row that has it was refused.
    """
    present = csr_array((np.ones(table.nnz, np.int64), table.indices, table.indptr), table.shape)
    by_column = present.tocsc()
    open_weights = np.ones(table.shape[1], np.int64) if weights is None else weights.copy()
    gains = present @ open_weights
    chosen = []
    while len(gains) and gains[best := int(np.argmax(gains / costs))] > 0:
        if not accept(best):
            gains[best] = 0
            if eligible:
                gains[~eligible()] = 0
            continue
        chosen.append(best)
        columns = _members(table, best)
        for column in columns[open_weights[columns] > 0].tolist():
            gains[_members(by_column, column)] -= open_weights[column]
        open_weights[columns] = 0
    return chosen


def without_redundant(table: csr_array, rows: Sequence[int], costs: Floats) -> list[int]:
    """Drop each row whose columns the others have, the costliest first, then the latest."""
    holders = np.bincount(table[list(rows)].indices, minlength=table.shape[1])
    dropped = set()
    for row in sorted(rows, key=lambda row: (costs[row], row), reverse=True):
        columns = _members(table, row)
        if (holders[columns] > 1).all():
            holders[columns] -= 1
            dropped.add(row)
    return [row for row in rows if row not in dropped]


def best_first(table: csr_array, rows: Sequence[int], costs: Floats) -> list[int]:
    """Order the rows so that a speaker who stops early has covered much."""
    ranked = sorted(rows)
    return [ranked[index] for index in greedy(table[ranked], costs[ranked])]


def new_columns(table: csr_array, rows: Sequence[int] | Ints) -> Ints:
    """Count, for each of the rows, the columns that no row before it has."""
    ordered = table[np.asarray(rows, int)]
    first = np.full(table.shape[1], len(rows))
    np.minimum.at(first, ordered.indices, np.repeat(np.arange(len(rows)), np.diff(ordered.indptr)))
    return np.bincount(first, minlength=len(rows) + 1)[:-1]


def _members(table: csr_array, index: int) -> Ints:
    return table.indices[table.indptr[index] : table.indptr[index + 1]]
