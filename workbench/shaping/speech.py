"""What shaping works on: sound with pitch marks and aligned phones, joined from units or recorded.

A *frame* is the stretch from one pitch mark to the next. Pitch is in semitones from the speaker's
median.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from workbench.audio.contour import running_median
from workbench.base.array_types import Bools, Floats, Ints
from workbench.text.tones import TonalTarget


@dataclass(frozen=True)
class PitchRange:
    """A speaker's usual range, and the heights that marks may ask for within and around it."""

    low_hz: float  # the 5th percentile
    median_hz: float
    high_hz: float  # the 95th

    @cached_property
    def low(self) -> float:
        return 12 * math.log2(self.low_hz / self.median_hz)

    @cached_property
    def high(self) -> float:
        return 12 * math.log2(self.high_hz / self.median_hz)

    @property
    def floor(self) -> float:
        return self.low - 2

    @property
    def ceiling(self) -> float:
        return min(max(self.high + 4, 7.5), 11.0)

    @property
    def emphasis_peak(self) -> float:
        """The least pitch that an emphasis reaches: just over what the speaker does unasked."""
        return min(max(self.high + 1, 4.5), 7.0)

    @property
    def after_emphasis(self) -> float:
        """The highest pitch that the rest of an emphasis's phrase may reach."""
        return self.low / 8

    def height(self, target: TonalTarget, level: float) -> float:
        """Return how far a tonal target lies over a phrase that is spoken at `level`."""
        if target.widest_semitones is None:
            return target.semitones
        widened = min(max(self.high + 1.5, target.semitones), target.widest_semitones)
        return min(widened, self.ceiling - level)


class Samples(Protocol):
    """A `Sound`, or anything that makes its samples only when they are asked for."""

    @property
    def samples(self) -> Floats: ...

    @property
    def rate(self) -> int: ...


@dataclass(frozen=True, eq=False)
class AlignedPhones:
    """An utterance's phones in order, with a silence before it and after each phrase."""

    half_edges: Ints  # the pitch mark at which each half of a phone starts, and the last mark
    words: Ints  # the index of each phone's word; -1 for silence
    syllables: Ints  # counted through the utterance; -1 for silence
    is_nucleus: Bools
    is_sonorant: Bools
    has_closure: Bools  # a stop or an affricate
    usual_lengths_s: Floats  # the speaker's mean for each of these phones

    @cached_property
    def frame_halves(self) -> Ints:
        """For each frame, the index of its half-phone. Halves 2n and 2n + 1 are phone n."""
        return np.arange(len(self.half_edges) - 1).repeat(np.diff(self.half_edges))

    @cached_property
    def frame_phones(self) -> Ints:
        return self.frame_halves // 2


@dataclass(frozen=True, eq=False)
class ShapeableSpeech:
    sound: Samples
    marks: Ints  # in samples, from 0 to the length of the sound
    fractions: Floats  # of a sample, to add to each mark for its exact place
    f0_hz: Floats  # per frame; NaN where unvoiced
    level_db: Floats  # per frame
    phones: AlignedPhones
    speaker: PitchRange
    first_sound: int = 0  # the mark before which all is silent

    @cached_property
    def voiced(self) -> Bools:
        return np.isfinite(self.f0_hz)

    @cached_property
    def sonorous(self) -> Bools:
        """Which frames are voiced and in a sonorant, and so can carry a tone."""
        return self.voiced & self.phones.is_sonorant[self.phones.frame_phones]

    @cached_property
    def steady_f0_hz(self) -> Floats:
        """Each frame's F0, without the jitter of single periods."""
        f0_hz = self.f0_hz.copy()
        f0_hz[self.voiced] = running_median(f0_hz[self.voiced], 5)
        return f0_hz
