"""One way to say one sentence: its times, its F0 and, when asked for, its samples."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from workbench.audio import psola
from workbench.audio.sound import Sound
from workbench.audio.splice import limit
from workbench.base.array_types import Bools, Floats
from workbench.formats.praat.textgrid import Interval
from workbench.prosody.alternatives import Alternative
from workbench.shaping.plan import Outcome
from workbench.synthesis.concatenation import Timeline
from workbench.synthesis.selection.search import Selection
from workbench.synthesis.settings import ModelScores
from workbench.text.notation.writer import with_marks
from workbench.text.tones import EdgeTone, PitchAccent
from workbench.text.utterance import Break
from workbench.voice.voice import VoiceData


@dataclass(frozen=True)
class SpokenWord:
    """A word of an alternative. Times are in seconds of that alternative's audio."""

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
        """`place` is 0 to 1 through the word, as a `PitchPoint` has it."""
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
    voice: VoiceData
    selection: Selection
    timeline: Timeline  # before shaping
    changes: psola.Changes  # what shaping adds
    outcomes: tuple[Outcome, ...]
    scores: ModelScores  # weighted; their total ranks the alternatives
    drawn_tones: Mapping[int, EdgeTone]  # by word: what drawn pitch has made of a boundary tone

    def without_search(self) -> "Rendition":
        """For keeping many: it sounds and measures the same, but the paths not taken are gone."""
        found = self.selection.search.without_workings()
        return replace(self, selection=replace(self.selection, search=found))

    @property
    def alternative(self) -> Alternative:
        return self.selection.search.targets.alternative

    @cached_property
    def text(self) -> str:
        """In the notation, with the pins that ask for this alternative."""
        marks = self.alternative.marks()
        for word, tone in self.drawn_tones.items():
            if tone != self.alternative.tones[word]:
                marks[word] = replace(marks[word], tone=tone)
        return with_marks(self.alternative.utterance, marks)

    @cached_property
    def warp(self) -> psola.Warp:
        return psola.plan(self.timeline.marks, np.isfinite(self.timeline.f0_hz), self.changes)

    @cached_property
    def step_times_s(self) -> Floats:
        """Where each step of the unit search starts, and then the end of the sound."""
        return self.warp.moved[self.timeline.edges] / self.timeline.rate

    @property
    def duration_s(self) -> float:
        return float(self.step_times_s[-1])

    @property
    def joins_s(self) -> Floats:
        """Where units from different places meet."""
        return self.step_times_s[self.timeline.cuts]

    @cached_property
    def words(self) -> tuple[SpokenWord, ...]:
        alternative, owners = self.alternative, self.selection.search.targets.contexts.words
        starts_s = [0.0, *self.step_times_s[1::2].tolist()]
        indices, words = np.arange(len(alternative.accents)), []
        reached = np.maximum.accumulate(owners)  # a silence follows its word
        firsts = reached.searchsorted(indices).tolist()
        sizes = np.bincount(owners[owners >= 0]).tolist()
        for index, word in enumerate(self.selection.search.targets.words):
            words.append(
                SpokenWord(
                    word.text,
                    word.phones,
                    alternative.accents[index],
                    word.emphasis,
                    self.drawn_tones.get(index, alternative.tones[index]),
                    alternative.breaks[index],
                    tuple(starts_s[firsts[index] : firsts[index] + sizes[index] + 1]),
                )
            )
        return tuple(words)

    @cached_property
    def contour(self) -> Contour:
        """A point for each pitch period of the selected units."""
        selected = self.selected_contour
        return Contour(selected.times_s, selected.f0_hz * 2 ** (self.changes.semitones / 12))

    @cached_property
    def selected_contour(self) -> Contour:
        """The units' own F0, before shaping but at the times of `contour`."""
        marks, timeline = self.warp.moved, self.timeline
        return Contour((marks[:-1] + marks[1:]) / (2 * timeline.rate), timeline.steady_f0_hz)

    @property
    def shaped_s(self) -> Floats:
        """Shape (stretches, 2): where shaping changed the sound."""
        changes = self.changes
        touched = (changes.semitones != 0) | (changes.stretch != 1) | (changes.gain_db != 0)
        return self.stretches_s(touched)

    def stretches_s(self, frames: Bools) -> Floats:
        """Shape (stretches, 2): the start and end of each run of those frames."""
        padded = np.concatenate([[False], frames, [False]])
        return self.warp.moved[padded[1:] != padded[:-1]].reshape(-1, 2) / self.timeline.rate

    @cached_property
    def sound(self) -> Sound:
        rate, joined = self.timeline.rate, self.timeline.samples(self.voice)
        return Sound(limit(psola.apply(joined, self.warp, self.timeline.fractions), rate), rate)
