"""The linguistic context of each phone, syllable and phrase, as tables of small integers.

A voice's recordings and a sentence to be spoken are described by the same code, so they compare.
"""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum, auto

import numpy as np

from workbench.base.array_types import Ints
from workbench.corpus.annotation.tiers import Labels
from workbench.languages.english.phone_set import INVENTORY
from workbench.text.phones import SILENCE, Manner
from workbench.text.tones import TOBI
from workbench.text.utterance import Break, Word

PHONES = tuple(INVENTORY.values())
PHONE_IDS = {phone.name: index for index, phone in enumerate(PHONES)}
SILENCE_ID = PHONE_IDS[SILENCE]
IS_SONORANT = np.array([phone.manner >= Manner.NASAL for phone in PHONES])
IS_ABRUPT = np.array([phone.manner in (Manner.STOP, Manner.AFFRICATE) for phone in PHONES])
TONE_IDS = {tone: number for number, tone in enumerate((None, *TOBI.edge_tones))}
ONSET, NUCLEUS, CODA = range(3)
_FAR = 12  # syllables; greater distances are alike
_WORD_CLASSES = {"NN": 1, "VB": 2, "JJ": 3, "RB": 3, "CD": 3}  # the rest are function words, 0


class Column(IntEnum):
    """The columns of a context table. Stored voices depend on their order."""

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
    ACCENT = auto()
    EMPHASIS = auto()
    WORD_ACCENT = auto()
    WORD_CLASS = auto()
    BREAK_BEFORE = auto()
    BREAK_AFTER = auto()
    TONE = auto()  # from the stressed syllable of the word that bears it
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


@dataclass(frozen=True)
class Contexts:
    """One utterance. There is a silence before it and after each phrase."""

    table: Ints  # (phones, columns)
    words: Ints  # per phone; -1 for silence
    syllables: Ints  # per phone; -1 for silence
    phrases: Ints  # per syllable
    phrase_table: Ints  # (phrases, features)

    @property
    def nuclei(self) -> Ints:
        """Per syllable, the index of its nucleus."""
        return np.flatnonzero(self.table[:, Column.SYLLABLE_PART] == NUCLEUS)

    @property
    def syllable_table(self) -> Ints:
        return self.table[self.nuclei, SYLLABLE_COLUMNS]


def describe(words: Sequence[Word], labels: Labels) -> Contexts:
    syllable_rows, phrases, phrase_table = _describe_syllables(words, labels)
    silence = (SILENCE_ID, ONSET, 3, 3, 0, -1, -1)
    rows, number = [silence], 0
    for index, word in enumerate(words):
        spelling = zlib.crc32(word.text.lower().encode(errors="replace")) & 0x7FFF
        size, place = sum(len(syllable.phones) for syllable in word.syllables), 0
        for syllable in word.syllables:
            for at, phone in enumerate(syllable.phones):
                part = NUCLEUS + (at > syllable.nucleus) - (at < syllable.nucleus)
                edges = _edge(place, size), _edge(at, len(syllable.phones))
                rows.append((PHONE_IDS[phone], part, *edges, spelling, index, number))
                place += 1
            number += 1
        if labels.breaks[index] is Break.PHRASE:
            rows.append(silence)

    own = np.array(rows, np.int32)
    table = np.zeros((len(own), len(Column)), np.int16)
    phones, word_of, syllable_of = own[:, 0], own[:, 5], own[:, 6]
    around = np.concatenate([[SILENCE_ID] * 2, phones, [SILENCE_ID] * 2])
    for column, shift in enumerate((0, -1, 1, -2, 2)):
        table[:, column] = around[2 + shift : 2 + shift + len(own)]
    table[:, Column.SYLLABLE_PART : Column.STRESS] = own[:, 1:5]
    spoken = syllable_of >= 0
    table[spoken, SYLLABLE_COLUMNS] = syllable_rows[syllable_of[spoken]]
    return Contexts(table, word_of, syllable_of, phrases, phrase_table)


def _edge(place: int, size: int) -> int:
    return (place == 0) + 2 * (place == size - 1)


def _describe_syllables(words: Sequence[Word], labels: Labels) -> tuple[Ints, Ints, Ints]:
    """Each syllable's `SYLLABLE_COLUMNS` and its phrase, and each phrase's features."""
    rows: list[list[int]] = []
    ends = []
    for index, word in enumerate(words):
        stressed, last = word.stressed_syllable, len(word.syllables) - 1
        for at, syllable in enumerate(word.syllables):
            rows.append(
                [
                    (0, 2, 1)[syllable.stress],
                    bool(labels.accents[index]) and at == stressed,
                    labels.emphases[index],
                    bool(labels.accents[index]),
                    _WORD_CLASSES.get(word.tag[:2], 0),
                    Break.NONE if at else labels.breaks[index - 1],
                    labels.breaks[index] if at == last else Break.NONE,
                    TONE_IDS[labels.tones[index] if at >= stressed else None],
                    len(syllable.phones),
                    min(at, 3),
                    min(last - at, 3),
                ]
            )
        if labels.breaks[index] is Break.PHRASE:
            ends.append((len(rows), TONE_IDS[labels.tones[index]]))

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
