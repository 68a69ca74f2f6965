"""Shaping: measure what the speech achieves, and make up only what a mark still lacks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from workbench.audio.psola import Changes
from workbench.shaping import accents, edges, manual_edits
from workbench.shaping.edits import Length, PitchPoint
from workbench.shaping.final_damping import damping_db
from workbench.shaping.frames import MarkRequest, ProsodyFrames
from workbench.text.tones import EdgeTone
from workbench.text.utterance import MOST_PITCH_SEMITONES, Word


@dataclass(frozen=True)
class Measurement:
    """`selected` and `added` are NaN where there was no voicing to measure."""

    name: str
    unit: str  # "semitones", "s" or "dB"
    asked: float
    selected: float  # what the units gave
    added: float  # by shaping


@dataclass(frozen=True)
class Outcome:
    """What came of one mark."""

    word: int
    mark: str
    measurements: tuple[Measurement, ...]


@dataclass(frozen=True, eq=False)
class Shaping:
    """What shaping decided for one utterance."""

    changes: Changes
    outcomes: tuple[Outcome, ...]
    drawn_tones: Mapping[int, EdgeTone]  # by word: what drawn pitch has made of an edge tone


def shape(
    frames: ProsodyFrames,
    pitch: Sequence[PitchPoint] = (),
    lengths: Sequence[Length] = (),
    *,
    unlike: ProsodyFrames | None = None,
    enabled: bool = True,
) -> Shaping:
    """Change `frames` until they realise their alternative's marks, and then the user's edits.

    An accent or a break that differs from that of `unlike` counts as a mark too. When shaping is
    not enabled, the marks are only measured.
    """
    marks = list(_requests(frames, unlike))
    # A syllable's length is set first, so that its word's is exact.
    lengths = sorted(lengths, key=lambda edit: edit.syllable is None)
    edits = [manual_edits.length(frames, edit) for edit in lengths]
    edits += manual_edits.pitch(frames, pitch)
    befores = [[target.read() for target in request.targets] for request in marks + edits]
    if enabled:
        for request in marks:
            request.shape()
        _deliver(frames)
        for request in edits:
            request.shape()
    outcomes = sorted(map(_outcome, marks + edits, befores), key=lambda outcome: outcome.word)
    changes = frames.changes
    changes.gain_db[:] += damping_db(frames.speech, frames.alternative, changes.semitones)
    tones = manual_edits.drawn_tones(frames, pitch) if enabled and pitch else {}
    return Shaping(changes, tuple(outcomes), tones)


def _outcome(request: MarkRequest, befores: Sequence[float]) -> Outcome:
    measurements = tuple(
        Measurement(target.name, target.unit, target.asked, before, target.read() - before)
        for target, before in zip(request.targets, befores, strict=True)
    )
    return Outcome(request.word, request.mark, measurements)


def _requests(frames: ProsodyFrames, unlike: ProsodyFrames | None) -> Iterator[MarkRequest]:
    """Yield what the marks ask, in the order of shaping: a later one has the last word."""
    alternative = frames.alternative
    words = list(enumerate(alternative.utterance.words))
    # Emphasis on every word of "Thank you!" levels it, so its range is widened only after that.
    clauses = list(_exclamations(alternative.utterance.words))
    emphatic = [clause for clause in clauses if any(words[at][1].emphasis for at in clause)]
    yield from (accents.exclamation(frames, clause) for clause in clauses if clause not in emphatic)
    for index, word in words:
        if word.marks.accent is not None and not word.emphasis:
            yield accents.accent(frames, index)
        elif unlike and unlike.alternative.accents[index] != alternative.accents[index]:
            yield accents.accent(frames, index, unlike)
        if word.marks.boundary is not None and index < len(words) - 1:
            yield edges.boundary(frames, index)
        elif unlike and unlike.alternative.breaks[index] != alternative.breaks[index]:
            yield edges.boundary(frames, index, unlike)
    for index, word in words:
        if word.emphasis:
            yield accents.emphasis(frames, index)
    yield from (accents.exclamation(frames, clause) for clause in emphatic)
    for index, tone in enumerate(alternative.tones):
        if tone:
            yield edges.tone(frames, index, tone)


def _exclamations(words: Sequence[Word]) -> Iterator[list[int]]:
    clause: list[int] = []
    for index, word in enumerate(words):
        clause = [*clause, index] if word.exclaimed else []
        if clause and "!" in word.punctuation:
            yield clause
            clause = []


def _deliver(frames: ProsodyFrames) -> None:
    """Apply SSML's rate, pitch and volume, on top of the marks."""
    for delivery, indices in frames.alternative.utterance.deliveries():
        part = frames.words(indices)
        frames.changes.stretch[frames.indices(part)] /= delivery.rate
        shift = delivery.pitch_semitones
        if delivery.pitch_hz or delivery.is_pitch_absolute:
            level = np.nan_to_num(accents.pitch_quantiles(frames, part, [0.5])[0])
            shift = delivery.shift_from(frames.range.median_hz * 2 ** (level / 12))
        shift = min(max(shift, -MOST_PITCH_SEMITONES), MOST_PITCH_SEMITONES)
        frames.shift(shift * frames.plateau(part))
        frames.amplify(part, delivery.volume_db)
