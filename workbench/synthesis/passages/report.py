"""What was said, as a JSON report and as a TextGrid."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from workbench.corpus.annotation.tiers import AlignedWord, Labels, alignment_grid, prosody_tiers
from workbench.formats.grid import TextGrid
from workbench.shaping.plan import Outcome
from workbench.synthesis.passages.speaking import PassageRendition, PlacedRendition, RankedPassages
from workbench.synthesis.rendition import Rendition, SpokenWord
from workbench.synthesis.settings import ModelScores
from workbench.text.notation.writer import joined
from workbench.text.phones import PhoneSet, without_stress
from workbench.text.utterance import Word

VERSION = 1


class ReportEntry:
    """One alternative's part of a report, gathered a sentence at a time."""

    def __init__(self) -> None:
        self._last: PlacedRendition | None = None
        self._texts: list[tuple[str, bool]] = []  # each with whether it ends a paragraph
        self._scores: list[ModelScores] = []
        self._lists: dict[str, list[Any]] = {"words": [], "marks": [], "shaped": []}

    def add(self, rendition: Rendition) -> None:
        self._last, lists = PlacedRendition.after(self._last, rendition), self._lists
        self._texts.append((rendition.text, rendition.alternative.utterance.ends_paragraph))
        self._scores.append(rendition.weighted_scores)
        lists["marks"] += [
            _mark(outcome, len(lists["words"])) for outcome in rendition.shaping.outcomes
        ]
        phone_set = rendition.alternative.utterance.language.phone_set
        lists["words"] += (_word(word, phone_set) for word in self._last.words)
        lists["shaped"] += (rendition.changed_s + self._last.offset_s).round(4).tolist()

    def as_json(self) -> dict[str, Any]:
        assert self._last is not None
        scores = ModelScores.mean(self._scores)
        return {
            "text": joined(self._texts, self._last.rendition.alternative.utterance.language),
            "score": round(scores.total, 4),
            "scores": {name: round(part, 4) for name, part in vars(scores).items()},
            **self._lists,
        }


def report(ranked: RankedPassages, *, rank: int) -> dict[str, Any]:
    """Return the report. `rank` is that of the alternative that was written, counted from 1."""
    entries = [ReportEntry() for _ in ranked.renditions]
    for entry, passage in zip(entries, ranked.renditions, strict=True):
        for rendition in passage.sentences:
            entry.add(rendition)
    return report_of(entries, ranked.voice_name, ranked.renditions[0].rate, rank, ranked.warnings)


def report_of(
    entries: Sequence[ReportEntry], voice: str, rate: int, rank: int, warnings: Sequence[str]
) -> dict[str, Any]:
    return {
        "version": VERSION,
        "voice": voice,
        "sample_rate": rate,
        "rank": rank,
        "warnings": list(warnings),
        "alternatives": [entry.as_json() for entry in entries],
    }


def textgrid(passage: PassageRendition, duration_s: float) -> TextGrid:
    words = [word for sentence in passage.sentences for word in sentence.phrasing.words]
    return textgrid_of(words, passage.words, duration_s)


def textgrid_of(words: Sequence[Word], spoken: Sequence[SpokenWord], duration_s: float) -> TextGrid:
    aligned = [AlignedWord(word, timed.edges_s) for word, timed in zip(words, spoken, strict=True)]
    labels = Labels(
        *zip(*((w.accent, w.emphasis, w.boundary, w.tone) for w in spoken), strict=True)
    )
    grid = alignment_grid(aligned, duration_s)
    return replace(grid, tiers=grid.tiers + prosody_tiers(aligned, labels))


def _mark(outcome: Outcome, first_word: int) -> dict[str, Any]:
    measures = [
        {"name": measure.name, "unit": measure.unit}
        | {key: _number(getattr(measure, key)) for key in ("asked", "selected", "added")}
        for measure in outcome.measurements
    ]
    return {"word": first_word + outcome.word, "mark": outcome.mark, "measures": measures}


def _number(value: float) -> float | None:
    return None if math.isnan(value) else round(float(value), 3)


def _phone(label: str, phone_set: PhoneSet) -> str:
    """Return the label as a dictionary has it, where a syllabic consonant has no stress digit."""
    return label if phone_set[label].is_vowel else without_stress(label)


def _word(word: SpokenWord, phone_set: PhoneSet) -> dict[str, Any]:
    return {
        "text": word.text,
        "phones": [_phone(label, phone_set) for label in word.phones],
        "accent": word.accent is not None,
        "emphasis": word.emphasis,
        "tone": word.tone and word.tone.label,
        "break": word.boundary.name.lower(),
        "start": round(word.start_s, 4),
        "end": round(word.end_s, 4),
    }
