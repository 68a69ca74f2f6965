"""Unit selection: a GVA over half-phones under the phone, syllable and phrase models."""

from dataclasses import dataclass

import numpy as np

from workbench._arrays import Floats, Ints
from workbench.search.gva import Trellis
from workbench.synthesis.candidates import Candidates
from workbench.synthesis.joins import Joins
from workbench.synthesis.prosody_costs import ProsodyTables, prosody_tables
from workbench.synthesis.settings import Parts, Settings
from workbench.synthesis.targets import Targets
from workbench.synthesis.walk import Lattice, walk
from workbench.voice.observations import (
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
_TYPICAL_PHONE_COST = 2.6
PHONE_ALONE = Parts(symbolic=1, phone=1, syllable=0, phrase=0)


@dataclass(frozen=True, eq=False)
class UnitSearch:
    """The search for one alternative. A trellis's states index that step's candidates."""

    targets: Targets
    candidates: tuple[Candidates, ...]
    lattice: Lattice  # the same, end to end
    joins: Joins
    trellis: Trellis

    def units_of(self, states: Ints) -> Ints:
        """The units of one path, or of a path in each row."""
        return self.lattice.units[self.lattice.edges[:-1] + states]


@dataclass(frozen=True, eq=False)
class Selection:
    """One survivor of a search."""

    search: UnitSearch
    survivor: int
    states: Ints
    units: Ints
    scores: Parts  # on the common scale, higher being better; not yet weighted

    @property
    def target_costs(self) -> Floats:
        lattice = self.search.lattice
        return lattice.costs[lattice.edges[:-1] + self.states]

    @property
    def join_costs(self) -> Floats:
        """Per step, of the join that leads into it."""
        return self.search.joins.along(self.units)


def search_units(
    targets: Targets, candidates: list[Candidates], voice: VoiceData, settings: Settings
) -> UnitSearch:
    lattice, joins = Lattice.of(candidates), Joins(targets, voice.units.measures)
    per_list = max(_PER_CANDIDATE, -(-settings.survivors // lattice.width))
    weights, limit = settings.weights, settings.survivors
    if settings.viterbi:
        per_list, limit = 1, 0
    prosody = _weighted_prosody(targets, voice, weights)
    trellis = walk(lattice, joins.tables, prosody, weights.phone, per_list=per_list, limit=limit)
    return UnitSearch(targets, tuple(candidates), lattice, joins, trellis)


def viterbi_states(found: UnitSearch, voice: VoiceData) -> Ints:
    """Plain Viterbi on the same candidates: one survivor each, and the phone model alone."""
    plain = Settings(viterbi=True, weights=PHONE_ALONE)
    return search_units(found.targets, list(found.candidates), voice, plain).trellis.path()


def _weighted_prosody(targets: Targets, voice: VoiceData, weights: Parts) -> ProsodyTables:
    """So that a path's cost is the ranking's own weighted sum, negated, in phone-model units."""
    scale, whole = _scales(voice), _PHONE_SCALE * targets.steps
    syllable = weights.syllable * whole / scale.syllable / len(targets.syllable.offsets)
    phrase = weights.phrase * whole / scale.phrase / len(targets.phrase.offsets)
    return prosody_tables(targets, voice, (syllable, phrase))


def select(found: UnitSearch, voice: VoiceData, survivor: int = 0) -> Selection:
    targets, models, measures = found.targets, voice.models, voice.units.measures
    states = found.trellis.path(survivor)
    units = found.units_of(states)
    draft = Selection(found, survivor, states, units, Parts(0, 0, 0, 0))

    halves = np.concatenate([units[:1], units, units[-1:]])
    durations_s, pitch = measures.durations_s[halves], measures.pitch[halves].mean(axis=1)
    if targets.imposes_timing:
        durations_s = np.exp(targets.predicted[:, LOG_DURATION])
    if targets.contour is not None:
        pitch = targets.contour[targets.contexts.syllables.repeat(2)]
    values = syllable_values(targets.contexts, models.phone_lengths_s, durations_s, pitch)
    phone = (draft.target_costs + draft.join_costs).mean()
    syllable = targets.syllable.costs(syllable_observations(values)).mean()
    phrase = targets.phrase.costs(phrase_observations(targets.contexts, values)).mean()
    scale = _scales(voice)
    scores = Parts(
        targets.alternative.score,
        float(_TYPICAL_PHONE_COST - phone) / scale.phone,
        float(models.syllable.typical_cost[0] - syllable) / scale.syllable,
        float(models.phrase.typical_cost[0] - phrase) / scale.phrase,
    )
    return Selection(found, survivor, states, units, scores)


def _scales(voice: VoiceData) -> Parts:
    syllable = _SYLLABLE_SCALE * float(voice.models.syllable.typical_cost[1])
    return Parts(
        1, _PHONE_SCALE, syllable, _PHRASE_SCALE * float(voice.models.phrase.typical_cost[1])
    )
