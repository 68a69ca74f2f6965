"""Each half-phone's candidates: preselected once a sentence, and costed for each alternative."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.base.kernels import kernel
from workbench.synthesis.selection.target_costs import TargetCosts
from workbench.synthesis.selection.traits import N_CANDIDATES, N_TRAITS, traits_of
from workbench.synthesis.selection.unit_index import N_COMPARED, UnitColumns
from workbench.voice.units import N_MEASURES, Measures


@dataclass(frozen=True)
class Lattice:
    """One alternative's candidates, a row a step, in no order."""

    counts: Ints
    units: Ints  # (steps, N_CANDIDATES); 0 past each row's count
    costs: Floats  # their target costs; infinite past it
    slots: Ints  # where in its pool each step's traits are


class Pool:
    """The units preselected for a sentence's alternatives. Each preselection has a slot."""

    def __init__(self, measures: Measures, banned: Sequence[int] = ()) -> None:
        self._measures, self._banned = measures, banned
        self._slots: dict[bytes | int, int] = {}
        self._counts = np.empty(0, np.int64)
        self._units = np.empty((0, N_CANDIDATES), np.int64)
        self._sounds = np.empty((0, N_MEASURES, N_CANDIDATES), np.float32)
        self._contexts = np.empty((0, N_COMPARED, N_CANDIDATES), np.int16)
        self._confusion = np.empty((0, N_CANDIDATES), np.float32)
        self.traits: Floats = np.empty((0, N_TRAITS, N_CANDIDATES), np.float32)

    def lattice(self, costs: TargetCosts, forced: Mapping[int, int]) -> Lattice:
        """Return an alternative's candidates. `forced` gives some steps one unit, which fits."""
        keys: list[bytes | int] = [*costs.keys()]
        for step, unit in forced.items():
            keys[step] = unit
        self._make_room(len(set(keys).difference(self._slots)))
        for step, key in enumerate(keys):
            if key not in self._slots:
                chosen = costs.only(step, key) if isinstance(key, int) else None
                self._add(key, *(chosen or costs.preselect(step, self._banned)))
        slots = np.array(list(map(self._slots.get, keys)))
        counts = self._counts[slots]
        target_costs = costs.at_each_step(
            slots, counts, self._contexts, self._sounds, self._confusion
        )
        return Lattice(counts, self._units[slots], target_costs, slots)

    def _add(self, key: bytes | int, source: UnitColumns, columns: Ints) -> None:
        slot, count = self._slots.setdefault(key, len(self._slots)), len(columns)
        self._counts[slot] = count
        _copy_columns(
            (source.units, source.sounds, source.contexts, source.confusion),
            columns,
            (self._units[slot], self._sounds[slot], self._contexts[slot], self._confusion[slot]),
        )
        traits_of(self._measures, self._units[slot, :count], self.traits[slot])

    def _make_room(self, more: int) -> None:
        used = len(self._slots)
        if used + more <= len(self._counts):
            return

        def grown(array: np.ndarray) -> np.ndarray:
            # Ten alternatives need some twice as many as one. Pages that stay empty cost nothing.
            larger = np.empty((3 * (used + more), *array.shape[1:]), array.dtype)
            larger[:used] = array[:used]
            return larger

        self._counts, self._units = grown(self._counts), grown(self._units)
        self._sounds, self._contexts = grown(self._sounds), grown(self._contexts)
        self._confusion, self.traits = grown(self._confusion), grown(self.traits)


@kernel()
def _copy_columns(
    source: tuple[Ints, Floats, Ints, Floats], columns: Ints, to: tuple[Ints, Floats, Ints, Floats]
) -> None:
    to[0][:] = 0
    for at, column in enumerate(columns):
        to[0][at], to[3][at] = source[0][column], source[3][column]
    for row in range(len(source[1])):
        for at, column in enumerate(columns):
            to[1][row, at] = source[1][row, np.uint64(column)]
    for row in range(len(source[2])):
        for at, column in enumerate(columns):
            to[2][row, at] = source[2][row, np.uint64(column)]
