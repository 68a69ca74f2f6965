"""The unit search's loop, compiled whole so that it runs without the interpreter's lock.

It is `gva.search` with the unit model written in: the same kernel picks the survivors.
"""

import inspect
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.base.kernels import kernel
from workbench.search.gva import survive
from workbench.synthesis.selection.candidates import Lattice
from workbench.synthesis.selection.join_costs import Joins, join_costs
from workbench.synthesis.selection.prosody_costs import (
    SETTLED,
    ProsodyTables,
    advance,
    charge,
    empty_history,
)
from workbench.synthesis.selection.traits import traits_of


class SurvivorArrays(NamedTuple):
    """What survived, a row a step, as in a `gva.Step`. A state is a column of the lattice."""

    counts: Ints
    states: Ints
    parents: Ints
    totals: Floats
    # A row for each of the last step's survivors:
    paths: Ints  # its units
    sums: Floats  # the whole cost of the phone, syllable and phrase models, not weighted


def walk(
    lattice: Lattice,
    traits: Floats,
    joins: Joins,
    prosody: ProsodyTables,
    phone_weight: float,
    *,
    per_list: int,
    limit: int,
) -> SurvivorArrays:
    """Search the lattice with `per_list` survivors a candidate, and `limit` in all unless 0."""
    steps, most = len(lattice.counts), per_list * max(lattice.counts.tolist())
    shape = steps, min(most, limit or most)
    results = (
        np.empty(steps, np.int64),
        np.empty(shape, np.int32),
        np.empty(shape, np.int32),
        np.empty(shape),
    )
    paths, sums = _walk(
        (lattice.counts, lattice.units, lattice.costs, lattice.slots, traits),
        (joins.weights, joins.penalties, prosody, np.float32(phone_weight), empty_history()),
        (per_list, limit),
        results,
    )
    return SurvivorArrays(*results, paths, sums)


def _compiled(callees: int) -> Callable[..., tuple[Ints, Floats]]:
    """Return the loop. Numba's cache sees a change in a closure, but not in another file."""

    @kernel()
    def steps(
        lattice: tuple[Ints, Ints, Floats, Ints, Floats],
        model: tuple[Floats, Floats, ProsodyTables, np.float32, Floats],
        sizes: tuple[int, int],
        results: tuple[Ints, Ints, Ints, Floats],
    ) -> tuple[Ints, Floats]:
        widths, all_units, target_costs, slots, traits = lattice
        weights, penalties, prosody, phone_weight, history = model
        counts, all_states, all_parents, all_totals = results
        counts[0] = callees
        before, columns = (all_units[0], traits[slots[0]]), np.zeros(1, np.int64)
        rows, totals, phone = np.zeros(1, np.int64), np.zeros(1), np.zeros(1)
        for step, width in enumerate(widths):
            here, fits = (all_units[step][:width], traits[slots[step]]), target_costs[step]
            # Once for survivors that end alike.
            joined = join_costs(weights[step], penalties[step], before, columns, here)
            costs = np.empty((len(rows), width), np.float32)
            for survivor, row in enumerate(rows):
                for at in range(width):
                    costs[survivor, at] = phone_weight * (joined[row, at] + fits[at])
            charged = charge(prosody, step, history, here[1], costs)
            states, parents, totals = survive(totals, costs, np.arange(width), *sizes)
            history = advance(prosody, step, history, charged, parents, states)
            counts[step], so_far = len(states), np.empty(len(states))
            for at, state in enumerate(states):
                all_states[step, at], all_parents[step, at] = state, parents[at]
                all_totals[step, at] = totals[at]
                so_far[at] = phone[parents[at]] + joined[rows[parents[at]], state] + fits[state]
            before, phone = here, so_far
            columns, rows = _distinct(states, width)

        paths, sums = np.empty((len(totals), len(widths)), np.int64), np.empty((len(totals), 3))
        for last in range(len(totals)):
            sums[last, 0], survivor = phone[last], last
            sums[last, 1], sums[last, 2] = history[last, SETTLED], history[last, SETTLED + 1]
            for step in range(len(widths) - 1, -1, -1):
                paths[last, step] = all_units[step, all_states[step, survivor]]
                survivor = all_parents[step, survivor]
        return paths, sums

    return steps


@kernel()
def _distinct(states: Ints, size: int) -> tuple[Ints, Ints]:
    """Return the states that occur, and where among them each of `states` is."""
    places, found, count = np.zeros(size, np.int64), np.empty(len(states), np.int64), 0
    rows = np.empty(len(states), np.int64)
    for at, state in enumerate(states):
        if not places[state]:
            places[state], found[count], count = count + 1, state, count + 1
        rows[at] = places[state] - 1
    return found[:count], rows


_CALLEES = (
    Path(inspect.getfile(inspect.unwrap(callee)))
    for callee in (survive, join_costs, charge, traits_of)
)
_walk = _compiled(zlib.crc32(b"".join(path.read_bytes() for path in _CALLEES)))
