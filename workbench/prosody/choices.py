"""What the search may choose on each word, given the pins, the punctuation and the predictor."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from workbench.base.array_types import Bools, Floats
from workbench.text.language import Language
from workbench.text.tones import EdgeTone, ToneInventory
from workbench.text.utterance import Break, Utterance, Word

# Less likely choices are not offered. The automatic labels are noisy enough to give nearly any
# word a few per cent, so these were set by eye, above what articles get in plain sentences.
_LEAST_ACCENT_CHANCE = 0.06
_LEAST_PLAIN_CHANCE = 0.03
_LEAST_BREAK_CHANCES = np.array([0, 0.12, 0.05])  # indexed by `Break`


@dataclass(frozen=True)
class Choices:
    """What the search may choose, a row a word. Any path so far has a way to the end."""

    accents: Bools  # (words, 2): may go without an accent, may take one
    breaks: Bools  # (words, 3), indexed by `Break`
    break_chances: Floats  # (words, 3): the predictor's, given that punctuation is observed
    last_chance: Bools  # a phrase with no accent so far must have it here
    unaccentable: Bools  # between two forced breaks, pins keep an accent off every word


def pinned_accent(word: Word) -> bool | None:
    return True if word.emphasis else word.marks.accent


def pinned_break(word: Word) -> Break | None:
    marks = word.marks
    if marks.pause_ms and marks.boundary != Break.INTERMEDIATE:
        return Break.PHRASE
    if marks.boundary is None and (marks.tone is not None or word.pauses):
        return Break.PHRASE
    return marks.boundary


def tone_at(word: Word, after: Break, tones: ToneInventory) -> EdgeTone | None:
    """Return the boundary tone of a word that has this break after it."""
    if after == Break.NONE:
        return word.marks.tone
    return word.marks.tone or word.tone or (tones.continuation if after == Break.PHRASE else None)


def find_choices(utterance: Utterance, accent_chances: Floats, break_chances: Floats) -> Choices:
    words, language = utterance.words, utterance.language
    break_chances = break_chances.copy()
    accents = np.column_stack(
        [1 - accent_chances >= _LEAST_PLAIN_CHANCE, accent_chances >= _LEAST_ACCENT_CHANCE]
    )
    break_pins = [*map(pinned_break, words[:-1]), Break.PHRASE]
    for index, word in enumerate(words):
        if (accent := pinned_accent(word)) is not None:
            accents[index] = not accent, accent
        if word.tone is not None and break_pins[index] is None:
            # Where a reader ran through the comma, the nearest that we offer is the weaker break.
            none, intermediate, phrase = break_chances[index]
            break_chances[index] = 0, none + intermediate, phrase
    break_chances[-1] = 0, 0, 1
    breaks = break_chances >= _LEAST_BREAK_CHANCES
    breaks[:, Break.NONE] = [word.tone is None for word in words]
    for index, pin in enumerate(break_pins):
        if pin is not None:
            breaks[index] = [after == pin for after in Break]
        elif words[index].tone is None and _leans_on(words[index], words[index + 1], language):
            # The labels take the lengthening under a strong accent for a boundary: "dark | blue".
            breaks[index] = True, False, False

    last_chance, unaccentable = np.zeros((2, len(words)), bool)
    forced = np.flatnonzero(~breaks[:, Break.NONE]) + 1
    for start, end in pairwise([0, *forced.tolist()]):
        free = [at for at in range(start, end) if pinned_accent(words[at]) is None]
        if free and not accents[start:end, 1].any():
            accents[max(free, key=lambda at: accent_chances[at]), 1] = True
        accentable = start + np.flatnonzero(accents[start:end, 1])
        if len(accentable):
            last_chance[accentable[-1]] = True
            # A break must leave room for an accent on either side of it.
            breaks[start : accentable[0], 1:] = breaks[accentable[-1] : end - 1, 1:] = False
        else:
            unaccentable[start:end] = True
            breaks[start : end - 1, 1:] = False
    return Choices(accents, breaks, break_chances, last_chance, unaccentable)


def _leans_on(word: Word, following: Word, language: Language) -> bool:
    return word.punctuation == "-" or language.leans_on(word.text, word.tag, following.tag)
