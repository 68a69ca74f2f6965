"""Questions about a search that has been made: costs, rivals, sources and the paths not taken."""

from dataclasses import dataclass

import numpy as np

from workbench.audio.sound import FULL_SCALE, Sound
from workbench.audio.splice import faded_out
from workbench.base.array_types import Ints
from workbench.pronunciation.reduced import phone_names
from workbench.synthesis.concatenation import lay_out
from workbench.synthesis.edits import ForcedUnit
from workbench.synthesis.selection.search import Selection, UnitSearch
from workbench.synthesis.selection.target_costs import TargetCosts
from workbench.synthesis.selection.unit_index import UnitColumns
from workbench.synthesis.selection.unit_names import name_unit
from workbench.voice.voice import VoiceData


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


def rivals(selection: Selection, step: int, costs: TargetCosts) -> list[Rival]:
    """The step's candidates, cheapest first, whether or not one is forced or banned."""
    found, units = selection.search, selection.units
    own = UnitColumns.take(*costs.preselect(step))
    joins_in = joins_out = np.zeros(len(own.units), np.float32)
    if step:
        joins_in = found.joins.costs(step, units[step - 1 : step], own.units)[0]
    if step + 1 < len(units):
        joins_out = found.joins.costs(step + 1, own.units, units[step + 1 : step + 2])[:, 0]
    columns = (own.units, costs.of(step, own), joins_in, joins_out)
    return sorted(map(Rival, *(column.tolist() for column in columns)), key=lambda r: r.cost)


def force(selection: Selection, step: int, unit: int, voice: VoiceData) -> ForcedUnit | None:
    """The edit that puts that unit at that step; None in a silence, which belongs to no word."""
    words, phone = selection.search.targets.contexts.words, (step + 1) // 2
    if words[phone] < 0:
        return None
    first = int(np.argmax(words == words[phone]))
    names = phone_names(selection.search.targets.words[words[phone]])
    return ForcedUnit(int(words[phone]), names[phone - first], name_unit(voice, unit))


def in_its_recording(
    voice: VoiceData, unit: int, *, words_around: int = 1
) -> tuple[Sound, float, float]:
    """The unit's word with its neighbours, and where in that sound the unit starts and ends."""
    units, rate, phone = voice.units, voice.description.sample_rate, unit // 2
    own = np.flatnonzero(units.recordings == units.recordings[phone])
    words = np.maximum.accumulate(units.words[own])  # a silence goes with the word before it
    near = own[np.abs(words - words[phone - own[0]]) <= words_around]
    first, last = voice.marks[[units.spans[2 * near[0], 0], units.spans[2 * near[-1] + 1, 1]]]
    start_s, end_s = ((voice.marks[units.spans[unit]] - first) / rate).tolist()
    return Sound((voice.audio[first:last] / FULL_SCALE).astype(np.float32), rate), start_s, end_s


def survivor_sound(found: UnitSearch, voice: VoiceData, step: int, survivor: int) -> Sound:
    """One survivor of that step from the start up to there, without shaping."""
    states: Ints = found.trellis.path(survivor, step=step)
    # The rest is laid out only to be cut off, so any units will do for it.
    states = np.pad(states, (0, found.targets.steps - len(states)))
    timeline = lay_out(found.targets, found.units_of(states), voice)
    samples = timeline.samples(voice)[: timeline.marks[timeline.edges[step + 1]]]
    return Sound(faded_out(samples, timeline.rate), timeline.rate)
