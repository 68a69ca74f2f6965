"""A sentence's frames as shaping sees them: what they measure now, and the changes so far."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from workbench.audio.contour import semitones
from workbench.audio.psola import Changes
from workbench.base.array_types import Bools, Floats, Ints
from workbench.shaping import mark_targets as goals
from workbench.synthesis.concatenation import Timeline
from workbench.synthesis.selection.search import Selection
from workbench.text.utterance import Break
from workbench.voice.contexts import IS_SONORANT, NUCLEUS, Column
from workbench.voice.voice import VoiceData

_STRETCH_LIMITS = (0.7, 2.2)  # of a frame; any longer, and it sounds like a held note
_CONSONANT_SHARE = 0.5  # a nasal, liquid or glide stretches this much less than a vowel
_RAMP_S = 0.05
_KNEE_SEMITONES = 2.0


class ProsodyFrames:
    """Parts of the sentence are given as masks over its phones."""

    def __init__(self, selection: Selection, timeline: Timeline, voice: VoiceData) -> None:
        targets = selection.search.targets
        contexts, self.alternative = targets.contexts, targets.alternative
        self.range = goals.PitchRange.of(voice.description)
        self._contexts, self.median_hz = contexts, voice.description.median_f0_hz
        self._usual_s = voice.models.phone_lengths_s[contexts.table[:, Column.PHONE]]
        self.vowels: Bools = contexts.table[:, Column.SYLLABLE_PART] == NUCLEUS

        self._marks_s = marks_s = timeline.marks / timeline.rate
        self.times_s, self._lengths_s = (marks_s[:-1] + marks_s[1:]) / 2, marks_s[1:] - marks_s[:-1]
        self._phone_starts_s = marks_s[timeline.edges[1::2]]  # from the second phone on
        steps = timeline.frame_steps
        self.frame_phones: Ints = (steps + 1) // 2
        self.voiced: Bools = np.isfinite(timeline.f0_hz)
        self.sonorants: Bools = IS_SONORANT[contexts.table[:, Column.PHONE]]
        self.sonorous: Bools = self.voiced & self.sonorants[self.frame_phones]
        self._pitch = semitones(timeline.steady_f0_hz, self.median_hz)
        self._level_db = voice.units.measures.spectra[selection.units, :, 0].max(axis=1)[steps]
        self.changes = Changes(np.zeros(len(steps)), np.ones(len(steps)), np.zeros(len(steps)))
        self.step_edges = timeline.edges
        self._settled_stretch = self.changes.stretch.copy()

    def settle(self) -> None:
        """Count the limits of any further stretching from the lengths as they are now."""
        self._settled_stretch = self.changes.stretch.copy()

    def word(self, index: int) -> Bools:
        return self._contexts.words == index

    def syllable(self, word: int, index: int) -> Bools:
        own = self._contexts.syllables[self.word(word)]
        return self._contexts.syllables == (own[-1] if index < 0 else min(own[0] + index, own[-1]))

    def stressed_syllable(self, word: int) -> Bools:
        return self.syllable(word, self.alternative.utterance.words[word].stressed_syllable)

    def from_vowel(self, word: int, syllable: Bools) -> Bools:
        """From that syllable's vowel to the end of the word."""
        return self.word(word) & np.logical_or.accumulate(syllable & self.vowels)

    def last_rhyme(self, word: int) -> Bools:
        return self.from_vowel(word, self.syllable(word, -1))

    def phrase(self, word: int) -> range:
        """The words between the phrase breaks on either side of this one."""
        ends = [i + 1 for i, b in enumerate(self.alternative.breaks) if b is Break.PHRASE]
        return range(max(e for e in [0, *ends] if e <= word), min(e for e in ends if e > word))

    def words(self, indices: Sequence[int]) -> Bools:
        wanted = np.zeros(len(self.alternative.breaks) + 1, bool)  # the last is for silence
        wanted[list(indices)] = True
        return wanted[self._contexts.words]

    def frames(self, part: Bools) -> Ints:
        return part[self.frame_phones].nonzero()[0]

    def voiced_frames(self, part: Bools) -> Ints:
        return (part[self.frame_phones] & self.voiced).nonzero()[0]

    def span_s(self, part: Bools) -> tuple[float, float]:
        """On the time axis before shaping, as `times_s` is."""
        frames = self.frames(part)
        return self._marks_s[frames[0]], self._marks_s[frames[-1] + 1]

    def time_s(self, word: int, place: float) -> float:
        """Of a place in a word, as a `PitchPoint` gives it."""
        phones = np.flatnonzero(self.word(word))
        edges_s = self._phone_starts_s[phones[0] - 1 : phones[-1] + 1]
        return float(np.interp(place, np.linspace(0, 1, len(edges_s)), edges_s))

    @property
    def pitch(self) -> Floats:
        return self._pitch + self.changes.semitones

    @property
    def lengths_s(self) -> Floats:
        return self._lengths_s * self.changes.stretch

    def peak(self, part: Bools) -> float:
        """The pitch near the top of the part's vowels, or of what voicing it has; else NaN."""
        frames = self.voiced_frames(part & self.vowels)
        pitch = np.sort(self.pitch[frames if len(frames) else self.voiced_frames(part)])
        return float(pitch[len(pitch) * 4 // 5]) if len(pitch) else np.nan

    def loudness_db(self, part: Bools) -> float:
        return float((self._level_db + self.changes.gain_db)[self.frames(part & self.vowels)].max())

    def length_s(self, part: Bools) -> float:
        return float(self.lengths_s[self.frames(part)].sum())

    def usual_length_s(self, part: Bools) -> float:
        return float(self._usual_s[part].sum())

    def lengthen(self, part: Bools, length_s: float) -> None:
        self.resize(part, max(length_s, self.length_s(part)))

    def resize(self, part: Bools, length_s: float) -> None:
        """Go as far towards that length as is safe. Sonorants take the change."""
        frames = self.frames(part)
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
        if elastic_s and abs(length_s - lengths_s.sum()) > goals.UNHEARD_S:
            factors = 1 + shares * (length_s - lengths_s.sum()) / elastic_s
            old = self.changes.stretch[frames]
            least, most = np.outer(limits, self._settled_stretch[frames])
            least, most = np.minimum(old, least), np.maximum(old, most)
            self.changes.stretch[frames] = np.clip(old * factors, least, most)

    def hump(self, corners_s: Sequence[float]) -> Floats:
        """Per frame: 0 up to the first of four times, 1 between the middle two, then 0 again."""
        ramp = np.interp(self.times_s, corners_s, [0, 1, 1, 0])
        return 0.5 - 0.5 * np.cos(np.pi * ramp)

    def plateau(self, part: Bools) -> Floats:
        """A hump over the part, with ramps that straddle its edges."""
        start, end = self.span_s(part)
        inward = min(_RAMP_S, end - start) / 2
        return self.hump([start - _RAMP_S / 2, start + inward, end - inward, end + _RAMP_S / 2])

    def shift(self, amounts: Floats) -> None:
        self.changes.semitones[self.voiced] += amounts[self.voiced]

    def lower(self, part: Bools, ceiling: float) -> None:
        """Press the part's peak down to `ceiling`, leaving its low stretches as they are."""
        peak, base = self.peak(part), ceiling - _KNEE_SEMITONES
        if peak > ceiling + goals.UNHEARD_SEMITONES:
            excess = np.maximum(self.pitch - base, 0) * (peak - ceiling) / (peak - base)
            self.shift(-excess * self.plateau(part))

    def amplify(self, part: Bools, gain_db: float) -> None:
        if abs(gain_db) > goals.UNHEARD_DB:
            self.changes.gain_db[:] += gain_db * self.plateau(part)


@dataclass(frozen=True)
class AcousticTarget:
    """One measurable thing that a mark asks for."""

    name: str
    unit: str
    asked: float
    read: Callable[[], float]  # from the canvas as it is then


@dataclass(frozen=True)
class MarkRequest:
    """A mark, what it asks for, and the way to make up any shortfall."""

    word: int
    mark: str
    goals: tuple[AcousticTarget, ...]
    shape: Callable[[], None]
