"""Whether two ways to say a sentence would be told apart, and which survivors might be."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from workbench._arrays import Floats, Ints
from workbench.audio.contour import semitones
from workbench.synthesis.candidates import Candidates
from workbench.synthesis.rendition import Rendition
from workbench.synthesis.selection import Selection, UnitSearch
from workbench.voice.units import Measures

# Two renditions differ if one word does by 1.5 semitones or 80 ms. These are a little over that,
# because a pitch tracker run on the sound does not agree exactly with the stored pitch marks.
_SEMITONES = 1.8
_LENGTH_S = 0.085
# A detour aims well past them, and each half-phone that falls wholly short costs about two joins.
_DETOUR_SEMITONES, _DETOUR_STRETCH, _DETOUR_COST = 3.0, 1.5, 4.5
_LEAST_VOICING_S = 0.04  # less has no pitch to speak of


@dataclass(frozen=True)
class Profile:
    """Per word."""

    pitch: Floats  # the median in semitones; NaN with too little voicing
    mean_pitch: Floats
    lengths_s: Floats

    @classmethod
    def of(cls, rendition: Rendition) -> "Profile":
        contour = rendition.contour
        voiced = np.isfinite(contour.f0_hz)
        f0_hz = contour.f0_hz[voiced]
        pitch, times_s = semitones(f0_hz), contour.times_s[voiced]
        spans_s = np.array([(word.start_s, word.end_s) for word in rendition.words])
        rows = []
        for first, last in np.searchsorted(times_s, spans_s).tolist():
            own, periods_s = pitch[first:last], 1 / f0_hz[first:last]
            if (total_s := periods_s.sum()) < _LEAST_VOICING_S:
                rows.append((np.nan, np.nan))
                continue
            order = own.argsort()
            middle = order[np.searchsorted(periods_s[order].cumsum(), total_s / 2)]
            rows.append((own[middle], own @ periods_s / total_s))
        medians, means = np.array(rows).T
        return cls(medians, means, spans_s[:, 1] - spans_s[:, 0])

    def differs_from(self, other: "Profile") -> bool:
        pitch = np.minimum(abs(self.pitch - other.pitch), abs(self.mean_pitch - other.mean_pitch))
        return bool(
            (pitch >= _SEMITONES).any()
            or (abs(self.lengths_s - other.lengths_s) >= _LENGTH_S).any()
        )


class Shortlist:
    """Up to `size` renditions, no two of which sound alike. The first to be offered stays."""

    def __init__(self, size: int) -> None:
        self.renditions: list[Rendition] = []
        self._size = size
        self._profiles: list[Profile] = []

    @property
    def is_full(self) -> bool:
        return len(self.renditions) >= self._size

    def offer(self, rendition: Rendition) -> None:
        profile = Profile.of(rendition)
        if not self.is_full and all(map(profile.differs_from, self._profiles)):
            self.renditions.append(rendition)
            self._profiles.append(profile)


def distinct_survivors(found: UnitSearch, measures: Measures) -> Iterator[int]:
    """The survivors, best first, whose units promise to sound unlike all those before them."""
    units = found.units_of(found.trellis.paths())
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


def detours(best: Selection, measures: Measures) -> Iterator[list[Candidates]]:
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
    for word, cue, direction in leanings:
        candidates = list(found.candidates)
        for step in np.flatnonzero(owners == word).tolist():
            own = candidates[step]
            gained = direction * (cue(own.units) - cue(best.units[step : step + 1]))
            extra = _DETOUR_COST * np.maximum(1 - gained, 0)
            candidates[step] = Candidates(own.units, own.costs + extra.astype(np.float32))
        yield candidates
