"""A text of any number of sentences, spoken."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from itertools import zip_longest

import numpy as np

from workbench.audio.sound import Sound
from workbench.synthesis.edits import NO_EDITS, Edits
from workbench.synthesis.engine import Engine
from workbench.synthesis.rendition import Rendition, SpokenWord
from workbench.synthesis.settings import Parts, Settings
from workbench.text.utterance import Passage


@dataclass(frozen=True)
class Variant:
    """One rendition of each sentence, end to end."""

    renditions: tuple[Rendition, ...]

    @property
    def rate(self) -> int:
        return self.renditions[0].timeline.rate

    @property
    def text(self) -> str:
        return " ".join(rendition.text for rendition in self.renditions)

    @cached_property
    def scores(self) -> Parts:
        """The mean over the sentences."""
        return Parts(*np.mean([astuple(own.scores) for own in self.renditions], axis=0).tolist())

    @cached_property
    def words(self) -> tuple[SpokenWord, ...]:
        return tuple(
            replace(
                word, edges_s=tuple(max(edge, cut / self.rate) + offset_s for edge in word.edges_s)
            )
            for rendition, offset_s, cut in self.placed()
            for word in rendition.words
        )

    def placed(self) -> Iterator[tuple[Rendition, float, int]]:
        """Each rendition, what to add to its times, and how many of its first samples are cut.

        A pause pinned on a sentence's end is all the silence there is before the next.
        """
        offset_s, exact = 0.0, False
        for rendition in self.renditions:
            cut = int(rendition.warp.moved[rendition.timeline.first_sound]) if exact else 0
            offset_s -= cut / self.rate
            yield rendition, offset_s, cut
            offset_s += rendition.duration_s
            exact = rendition.alternative.utterance.words[-1].marks.pause_ms is not None

    def render(self) -> Sound:
        parts = [rendition.sound.samples[cut:] for rendition, _, cut in self.placed()]
        return Sound(np.concatenate(parts), self.rate)


@dataclass(frozen=True)
class Speech:
    variants: tuple[Variant, ...]  # best first
    voice_name: str
    settings: Settings
    warnings: tuple[str, ...]


def speak(
    engine: Engine, passage: Passage, settings: Settings, edits: Sequence[Edits] = ()
) -> Speech:
    """Variant n has each sentence's nth rendition, or its last if it has fewer.

    `edits` are those of each sentence, if any has some.
    """
    sentences, warnings = [], list(passage.warnings)
    for utterance, own_edits in zip_longest(passage.utterances, edits):
        readings = engine.speak(utterance, settings, own_edits or NO_EDITS)
        sentences.append(readings.renditions)
        warnings += readings.warnings
    variants = tuple(
        Variant(tuple(own[min(rank, len(own) - 1)] for own in sentences))
        for rank in range(max(map(len, sentences)))
    )
    return Speech(variants, engine.voice.description.name, settings, tuple(dict.fromkeys(warnings)))
