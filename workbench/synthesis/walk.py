"""The unit search's loop, compiled whole so that it runs without the interpreter's lock.

It is `gva.search` with the unit model written in: the same kernel picks the survivors.
"""

import inspect
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

import numpy as np
from numba import njit

from workbench._arrays import Floats, Ints
from workbench.search.gva import Step, Trellis, survive
from workbench.synthesis.candidates import Candidates
from workbench.synthesis.joins import JoinTables, join_costs
from workbench.synthesis.prosody_costs import ProsodyTables, advance, charge, empty_history


@dataclass(frozen=True)
class Lattice:
    """Every step's candidates, end to end."""

    edges: Ints  # where each step's start, and where the last step's end
    units: Ints
    costs: Floats

    @classmethod
    def of(cls, candidates: Sequence[Candidates]) -> "Lattice":
        units = [own.units for own in candidates]
        return cls(
            np.array([0, *accumulate(map(len, units))]),
            np.concatenate(units, dtype=np.int64),
            np.concatenate([own.costs for own in candidates], dtype=np.float32),
        )

    @property
    def width(self) -> int:
        return int((self.edges[1:] - self.edges[:-1]).max())


def walk(
    lattice: Lattice,
    joins: JoinTables,
    prosody: ProsodyTables,
    phone_weight: float,
    *,
    per_list: int,
    limit: int,
) -> Trellis:
    """Each candidate is a list of `per_list` survivors. A `limit` of 0 keeps them all."""
    edges, most = lattice.edges, per_list * lattice.width
    shape = len(edges) - 1, min(most, limit or most)
    states, parents, totals = np.empty(shape, np.int64), np.empty(shape, np.int64), np.empty(shape)
    entry_costs = np.empty(edges[-1])
    counts = _walk(
        edges,
        lattice.units,
        lattice.costs,
        (joins, prosody, np.float32(phone_weight), empty_history()),
        (per_list, limit),
        (states, parents, totals, entry_costs),
    )
    bounds = zip(counts.tolist(), edges[:-1].tolist(), edges[1:].tolist(), strict=True)
    return Trellis(
        tuple(
            Step(states[at, :n], parents[at, :n], totals[at, :n], entry_costs[first:last])
            for at, (n, first, last) in enumerate(bounds)
        )
    )


@njit(cache=True, nogil=True)
def _distinct(states: Ints, size: int) -> tuple[Ints, Ints]:
    """The states that occur, and where among them each of `states` is."""
    places, found, count = np.full(size, -1), np.empty(len(states), np.int64), 0
    rows = np.empty(len(states), np.int64)
    for at, state in enumerate(states):
        if places[state] < 0:
            places[state], found[count], count = count, state, count + 1
        rows[at] = places[state]
    return found[:count], rows


def _compiled(callees: int) -> Callable[..., Ints]:
    """Numba's cache does not see a change in another file, but it does see one in a closure."""

    @njit(cache=True, nogil=True)
    def steps(
        edges: Ints,
        all_units: Ints,
        target_costs: Floats,
        model: tuple[JoinTables, ProsodyTables, np.float32, Floats],
        sizes: tuple[int, int],
        results: tuple[Ints, Ints, Floats, Floats],
    ) -> Ints:
        joins, prosody, phone_weight, history = model
        counts = np.full(len(edges) - 1, callees)
        before, rows, totals = np.zeros(1, np.int64), np.zeros(1, np.int64), np.zeros(1)
        for step in range(len(counts)):
            first, last = edges[step], edges[step + 1]
            units, own = all_units[first:last], target_costs[first:last]
            joined = join_costs(joins, step, before, units)  # once for survivors that end alike
            costs = np.empty((len(rows), len(units)), np.float32)
            for survivor, row in enumerate(rows):
                for at in range(len(units)):
                    costs[survivor, at] = phone_weight * (joined[row, at] + own[at])
            charged = charge(prosody, step, history, units, costs)
            lists = np.arange(len(units))
            states, parents, totals, entries = survive(totals, costs, lists, sizes[0], sizes[1])
            history = advance(prosody, step, history, charged, parents, states)
            counts[step] = len(states)
            for at in range(len(states)):
                results[0][step, at], results[1][step, at] = states[at], parents[at]
                results[2][step, at] = totals[at]
            for at in range(len(units)):
                results[3][first + at] = entries[at]
            before, rows = _distinct(states, len(units))
            for at in range(len(before)):
                before[at] = units[before[at]]
        return counts

    return steps


_CALLEES = (Path(inspect.getfile(inspect.unwrap(own))) for own in (survive, join_costs, charge))
_walk = _compiled(zlib.crc32(b"".join(path.read_bytes() for path in _CALLEES)))
