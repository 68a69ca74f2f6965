"""Other units for the same alternative, to refill a list whose like renditions were dropped."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.synthesis.selection.candidates import Lattice
from workbench.synthesis.selection.search import Selection, UnitSearch
from workbench.voice.units import Measures

# Two renditions differ if one word does by 1.5 semitones or 80 ms. These are a little over that,
# because a pitch tracker run on the sound does not agree exactly with the stored pitch marks.
DISTINCT_SEMITONES = 1.8
DISTINCT_S = 0.085
# A detour aims well past them, and each half-phone that falls wholly short costs many joins.
_DETOUR_SEMITONES, _DETOUR_STRETCH, _DETOUR_COST = 3.0, 1.5, 9.0


def distinct_survivors(found: UnitSearch, measures: Measures) -> Iterator[int]:
    """Yield the survivors, best first, whose units promise to sound unlike all before them."""
    units = found.survivors.paths
    words = found.targets.contexts.words.repeat(2)[1:-1]
    owners = words[:, None] == np.arange(words.max() + 1)
    durations_s = measures.durations_s[units]
    voiced_s = durations_s * measures.voicing[units, 1] + 1e-6
    lengths = durations_s @ owners / DISTINCT_S
    pitch = (
        (voiced_s * measures.pitch[units, 1]) @ owners / (voiced_s @ owners) / DISTINCT_SEMITONES
    )
    rough = np.hstack([lengths, pitch])
    unlike, survivor = np.ones(len(units), bool), 0
    while True:
        unlike &= (abs(rough - rough[survivor]) >= 1).any(axis=1)
        if not unlike.any():
            return
        survivor = int(unlike.argmax())
        yield survivor


def detours(best: Selection, measures: Measures) -> Iterator[Lattice]:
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
