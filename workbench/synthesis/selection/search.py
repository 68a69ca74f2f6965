"""Unit selection: a GVA over half-phones under the phone, syllable and phrase models."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.search.gva import Step, Trellis
from workbench.synthesis.edits import Edits
from workbench.synthesis.selection.candidates import Lattice
from workbench.synthesis.selection.gva_kernel import SurvivorArrays, walk
from workbench.synthesis.selection.join_costs import Joins
from workbench.synthesis.selection.prosody_costs import ProsodyTables, prosody_tables
from workbench.synthesis.selection.targets import Targets
from workbench.synthesis.selection.traits import traits_of
from workbench.synthesis.settings import ModelScores, Settings
from workbench.voice.models.observations import (
    phrase_observations,
    syllable_observations,
    syllable_values,
)
from workbench.voice.units import LOG_DURATION
from workbench.voice.voice import VoiceData

# Each candidate is a list. In a single list the survivors would all be one path's small variants.
# Of the sizes tried, this one found the likeliest paths.
_PER_CANDIDATE = 3
# The common scale: how much of each model's mean cost makes one point of score. The syllable and
# phrase models' are in standard deviations of their training data. Tuned with the target cost.
_PHONE_SCALE, _SYLLABLE_SCALE, _PHRASE_SCALE = 0.4, 10.0, 6.0
_TYPICAL_PHONE_COST = 2.1


@dataclass(frozen=True)
class Candidates:
    units: Ints  # in order of target cost
    costs: Floats


@dataclass(frozen=True, eq=False)
class UnitSearch:
    """The search for one alternative. A trellis's states index that step's candidates.

    Candidates and trellis are put in order only when someone looks into the search.
    """

    targets: Targets
    lattice: Lattice
    joins: Joins
    survivors: SurvivorArrays
    settings: Settings

    @cached_property
    def _order(self) -> Ints:
        return self.lattice.costs.argsort(axis=1, kind="stable")

    @cached_property
    def candidates(self) -> tuple[Candidates, ...]:
        rows = zip(self.lattice.units, self.lattice.costs, self._order, strict=True)
        return tuple(
            Candidates(units[order[:count]], costs[order[:count]])
            for (units, costs, order), count in zip(rows, self.lattice.counts, strict=True)
        )

    @cached_property
    def trellis(self) -> Trellis:
        survivors, ranks = self.survivors, self._order.argsort(axis=1)
        return Trellis(
            tuple(
                Step(
                    ranks[at, survivors.states[at, :count]],
                    survivors.parents[at, :count].astype(np.int64),
                    survivors.totals[at, :count],
                )
                for at, count in enumerate(survivors.counts.tolist())
            )
        )

    def units_of(self, states: Ints) -> Ints:
        """Return the units of one path."""
        steps = np.arange(len(states))
        return self.lattice.units[steps, self._order[steps, states]]


@dataclass(frozen=True, eq=False)
class SearchOrigin:
    """What a search was given, and which of its survivors was taken: enough to make it again."""

    settings: Settings  # with the engine and the contour resolved
    edits: Edits
    lattice: Lattice  # renditions that come from one search share it
    survivor: int


@dataclass(frozen=True, eq=False)
class Selection:
    """One survivor of a search."""

    search: UnitSearch
    survivor: int
    units: Ints
    scores: ModelScores  # on the common scale, higher being better; not yet weighted

    @property
    def origin(self) -> SearchOrigin:
        search = self.search
        return SearchOrigin(search.settings, search.targets.edits, search.lattice, self.survivor)

    @cached_property
    def states(self) -> Ints:
        return self.search.trellis.path(self.survivor)

    @property
    def target_costs(self) -> Floats:
        lattice = self.search.lattice
        columns = (lattice.units == self.units[:, None]).argmax(axis=1)
        return lattice.costs[np.arange(len(columns)), columns]

    @property
    def join_costs(self) -> Floats:
        """For each step, the cost of the join that leads into it."""
        return self.search.joins.along(self.units)


def search_units(
    targets: Targets, lattice: Lattice, traits: Floats | None, voice: VoiceData, settings: Settings
) -> UnitSearch:
    """Search a lattice. `traits` are those of its pool, or None if that is gone."""
    if traits is None:
        lattice = replace(lattice, slots=np.arange(targets.steps))
        traits = np.array([traits_of(voice.units.measures, units) for units in lattice.units])
    joins = Joins(targets, voice.units.measures)
    per_list = max(_PER_CANDIDATE, -(-settings.survivors // max(lattice.counts.tolist())))
    weights, limit = settings.weights, settings.survivors
    if settings.viterbi:
        per_list, limit = 1, 0
    prosody = _weighted_prosody(targets, voice, weights)
    found = walk(lattice, traits, joins, prosody, weights.phone, per_list=per_list, limit=limit)
    return UnitSearch(targets, lattice, joins, found, settings)


def _weighted_prosody(targets: Targets, voice: VoiceData, weights: ModelScores) -> ProsodyTables:
    """Weigh the models so that a path's cost is the ranking's sum, negated, in phone costs."""
    scale, whole = _scales(voice), _PHONE_SCALE * targets.steps
    syllable = weights.syllable * whole / scale.syllable / len(targets.syllable.offsets)
    phrase = weights.phrase * whole / scale.phrase / len(targets.phrase.offsets)
    return prosody_tables(targets, voice, (syllable, phrase))


def select(found: UnitSearch, voice: VoiceData, survivor: int = 0) -> Selection:
    targets, models, units = found.targets, voice.models, found.survivors.paths[survivor].copy()
    phone, syllable, phrase = found.survivors.sums[survivor].tolist()
    if targets.imposes_timing or targets.contour is not None:
        syllable, phrase = _prosody_as_heard(targets, units, voice)
    scale = _scales(voice)
    syllable /= len(targets.syllable.offsets)
    phrase /= len(targets.phrase.offsets)
    scores = ModelScores(
        targets.alternative.score,
        (_TYPICAL_PHONE_COST - phone / targets.steps) / scale.phone,
        (models.syllable.typical_cost.item(0) - syllable) / scale.syllable,
        (models.phrase.typical_cost.item(0) - phrase) / scale.phrase,
    )
    return Selection(found, survivor, units, scores)


def _prosody_as_heard(targets: Targets, units: Ints, voice: VoiceData) -> tuple[float, float]:
    """Return the syllable and phrase models' costs under the imposed durations and pitch."""
    measures, halves = voice.units.measures, np.concatenate([units[:1], units, units[-1:]])
    durations_s, pitch = measures.durations_s[halves], measures.pitch[halves].mean(axis=1)
    if targets.imposes_timing:
        durations_s = np.exp(targets.predicted[:, LOG_DURATION])
    if targets.contour is not None:
        pitch = targets.contour[targets.contexts.syllables.repeat(2)]
    values = syllable_values(targets.contexts, voice.models.phone_lengths_s, durations_s, pitch)
    return (
        float(targets.syllable.costs(syllable_observations(values)).sum()),
        float(targets.phrase.costs(phrase_observations(targets.contexts, values)).sum()),
    )


def _scales(voice: VoiceData) -> ModelScores:
    syllable = _SYLLABLE_SCALE * voice.models.syllable.typical_cost.item(1)
    phrase = _PHRASE_SCALE * voice.models.phrase.typical_cost.item(1)
    return ModelScores(1, _PHONE_SCALE, syllable, phrase)
