"""Whether two ways to say a sentence would be told apart, and which survivors might be."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.base.kernels import kernel
from workbench.synthesis.rendition import Rendition
from workbench.synthesis.selection.candidates import Lattice
from workbench.synthesis.selection.search import Selection, UnitSearch
from workbench.voice.units import Measures

# Two renditions differ if one word does by 1.5 semitones or 80 ms. These are a little over that,
# because a pitch tracker run on the sound does not agree exactly with the stored pitch marks.
_SEMITONES = 1.8
_LENGTH_S = 0.085
# A detour aims well past them, and each half-phone that falls wholly short costs many joins.
_DETOUR_SEMITONES, _DETOUR_STRETCH, _DETOUR_COST = 3.0, 1.5, 9.0
_LEAST_VOICING_S = 0.04  # less has no pitch to speak of


def _profile(rendition: Rendition) -> Floats:
    """Shape (3, words): median and mean pitch in semitones, NaN with too little voicing; length."""
    contour, spans_s = rendition.contour, np.array([(w.start_s, w.end_s) for w in rendition.words])
    return _measure_words(contour.f0_hz, contour.times_s.searchsorted(spans_s), spans_s)


@kernel(fastmath={"reassoc"})
def _measure_words(f0_hz: Floats, frames: Ints, spans_s: Floats) -> Floats:
    profile, periods_s = np.empty((3, len(frames))), np.empty(len(f0_hz))
    for word in range(len(frames)):
        count, total_s, weighted, median_s = 0, 0.0, 0.0, 0.0
        for value in f0_hz[frames[word, 0] : frames[word, 1]]:
            if value > 0:
                periods_s[count], count = 1 / value, count + 1
                total_s, weighted = total_s + 1 / value, weighted + 12 * np.log2(value) / value
        for period_s in periods_s[:count]:  # a median over time, in which a long period counts more
            if period_s > median_s:
                as_low_s = 0.0
                for other in range(count):
                    as_low_s += periods_s[other] if periods_s[other] >= period_s else 0.0
                median_s = period_s if as_low_s >= total_s / 2 else median_s
        is_heard = total_s >= _LEAST_VOICING_S
        profile[0, word] = -12 * np.log2(median_s) if is_heard else np.nan
        profile[1, word] = weighted / total_s if is_heard else np.nan
        profile[2, word] = spans_s[word, 1] - spans_s[word, 0]
    return profile


class Shortlist:
    """Up to `size` renditions, no two of which sound alike. The first to be offered stays."""

    def __init__(self, size: int) -> None:
        self.renditions: list[Rendition] = []
        self._size = size
        self._profiles: list[Floats] = []

    @property
    def is_full(self) -> bool:
        return len(self.renditions) >= self._size

    def offer(self, rendition: Rendition) -> None:
        profile = _profile(rendition)
        apart = abs(np.array(self._profiles).reshape(-1, *profile.shape) - profile)
        differ = (apart[:, :2].min(axis=1) >= _SEMITONES) | (apart[:, 2] >= _LENGTH_S)
        if not self.is_full and differ.any(axis=1).all():
            self.renditions.append(rendition)
            self._profiles.append(profile)


def distinct_survivors(found: UnitSearch, measures: Measures) -> Iterator[int]:
    """The survivors, best first, whose units promise to sound unlike all those before them."""
    units = found.walk.paths
    words = found.targets.contexts.words.repeat(2)[1:-1]
    owners = words[:, None] == np.arange(words.max() + 1)
    durations_s = measures.durations_s[units]
    voiced_s = durations_s * measures.voicing[units, 1] + 1e-6
    lengths = durations_s @ owners / _LENGTH_S
    pitch = (voiced_s * measures.pitch[units, 1]) @ owners / (voiced_s @ owners) / _SEMITONES
    rough = np.hstack([lengths, pitch])
    unlike, survivor = np.ones(len(units), bool), 0
    while True:
        unlike &= (abs(rough - rough[survivor]) >= 1).any(axis=1)
        if not unlike.any():
            return
        survivor = int(unlike.argmax())
        yield survivor


def detours(best: Selection, measures: Measures) -> Iterator[Lattice]:
    """Candidates for searches that each lean towards saying one word otherwise than `best` does.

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
