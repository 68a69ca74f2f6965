"""A query's text and a corpus to hits, and hits to measurements."""

from dataclasses import dataclass, replace

import numpy as np

from workbench.base.errors import WorkbenchError, listed
from workbench.base.progress import Checkpoint, Progress
from workbench.corpus.layout.recordings import Corpus, Skipped
from workbench.corpus.query.acoustics.measurements import Measurements
from workbench.corpus.query.acoustics.tracks import CorpusTracks
from workbench.corpus.query.hits import Hits
from workbench.corpus.query.matching.corpus_warnings import NAME_THE_AUDIO, review
from workbench.corpus.query.matching.evaluator import Evaluator, leaves
from workbench.corpus.query.matching.index import Index, index_corpus
from workbench.corpus.query.matching.label_tests import Matcher, needs_audio
from workbench.corpus.query.parsing.parser import parse
from workbench.corpus.query.parsing.syntax import QueryError

_NO_AUDIO = f"No audio was found, so F0 and intensity are unknown. {NAME_THE_AUDIO}"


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
    index = labelled_index(corpus, progress)
    tracks = CorpusTracks(corpus, progress)
    matcher = Matcher(index, tracks, checkpoint)
    evaluator = Evaluator(index, matcher, checkpoint)
    notes = review(query, index, evaluator, matcher)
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


def labelled_index(corpus: Corpus, progress: Progress = lambda *_: None) -> Index:
    """Index a corpus's labels. Raises WorkbenchError if it has no tier at all."""
    index = index_corpus(corpus, progress)
    if index.tiers:
        return index
    if index.skipped:
        raise WorkbenchError(f"No annotation file can be read. {index.skipped[0].reason}")
    raise WorkbenchError(
        f"The recordings in {corpus.folder} have no tiers yet. Annotate them first, in the "
        "window or with `workbench corpus annotate`."
    )


def _without_audio(corpus: Corpus, numbers: list[int]) -> list[Skipped]:
    names = [corpus.recordings[n].name for n in numbers if not corpus.recordings[n].has_audio]
    return [Skipped(listed(names), _NO_AUDIO)] if names else []
