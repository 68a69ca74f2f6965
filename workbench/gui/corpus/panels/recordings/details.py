"""What the table says of a recording that only its files can tell."""

import re
from dataclasses import dataclass
from enum import StrEnum

from workbench.audio.sound import duration_of
from workbench.base.errors import WorkbenchError
from workbench.corpus.annotation.provenance import read_record
from workbench.corpus.layout.recordings import Recording
from workbench.formats.annotations import read_annotation
from workbench.formats.grid import IntervalTier, TextGrid

_LONGEST_TEXT = 2000
_TIERS_OF_TEXT = ("sentence|utterance|transcri|text", "word|ort|token", "")  # the likeliest first


class LabelStatus(StrEnum):
    """Where a recording's labels come from, as the table's Labels column says it."""

    UNSAVED = "unsaved"
    UNREADABLE = "unreadable"
    NONE = "none"
    AUTOMATIC = "automatic"
    CORRECTED = "corrected"  # automatic labels, some of them changed or confirmed
    TEXTGRID = "TextGrid"
    ELAN = "ELAN"
    OTHER = "label file"


@dataclass(frozen=True)
class RecordingDetails:
    duration_s: float | None
    text: str
    status: LabelStatus
    problem: str = ""


def details_of(recording: Recording) -> RecordingDetails:
    duration_s, grid, status, problem = None, None, LabelStatus.NONE, ""
    try:
        duration_s = duration_of(recording.audio) if recording.has_audio else None
    except WorkbenchError as error:
        problem = str(error)
    try:
        if recording.annotation:
            grid = read_annotation(recording.annotation)
            status = _status_of(recording, grid)
    except WorkbenchError as error:
        status, problem = LabelStatus.UNREADABLE, str(error)
    return RecordingDetails(duration_s, text_of(recording, grid), status, problem)


def text_of(recording: Recording, grid: TextGrid | None) -> str:
    """Return the start of a recording's transcript, or else of the tier that is most like one."""
    text = recording.plain_transcript() or (_text_in(grid) if grid else "")
    return " ".join(text[:_LONGEST_TEXT].split())


def _status_of(recording: Recording, grid: TextGrid) -> LabelStatus:
    if not recording.textgrid:
        is_elan = recording.other_annotations[0].suffix.lower() == ".eaf"
        return LabelStatus.ELAN if is_elan else LabelStatus.OTHER
    record = read_record(recording.textgrid)
    if not record.tiers:
        return LabelStatus.TEXTGRID
    ours = (tier for tier in grid.tiers if tier.name in record.tiers)
    return LabelStatus.AUTOMATIC if all(map(record.is_untouched, ours)) else LabelStatus.CORRECTED


def _text_in(grid: TextGrid) -> str:
    for pattern in _TIERS_OF_TEXT:
        for tier in grid.tiers:
            if isinstance(tier, IntervalTier) and re.search(pattern, tier.name, re.IGNORECASE):
                labels = (interval.text for interval in tier.intervals[:_LONGEST_TEXT])
                if text := " ".join(label for label in labels if label != "#").strip():
                    return text
    return ""
