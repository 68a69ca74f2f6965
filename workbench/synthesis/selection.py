"""Unit selection: a GVA over half-phones under the phone, syllable and phrase models."""

from dataclasses import dataclass

import numpy as np

from workbench._arrays import Floats, Ints
from workbench.search.gva import Trellis, search
from workbench.synthesis.candidates import Candidates
from workbench.synthesis.joins import Joins
from workbench.synthesis.prosody_costs import Extensions, ProsodyCosts
from workbench.synthesis.settings import Parts, Settings
from workbench.synthesis.targets import Targets
from workbench.voice.observations import (
    phrase_observations,
    syllable_observations,
    syllable_values,
)
from workbench.voice.units import LOG_DURATION
from workbench.voice.voice import VoiceData

# Each candidate is a list. In a single list the survivors would all be one path's small variants.
_PER_CANDIDATE = 2
# The common scale: how much of each model's mean cost makes one point of score. The syllable and
# phrase models' are in standard deviations of their training data. Tuned with the target cost.
_PHONE_SCALE, _SYLLABLE_SCALE, _PHRASE_SCALE = 0.4, 10.0, 6.0
_TYPICAL_PHONE_COST = 2.6


@dataclass(frozen=True, eq=False)
class UnitSearch:
    """The search for one alternative. A trellis's states index that step's candidates."""

    targets: Targets
    candidates: tuple[Candidates, ...]
    joins: Joins
    trellis: Trellis

    def units_of(self, states: Ints) -> Ints:
        """The units of one path, or of a path in each row."""
        columns = zip(self.candidates, states.T, strict=True)
        return np.array([own.units[at] for own, at in columns]).T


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
        candidates = self.search.candidates
        return np.array([own.costs[at] for own, at in zip(candidates, self.states, strict=True)])

    @property
    def join_costs(self) -> Floats:
        """Per step, of the join that leads into it."""
        units, costs = self.units, np.zeros(len(self.units))
        for step in (np.flatnonzero(np.diff(units) != 1) + 1).tolist():
            joined = self.search.joins.costs(step, units[step - 1 : step], units[step : step + 1])
            costs[step] = joined[0, 0]
        return costs


def search_units(
    targets: Targets, candidates: list[Candidates], voice: VoiceData, settings: Settings
) -> UnitSearch:
    joins = Joins(targets, voice.units.measures)
    model = _UnitModel(targets, candidates, joins, voice, settings.weights)
    per_list = max(_PER_CANDIDATE, -(-settings.survivors // max(len(c.units) for c in candidates)))
    trellis = search(model, per_list=per_list, limit=settings.survivors)
    return UnitSearch(targets, tuple(candidates), joins, trellis)


def viterbi_states(found: UnitSearch, voice: VoiceData) -> Ints:
    """Plain Viterbi on the same candidates: one survivor each, and the phone model alone."""
    model = _UnitModel(found.targets, list(found.candidates), found.joins, voice, Parts(0, 1, 0, 0))
    return search(model, per_list=1).path()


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


@dataclass(frozen=True)
class _History:
    units: Ints  # each survivor's last
    prosody: Floats


class _UnitModel:
    """Costs are the ranking's own weighted sum, negated and counted in phone-model units."""

    def __init__(
        self,
        targets: Targets,
        candidates: list[Candidates],
        joins: Joins,
        voice: VoiceData,
        weights: Parts,
    ) -> None:
        self._candidates, self._joins, self._phone_weight = candidates, joins, weights.phone
        scale, whole = _scales(voice), _PHONE_SCALE * targets.steps
        syllable = weights.syllable * whole / scale.syllable / len(targets.syllable.offsets)
        phrase = weights.phrase * whole / scale.phrase / len(targets.phrase.offsets)
        self._prosody = ProsodyCosts(targets, voice, (syllable, phrase))
        self._extensions: Extensions = (np.empty(0), np.empty(0))

    @property
    def steps(self) -> int:
        return len(self._candidates)

    def start(self) -> _History:
        return _History(np.zeros(1, np.int64), self._prosody.start())

    def lists(self, step: int) -> None:
        return None

    def costs(self, step: int, history: _History) -> Floats:
        candidates = self._candidates[step]
        costs = self._joins.costs(step, history.units, candidates.units)
        costs += candidates.costs
        if self._phone_weight != 1:
            costs *= self._phone_weight
        self._extensions = self._prosody.charge(step, history.prosody, candidates.units, costs)
        return costs

    def advance(self, step: int, history: _History, parents: Ints, states: Ints) -> _History:
        prosody = self._prosody.advance(step, history.prosody, self._extensions, parents, states)
        return _History(self._candidates[step].units[states], prosody)
