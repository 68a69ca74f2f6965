"""Timed words, the pauses between them, their prosodic labels, and the tiers that show them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from workbench.formats.grid import Interval, IntervalTier, Point, PointTier, TextGrid
from workbench.text.tones import EdgeTone, PitchAccent
from workbench.text.utterance import Break, Word

_SHORTEST_PAUSE_S = 0.1  # a shorter silence may be a stop's closure or a glottal onset


@dataclass(frozen=True)
class AlignedWord:
    word: Word  # with the pronunciation that was heard
    edges_s: tuple[float, ...]  # where each phone starts, and where the last ends
    fits: tuple[float, ...] = ()  # the aligner's score a frame for each phone, if it placed them

    @property
    def start_s(self) -> float:
        return self.edges_s[0]

    @property
    def end_s(self) -> float:
        return self.edges_s[-1]

    @property
    def stressed_vowel_s(self) -> tuple[float, float]:
        syllables, stressed = self.word.syllables, self.word.stressed_syllable
        index = sum(len(s.phones) for s in syllables[:stressed]) + syllables[stressed].nucleus
        return self.edges_s[index], self.edges_s[index + 1]


@dataclass(frozen=True)
class Labels:
    """An utterance's prosodic labels, with an item in each tuple for each word."""

    accents: tuple[PitchAccent | None, ...]
    emphases: tuple[bool, ...]
    breaks: tuple[Break, ...]
    tones: tuple[EdgeTone | None, ...]


def alignment_grid(aligned: Sequence[AlignedWord], duration_s: float) -> TextGrid:
    """Return a grid with tiers of words, syllables and phones."""
    words, syllables = [], []
    phones: list[Interval] = []
    for word in aligned:
        words.append(Interval(word.start_s, word.end_s, word.word.text))
        edges = word.edges_s
        phones += map(Interval, edges, edges[1:], word.word.phones)
        for syllable in word.word.syllables:
            size = len(syllable.phones)
            syllables.append(Interval(edges[0], edges[size], " ".join(syllable.labels)))
            edges = edges[size:]
    tiers = {"words": words, "syllables": syllables, "phones": phones}
    return TextGrid(
        0, duration_s, tuple(IntervalTier.filled(*t, duration_s) for t in tiers.items())
    )


def prosody_tiers(aligned: Sequence[AlignedWord], labels: Labels) -> tuple[PointTier, PointTier]:
    """Return tiers of accents at their vowels and tones at words' ends. "-" is a bare break."""
    accents, tones = [], []
    for index, word in enumerate(aligned):
        if accent := labels.accents[index]:
            name = "emphasis" if labels.emphases[index] else accent.label
            accents.append(Point(sum(word.stressed_vowel_s) / 2, name))
        if labels.breaks[index]:
            tones.append(Point(word.end_s, str(labels.tones[index] or "-")))
    return PointTier("accents", tuple(accents)), PointTier("tones", tuple(tones))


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
