"""An utterance's frames as shaping sees them: what they measure now, and the changes so far."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from workbench.audio.contour import semitones
from workbench.audio.psola import Changes
from workbench.base.array_types import Bools, Floats, Ints
from workbench.prosody.alternatives import Alternative
from workbench.shaping.mark_sizes import UNHEARD_DB, UNHEARD_S, UNHEARD_SEMITONES
from workbench.shaping.speech import ShapeableSpeech
from workbench.text.utterance import Break

_STRETCH_LIMITS = (0.7, 2.2)  # of a frame; any longer, and it sounds like a held note
_CONSONANT_SHARE = 0.5  # a nasal, liquid or glide stretches this much less than a vowel
_RAMP_S = 0.05
_KNEE_SEMITONES = 2.0


class ProsodyFrames:
    """Speech, and the changes being made to it. A *part* is a mask over its phones."""

    def __init__(
        self, speech: ShapeableSpeech, alternative: Alternative, start: Changes | None = None
    ) -> None:
        """Begin from the changes in `start`. Limits on stretching count from its lengths."""
        self.speech, self.alternative, self.range = speech, alternative, speech.speaker
        self._phones, size = speech.phones, len(speech.f0_hz)
        self.vowels, self.frame_phones = speech.phones.is_nucleus, speech.phones.frame_phones
        self.voiced, self.sonorous = speech.voiced, speech.sonorous
        self._marks_s = marks_s = speech.marks / speech.sound.rate
        self.times_s, self._lengths_s = (marks_s[:-1] + marks_s[1:]) / 2, marks_s[1:] - marks_s[:-1]
        self._pitch = semitones(speech.steady_f0_hz, speech.speaker.median_hz)
        start = start or Changes(np.zeros(size), np.ones(size), np.zeros(size))
        self.changes = Changes(start.semitones.copy(), start.stretch.copy(), start.gain_db.copy())
        self._start_stretch = start.stretch

    def word(self, index: int) -> Bools:
        return self._phones.words == index

    def syllable(self, word: int, index: int) -> Bools:
        first, last = self._phones.syllables[self.word(word)][[0, -1]]
        return self._phones.syllables == (last if index < 0 else min(first + index, last))

    def stressed_syllable(self, word: int) -> Bools:
        return self.syllable(word, self.alternative.utterance.words[word].stressed_syllable)

    def from_vowel(self, word: int, syllable: Bools) -> Bools:
        """Return the part from that syllable's vowel to the end of the word."""
        return self.word(word) & np.logical_or.accumulate(syllable & self.vowels)

    def last_rhyme(self, word: int) -> Bools:
        return self.from_vowel(word, self.syllable(word, -1))

    def phrase(self, word: int) -> range:
        """Return the indices of the words in this word's phrase."""
        ends = [i + 1 for i, b in enumerate(self.alternative.breaks) if b is Break.PHRASE]
        return range(max(e for e in [0, *ends] if e <= word), min(e for e in ends if e > word))

    def words(self, indices: Sequence[int]) -> Bools:
        wanted = np.zeros(len(self.alternative.breaks) + 1, bool)  # the last is for silence
        wanted[list(indices)] = True
        return wanted[self._phones.words]

    def indices(self, part: Bools) -> Ints:
        """Return the indices of the part's frames."""
        return part[self.frame_phones].nonzero()[0]

    def voiced_indices(self, part: Bools) -> Ints:
        return (part[self.frame_phones] & self.voiced).nonzero()[0]

    def span_s(self, part: Bools) -> tuple[float, float]:
        """Return when a part starts and ends before shaping, as `times_s` counts time."""
        frames = self.indices(part)
        return self._marks_s[frames[0]], self._marks_s[frames[-1] + 1]

    def time_s(self, word: int, place: float) -> float:
        """Return the time of a place in a word, as a `PitchPoint` gives it."""
        phones = np.flatnonzero(self.word(word))
        edges_s = self._marks_s[self._phones.half_edges[2 * phones[0] : 2 * phones[-1] + 3 : 2]]
        return float(np.interp(place, np.linspace(0, 1, len(edges_s)), edges_s))

    @property
    def pitch(self) -> Floats:
        return self._pitch + self.changes.semitones

    @property
    def lengths_s(self) -> Floats:
        return self._lengths_s * self.changes.stretch

    def peak(self, part: Bools) -> float:
        """Return the pitch near the top of the part's vowels, or else of its voicing; or NaN."""
        frames = self.voiced_indices(part & self.vowels)
        pitch = np.sort(self.pitch[frames if len(frames) else self.voiced_indices(part)])
        return float(pitch[len(pitch) * 4 // 5]) if len(pitch) else np.nan

    def loudness_db(self, part: Bools) -> float:
        levels_db = self.speech.level_db + self.changes.gain_db
        return float(levels_db[self.indices(part & self.vowels)].max())

    def length_s(self, part: Bools) -> float:
        return float(self.lengths_s[self.indices(part)].sum())

    def usual_length_s(self, part: Bools) -> float:
        return float(self._phones.usual_lengths_s[part].sum())

    def lengthen(self, part: Bools, length_s: float) -> None:
        self.resize(part, max(length_s, self.length_s(part)))

    def resize(self, part: Bools, length_s: float) -> None:
        """Bring a part as near to that length as is safe, by stretching its sonorants."""
        frames = self.indices(part)
        shares = np.where(self.vowels[self.frame_phones[frames]], 1, _CONSONANT_SHARE)
        self.resize_frames(frames, length_s, shares * self.sonorous[frames])

    def resize_frames(
        self,
        frames: Ints,
        length_s: float,
        shares: Floats | float = 1.0,
        limits: tuple[float, float] = _STRETCH_LIMITS,
    ) -> None:
        lengths_s = self.lengths_s[frames]
        elastic_s = (lengths_s * shares).sum()
        if elastic_s and abs(length_s - lengths_s.sum()) > UNHEARD_S:
            factors = 1 + shares * (length_s - lengths_s.sum()) / elastic_s
            old = self.changes.stretch[frames]
            least, most = np.outer(limits, self._start_stretch[frames])
            least, most = np.minimum(old, least), np.maximum(old, most)
            self.changes.stretch[frames] = np.clip(old * factors, least, most)

    def hump(self, corners_s: Sequence[float]) -> Floats:
        """Return a weight a frame: 0 outside the four times, and 1 between the middle two."""
        ramp = np.interp(self.times_s, corners_s, [0, 1, 1, 0])
        return 0.5 - 0.5 * np.cos(np.pi * ramp)

    def plateau(self, part: Bools) -> Floats:
        """Return a hump over the part, with ramps that straddle its edges."""
        start, end = self.span_s(part)
        inward = min(_RAMP_S, end - start) / 2
        return self.hump([start - _RAMP_S / 2, start + inward, end - inward, end + _RAMP_S / 2])

    def shift(self, amounts: Floats) -> None:
        self.changes.semitones[self.voiced] += amounts[self.voiced]

    def lower(self, part: Bools, ceiling: float) -> None:
        """Press the part's peak down to `ceiling`, leaving its low stretches as they are."""
        peak, base = self.peak(part), ceiling - _KNEE_SEMITONES
        if peak > ceiling + UNHEARD_SEMITONES:
            excess = np.maximum(self.pitch - base, 0) * (peak - ceiling) / (peak - base)
            self.shift(-excess * self.plateau(part))

    def amplify(self, part: Bools, gain_db: float) -> None:
        if abs(gain_db) > UNHEARD_DB:
            self.changes.gain_db[:] += gain_db * self.plateau(part)


@dataclass(frozen=True)
class AcousticTarget:
    """One measurable thing that a mark asks for."""

    name: str
    unit: str
    asked: float
    read: Callable[[], float]  # from the frames as they are then


@dataclass(frozen=True)
class MarkRequest:
    """A mark, what it asks for, and the way to make up any shortfall."""

    word: int
    mark: str
    targets: tuple[AcousticTarget, ...]
    shape: Callable[[], None]
