"""A text of any number of sentences, spoken."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from workbench.audio.sound import Sound
from workbench.base.array_types import Floats
from workbench.synthesis.edits import NO_EDITS, Edits
from workbench.synthesis.engine import Engine
from workbench.synthesis.rendition import Rendition, SpokenWord
from workbench.synthesis.settings import ModelScores, Settings
from workbench.text.notation.writer import joined
from workbench.text.utterance import Passage


class PlacedRendition(NamedTuple):
    """A rendition among others."""

    rendition: Rendition
    offset_s: float  # to add to its times
    cut: int  # how many of its first samples are left out

    @classmethod
    def after(cls, last: "PlacedRendition | None", rendition: Rendition) -> "PlacedRendition":
        """A pause pinned on a sentence's end is all the silence there is before the next."""
        if last is None:
            return cls(rendition, 0.0, 0)
        exact = last.rendition.alternative.utterance.words[-1].marks.pause_ms is not None
        cut = int(rendition.warp.moved[rendition.timeline.first_sound]) if exact else 0
        return cls(rendition, last.end_s - cut / rendition.timeline.rate, cut)

    @property
    def end_s(self) -> float:
        return self.offset_s + self.rendition.duration_s

    @property
    def samples(self) -> Floats:
        return self.rendition.sound.samples[self.cut :]

    @property
    def words(self) -> tuple[SpokenWord, ...]:
        if not self.offset_s and not self.cut:
            return self.rendition.words
        cut_s = self.cut / self.rendition.timeline.rate
        return tuple(
            replace(word, edges_s=tuple(max(edge, cut_s) + self.offset_s for edge in word.edges_s))
            for word in self.rendition.words
        )


@dataclass(frozen=True)
class PassageRendition:
    """One rendition of each sentence, end to end."""

    renditions: tuple[Rendition, ...]

    @property
    def rate(self) -> int:
        return self.renditions[0].timeline.rate

    @property
    def text(self) -> str:
        texts = ((one.text, one.alternative.utterance.ends_paragraph) for one in self.renditions)
        return joined(texts, self.renditions[0].alternative.utterance.language)

    @cached_property
    def scores(self) -> ModelScores:
        """The mean over the sentences."""
        return ModelScores.mean([own.scores for own in self.renditions])

    @cached_property
    def words(self) -> tuple[SpokenWord, ...]:
        return tuple(word for placed in self.placed() for word in placed.words)

    def placed(self) -> Iterator[PlacedRendition]:
        last = None
        for rendition in self.renditions:
            yield (last := PlacedRendition.after(last, rendition))

    def render(self) -> Sound:
        return Sound(np.concatenate([placed.samples for placed in self.placed()]), self.rate)


@dataclass(frozen=True)
class RankedPassages:
    variants: tuple[PassageRendition, ...]  # best first
    voice_name: str
    settings: Settings
    warnings: tuple[str, ...]


def speak(
    engine: Engine, passage: Passage, settings: Settings, edits: Sequence[Edits] = ()
) -> RankedPassages:
    """Variant n has each sentence's nth rendition, or its last if it has fewer.

    `edits` are those of each sentence, if any has some.
    """
    sentences, warnings = [], list(passage.warnings)
    for utterance, own_edits in zip_longest(passage.utterances, edits):
        readings = engine.speak(utterance, settings, own_edits or NO_EDITS)
        sentences.append([own.without_search() for own in readings.renditions])
        warnings += readings.warnings
    variants = tuple(
        PassageRendition(tuple(own[min(rank, len(own) - 1)] for own in sentences))
        for rank in range(max(map(len, sentences)))
    )
    return RankedPassages(
        variants, engine.voice.description.name, settings, tuple(dict.fromkeys(warnings))
    )
