"""Shaping: measure what the selected units achieve, and make up only what a mark still lacks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from workbench.shaping import accents, edges, manual_edits
from workbench.shaping.frames import MarkRequest, ProsodyFrames
from workbench.synthesis.edits import Edits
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


def shape(
    canvas: ProsodyFrames, edits: Edits, *, best: ProsodyFrames | None, enabled: bool
) -> tuple[Outcome, ...]:
    """Draw the changes on `canvas`. When it is not enabled, marks are only measured.

    Where the alternative differs from the `best` one, that counts as a mark too.
    """
    marks = list(_requests(canvas, best))
    # A syllable's length is set first, so that its word's is exact; and edits have the last word.
    lengths = sorted(edits.lengths, key=lambda edit: edit.syllable is None)
    drawn = [manual_edits.length(canvas, edit) for edit in lengths] + manual_edits.pitch(
        canvas, edits.pitch
    )
    requests = marks + drawn
    selected = [[goal.read() for goal in request.goals] for request in requests]
    if enabled:
        for request in marks:
            request.shape()
        _deliver(canvas)
        for request in drawn:
            request.shape()
    outcomes = [
        Outcome(
            request.word,
            request.mark,
            tuple(
                Measurement(goal.name, goal.unit, goal.asked, before, goal.read() - before)
                for goal, before in zip(request.goals, own, strict=True)
            ),
        )
        for request, own in zip(requests, selected, strict=True)
    ]
    return tuple(sorted(outcomes, key=lambda outcome: outcome.word))


def _requests(canvas: ProsodyFrames, best: ProsodyFrames | None) -> Iterator[MarkRequest]:
    """In the order in which they are shaped: a later one has the last word."""
    alternative = canvas.alternative
    words = list(enumerate(alternative.utterance.words))
    # Emphasis on every word of "Thank you!" levels it, so its range is widened only after that.
    clauses = list(_exclamations(alternative.utterance.words))
    emphatic = [clause for clause in clauses if any(words[at][1].emphasis for at in clause)]
    yield from (accents.exclamation(canvas, one) for one in clauses if one not in emphatic)
    for index, word in words:
        if word.marks.accent is not None and not word.emphasis:
            yield accents.accent(canvas, index)
        elif best and best.alternative.accents[index] != alternative.accents[index]:
            yield accents.accent(canvas, index, best)
        if word.marks.boundary is not None and index < len(words) - 1:
            yield edges.boundary(canvas, index)
        elif best and best.alternative.breaks[index] != alternative.breaks[index]:
            yield edges.boundary(canvas, index, best)
    for index, word in words:
        if word.emphasis:
            yield accents.emphasis(canvas, index)
    yield from (accents.exclamation(canvas, clause) for clause in emphatic)
    for index, tone in enumerate(alternative.tones):
        if tone:
            yield edges.tone(canvas, index, tone)


def _exclamations(words: Sequence[Word]) -> Iterator[list[int]]:
    clause: list[int] = []
    for index, word in enumerate(words):
        clause = [*clause, index] if word.exclaimed else []
        if clause and "!" in word.punctuation:
            yield clause
            clause = []


def _deliver(canvas: ProsodyFrames) -> None:
    """SSML's rate, pitch and volume, on top of the marks."""
    for delivery, indices in canvas.alternative.utterance.deliveries():
        part = canvas.words(indices)
        canvas.changes.stretch[canvas.frames(part)] /= delivery.rate
        shift = delivery.pitch_semitones
        if delivery.pitch_hz or delivery.is_pitch_absolute:
            level = np.nan_to_num(accents.pitch_quantiles(canvas, part, [0.5])[0])
            shift = delivery.shift_from(canvas.median_hz * 2 ** (level / 12))
        shift = min(max(shift, -MOST_PITCH_SEMITONES), MOST_PITCH_SEMITONES)
        canvas.shift(shift * canvas.plateau(part))
        canvas.amplify(part, delivery.volume_db)
