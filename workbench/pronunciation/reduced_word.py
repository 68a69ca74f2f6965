"""A word that has been reduced, and the names that its phones and syllables keep.

Edits name phones and syllables by their place in read speech, so that they stay on the same sound
however casually the word is said.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeGuard

from workbench.text.phones import Syllable, stress_digit
from workbench.text.utterance import Word


@dataclass(frozen=True, kw_only=True)
class ReducedWord(Word):
    read: Word  # as it is in read speech
    origins: tuple[int, ...]  # for each phone, the read phone that it stands for or follows


def read_syllables(word: Word, accent: bool) -> tuple[Syllable, ...]:
    """Return the syllables that read speech has in place of this word."""
    read = word.read if isinstance(word, ReducedWord) else word
    return read.accented_syllables if accent else read.syllables


def phone_names(word: Word) -> Sequence[int]:
    """Return each phone's index in read speech. A new consonant has a number beyond those."""
    if not _has_origins(word):
        return range(len(word.phones))
    read, names = word.read.phones, []
    for phone, origin in zip(word.phones, word.origins, strict=True):
        name = origin if phone == read[origin] or stress_digit(phone) else origin + len(read)
        while name in names:
            name += len(read)
        names.append(name)
    return names


def syllable_names(word: Word) -> Sequence[int]:
    """Return each syllable's index in read speech."""
    if not _has_origins(word):
        return range(len(word.syllables))
    owners = [at for at, syllable in enumerate(word.read.syllables) for _ in syllable.phones]
    names, first = [], 0
    for syllable in word.syllables:
        names.append(owners[word.origins[first + syllable.nucleus]])
        first += len(syllable.phones)
    return names


def _has_origins(word: Word) -> TypeGuard[ReducedWord]:
    """Return False also for a weak form that was given back its longer, accented form."""
    return isinstance(word, ReducedWord) and len(word.origins) == len(word.phones)
