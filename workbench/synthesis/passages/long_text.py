"""A text of any length as files, spoken a sentence at a time so that only the output is kept."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

import msgspec

from workbench.audio.sound import encode_pieces
from workbench.base.array_types import Floats
from workbench.formats.praat.textgrid import format_textgrid
from workbench.synthesis.edits import NO_EDITS, Edits
from workbench.synthesis.engine import Engine
from workbench.synthesis.passages.report import ReportEntry, report_of, textgrid_of
from workbench.synthesis.passages.speaking import PlacedRendition
from workbench.synthesis.rendition import SpokenWord
from workbench.synthesis.settings import Settings
from workbench.text.utterance import Passage, Word
from workbench.voice.memory import release_freed, release_recordings

_BETWEEN_RELEASES = 20  # sentences; the next one pays a few milliseconds to get its memory again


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
    """Speak a job's passage as `passage.speak` does, and return its files, not yet written."""
    description, warnings = engine.voice.description, dict.fromkeys(job.passage.warnings)
    entries = [ReportEntry() for _ in range(job.settings.k if job.report else 0)]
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
        report = report_of(entries[:most], description.name, rate, rank, list(warnings))
        files[job.report] = msgspec.json.format(json.dumps(report).encode(), indent=1) + b"\n"
    if job.textgrid:
        files[job.textgrid] = format_textgrid(textgrid_of(words, spoken, length / rate)).encode()
    return SpeechFiles(files, rank, tuple(warnings))
