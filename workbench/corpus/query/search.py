"""A query's text and a corpus to hits, and hits to measurements and CSV."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from workbench.base.array_types import Floats
from workbench.base.errors import listed
from workbench.base.progress import Checkpoint, Progress
from workbench.corpus.layout.recordings import Corpus, Skipped
from workbench.corpus.query.acoustics.measurements import Measurements
from workbench.corpus.query.acoustics.track_cache import CorpusTracks
from workbench.corpus.query.hits import Hits
from workbench.corpus.query.matching.corpus_warnings import NAME_THE_AUDIO, review
from workbench.corpus.query.matching.evaluator import Evaluator, leaves, needs_audio
from workbench.corpus.query.matching.index import index_corpus
from workbench.corpus.query.parsing.parser import parse
from workbench.corpus.query.parsing.syntax import Measure, QueryError
from workbench.formats.csv_writing import csv_text, number_cells, text_cell

_NO_AUDIO = f"No audio was found, so F0 and intensity are unknown. {NAME_THE_AUDIO}"
_ACOUSTIC = {
    "f0_mean_hz": (Measure.F0, "Hz"),
    "f0_min_hz": (Measure.F0_MIN, "Hz"),
    "f0_max_hz": (Measure.F0_MAX, "Hz"),
    "f0_start_hz": (Measure.F0_START, "Hz"),
    "f0_end_hz": (Measure.F0_END, "Hz"),
    "f0_mean_st": (Measure.F0, "st"),
    "f0_range_st": (Measure.F0_RANGE, "st"),
    "f0_change_st": (Measure.F0_CHANGE, "st"),
    "f0_jump_st": (Measure.F0_JUMP, "st"),
    "intensity_db": (Measure.INTENSITY, "dB"),
}
_DECIMALS = {"Hz": 1, "st": 2, "dB": 1}


@dataclass(frozen=True)
class QueryResult:
    hits: Hits
    notes: tuple[QueryError, ...]  # what may be slips in the query
    skipped: tuple[Skipped, ...]  # what could not be searched or measured
    measurements: Measurements | None = None


def search(
    corpus: Corpus,
    text: str,
    progress: Progress = lambda *_: None,
    checkpoint: Checkpoint = lambda: None,
) -> QueryResult:
    """Find a query's hits. Raises QueryError for a mistake. To cancel, raise from a callback."""
    query = parse(text)
    index = index_corpus(corpus, progress)
    tracks = CorpusTracks(corpus, progress)
    evaluator = Evaluator(index, tracks, checkpoint)
    notes = review(query, index, evaluator)
    hits = Hits(index, evaluator.find(query))
    skipped = [*index.skipped, *tracks.skipped]
    if bare := [r.name for r in corpus.recordings if not r.annotation]:
        skipped.append(Skipped(listed(bare), "No annotation file was found to search."))
    if any(needs_audio(items.test) for items in leaves(query)):
        skipped += _without_audio(corpus, list(range(len(corpus.recordings))))
    return QueryResult(hits, tuple(notes), tuple(skipped))


def measure(result: QueryResult, progress: Progress = lambda *_: None) -> QueryResult:
    """Return the result with the F0 and intensity of its hits."""
    hits = result.hits
    tracks = CorpusTracks(hits.corpus, progress)
    frames = tracks.frames(hits.recording)
    skipped = [*result.skipped, *tracks.skipped]
    if all(entry.reason != _NO_AUDIO for entry in skipped):
        skipped += _without_audio(hits.corpus, np.unique(hits.recording).tolist())
    return replace(
        result,
        skipped=tuple(dict.fromkeys(skipped)),
        measurements=Measurements(frames, hits.recording, hits.start_s, hits.end_s),
    )


def _without_audio(corpus: Corpus, numbers: list[int]) -> list[Skipped]:
    names = [corpus.recordings[n].name for n in numbers if not corpus.recordings[n].has_audio]
    return [Skipped(listed(names), _NO_AUDIO)] if names else []


def hits_csv(result: QueryResult, contour_steps: int = 0) -> str:
    """Write the same columns whether or not the hits were measured, so scripts can rely on them."""
    hits, measured, rows = result.hits, result.measurements, list(result.hits)
    cell = cache(text_cell)
    columns = {
        "recording": [cell(hit.recording.name) for hit in rows],
        "speaker": [cell(hit.recording.speaker) for hit in rows],
        "tier": [cell(hit.tier) for hit in rows],
        "label": [cell(hit.label) for hit in rows],
        "start_s": _cells(hits.start_s, 6),
        "end_s": _cells(hits.end_s, 6),
        "before": [cell(hit.before) for hit in rows],
        "after": [cell(hit.after) for hit in rows],
        "word": [cell(hit.word) for hit in rows],
        "duration_ms": _cells(1000 * (hits.end_s - hits.start_s), 3),
    }
    unknown = np.full(len(hits), np.nan)
    for name, (measure, unit) in _ACOUSTIC.items():
        columns[name] = _cells(measured.of(measure, unit) if measured else unknown, _DECIMALS[unit])
    if contour_steps:
        steps = measured.contours_hz(contour_steps).T if measured else [unknown] * contour_steps
        columns |= {f"f0_{n}_hz": _cells(f0_hz, 1) for n, f0_hz in enumerate(steps, 1)}
    return csv_text([columns, *zip(*columns.values(), strict=True)])


def _cells(values: Floats, decimals: int) -> list[str]:
    return number_cells(values.tolist(), decimals)
