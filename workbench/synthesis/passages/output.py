"""What was said, as files: the sound, a JSON report and a TextGrid."""

import json
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import Path
from typing import Any

import msgspec

from workbench.audio.sound import encode_pieces
from workbench.base.array_types import Floats
from workbench.corpus.annotation.tiers import AlignedWord, Labels, alignment_grid, prosody_tiers
from workbench.formats.grid import TextGrid
from workbench.formats.praat.textgrid import format_textgrid
from workbench.shaping.plan import Outcome
from workbench.synthesis.edits import NO_EDITS, Edits
from workbench.synthesis.engine import Engine
from workbench.synthesis.passages.speaking import PassageRendition, PlacedRendition, RankedPassages
from workbench.synthesis.rendition import Rendition, SpokenWord
from workbench.synthesis.settings import ModelScores, Settings
from workbench.text.notation.writer import joined
from workbench.text.phones import PhoneSet, without_stress
from workbench.text.utterance import Passage, Word
from workbench.voice.memory import release_freed, release_recordings

VERSION = 1
_BETWEEN_RELEASES = 20  # sentences; the next one pays a few milliseconds to get its memory again


class _ReportEntry:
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
        first_word = len(lists["words"])
        lists["marks"] += (_mark(outcome, first_word) for outcome in rendition.shaping.outcomes)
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
    entries = [_ReportEntry() for _ in ranked.renditions]
    for entry, passage in zip(entries, ranked.renditions, strict=True):
        for rendition in passage.sentences:
            entry.add(rendition)
    return _report_of(entries, ranked.voice_name, ranked.renditions[0].rate, rank, ranked.warnings)


def _report_of(
    entries: Sequence[_ReportEntry], voice: str, rate: int, rank: int, warnings: Sequence[str]
) -> dict[str, Any]:
    return {
        "version": VERSION,
        "voice": voice,
        "sample_rate": rate,
        "rank": rank,
        "warnings": list(warnings),
        "alternatives": [entry.as_json() for entry in entries],
    }


def textgrid(passage: PassageRendition) -> TextGrid:
    words = [word for sentence in passage.sentences for word in sentence.phrasing.words]
    return _grid_of(words, passage.words, passage.duration_s)


def _grid_of(words: Sequence[Word], spoken: Sequence[SpokenWord], duration_s: float) -> TextGrid:
    aligned = [AlignedWord(word, timed.edges_s) for word, timed in zip(words, spoken, strict=True)]
    rows = ((word.accent, word.emphasis, word.boundary, word.tone) for word in spoken)
    labels = Labels(*zip(*rows, strict=True))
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


@dataclass(frozen=True)
class SpeechJob:
    """What to say, and the files that are wanted of it."""

    passage: Passage
    settings: Settings
    rank: int  # counted from 1
    audio: Path
    report: Path | None = None
    textgrid: Path | None = None
    edits: Sequence[Edits] = ()  # each sentence's, if any has some


@dataclass(frozen=True)
class SpeechFiles:
    files: dict[Path, bytes]  # not yet written
    rank: int  # the one asked for, or the last if there are fewer
    warnings: tuple[str, ...]


def speak_to_files(
    engine: Engine, job: SpeechJob, done: Callable[[int], None] = lambda _: None
) -> SpeechFiles:
    """Speak a job's passage as `speaking.speak` does, and return its files, not yet written.

    It goes a sentence at a time and keeps only the output, so the text may be of any length.
    """
    description, warnings = engine.voice.description, dict.fromkeys(job.passage.warnings)
    entries = [_ReportEntry() for _ in range(job.settings.k if job.report else 0)]
    words: list[Word] = []
    spoken: list[SpokenWord] = []
    most, length = 1, 0

    def pieces() -> Iterator[Floats]:
        nonlocal most, length
        placed, sentences = None, zip_longest(job.passage.utterances, job.edits)
        for count, (utterance, edits) in enumerate(sentences, 1):
            stages = engine.speak_in_stages(utterance, job.settings, edits or NO_EDITS)
            ranked = next(stages)
            if job.report or job.rank > 1:
                ranked = next(stages)
            renditions, most = ranked.renditions, max(most, len(ranked.renditions))
            warnings.update(dict.fromkeys(ranked.warnings))
            for index, entry in enumerate(entries):
                entry.add(renditions[: index + 1][-1])
            placed = PlacedRendition.after(placed, renditions[: job.rank][-1])
            length += len(placed.samples)
            yield placed.samples
            if job.textgrid:
                words.extend(placed.rendition.phrasing.words)
                spoken.extend(placed.words)
            if count < len(job.passage.utterances):
                release_recordings(engine.voice)
            if count % _BETWEEN_RELEASES == 0:
                release_freed()  # the places that the growing file has left
            done(count)

    files = {job.audio: encode_pieces(pieces(), description.sample_rate, job.audio)}
    rank, rate = min(job.rank, most), description.sample_rate
    if job.report:
        content = _report_of(entries[:most], description.name, rate, rank, list(warnings))
        files[job.report] = msgspec.json.format(json.dumps(content).encode(), indent=1) + b"\n"
    if job.textgrid:
        files[job.textgrid] = format_textgrid(_grid_of(words, spoken, length / rate)).encode()
    return SpeechFiles(files, rank, tuple(warnings))
