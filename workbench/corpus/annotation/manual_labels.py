"""What a person's accent, tone and break labels say of each word, in our notation or ToBI's."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from workbench.corpus.annotation.provenance import Label, Record, span_of
from workbench.corpus.annotation.tiers import AlignedWord, Labels
from workbench.formats.grid import TextGrid, Tier
from workbench.text.tones import EdgeTone, ToneInventory
from workbench.text.utterance import Break

_ACCENT_TIER = re.compile(r"accent|prominen|emphas", re.IGNORECASE)
_TONE_TIER = re.compile(r"\bton(e|es|al)\b|tobi|intonation|boundar", re.IGNORECASE)
_BREAK_TIER = re.compile(r"break", re.IGNORECASE)
_EMPHASIS = re.compile(r"emph", re.IGNORECASE)
_ACCENT = re.compile(r"\*|^accent", re.IGNORECASE)
_EDGE_TONE = re.compile(r"([HL])[-%]|^-$")
_BREAK_INDICES = dict.fromkeys("012", Break.NONE) | {"3": Break.INTERMEDIATE, "4": Break.PHRASE}
_OVERSHOOT_S = 0.05  # an edge's label this far into a word was meant for the word before


@dataclass(frozen=True)
class Correction:
    """What a person's labels say of one word. None leaves the choice to the audio."""

    accent: bool | None = None
    emphasis: bool | None = None
    boundary: Break | None = None
    tone: EdgeTone | None = None


class WordFinder:
    """Finds the index of the word that a label is about."""

    def __init__(self, words: Sequence[AlignedWord]) -> None:
        self._middles = [(a.end_s + b.start_s) / 2 for a, b in pairwise(words)]
        self._onsets = [w.start_s + min(_OVERSHOOT_S, (w.end_s - w.start_s) / 2) for w in words[1:]]

    def of_accent(self, start_s: float, end_s: float) -> int:
        return bisect_right(self._middles, (start_s + end_s) / 2)

    def of_edge(self, _: float, end_s: float) -> int:
        return bisect_right(self._onsets, end_s)


def read_corrections(
    grid: TextGrid, record: Record, words: Sequence[AlignedWord], inventory: ToneInventory
) -> tuple[Correction, ...]:
    """Return a correction for each word. An untouched automatic label says nothing."""
    finder = WordFinder(words)
    corrections = [Correction()] * len(words)
    tiers = [
        tier
        for tier in grid.tiers
        if any(name.search(tier.name) for name in (_ACCENT_TIER, _TONE_TIER, _BREAK_TIER))
    ]
    # What is missing is read first, so that a label that is there wins over it.
    for tier in tiers:
        _read_absences(tier, record, finder, corrections)
    edges: dict[int, str] = {}
    for tier in tiers:
        for label in record.persons(tier):
            text, span = label.text.strip(), span_of(label)
            if _is_accent(label, tier):
                index = finder.of_accent(*span)
                emphasis = True if _EMPHASIS.match(text) else corrections[index].emphasis
                corrections[index] = replace(corrections[index], accent=True, emphasis=emphasis)
            index = finder.of_edge(*span)
            if _BREAK_TIER.search(tier.name) and text[:1] in _BREAK_INDICES:
                corrections[index] = replace(corrections[index], boundary=_BREAK_INDICES[text[0]])
            elif _is_edge(text, tier):
                edges[index] = f"{edges.get(index, '')} {text.upper()}"
    for index, text in edges.items():
        tone = _tone(text, inventory)
        boundary = Break.PHRASE if tone else Break.INTERMEDIATE
        corrections[index] = replace(corrections[index], boundary=boundary, tone=tone)
    return tuple(corrections)


def _read_absences(
    tier: Tier, record: Record, finder: WordFinder, corrections: list[Correction]
) -> None:
    """Note the labels that were removed, and the words that a manual tier passes over."""
    for mark in record.overruled(tier):
        if _is_edge(mark.text, tier):
            index = finder.of_edge(mark.start_s, mark.end_s)
            corrections[index] = replace(corrections[index], boundary=Break.NONE)
        else:
            index = finder.of_accent(mark.start_s, mark.end_s)
            emphasis = False if _EMPHASIS.match(mark.text) else None
            corrections[index] = replace(corrections[index], accent=False, emphasis=emphasis)
    if tier.name in record.tiers:
        return
    labels = record.persons(tier)
    if any(_is_accent(label, tier) and not _EMPHASIS.match(label.text) for label in labels):
        corrections[:] = [replace(correction, accent=False) for correction in corrections]
    if any(_is_edge(label.text.strip(), tier) for label in labels):
        corrections[:] = [replace(correction, boundary=Break.NONE) for correction in corrections]


def _is_accent(label: Label, tier: Tier) -> bool:
    text = label.text.strip()
    is_grade = text in ("1", "2", "+") and _ACCENT_TIER.search(tier.name)
    return bool(_ACCENT.search(text) or _EMPHASIS.match(text) or is_grade)


def _is_edge(text: str, tier: Tier) -> bool:
    if text == "-":  # among accents, a dash says that there is none
        return not _ACCENT_TIER.search(tier.name)
    return bool(_EDGE_TONE.search(text.upper()))


def _tone(text: str, inventory: ToneInventory) -> EdgeTone | None:
    """Read a word's edge labels, in which the phrase accent may stand apart or be left out."""
    phrase, boundary = re.findall("([HL])-", text), re.findall("([HL])%", text)
    if not boundary:
        return None
    # A tone that the inventory lacks, such as the plateau H-L%, says that more is to come.
    label = f"{(phrase or boundary)[-1]}-{boundary[-1]}%"
    return inventory.edge_tone(label) or inventory.continuation


def corrected(
    labels: Labels,
    corrections: Sequence[Correction],
    words: Sequence[AlignedWord],
    inventory: ToneInventory,
) -> Labels:
    """Return the labels from the audio, overruled by a person's corrections.

    In a voice a phrase break is a silence. So one that has none becomes an intermediate break
    with its tone, and a pause stays a phrase break.
    """
    accents, emphases = list(labels.accents), list(labels.emphases)
    breaks, tones = list(labels.breaks), list(labels.tones)
    for index, correction in enumerate(corrections):
        if correction.accent is not None:
            accents[index] = inventory.accent_if(correction.accent)
            in_text = words[index].word.emphasis
            emphasis = in_text if correction.emphasis is None else correction.emphasis
            emphases[index] = correction.accent and emphasis
        if correction.boundary is not None and breaks[index] is not Break.PHRASE:
            breaks[index] = min(correction.boundary, Break.INTERMEDIATE)
            tones[index] = tones[index] if correction.boundary is Break.PHRASE else None
        tones[index] = correction.tone or tones[index]
    return Labels(tuple(accents), tuple(emphases), tuple(breaks), tuple(tones))
