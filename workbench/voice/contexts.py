"""The linguistic context of each phone, syllable and phrase, as tables of small integers.

A voice's recordings and a sentence to be spoken are described by the same code, so they compare.
"""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from functools import cached_property

import numpy as np

from workbench.base.array_types import Bools, Ints
from workbench.base.errors import WorkbenchError
from workbench.corpus.annotation.tiers import Labels
from workbench.languages import find_language
from workbench.text.language import Language
from workbench.text.phones import PhoneSet
from workbench.text.tones import EdgeTone, PitchAccent
from workbench.text.utterance import Break, Word

ONSET, NUCLEUS, CODA = range(3)
_FAR = 12  # syllables; greater distances are alike


class Column(IntEnum):
    """The columns of a context table. A stored voice lists their names, and needs this order."""

    PHONE = 0
    LEFT = auto()
    RIGHT = auto()
    FAR_LEFT = auto()
    FAR_RIGHT = auto()
    SYLLABLE_PART = auto()
    WORD_EDGE = auto()  # 1 if the phone starts its word, plus 2 if it ends it
    SYLLABLE_EDGE = auto()
    SPELLING = auto()  # a hash of the word
    # From here on a column is the same throughout a syllable, and 0 for silence.
    STRESS = auto()  # 0 none, 1 secondary, 2 primary
    ACCENT = auto()  # 1 if the syllable bears one
    EMPHASIS = auto()
    WORD_ACCENT = auto()  # an accent id
    WORD_CLASS = auto()
    BREAK_BEFORE = auto()
    BREAK_AFTER = auto()
    TONE = auto()  # a tone id, from the stressed syllable of the word that bears it
    SYLLABLE_SIZE = auto()
    FROM_WORD_START = auto()
    TO_WORD_END = auto()
    LAST_STRESS = auto()
    LAST_ACCENT = auto()
    LAST_BUT_ONE_ACCENT = auto()
    LAST_BREAK_BEFORE = auto()
    NEXT_STRESS = auto()
    NEXT_ACCENT = auto()
    FROM_PHRASE_START = auto()
    TO_PHRASE_END = auto()
    ACCENTS_BEFORE = auto()  # in the phrase
    ACCENTS_AFTER = auto()
    PHRASE_TONE = auto()
    FIRST_PHRASE = auto()
    LAST_PHRASE = auto()


SYLLABLE_COLUMNS = slice(Column.STRESS, None)
COLUMN_NAMES = tuple(column.name.lower() for column in Column)


@dataclass(frozen=True)
class NamedTone:
    """An edge tone as a voice stores it: enough to tell which other tone it can stand in for."""

    label: str
    rises: bool = False
    dips: bool = False


@dataclass(frozen=True)
class ContextCodes:
    """What the numbers in a context table stand for. Each voice stores its own.

    A tone's or accent's id is its place in the list here, counted from 1. The id 0 means none.
    """

    language: str
    phone_set: PhoneSet
    tones: tuple[NamedTone, ...]
    accents: tuple[str, ...]  # their labels, the usual accent's first
    columns: tuple[str, ...]

    @classmethod
    def of(cls, language: Language) -> "ContextCodes":
        inventory = language.tones
        tones = (NamedTone(tone.label, tone.rises, tone.dips) for tone in inventory.edge_tones)
        accents = dict.fromkeys(map(str, (inventory.usual_accent, *inventory.accents)))
        return cls(language.code, language.phone_set, tuple(tones), tuple(accents), COLUMN_NAMES)

    def phone_id(self, name: str) -> int:
        if name not in self.phone_set.ids:
            raise WorkbenchError(f'The voice was built without the phone "{name}".')
        return self.phone_set.ids[name]

    def tone_id(self, tone: EdgeTone | None) -> int:
        """Return a tone's id. One that is not listed gets that of the nearest in shape."""
        if tone is None:
            return 0
        differences = [
            (named.label != tone.label, named.rises != tone.rises, named.dips != tone.dips)
            for named in self.tones
        ]
        return 1 + differences.index(min(differences))

    def accent_id(self, accent: PitchAccent | None) -> int:
        """Return an accent's id. One that is not listed gets the usual accent's."""
        if accent is None:
            return 0
        return 1 + (self.accents.index(accent.label) if accent.label in self.accents else 0)

    @cached_property
    def rises(self) -> Bools:
        """For each tone id, whether its tone rises."""
        return np.array([False, *(tone.rises for tone in self.tones)])


@dataclass(frozen=True)
class Contexts:
    """The contexts of one utterance, which has a silence before it and after each phrase."""

    table: Ints  # (phones, columns)
    words: Ints  # per phone; -1 for silence
    syllables: Ints  # per phone; -1 for silence
    phrases: Ints  # per syllable
    phrase_table: Ints  # (phrases, features)
    codes: ContextCodes

    @property
    def phones(self) -> PhoneSet:
        return self.codes.phone_set

    @property
    def nuclei(self) -> Ints:
        """The index of each syllable's nucleus in `table`."""
        return np.flatnonzero(self.table[:, Column.SYLLABLE_PART] == NUCLEUS)

    @property
    def syllable_table(self) -> Ints:
        return self.table[self.nuclei, SYLLABLE_COLUMNS]


def describe(words: Sequence[Word], labels: Labels, codes: ContextCodes) -> Contexts:
    syllable_rows, phrases, phrase_table = _describe_syllables(words, labels, codes)
    silence_id = codes.phone_set.silence_id
    silence = (silence_id, ONSET, 3, 3, 0, -1, -1)
    rows, number = [silence], 0
    for index, word in enumerate(words):
        spelling = zlib.crc32(word.text.lower().encode(errors="replace")) & 0x7FFF
        size, place = sum(len(syllable.phones) for syllable in word.syllables), 0
        for syllable in word.syllables:
            for at, phone in enumerate(syllable.phones):
                part = NUCLEUS + (at > syllable.nucleus) - (at < syllable.nucleus)
                edges = _edge(place, size), _edge(at, len(syllable.phones))
                rows.append((codes.phone_id(phone), part, *edges, spelling, index, number))
                place += 1
            number += 1
        if labels.breaks[index] is Break.PHRASE:
            rows.append(silence)

    phone_rows = np.array(rows, np.int32)
    table = np.zeros((len(phone_rows), len(Column)), np.int16)
    phones, word_of, syllable_of = phone_rows[:, 0], phone_rows[:, 5], phone_rows[:, 6]
    around = np.pad(phones, 2, constant_values=silence_id)
    for column, shift in enumerate((0, -1, 1, -2, 2)):
        table[:, column] = around[2 + shift : 2 + shift + len(phone_rows)]
    table[:, Column.SYLLABLE_PART : Column.STRESS] = phone_rows[:, 1:5]
    spoken = syllable_of >= 0
    table[spoken, SYLLABLE_COLUMNS] = syllable_rows[syllable_of[spoken]]
    return Contexts(table, word_of, syllable_of, phrases, phrase_table, codes)


def _edge(place: int, size: int) -> int:
    return (place == 0) + 2 * (place == size - 1)


def _describe_syllables(
    words: Sequence[Word], labels: Labels, codes: ContextCodes
) -> tuple[Ints, Ints, Ints]:
    """Return each syllable's `SYLLABLE_COLUMNS` and its phrase, and each phrase's features."""
    rows: list[list[int]] = []
    ends, language = [], find_language(codes.language)
    for index, word in enumerate(words):
        stressed, last = word.stressed_syllable, len(word.syllables) - 1
        accent, tone = codes.accent_id(labels.accents[index]), codes.tone_id(labels.tones[index])
        for at, syllable in enumerate(word.syllables):
            rows.append(
                [
                    (0, 2, 1)[syllable.stress],
                    accent > 0 and at == stressed,
                    labels.emphases[index],
                    accent,
                    language.word_class(word.tag),
                    Break.NONE if at else labels.breaks[index - 1],
                    labels.breaks[index] if at == last else Break.NONE,
                    tone if at >= stressed else 0,
                    len(syllable.phones),
                    min(at, 3),
                    min(last - at, 3),
                ]
            )
        if labels.breaks[index] is Break.PHRASE:
            ends.append((len(rows), tone))

    stresses, accents = ([row[column] for row in rows] + [0, 0] for column in (0, 1))
    phrases, phrase_rows, start = [], [], 0
    for number, (end, tone) in enumerate(ends):
        accented = [at - start for at in range(start, end) if accents[at]]
        place = [tone, number == 0, number == len(ends) - 1]
        seen = 0
        for at in range(start, end):
            rows[at] += [
                *(stresses[at - 1], accents[at - 1], accents[at - 2], rows[at - 1][5] if at else 0),
                *(stresses[at + 1], accents[at + 1]),
                *(min(at - start, _FAR), min(end - 1 - at, _FAR)),
                *(min(seen, 3), min(len(accented) - seen - accents[at], 3)),
                *place,
            ]
            seen += accents[at]
        size = end - start
        first, final = (accented[0], size - 1 - accented[-1]) if accented else (size, size)
        phrase_rows.append([size, 10 * len(accented) // size, first, final, *place])
        phrases += [number] * size
        start = end
    return np.array(rows, np.int16), np.array(phrases), np.array(phrase_rows, np.int16)
