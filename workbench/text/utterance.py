"""A sentence as words, syllables and phones, with the marks that its text gives."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from itertools import groupby

from workbench.text.language import Language
from workbench.text.phones import AccentSite, Phones, Syllable
from workbench.text.tones import EdgeTone

MOST_PITCH_SEMITONES = 12.0  # that a delivery moves pitch by; beyond it PSOLA gives no speech


class Break(IntEnum):
    """The strength of the boundary after a word."""

    NONE = 0
    INTERMEDIATE = 1
    PHRASE = 2


@dataclass(frozen=True)
class Marks:
    """What the user pinned on a word. None leaves the choice to punctuation and the models."""

    emphasis: bool = False
    accent: bool | None = None
    boundary: Break | None = None
    tone: EdgeTone | None = None
    pause_ms: int | None = None
    phones: Phones | None = None


@dataclass(frozen=True)
class Delivery:
    """A change of rate, pitch and volume asked for by SSML's `prosody` element."""

    rate: float = 1.0
    pitch_semitones: float = 0.0
    volume_db: float = 0.0
    pitch_hz: float = 0.0  # added after the semitones
    is_pitch_absolute: bool = False  # `pitch_hz` is the pitch itself, whatever the voice's

    def shift_from(self, f0_hz: float) -> float:
        """Return the semitones by which words that lie at this pitch are asked to move."""
        kept_hz = 0 if self.is_pitch_absolute else f0_hz * 2 ** (self.pitch_semitones / 12)
        return 12 * math.log2(max(kept_hz + self.pitch_hz, 1) / f0_hz)


@dataclass(frozen=True)
class Word:
    """One spoken word: "$5" is two of them, and "BBC" three."""

    text: str  # as spoken: "five", "dollars", a spelt letter
    syllables: tuple[Syllable, ...]  # never empty
    tag: str  # its part of speech, from `Language.tag`
    span: tuple[int, int]  # the characters of `Utterance.text` that it was read from
    punctuation: str = ""  # what is written between this word and the next, less spaces
    marks: Marks = Marks()
    emphasis: bool = False  # from its mark, or else from typography
    tone: EdgeTone | None = None  # from its mark, or else from punctuation
    delivery: Delivery = Delivery()
    full_form: tuple[Syllable, ...] = ()  # if `syllables` is a weak form, such as "to" has
    pauses: bool = False  # an ellipsis or a dash follows it
    exclaimed: bool = False  # it is in a clause that ends in "!"
    accent_site: AccentSite = AccentSite.LEXICAL_STRESS  # its language's

    @property
    def accented_syllables(self) -> tuple[Syllable, ...]:
        """The syllables that the word has when it carries an accent."""
        return self.full_form or self.syllables

    @property
    def phones(self) -> Phones:
        return tuple(label for syllable in self.syllables for label in syllable.labels)

    @property
    def stressed_syllable(self) -> int:
        """The index of the syllable that an accent on this word lands on."""
        return self.accent_site.index_in(self.syllables)


@dataclass(frozen=True)
class Utterance:
    """One sentence. `text` is its notation, and reads back to the same words and marks."""

    text: str
    words: tuple[Word, ...]  # never empty; the last has a tone
    language: Language
    span: tuple[int, int] = (0, 0)  # the characters of the whole input that it was read from
    ends_paragraph: bool = False  # and another follows
    leading_pause_ms: int = 0  # from an SSML `break` before the first word; not in `text`

    def deliveries(self) -> Iterator[tuple[Delivery, list[int]]]:
        """Yield each change of delivery, with the indices of the run of words that has it."""
        for delivery, run in groupby(range(len(self.words)), lambda at: self.words[at].delivery):
            if delivery != Delivery():
                yield delivery, list(run)


@dataclass(frozen=True)
class Passage:
    """The sentences of one input, and what the user should know about how it was read."""

    utterances: tuple[Utterance, ...]  # never empty
    warnings: tuple[str, ...] = ()
