"""Unit selection: a GVA over half-phones under the phone, syllable and phrase models."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.search.gva import Step, Trellis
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
# Three a list found likelier paths than one, two or fifty did.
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

    Both are put in order only for those who look into a search.
    """

    targets: Targets
    lattice: Lattice
    joins: Joins
    walk: SurvivorArrays
    weights: ModelScores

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
        own, ranks = self.walk, self._order.argsort(axis=1)
        return Trellis(
            tuple(
                Step(
                    ranks[at, own.states[at, :count]],
                    own.parents[at, :count].astype(np.int64),
                    own.totals[at, :count],
                )
                for at, count in enumerate(own.counts.tolist())
            )
        )

    def units_of(self, states: Ints) -> Ints:
        """The units of one path."""
        steps = np.arange(len(states))
        return self.lattice.units[steps, self._order[steps, states]]

    def without_workings(self) -> "UnitSearch":
        """With its targets alone, for keeping many."""
        empty = np.empty(0, np.int64)
        lattice = Lattice(empty, empty, np.empty(0), empty)
        return replace(
            self, lattice=lattice, walk=SurvivorArrays._make([empty] * len(SurvivorArrays._fields))
        )


@dataclass(frozen=True, eq=False)
class Selection:
    """One survivor of a search."""

    search: UnitSearch
    survivor: int
    units: Ints
    scores: ModelScores  # on the common scale, higher being better; not yet weighted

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
        """Per step, of the join that leads into it."""
        return self.search.joins.along(self.units)


def search_units(
    targets: Targets, lattice: Lattice, traits: Floats, voice: VoiceData, settings: Settings
) -> UnitSearch:
    """`traits` are those of the lattice's pool."""
    joins = Joins(targets, voice.units.measures)
    per_list = max(_PER_CANDIDATE, -(-settings.survivors // max(lattice.counts.tolist())))
    weights, limit = settings.weights, settings.survivors
    if settings.viterbi:
        per_list, limit = 1, 0
    prosody = _weighted_prosody(targets, voice, weights)
    found = walk(lattice, traits, joins, prosody, weights.phone, per_list=per_list, limit=limit)
    return UnitSearch(targets, lattice, joins, found, weights)


def viterbi_states(found: UnitSearch, voice: VoiceData) -> Ints:
    """Plain Viterbi on the same candidates and under the same models, with one survivor each."""
    plain = Settings(viterbi=True, weights=found.weights)
    lattice = replace(found.lattice, slots=np.arange(found.targets.steps))
    traits = np.array([traits_of(voice.units.measures, units) for units in lattice.units])
    return search_units(found.targets, lattice, traits, voice, plain).trellis.path()


def _weighted_prosody(targets: Targets, voice: VoiceData, weights: ModelScores) -> ProsodyTables:
    """So that a path's cost is the ranking's own weighted sum, negated, in phone-model units."""
    scale, whole = _scales(voice), _PHONE_SCALE * targets.steps
    syllable = weights.syllable * whole / scale.syllable / len(targets.syllable.offsets)
    phrase = weights.phrase * whole / scale.phrase / len(targets.phrase.offsets)
    return prosody_tables(targets, voice, (syllable, phrase))


def select(found: UnitSearch, voice: VoiceData, survivor: int = 0) -> Selection:
    targets, models, units = found.targets, voice.models, found.walk.paths[survivor].copy()
    phone, syllable, phrase = found.walk.sums[survivor].tolist()
    if targets.imposes_timing or targets.contour is not None:
        syllable, phrase = _prosody_as_heard(targets, units, voice)
    scale = _scales(voice)
    syllable, phrase = (
        syllable / len(targets.syllable.offsets),
        phrase / len(targets.phrase.offsets),
    )
    scores = ModelScores(
        targets.alternative.score,
        (_TYPICAL_PHONE_COST - phone / targets.steps) / scale.phone,
        (models.syllable.typical_cost.item(0) - syllable) / scale.syllable,
        (models.phrase.typical_cost.item(0) - phrase) / scale.phrase,
    )
    return Selection(found, survivor, units, scores)


def _prosody_as_heard(targets: Targets, units: Ints, voice: VoiceData) -> tuple[float, float]:
    """The two models' whole costs, once imposed durations and pitch replace the units' own."""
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
    return ModelScores(
        1, _PHONE_SCALE, syllable, _PHRASE_SCALE * voice.models.phrase.typical_cost.item(1)
    )
