"""Each recording's words and accents, and which recordings are readings of one text."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

import numpy as np

from workbench.base.errors import WorkbenchError, listed
from workbench.base.grouping import grouped
from workbench.corpus.layout.recordings import Recording, Skipped
from workbench.corpus.query.matching import label_classes
from workbench.corpus.query.matching.accents import accent_marks, accented
from workbench.corpus.query.matching.index import Index
from workbench.corpus.query.matching.tables import TierTable
from workbench.corpus.query.parsing.tokens import nearest
from workbench.text.reader import read_transcript

# Namesakes without transcripts are of one text if this many of their words agree: a slip or two.
_LIKENESS = 0.8
_NOISE = re.compile(r"<.*>|\{.*\}|\[.*\]")


@dataclass(frozen=True)
class LabelledReading:
    recording: Recording
    transcript: str  # empty if it has none
    words: tuple[str, ...]
    accents: tuple[bool, ...]
    spans_s: tuple[tuple[float, float], ...]

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(map(label_classes.word_key, self.words))


def find_readings(
    index: Index, word_tier: str | None, accent_tier: str | None
) -> tuple[list[LabelledReading], list[Skipped]]:
    """Return the readings and what was left out. Tiers not named here are known by name."""
    tiers = _word_tiers(index, word_tier)
    if accent_tier is not None:
        _named(index, accent_tier)
    labelled = accent_marks(index, accent_tier).labelled
    if not labelled.any():
        raise WorkbenchError(
            f"No tier is known to mark accents. The corpus has {listed(index.tier_names)}. "
            "Name the tier of accents, or annotate the corpus first."
        )
    recordings, readings = index.corpus.recordings, {}
    for tier in reversed(tiers):  # so that a file's first tier of words wins
        noises = np.array([bool(_NOISE.fullmatch(label)) for label in tier.labels], bool)
        words = tier.rows(~tier.is_pause & ~noises[tier.codes])
        accents = accented(words, index, accent_tier).tolist()
        spans_s = list(zip(words.start_s.tolist(), words.end_s.tolist(), strict=True))
        numbers, firsts, sizes = np.unique(words.recording, return_index=True, return_counts=True)
        for number, first, last in zip(numbers, firsts, firsts + sizes, strict=True):
            if labelled[number]:
                readings[number] = LabelledReading(
                    recordings[number],
                    " ".join(recordings[number].plain_transcript().split()),
                    tuple(tier.texts[row] for row in words.first[first:last]),
                    tuple(accents[first:last]),
                    tuple(spans_s[first:last]),
                )
    unread = {skip.name for skip in index.skipped}
    left = [r.name for n, r in enumerate(recordings) if n not in readings and r.name not in unread]
    skipped = [Skipped(listed(left), "Left out, for lack of words or of a tier of accents.")]
    return [readings[number] for number in sorted(readings)], skipped if left else []


def shared_texts(readings: Sequence[LabelledReading]) -> list[list[LabelledReading]]:
    """Return the groups of two or more readings that share a text, in the corpus's order."""
    groups: list[list[LabelledReading]] = []
    by_key: dict[Hashable, list[LabelledReading]] = {}
    namesakes: dict[str, list[list[LabelledReading]]] = {}
    for reading in sorted(readings, key=lambda reading: not reading.transcript):
        letters = re.sub(r"[\W_]+", "", reading.transcript.casefold())
        keys = [key for key in (letters, reading.keys) if key]
        rivals = namesakes.setdefault(reading.recording.audio.stem.casefold(), [])
        group = next((by_key[key] for key in keys if key in by_key), None)
        if group is None and not letters:
            group = next((rival for rival in rivals if _alike(rival[0], reading)), None)
        if group is None:
            groups.append(group := [])
        group.append(reading)
        if all(group is not rival for rival in rivals):
            rivals.append(group)
        for key in keys:
            by_key.setdefault(key, group)
    order = {id(reading): number for number, reading in enumerate(readings)}
    parts = (part for group in groups if len(group) > 1 for part in _by_prompt(group))
    shared = [sorted(part, key=lambda r: order[id(r)]) for part in parts if len(part) > 1]
    return sorted(shared, key=lambda part: order[id(part[0])])


def matched(words: Sequence[str], reference: Sequence[str]) -> dict[int, int]:
    """Map the index of each word of the reference that `words` has too to its index there."""
    if words == reference:
        return {number: number for number in range(len(words))}
    blocks = SequenceMatcher(None, words, reference, autojunk=False).get_matching_blocks()
    return {b + step: a + step for a, b, size in blocks for step in range(size)}


def _alike(reading: LabelledReading, other: LabelledReading) -> bool:
    shared = len(matched(reading.keys, other.keys))
    return 2 * shared >= _LIKENESS * (len(reading.words) + len(other.words))


def _by_prompt(group: list[LabelledReading]) -> list[list[LabelledReading]]:
    """Split readings of the same words where a question mark or an emphasis differs."""
    prompts = {reading.transcript for reading in group} - {""}
    if len(prompts) < 2:
        return [group]
    asked = {}
    for prompt in prompts:
        words = read_transcript(prompt, group[0].recording.language)
        asked[prompt] = "?" in prompt, *(n for n, word in enumerate(words) if word.emphasis)
    transcribed = (reading for reading in group if reading.transcript)
    parts = list(grouped(transcribed, lambda reading: asked[reading.transcript]).values())
    max(parts, key=len).extend(reading for reading in group if not reading.transcript)
    return parts


def _word_tiers(index: Index, name: str | None) -> list[TierTable]:
    if name is None:
        tiers = [tier for tier in index.tiers if label_classes.WORD_TIER.search(tier.name)]
    else:
        tiers = _named(index, name)
    if intervals := [tier for tier in tiers if not tier.is_points]:
        return intervals
    if name is not None:
        raise WorkbenchError(f"The tier {name} has points, and words need intervals.")
    raise WorkbenchError(
        f"No tier is known to hold words. The corpus has {listed(index.tier_names)}. "
        "Name the tier of words."
    )


def _named(index: Index, name: str) -> list[TierTable]:
    if tiers := [tier for tier in index.tiers if tier.name.casefold() == name.casefold()]:
        return tiers
    near = nearest(name, index.tier_names, 0.6)
    hint = f"Did you mean {near}?" if near else f"The corpus has {listed(index.tier_names)}."
    raise WorkbenchError(f"There is no tier called {name}. {hint}")
