"""The search behind a rendition, for views that show its survivors, costs and rival units."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from workbench.audio.sound import Sound
from workbench.audio.splice import faded_out
from workbench.base.array_types import Ints
from workbench.search.branches import Branches, find_branches
from workbench.search.gva import Trellis
from workbench.synthesis.concatenation import join_units
from workbench.synthesis.selection.search import Selection, search_units
from workbench.synthesis.selection.target_costs import TargetCosts
from workbench.synthesis.selection.unit_index import UnitColumns, UnitIndex


@dataclass(frozen=True)
class Rival:
    """A unit that could stand at one step, with its costs between the chosen neighbours."""

    unit: int
    target_cost: float
    join_in_cost: float
    join_out_cost: float

    @property
    def cost(self) -> float:
        return self.target_cost + self.join_in_cost + self.join_out_cost


@dataclass(frozen=True)
class Node:
    """One survivor at one step of a search."""

    unit: int
    candidate: int  # counted from 0, by target cost
    target_cost: float
    join_cost: float
    prosody_cost: float  # what the syllable and phrase models charged at this step
    path_cost: float  # of the whole path so far
    behind: float  # how much more that path costs than this step's cheapest


class SearchTrace:
    """One unit search, from `Engine.trace`. A state indexes a step's candidates by target cost."""

    def __init__(self, selection: Selection, index: UnitIndex) -> None:
        self.selection, self._search, self._index = selection, selection.search, index

    @property
    def trellis(self) -> Trellis:
        return self._search.trellis

    @cached_property
    def branches(self) -> Branches:
        return find_branches(self.trellis)

    @cached_property
    def viterbi_states(self) -> Ints:
        """The path found with the same candidates and models, but one survivor a candidate."""
        search, plain = self._search, replace(self._search.settings, viterbi=True)
        again = search_units(search.targets, search.lattice, None, self._index.voice, plain)
        return again.trellis.path()

    @property
    def states(self) -> Ints:
        """The path of the rendition that was traced."""
        return self.selection.states

    def survivor_at(self, step: int) -> int:
        """Return the survivor of that step through which the rendition's path passed."""
        return int(self.trellis.ancestry(self.selection.survivor)[step])

    def candidate_count(self, step: int) -> int:
        return len(self._search.candidates[step].units)

    def node(self, step: int, survivor: int) -> Node:
        search = self._search
        here, candidates = self.trellis.steps[step], search.candidates[step]
        state, parent = int(here.states[survivor]), int(here.parents[survivor])
        target_cost, join_cost, cost_before = float(candidates.costs[state]), 0.0, 0.0
        if step:
            before = self.trellis.steps[step - 1]
            source = search.candidates[step - 1].units[before.states[parent : parent + 1]]
            join_cost = float(search.joins.costs(step, source, candidates.units[[state]])[0, 0])
            cost_before = float(before.costs[parent])
        cost, weight = float(here.costs[survivor]), search.settings.weights.phone
        prosody_cost = cost - cost_before - weight * (target_cost + join_cost)
        unit, behind = int(candidates.units[state]), cost - float(here.costs[0])
        return Node(unit, state, target_cost, join_cost, prosody_cost, cost, behind)

    def rivals(self, step: int) -> list[Rival]:
        """Return the unit in use, then the step's others by cost, even if forced out or banned."""
        joins, units = self._search.joins, self.selection.units
        candidates = UnitColumns.take(*self._costs.preselect(step))
        joins_in = joins_out = np.zeros(len(candidates.units), np.float32)
        if step:
            joins_in = joins.costs(step, units[step - 1 : step], candidates.units)[0]
        if step + 1 < len(units):
            joins_out = joins.costs(step + 1, candidates.units, units[step + 1 : step + 2])[:, 0]
        columns = (candidates.units, self._costs.of(step, candidates), joins_in, joins_out)
        rivals = list(map(Rival, *(column.tolist() for column in columns)))
        if (unit := int(units[step])) not in candidates.units:
            around = [*self.selection.join_costs.tolist(), 0.0][step : step + 2]
            rivals.append(Rival(unit, sum(self.cost_parts(step, unit).values()), *around))
        return sorted(rivals, key=lambda rival: (rival.unit != unit, rival.cost))

    def cost_parts(self, step: int, unit: int) -> dict[str, float]:
        """Return a unit's target cost at a step, split by cause."""
        return self._costs.parts(step, unit)

    def survivor_sound(self, step: int, survivor: int) -> Sound:
        """Return one survivor of a step from the start up to there, without shaping."""
        search, states = self._search, self.trellis.path(survivor, step=step)
        # The rest is joined only to be cut off, so any units will do for it.
        units = search.units_of(np.pad(states, (0, search.targets.steps - len(states))))
        speech = join_units(search.targets, units, self._index.voice)
        end, rate = speech.marks[speech.phones.half_edges[step + 2]], speech.sound.rate
        return Sound(faded_out(speech.sound.samples[:end], rate), rate)

    @cached_property
    def _costs(self) -> TargetCosts:
        return TargetCosts(self._search.targets, self._index, self._search.settings)
