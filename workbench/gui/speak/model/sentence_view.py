"""What the plots show at one moment, with what they work out from it once for every zoom."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from workbench.base.array_types import Floats
from workbench.gui.speak.model.synthesis_request import SynthesisRequest
from workbench.pronunciation.reduced_word import syllable_names
from workbench.synthesis.engine import Engine
from workbench.synthesis.rendition import Contour, RankedRenditions, Rendition
from workbench.synthesis.trace import SearchTrace
from workbench.synthesis.transfer.time_warp import warped_contour
from workbench.voice.voice import VoiceData


@dataclass(frozen=True)
class TimedSyllable:
    word: int
    index: int  # in its word, as read speech has it
    start_s: float
    end_s: float
    nucleus_s: float  # the middle of its vowel
    stressed: bool  # an accent on its word lands here


@dataclass(frozen=True, eq=False)
class SentenceView:
    chosen: int
    ranked: RankedRenditions
    request: SynthesisRequest  # that the renditions were made from
    engine: Engine  # that spoke the renditions. The document's may since have changed
    traces: dict[Rendition, SearchTrace]  # shared by the views of the same renditions
    _contours: dict[int, Contour] = field(default_factory=dict)

    @property
    def renditions(self) -> tuple[Rendition, ...]:
        return self.ranked.renditions

    @property
    def rendition(self) -> Rendition:
        return self.renditions[self.chosen]

    @cached_property
    def spelling(self) -> list[str]:
        return [word.text.lower() for word in self.rendition.words]

    @property
    def voice(self) -> VoiceData:
        return self.engine.voice

    def ipa(self, label: str) -> str:
        return self.ranked.utterance.language.phone_set.ipa(label)

    @property
    def trace(self) -> SearchTrace:
        """The search that gave the chosen rendition. It is made again when first asked for."""
        if self.rendition not in self.traces:
            self.traces[self.rendition] = self.engine.trace(self.rendition)
        return self.traces[self.rendition]

    def contour(self, rank: int) -> Contour:
        """Return a rendition's F0 contour, warped to the chosen rendition's phone times."""
        if rank not in self._contours:
            self._contours[rank] = warped_contour(self.renditions[rank], self.rendition)
        return self._contours[rank]

    @cached_property
    def word_edges_s(self) -> Floats:
        return np.unique([(word.start_s, word.end_s) for word in self.rendition.words])

    @cached_property
    def step_middles_s(self) -> Floats:
        return (self.rendition.step_times_s[:-1] + self.rendition.step_times_s[1:]) / 2

    def step_at(self, time_s: float) -> int:
        return int(np.searchsorted(self.rendition.step_times_s[1:-1], time_s + 1e-6, side="right"))

    def f0_at(self, time_s: float) -> float:
        """Return the chosen rendition's F0, interpolated across unvoiced stretches."""
        contour = self.rendition.contour
        voiced = np.isfinite(contour.f0_hz)
        if not voiced.any():
            return self.voice.description.median_f0_hz
        return float(np.interp(time_s, contour.times_s[voiced], contour.f0_hz[voiced]))

    @cached_property
    def syllables(self) -> list[TimedSyllable]:
        found = []
        for index, word in enumerate(self.rendition.phrasing.words):
            edges_s = self.rendition.words[index].edges_s
            names = syllable_names(word)
            for number, syllable in enumerate(word.syllables):
                size, stressed = len(syllable.phones), number == word.stressed_syllable
                nucleus_s = sum(edges_s[syllable.nucleus :][:2]) / 2
                times_s = edges_s[0], edges_s[size], nucleus_s
                found.append(TimedSyllable(index, names[number], *times_s, stressed))
                edges_s = edges_s[size:]
        return found

    def syllable_at(self, time_s: float) -> TimedSyllable:
        """Return the nearest syllable. At an edge, that is the one that starts there."""
        time_s += 1e-6
        return min(self.syllables, key=lambda part: max(part.start_s - time_s, time_s - part.end_s))

    def span_s(self, word: int, syllable: int | None) -> tuple[float, float] | None:
        """Return the times of a syllable or a whole word, or None if this rendition lacks it."""
        in_word = (part for part in self.syllables if part.word == word)
        parts = [part for part in in_word if syllable in (None, part.index)]
        return (parts[0].start_s, parts[-1].end_s) if parts else None
