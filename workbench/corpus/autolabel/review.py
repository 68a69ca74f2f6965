"""The automatic labels that a person should look at, the most doubtful first."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.base.progress import Progress
from workbench.corpus.annotation.provenance import (
    Doubt,
    Label,
    Record,
    labels_of,
    read_record,
    record_path,
    span_of,
)
from workbench.corpus.layout.recordings import Recording, Skipped
from workbench.formats.annotations import read_annotation
from workbench.formats.grid import TextGrid

DOUBTFUL = 0.7  # about one word in seven falls below this in read speech
_PARTS_OF_WORDS = ("syllables", "phones")


@dataclass(frozen=True)
class ReviewItem:
    recording: str
    textgrid: Path
    tier: str
    label: Label
    confidence: float
    doubt: Doubt


@dataclass(frozen=True)
class Review:
    items: tuple[ReviewItem, ...]
    problems: tuple[Skipped, ...]  # recordings that could not be aligned, or cannot be read


def review_queue(recordings: Iterable[Recording], progress: Progress = lambda *_: None) -> Review:
    """List the automatic labels in the recordings' TextGrids that are less sure than `DOUBTFUL`."""
    paths = [(entry.name, entry.textgrid) for entry in recordings if entry.textgrid]
    items, problems = [], []
    for done, (name, path) in enumerate(paths, 1):
        try:
            if record_path(path).exists():
                record = read_record(path)
                items += doubtful_labels(name, path, read_annotation(path), record)
                if record.problem:
                    problems.append(Skipped(name, record.problem))
        except WorkbenchError as error:
            problems.append(Skipped(name, str(error)))
        progress("Reading labels", done, len(paths))
    return Review(tuple(sorted(items, key=lambda entry: entry.confidence)), tuple(problems))


def doubtful_labels(name: str, textgrid: Path, grid: TextGrid, record: Record) -> list[ReviewItem]:
    """List the doubtful automatic labels of one grid, which may have unsaved edits.

    An aligned word stands for its syllables and phones, so that one fault is one item.
    """
    items = [
        ReviewItem(name, textgrid, tier.name, label, mark.confidence, mark.doubt)
        for tier in grid.tiers
        if not (record.tiers.get("words") and tier.name in _PARTS_OF_WORDS)
        for label in labels_of(tier)
        if (mark := record.automatic(tier.name, label)) and mark.confidence < DOUBTFUL
    ]
    return sorted(items, key=lambda item: (item.confidence, span_of(item.label)))
