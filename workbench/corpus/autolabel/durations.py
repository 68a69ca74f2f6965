"""Pauses between aligned words, and how much longer than usual the words are."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from workbench.base.array_types import Floats
from workbench.corpus.annotation.tiers import AlignedWord

_SHORTEST_PAUSE_S = 0.1  # a shorter silence may be a stop's closure or a glottal onset


def pauses_after(words: Sequence[AlignedWord]) -> list[bool]:
    """Return whether a pause follows each word. One always follows the last."""
    return [b.start_s - a.end_s >= _SHORTEST_PAUSE_S for a, b in pairwise(words)] + [True]


def close_gaps(words: Sequence[AlignedWord]) -> list[AlignedWord]:
    """Share each silence that is too short for a pause between the words beside it."""
    closed = list(words)
    for index, pauses in enumerate(pauses_after(words)):
        if not pauses:
            before, after = closed[index : index + 2]
            middle = (before.end_s + after.start_s) / 2
            closed[index] = replace(before, edges_s=(*before.edges_s[:-1], middle))
            closed[index + 1] = replace(after, edges_s=(middle, *after.edges_s[1:]))
    return closed


def lengthening(words: Sequence[AlignedWord]) -> Floats:
    """Return each word's length, and its last rhyme's, over their usual length: (words, 2)."""
    lengths: dict[str, list[float]] = defaultdict(list)
    for aligned in words:
        for phone, length in zip(aligned.word.phones, np.diff(aligned.edges_s), strict=True):
            lengths[phone].append(max(length, 0.01))
    means = {phone: sum(values) / len(values) for phone, values in lengths.items()}
    rows = []
    for aligned in words:
        usual, last = [means[phone] for phone in aligned.word.phones], aligned.word.syllables[-1]
        rhyme = len(last.phones) - last.nucleus
        of_word = max(aligned.end_s - aligned.start_s, 0.01) / sum(usual)
        rows.append((of_word, (aligned.end_s - aligned.edges_s[-1 - rhyme]) / sum(usual[-rhyme:])))
    return np.array(rows)
