"""Select units for a sentence's alternatives, best first, and for as long as more are wanted."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.base.progress import Checkpoint
from workbench.prosody.alternatives import Alternative
from workbench.synthesis.contour_models import ContourPredictor
from workbench.synthesis.edits import Edits
from workbench.synthesis.provenance import find_unit
from workbench.synthesis.selection.candidates import Lattice, Pool
from workbench.synthesis.selection.search import (
    SearchOrigin,
    Selection,
    UnitSearch,
    search_units,
    select,
)
from workbench.synthesis.selection.target_costs import TargetCosts
from workbench.synthesis.selection.targets import Targets, make_targets, step_of
from workbench.synthesis.selection.unit_index import UnitIndex
from workbench.synthesis.settings import EngineKind, Settings
from workbench.voice.diphones import kinds_of
from workbench.voice.units import Measures

TRIES_A_PLACE = 2  # how many searches of each kind may go into filling one place in the list
# Two renditions differ if one word does by 1.5 semitones or 80 ms. These are a little over that,
# because a pitch tracker run on the sound does not agree exactly with the stored pitch marks.
DISTINCT_SEMITONES = 1.8
DISTINCT_S = 0.085
# A detour aims well past them, and each half-phone that falls wholly short costs many joins.
_DETOUR_SEMITONES, _DETOUR_STRETCH, _DETOUR_COST = 3.0, 1.5, 9.0


class UnitSelector:
    """The searches for one sentence, which share their preselected units."""

    def __init__(
        self,
        index: UnitIndex,
        contours: ContourPredictor,
        settings: Settings,
        edits: Edits,
        checkpoint: Checkpoint = lambda: None,
    ) -> None:
        self._voice, self._index, self._contours = index.voice, index, contours
        self._settings, self._edits, self._checkpoint = settings, edits, checkpoint
        names = [*edits.banned, *(forced.unit for forced in edits.forced)]
        self._units = {name: find_unit(self._voice, name) for name in names}
        self._banned = [unit for name in edits.banned if (unit := self._units[name]) is not None]
        self._pool = Pool(self._voice.units.measures, self._banned)

    def best_first(self, alternatives: Sequence[Alternative]) -> Iterator[Selection]:
        """Yield the first K alternatives' selections by merit, and then others to refill a list."""
        k = self._settings.k
        first = sorted(map(self._select, alternatives[:k]), key=self._merit, reverse=True)
        for selection in chain(first, self._refills(first, alternatives[k:])):
            # The best must stay the best, since the others are shaped to differ from it.
            if self._merit(selection) <= self._merit(first[0]):
                self._checkpoint()
                yield selection

    def repeat(self, alternative: Alternative, origin: SearchOrigin) -> Selection:
        """Make an earlier search again, and take the same survivor."""
        targets, voice = self._targets(alternative), self._voice
        search = search_units(targets, origin.lattice, None, voice, origin.settings)
        return select(search, voice, origin.survivor)

    def warnings(self, alternative: Alternative) -> Iterator[str]:
        """Name the phones of an alternative, and the units of the edits, that the voice lacks."""
        yield from self._index.stand_in_warnings(alternative.utterance)
        for name, unit in self._units.items():
            if unit is None:
                missing = f"the {name.label} of {name.recording}"
                yield f"This voice does not have {missing} that an edit names."

    def _refills(self, first: list[Selection], spare: Sequence[Alternative]) -> Iterator[Selection]:
        measures = self._voice.units.measures
        survivors = [
            select(selection.search, self._voice, survivor)
            for selection in first
            for survivor in _distinct_survivors(selection.search, measures)
        ]
        yield from sorted(survivors, key=self._merit, reverse=True)
        yield from map(self._select, spare)
        if self._settings.engine is EngineKind.DIPHONE:  # there are no other units to try
            return
        tries = TRIES_A_PLACE * max(self._settings.k, Settings.k)
        for lattice in islice(_detours(first[0], measures), tries):
            yield self._search(first[0].search.targets, lattice)

    def _targets(self, alternative: Alternative) -> Targets:
        settings, model = self._settings, self._settings.contour
        contour_of = partial(self._contours.pitch, model, settings=settings) if model else None
        return make_targets(alternative, self._voice, settings, self._edits, contour_of)

    def _select(self, alternative: Alternative) -> Selection:
        targets = self._targets(alternative)
        costs, fixed = TargetCosts(targets, self._index, self._settings), {}
        for forced in self._edits.forced:
            step = step_of(forced, targets.contexts.words, targets.phrasing.words)
            unit = self._units[forced.unit]
            if step is not None and unit is not None and costs.fits(step, unit):
                fixed[step] = unit
        if self._settings.engine is EngineKind.DIPHONE:
            kinds = kinds_of(costs.spoken_table, self._voice.phones)
            for step in range(targets.steps):
                if step not in fixed:
                    unit = self._index.diphones.unit(kinds, step + 1, self._banned)
                    if costs.fits(step, unit):
                        fixed[step] = unit
        return self._search(targets, self._pool.lattice(costs, fixed))

    def _search(self, targets: Targets, lattice: Lattice) -> Selection:
        self._checkpoint()
        search = search_units(targets, lattice, self._pool.traits, self._voice, self._settings)
        return select(search, self._voice)

    def _merit(self, selection: Selection) -> float:
        return selection.scores.weighted(self._settings.weights).total


def _distinct_survivors(found: UnitSearch, measures: Measures) -> Iterator[int]:
    """Yield the survivors, best first, whose units promise to sound unlike all before them."""
    units = found.survivors.paths
    words = found.targets.contexts.words.repeat(2)[1:-1]
    owners = words[:, None] == np.arange(words.max() + 1)
    durations_s = measures.durations_s[units]
    voiced_s = durations_s * measures.voicing[units, 1] + 1e-6
    lengths = durations_s @ owners / DISTINCT_S
    pitch = (voiced_s * measures.pitch[units, 1]) @ owners / (voiced_s @ owners)
    rough = np.hstack([lengths, pitch / DISTINCT_SEMITONES])
    unlike, survivor = np.ones(len(units), bool), 0
    while True:
        unlike &= (abs(rough - rough[survivor]) >= 1).any(axis=1)
        if not unlike.any():
            return
        survivor = int(unlike.argmax())
        yield survivor


def _detours(best: Selection, measures: Measures) -> Iterator[Lattice]:
    """Yield lattices that each lean towards saying one word otherwise than `best` does.

    The survivors of one search share most of their past, so few of them sound different.
    """
    found = best.search
    alternative, owners = found.targets.alternative, found.targets.contexts.words.repeat(2)[1:-1]
    free = [i for i, word in enumerate(alternative.utterance.words) if not word.emphasis]
    free.sort(key=lambda index: not alternative.accents[index])

    def pitch(units: Ints) -> Floats:
        return measures.pitch[units, 1] / _DETOUR_SEMITONES

    def length(units: Ints) -> Floats:
        return np.log(measures.durations_s[units]) / np.log(_DETOUR_STRETCH)

    accented = [index for index in free if alternative.accents[index]]
    leanings = [(word, cue, 1) for word in accented for cue in (pitch, length)]
    leanings += [(word, pitch, -1) for word in free] + [(word, length, -1) for word in accented]
    leanings += [(word, length, 1) for word in free if word not in accented]
    for word, cue, direction in leanings:
        steps, costs = owners == word, found.lattice.costs.copy()
        gained = direction * (cue(found.lattice.units[steps]) - cue(best.units[steps, None]))
        costs[steps] += _DETOUR_COST * np.maximum(1 - gained, 0)
        yield replace(found.lattice, costs=costs)
