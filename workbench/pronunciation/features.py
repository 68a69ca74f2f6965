"""What the CRF knows about each canonical phone: its neighbours, and three groups of features."""

import math
from bisect import bisect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from workbench.formats.realised import HeardUtterance
from workbench.pronunciation.alignment import conversation_of, nearest
from workbench.text.language import Language
from workbench.text.phones import Manner, Phone, Syllable, without_stress

_SHORTEST_PAUSE_S = 0.05
# Counts and distances beyond this are all alike: the data are too few to tell them apart.
_FAR = 3
# Bin edges in seconds a canonical phone. A phone of the training data takes about 0.075 s.
_PACES_S = (0.03, 0.04, 0.05, 0.06, 0.075, 0.09, 0.115, 0.15)
_EDGE = "#"


class Group(StrEnum):
    LINGUISTIC = "linguistic"
    ARTICULATORY = "articulatory"
    PROSODIC = "prosodic"


class PhonePosition(NamedTuple):
    """Where a phone is. Each index counts from 0 within the next larger part."""

    word: int
    in_word: int
    syllable: Syllable
    syllable_in_word: int
    in_syllable: int


@dataclass(frozen=True)
class WordSequence:
    """Words that are said in one go. Only the prosodic features need their times."""

    language: Language
    words: tuple[str, ...]  # in lower case
    canonical: tuple[tuple[str, ...], ...]  # each word's phones, with stress digits
    times_s: tuple[tuple[float, float], ...] = ()

    @classmethod
    def of(
        cls, utterance: HeardUtterance, language: Language, *, timed: bool = False
    ) -> "WordSequence":
        return cls(
            language,
            tuple(language.lexicon.headword(word.text) for word in utterance.words),
            tuple(word.canonical for word in utterance.words),
            tuple((word.start_s, word.end_s) for word in utterance.words if timed),
        )

    @cached_property
    def phones(self) -> tuple[str, ...]:
        return tuple(without_stress(label) for word in self.canonical for label in word)

    @cached_property
    def articulations(self) -> list[Phone]:
        return [*map(self.language.heard_phones.__getitem__, self.phones)]

    @cached_property
    def spans(self) -> list[slice]:
        """Where each word lies in `phones`."""
        return [slice(*ends) for ends in pairwise(accumulate(map(len, self.canonical), initial=0))]

    @cached_property
    def syllables(self) -> list[tuple[Syllable, ...]]:
        phonology, phone_set = self.language.phonology, self.language.phone_set

        def speakable(label: str) -> str:
            if label in phone_set:
                return label
            return nearest(without_stress(label), phone_set.speakable, self.language)

        return [phonology.syllabify([*map(speakable, word)]) for word in self.canonical]

    @cached_property
    def places(self) -> list[PhonePosition]:
        places: list[PhonePosition] = []
        for word, syllables in enumerate(self.syllables):
            first = len(places)
            for number, syllable in enumerate(syllables):
                for index in range(len(syllable.phones)):
                    places.append(PhonePosition(word, len(places) - first, syllable, number, index))
        return places

    @cached_property
    def tags(self) -> list[str]:
        return self.language.tag([*map(conversation_of(self.language).with_capitals, self.words)])

    @cached_property
    def pauses(self) -> list[bool]:
        """Whether there is a pause before each word, and after the last."""
        gaps_s = (after[0] - before[1] for before, after in pairwise(self.times_s))
        return [True, *(gap_s >= _SHORTEST_PAUSE_S for gap_s in gaps_s), True]

    @cached_property
    def hesitations(self) -> list[bool]:
        return [word in conversation_of(self.language).hesitations for word in self.words]

    @cached_property
    def pace(self) -> int:
        return _pace(self, range(len(self.words)))


Column = Callable[[WordSequence], Sequence[object]]  # a value for each phone


@dataclass(frozen=True)
class Feature:
    group: Group
    column: Column
    is_wide: bool = False  # the neighbours' values count too


def _of_word(
    value: Callable[[WordSequence, int], object], group: Group = Group.LINGUISTIC
) -> Feature:
    def column(sequence: WordSequence) -> list[object]:
        values = [value(sequence, word) for word in range(len(sequence.words))]
        return [values[place.word] for place in sequence.places]

    return Feature(group, column)


def _of_place(
    value: Callable[[WordSequence, PhonePosition], object], *, is_wide: bool = False
) -> Feature:
    return Feature(Group.LINGUISTIC, lambda s: [value(s, place) for place in s.places], is_wide)


def _of_phone(value: Callable[[Phone], object]) -> Feature:
    return Feature(Group.ARTICULATORY, lambda s: [*map(value, s.articulations)], True)


def _of_timing(value: Callable[[WordSequence, int], object]) -> Feature:
    return _of_word(value, Group.PROSODIC)


def is_function_word(word: str, language: Language) -> bool:
    """Return whether a word is a function word, with or without a clitic."""
    return language.lexicon.is_function_word(language.lexicon.headword(word).split("'")[0])


def _frequency(word: str, language: Language) -> int:
    """Return a word's frequency in whole powers of ten, with rare and unknown words alike."""
    return math.floor(max(language.lexicon.log_frequency(word), -6))


def _stem_frequency(word: str, language: Language) -> int:
    stems = (word, word.split("'")[0] or word, *conversation_of(language).stems(word))
    return max(_frequency(stem, language) for stem in stems)


def _syllable_part(place: PhonePosition) -> int:
    """Return -1 in the onset, 0 in the nucleus and 1 in the coda."""
    return max(-1, min(place.in_syllable - place.syllable.nucleus, 1))


def _word_edge(sequence: WordSequence, place: PhonePosition) -> str:
    return "<" * (place.in_word == 0) + ">" * (_phones_left(sequence, place) == 0)


def _phones_left(sequence: WordSequence, place: PhonePosition) -> int:
    return min(len(sequence.canonical[place.word]) - 1 - place.in_word, _FAR)


def _syllable_location(sequence: WordSequence, place: PhonePosition) -> str:
    is_last = place.syllable_in_word == len(sequence.syllables[place.word]) - 1
    return "<" * (place.syllable_in_word == 0) + ">" * is_last


def _junctures(sequence: WordSequence) -> list[str]:
    """Describe what flapping and elision turn on: word edges, sonority and stress to come."""
    sonority = [_EDGE, *(int(phone.manner) for phone in sequence.articulations), _EDGE]
    weak = [*(place.syllable.stress == 0 for place in sequence.places), False]
    return [
        f"{_word_edge(sequence, place)}{sonority[at]}{sonority[at + 2]}{weak[at + 1]:d}"
        for at, place in enumerate(sequence.places)
    ]


def _word_at(sequence: WordSequence, word: int) -> str:
    return sequence.words[word] if 0 <= word < len(sequence.words) else _EDGE


def _pace(sequence: WordSequence, words: range) -> int:
    words = range(max(words.start, 0), min(words.stop, len(sequence.words)))
    length_s = sum(sequence.times_s[word][1] - sequence.times_s[word][0] for word in words)
    return bisect(_PACES_S, length_s / sum(len(sequence.canonical[word]) for word in words))


def _ahead(marks: Sequence[bool], start: int) -> int:
    return next((far for far, mark in enumerate(marks[start : start + _FAR]) if mark), _FAR)


def _behind(marks: Sequence[bool], end: int) -> int:
    return _ahead(marks[max(end - _FAR, 0) : end][::-1], 0)


FEATURES: dict[str, Feature] = {
    "word": _of_word(lambda s, word: s.words[word]),
    "previous word": _of_word(lambda s, word: _word_at(s, word - 1)),
    "next word": _of_word(lambda s, word: _word_at(s, word + 1)),
    "stop word": _of_word(lambda s, word: is_function_word(s.words[word], s.language)),
    "word frequency": _of_word(lambda s, word: _frequency(s.words[word], s.language)),
    "stem frequency": _of_word(lambda s, word: _stem_frequency(s.words[word], s.language)),
    "repeated": _of_word(lambda s, word: s.words[word] in s.words[max(word - 20, 0) : word]),
    "part of speech": _of_word(lambda s, word: s.tags[word]),
    "ending": _of_word(lambda s, word: s.words[word][-2:]),
    "syllables": _of_word(lambda s, word: min(len(s.syllables[word]), _FAR + 1)),
    "word length": _of_word(lambda s, word: min(len(s.words[word]) // 2, _FAR + 2)),
    "words before": _of_word(lambda s, word: min(word, _FAR)),
    "words after": _of_word(lambda s, word: min(len(s.words) - 1 - word, _FAR)),
    "stress": _of_place(lambda s, place: place.syllable.stress, is_wide=True),
    "syllable part": _of_place(lambda s, place: _syllable_part(place), is_wide=True),
    "syllable type": _of_place(lambda s, p: p.syllable.nucleus == len(p.syllable.phones) - 1),
    "syllable location": _of_place(_syllable_location),
    "place in syllable": _of_place(lambda s, place: place.in_syllable),
    "rest of syllable": _of_place(lambda s, p: len(p.syllable.phones) - p.in_syllable),
    "word edge": _of_place(_word_edge, is_wide=True),
    "rest of word": _of_place(_phones_left),
    "syllable": _of_place(lambda s, p: f"{'.'.join(p.syllable.labels)}/{p.in_syllable}"),
    "juncture": Feature(Group.LINGUISTIC, _junctures),
    "vowel": _of_phone(lambda phone: phone.is_vowel),
    "manner": _of_phone(lambda phone: int(phone.manner)),
    "place": _of_phone(lambda phone: "V" if phone.is_vowel else round(phone.place * 5)),
    "backness": _of_phone(lambda phone: round(phone.place * 8) if phone.is_vowel else "C"),
    "aperture": _of_phone(lambda phone: round(phone.openness * 2) if phone.is_vowel else "C"),
    "voiced": _of_phone(lambda phone: phone.voiced),
    "rounded": _of_phone(lambda phone: phone.rounded),
    "affricate": _of_phone(lambda phone: phone.manner is Manner.AFFRICATE),
    "doubled": Feature(
        Group.ARTICULATORY, lambda s: [a == b for a, b in pairwise((*s.phones, _EDGE))], True
    ),
    "word rate": _of_timing(lambda s, word: _pace(s, range(word, word + 1))),
    "local rate": _of_timing(lambda s, word: _pace(s, range(word - 1, word + 2))),
    "utterance rate": _of_timing(lambda s, word: s.pace),
    "since pause": _of_timing(lambda s, word: _behind(s.pauses, word + 1)),
    "until pause": _of_timing(lambda s, word: _ahead(s.pauses, word + 1)),
    "since hesitation": _of_timing(lambda s, word: _behind(s.hesitations, word)),
    "until hesitation": _of_timing(lambda s, word: _ahead(s.hesitations, word + 1)),
}


def in_group(group: Group) -> list[str]:
    return [name for name, feature in FEATURES.items() if feature.group is group]


def needs_times(names: Iterable[str]) -> bool:
    return any(FEATURES[name].group is Group.PROSODIC for name in names)


def _context_attributes(sequence: WordSequence) -> list[list[str]]:
    """Return rows with an attribute for each phone, from it and two neighbours each side."""
    padded = (_EDGE, _EDGE, *sequence.phones, _EDGE, _EDGE)
    windows = [padded[at : at + 5] for at in range(len(sequence.phones))]
    patterns = ("2", "1", "3", "02", "12", "23", "24", "123", "012", "234")
    return [
        [template.format(*window) for window in windows]
        for template in (pattern + "".join(f" {{{at}}}" for at in pattern) for pattern in patterns)
    ]


def _feature_attributes(sequence: WordSequence, name: str) -> list[list[str]]:
    """Return rows with an attribute for each phone: a feature's value, alone and with it."""
    values, phones = FEATURES[name].column(sequence), sequence.phones
    rows = [
        [f"{name}={value}" for value in values],
        [f"{name}={value} {phone}" for value, phone in zip(values, phones, strict=True)],
    ]
    if FEATURES[name].is_wide:
        around = list(zip((_EDGE, *values), values, (*values[1:], _EDGE), phones, strict=False))
        rows += [
            [f"{name}<{before} {phone}" for before, _, _, phone in around],
            [f"{name}>{after} {phone}" for _, _, after, phone in around],
            [f"{name}:{before} {value} {after} {phone}" for before, value, after, phone in around],
        ]
    return rows


def describe(sequence: WordSequence, names: Iterable[str]) -> list[list[str]]:
    rows = _context_attributes(sequence)
    return rows + [row for name in names for row in _feature_attributes(sequence, name)]
