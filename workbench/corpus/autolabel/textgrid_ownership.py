"""Whether a TextGrid that has a recording's name was made for that recording."""

import os
from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import Path

import numpy as np

from workbench.audio.file_formats import AUDIO_SUFFIXES
from workbench.audio.sound import duration_of, read_sound, sample_rate_of
from workbench.base.errors import WorkbenchError
from workbench.corpus.alignment.transcripts import annotation_of, transcribed
from workbench.corpus.annotation.provenance import Record, read_record, span_of
from workbench.corpus.cache import digest_of
from workbench.corpus.layout.file_listing import differ_in_length
from workbench.corpus.layout.recordings import Recording
from workbench.files.stored_paths import escaped, relative_path, unescaped
from workbench.text.reader import read_transcript

_SAME_LENGTH_S = 0.02  # aligners round a grid's end to their frames
_OVERRUN_S = 0.25  # a person may drag a last label a little past the end
_LEAST_SHARED_WORDS = 0.5
_LOUDNESS_RATE, _LOUDNESS_FRAME = 8000, 400
_LEAST_LIKENESS = 0.98  # the cosine between two copies' loudness over time


def with_audio_link(record: Record, audio: Path, textgrid: Path) -> Record:
    """Return the record with the recording that its TextGrid is for."""
    link = escaped(relative_path(_real(audio), textgrid.parent.resolve()), "/: ")
    return replace(record, audio=link, audio_digest=digest_of(audio))


def check_textgrid_owner(recording: Recording, target: Path) -> None:
    """Raise WorkbenchError if the recording's TextGrid, or `target`, is another recording's."""
    for path in dict.fromkeys(filter(None, (recording.textgrid, target))):
        if reason := _mismatch(recording, path):
            is_in_corpus = path == recording.textgrid or path.parent == recording.audio.parent
            advice = "Move or rename one of them" if is_in_corpus else "Choose another folder"
            raise WorkbenchError(f"{path} {reason}. Nothing was written. {advice}.")


def _mismatch(recording: Recording, path: Path) -> str:
    """Return why the TextGrid at `path` seems to be another recording's, or "" if it does not."""
    audio, exists = recording.audio, path.exists()
    record = read_record(path) if exists else Record()
    is_in_corpus = path == recording.textgrid
    if record.audio:
        link = unescaped(record.audio)
        earlier = Path(os.path.normpath(path.parent.resolve() / link))
        if earlier == _real(audio) or record.audio_digest == digest_of(audio):
            return ""  # it may be a retake, or have moved
        if os.path.isfile(earlier):  # noqa: PTH113 (a path that cannot be reached is no file)
            return "" if _are_same_take(earlier, audio) else f"is for another recording, {earlier}"
        if not is_in_corpus and earlier.with_suffix("") != _real(audio).with_suffix(""):
            return f"is for another recording, which was at {earlier}"
    beside = (path.with_suffix(s) for kind in AUDIO_SUFFIXES for s in (kind, kind.upper()))
    sounds = [sound for sound in beside if sound.is_file() and sample_rate_of(sound)]
    if sounds and not _are_same_take(sounds[0], audio):
        return f"goes with another recording, {sounds[0].name} beside it"
    if not exists:
        return ""
    annotation = annotation_of(replace(recording, textgrid=path))
    end_s, duration_s = annotation.grid.end_s, duration_of(audio)
    is_as_long = abs(end_s - duration_s) <= _SAME_LENGTH_S
    misfit = (
        f"seems to be for another recording, since it lasts {end_s:.2f} s and {audio.name} "
        f"{duration_s:.2f} s"
    )
    if is_in_corpus:  # it may cover a part of the recording, or be older than a retake
        persons = (label for tier in annotation.grid.tiers for label in record.persons(tier))
        is_over = any(span_of(label)[1] > duration_s + _OVERRUN_S for label in persons)
        rivals = (s for s in sounds[1:] if abs(end_s - duration_of(s)) <= _SAME_LENGTH_S)
        return misfit if is_over or (not is_as_long and any(rivals)) else ""
    if not is_as_long and abs(end_s - annotation_of(recording).grid.end_s) > _SAME_LENGTH_S:
        return misfit
    labelled = " ".join(word.text for word in transcribed(annotation)[0])
    theirs, ours = [
        [word.text.lower() for word in read_transcript(text, recording.language)] if text else []
        for text in (labelled, recording.plain_transcript())
    ]
    if theirs and ours and SequenceMatcher(None, theirs, ours, False).ratio() < _LEAST_SHARED_WORDS:
        return "seems to be for another recording, since its words are not those of the transcript"
    return ""


def _are_same_take(path: Path, other: Path) -> bool:
    """Compare two files' loudness over time. Raises WorkbenchError if either is unreadable."""
    if path.samefile(other):
        return True
    if differ_in_length(path, other):
        return False
    sounds = [read_sound(take).resampled(_LOUDNESS_RATE).samples for take in (path, other)]
    size = min(map(len, sounds)) // _LOUDNESS_FRAME * _LOUDNESS_FRAME
    first, second = (samples[:size].reshape(-1, _LOUDNESS_FRAME).std(axis=1) for samples in sounds)
    return bool(first @ second > _LEAST_LIKENESS * np.linalg.norm(first) * np.linalg.norm(second))


def _real(audio: Path) -> Path:
    """Resolve the folders alone, since a store of data may link each file to a nameless one."""
    return audio.parent.resolve() / audio.name
