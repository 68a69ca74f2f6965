"""What was said, as a JSON report and as a TextGrid."""

import math
from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any

from workbench.corpus.tiers import AlignedWord, Labels, alignment_grid, prosody_tiers
from workbench.formats.textgrid import TextGrid
from workbench.synthesis.rendition import SpokenWord
from workbench.synthesis.speech import Speech, Variant

VERSION = 1


def report(speech: Speech, *, rank: int) -> dict[str, Any]:
    """`rank` is that of the alternative whose audio was written, counted from 1."""
    return {
        "version": VERSION,
        "voice": speech.voice_name,
        "sample_rate": speech.variants[0].rate,
        "rank": rank,
        "warnings": list(speech.warnings),
        "alternatives": [_alternative(variant) for variant in speech.variants],
    }


def textgrid(variant: Variant, duration_s: float) -> TextGrid:
    spoken = variant.words
    words = [word for own in variant.renditions for word in own.selection.search.targets.words]
    aligned = [AlignedWord(word, own.edges_s) for word, own in zip(words, spoken, strict=True)]
    labels = Labels(
        *zip(*((w.accent, w.emphasis, w.boundary, w.tone) for w in spoken), strict=True)
    )
    grid = alignment_grid(aligned, duration_s)
    return replace(grid, tiers=grid.tiers + prosody_tiers(aligned, labels))


def _alternative(variant: Variant) -> dict[str, Any]:
    return {
        "text": variant.text,
        "score": round(variant.scores.total, 4),
        "scores": {name: round(part, 4) for name, part in asdict(variant.scores).items()},
        "words": [_word(word) for word in variant.words],
        "marks": list(_marks(variant)),
        "shaped": [
            span
            for rendition, offset_s, _ in variant.placed()
            for span in (rendition.shaped_s + offset_s).round(4).tolist()
        ],
    }


def _marks(variant: Variant) -> Iterator[dict[str, Any]]:
    first = 0
    for rendition in variant.renditions:
        for outcome in rendition.outcomes:
            measures = [
                {"name": own.name, "unit": own.unit}
                | {key: _number(getattr(own, key)) for key in ("asked", "selected", "added")}
                for own in outcome.measurements
            ]
            yield {"word": first + outcome.word, "mark": outcome.mark, "measures": measures}
        first += len(rendition.words)


def _number(value: float) -> float | None:
    return None if math.isnan(value) else round(float(value), 3)


def _word(word: SpokenWord) -> dict[str, Any]:
    return {
        "text": word.text,
        "phones": list(word.phones),
        "accent": word.accent,
        "emphasis": word.emphasis,
        "tone": word.tone and word.tone.value,
        "break": word.boundary.name.lower(),
        "start": round(word.start_s, 4),
        "end": round(word.end_s, 4),
    }
