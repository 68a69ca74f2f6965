"""One way to say one sentence: its times, its F0 and, when asked for, its samples."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from workbench.audio import psola
from workbench.audio.sound import Sound
from workbench.audio.splice import limit
from workbench.base.array_types import Bools, Floats, Ints
from workbench.formats.grid import Interval
from workbench.pronunciation.reduced_word import phone_names
from workbench.prosody.alternatives import Alternative, SymbolicSearch
from workbench.prosody.contours.phrasing import Phrasing
from workbench.shaping.plan import Shaping
from workbench.shaping.speech import ShapeableSpeech
from workbench.synthesis.edits import ForcedUnit, UnitName
from workbench.synthesis.selection.search import SearchOrigin
from workbench.synthesis.selection.targets import step_of
from workbench.synthesis.settings import EngineKind, ModelScores
from workbench.text.notation.writer import with_marks
from workbench.text.tones import EdgeTone, PitchAccent
from workbench.text.utterance import Break, Utterance


@dataclass(frozen=True)
class SpokenWord:
    """A word of a rendition. Times are in seconds of that rendition's sound."""

    text: str
    phones: tuple[str, ...]
    accent: PitchAccent | None
    emphasis: bool
    tone: EdgeTone | None
    boundary: Break
    edges_s: tuple[float, ...]  # where each phone starts, and where the last ends

    @property
    def start_s(self) -> float:
        return self.edges_s[0]

    @property
    def end_s(self) -> float:
        return self.edges_s[-1]

    def time_at(self, place: float) -> float:
        """Return the time of a place, 0 to 1 through the word, as a `PitchPoint` gives it."""
        return float(np.interp(place, np.linspace(0, 1, len(self.edges_s)), self.edges_s))

    def place_at(self, time_s: float) -> float:
        return float(np.interp(time_s, self.edges_s, np.linspace(0, 1, len(self.edges_s))))

    @property
    def timed_phones(self) -> list[Interval]:
        return list(map(Interval, self.edges_s, self.edges_s[1:], self.phones))


@dataclass(frozen=True)
class Contour:
    times_s: Floats
    f0_hz: Floats  # NaN where unvoiced


@dataclass(frozen=True, eq=False)
class Rendition:
    """One alternative, spoken. It holds no voice, so it is small and can cross a process.

    Times, F0 and samples are each worked out when they are first asked for.
    """

    alternative: Alternative
    phrasing: Phrasing  # its words as they are pronounced, and its phrases
    speech: ShapeableSpeech  # the joined units, before any change
    imposed: psola.Changes | None  # a model's contour and timing, from which shaping began
    shaping: Shaping
    units: Ints  # their numbers in the voice, one for each step of the search
    scores: ModelScores  # not weighted
    origin: SearchOrigin  # from which `Engine.trace` makes the search again

    @property
    def rate(self) -> int:
        return self.speech.sound.rate

    @cached_property
    def weighted_scores(self) -> ModelScores:
        """The scores whose total ranks the renditions."""
        return self.scores.weighted(self.origin.settings.weights)

    @property
    def is_diphone(self) -> bool:
        """Whether the units were looked up, one for each step, and not searched for."""
        return self.origin.settings.engine is EngineKind.DIPHONE

    @cached_property
    def text(self) -> str:
        """The sentence in the notation, with the pins that ask for this rendition."""
        marks = self.alternative.marks()
        for word, tone in self.shaping.drawn_tones.items():
            if tone != self.alternative.tones[word]:
                marks[word] = replace(marks[word], tone=tone)
        return with_marks(self.alternative.utterance, marks)

    @cached_property
    def warp(self) -> psola.Warp:
        return psola.plan(self.speech.marks, self.speech.voiced, self.shaping.changes)

    @cached_property
    def step_times_s(self) -> Floats:
        """Where each step of the unit search starts, and then the end of the sound."""
        return self.warp.moved[self.speech.phones.half_edges[1:-1]] / self.rate

    @property
    def step_words(self) -> Ints:
        """The index of the word that each step is in; -1 in silence."""
        return self.speech.phones.words.repeat(2)[1:-1]

    @property
    def duration_s(self) -> float:
        return float(self.step_times_s[-1])

    @property
    def cuts(self) -> Ints:
        """The steps whose unit does not follow on from the one before in a recording."""
        return np.flatnonzero(np.diff(self.units) != 1) + 1

    @property
    def joins_s(self) -> Floats:
        return self.step_times_s[self.cuts]

    @cached_property
    def words(self) -> tuple[SpokenWord, ...]:
        alternative, owners = self.alternative, self.speech.phones.words
        starts_s = [0.0, *self.step_times_s[1::2].tolist()]
        reached = np.maximum.accumulate(owners)  # a silence follows its word
        firsts = reached.searchsorted(np.arange(len(self.phrasing.words))).tolist()
        sizes = np.bincount(owners[owners >= 0]).tolist()
        return tuple(
            SpokenWord(
                word.text,
                word.phones,
                alternative.accents[index],
                word.emphasis,
                self.shaping.drawn_tones.get(index, alternative.tones[index]),
                alternative.breaks[index],
                tuple(starts_s[firsts[index] : firsts[index] + sizes[index] + 1]),
            )
            for index, word in enumerate(self.phrasing.words)
        )

    @cached_property
    def contour(self) -> Contour:
        """F0 as it is heard, with a point for each pitch period of the selected units."""
        return self._shifted(self.shaping.changes)

    @cached_property
    def selected_contour(self) -> Contour:
        """The units' own F0, at the times of `contour`."""
        marks = self.warp.moved
        return Contour((marks[:-1] + marks[1:]) / (2 * self.rate), self.speech.steady_f0_hz)

    @cached_property
    def unshaped_contour(self) -> Contour:
        """The F0 that shaping began from: the imposed contour, or else the units' own."""
        return self._shifted(self.imposed) if self.imposed else self.selected_contour

    @property
    def unshaped_name(self) -> str:
        return "imposed" if self.imposed else "selected"

    @property
    def changed_s(self) -> Floats:
        """Shape (stretches, 2): where the sound is not the joined units' own."""
        changes = self.shaping.changes
        touched = (changes.semitones != 0) | (changes.stretch != 1) | (changes.gain_db != 0)
        return self._stretches_s(touched)

    @cached_property
    def shaped_s(self) -> Floats:
        """Shape (stretches, 2): where shaping changed the sound, after anything was imposed."""
        before, after = self.imposed, self.shaping.changes
        if before is None:
            return self.changed_s
        # Not the gain, since damping follows any change of pitch, an imposed one too.
        touched = (before.semitones != after.semitones) | (before.stretch != after.stretch)
        return self._stretches_s(touched)

    @cached_property
    def sound(self) -> Sound:
        return Sound(limit(self.unlimited_samples(), self.rate), self.rate)

    def unlimited_samples(self) -> Floats:
        """Return the samples before their peaks are kept from clipping."""
        return psola.apply(self.speech.sound.samples, self.warp, self.speech.fractions)

    def step_of(self, forced: ForcedUnit) -> int | None:
        """Return the step that a forced unit is for, or None if its word lacks that phone."""
        return step_of(forced, self.speech.phones.words, self.phrasing.words)

    def forcing(self, step: int, unit: UnitName) -> ForcedUnit | None:
        """Return the edit that puts a unit at a step; None in a pause, which is no word's."""
        words, phone = self.speech.phones.words, (step + 1) // 2
        if (word := int(words[phone])) < 0:
            return None
        place = phone - int(np.argmax(words == word))
        return ForcedUnit(word, phone_names(self.phrasing.words[word])[place], unit)

    def with_changes(self, changes: psola.Changes) -> "Rendition":
        """Return the same units under other changes, of which no mark's outcome is known."""
        return replace(self, shaping=replace(self.shaping, changes=changes, outcomes=()))

    def _shifted(self, changes: psola.Changes) -> Contour:
        selected = self.selected_contour
        return Contour(selected.times_s, selected.f0_hz * 2 ** (changes.semitones / 12))

    def _stretches_s(self, frames: Bools) -> Floats:
        padded = np.concatenate([[False], frames, [False]])
        return self.warp.moved[padded[1:] != padded[:-1]].reshape(-1, 2) / self.rate


@dataclass(frozen=True, eq=False)
class RankedRenditions:
    """The ways to say one sentence."""

    utterance: Utterance
    symbolic: SymbolicSearch
    renditions: tuple[Rendition, ...]  # best first
    warnings: tuple[str, ...]
