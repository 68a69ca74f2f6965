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
    """A sentence's rendition, at its place in a passage."""

    rendition: Rendition
    offset_s: float  # to add to its times
    cut: int  # how many of its first samples are left out

    @classmethod
    def after(cls, last: "PlacedRendition | None", rendition: Rendition) -> "PlacedRendition":
        """Place a rendition after another. A pause pinned on that one's end is all the silence."""
        if last is None:
            return cls(rendition, 0.0, 0)
        exact = last.rendition.alternative.utterance.words[-1].marks.pause_ms is not None
        cut = int(rendition.warp.moved[rendition.speech.first_sound]) if exact else 0
        return cls(rendition, last.end_s - cut / rendition.rate, cut)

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
        cut_s = self.cut / self.rendition.rate
        return tuple(
            replace(word, edges_s=tuple(max(edge, cut_s) + self.offset_s for edge in word.edges_s))
            for word in self.rendition.words
        )


@dataclass(frozen=True)
class PassageRendition:
    """One rendition of each sentence, end to end."""

    sentences: tuple[Rendition, ...]

    @property
    def rate(self) -> int:
        return self.sentences[0].rate

    @property
    def duration_s(self) -> float:
        *_, last = self.placed()
        return last.end_s

    @property
    def text(self) -> str:
        utterances = [sentence.alternative.utterance for sentence in self.sentences]
        texts = (sentence.text for sentence in self.sentences)
        ends = (utterance.ends_paragraph for utterance in utterances)
        return joined(zip(texts, ends, strict=True), utterances[0].language)

    @cached_property
    def scores(self) -> ModelScores:
        """The mean of the sentences' weighted scores."""
        return ModelScores.mean([sentence.weighted_scores for sentence in self.sentences])

    @cached_property
    def words(self) -> tuple[SpokenWord, ...]:
        return tuple(word for placed in self.placed() for word in placed.words)

    def placed(self) -> Iterator[PlacedRendition]:
        last = None
        for rendition in self.sentences:
            yield (last := PlacedRendition.after(last, rendition))

    def render(self) -> Sound:
        return Sound(np.concatenate([placed.samples for placed in self.placed()]), self.rate)


@dataclass(frozen=True)
class RankedPassages:
    renditions: tuple[PassageRendition, ...]  # best first
    voice_name: str
    warnings: tuple[str, ...]


def speak(
    engine: Engine, passage: Passage, settings: Settings, edits: Sequence[Edits] = ()
) -> RankedPassages:
    """Speak a passage. Its nth rendition has each sentence's nth, or its last if it has fewer.

    `edits` are those of each sentence, if any has some.
    """
    sentences, warnings = [], list(passage.warnings)
    for utterance, sentence_edits in zip_longest(passage.utterances, edits):
        ranked = engine.speak(utterance, settings, sentence_edits or NO_EDITS)
        sentences.append(ranked.renditions)
        warnings += ranked.warnings
    renditions = tuple(
        PassageRendition(tuple(sentence[: rank + 1][-1] for sentence in sentences))
        for rank in range(max(map(len, sentences)))
    )
    return RankedPassages(renditions, engine.voice.description.name, tuple(dict.fromkeys(warnings)))
