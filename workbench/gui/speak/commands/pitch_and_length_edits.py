"""What a drag or a key does to a sentence's drawn pitch and lengths, and how edits are named."""

from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np

from workbench.base.array_types import Floats
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.shaping.edits import (
    F0_LIMITS_HZ,
    JOINED_WITHIN_S,
    LENGTH_LIMITS_S,
    Length,
    PitchPoint,
)
from workbench.synthesis.edits import Edits, ForcedUnit, UnitName

Edit = PitchPoint | Length | ForcedUnit | UnitName
Line = tuple[PitchPoint, ...]  # a point alone, or the points of a drawn line

_DRAWN_EVERY_S = 0.02


def time_of(view: SentenceView, point: PitchPoint) -> float:
    return view.rendition.words[point.word].time_at(point.place)


def point_at(view: SentenceView, time_s: float, f0_hz: float) -> PitchPoint:
    """Return a point in the nearest word, rounded so that a project's file stays readable."""
    word = view.syllable_at(time_s).word
    place = view.rendition.words[word].place_at(time_s)
    return PitchPoint(word, round(place, 3), _limited(f0_hz))


def pitch_lines(view: SentenceView, edits: Edits) -> list[Line]:
    points = sorted(point for point in edits.pitch if 0 <= point.word < len(view.rendition.words))
    gaps_s = np.diff([time_of(view, point) for point in points], prepend=-np.inf)
    starts = np.flatnonzero(gaps_s > JOINED_WITHIN_S).tolist()
    return [tuple(points[a:b]) for a, b in zip(starts, [*starts[1:], None], strict=False)]


def transposed(points: Iterable[PitchPoint], semitones: float) -> Line:
    ratio = 2 ** (semitones / 12)
    return tuple(replace(point, f0_hz=_limited(point.f0_hz * ratio)) for point in points)


def traced(view: SentenceView, times_s: Floats, f0_hz: Floats) -> Line:
    """Return points along a stroke, whose times must rise, where it passes over a word."""
    count = max(round((times_s[-1] - times_s[0]) / _DRAWN_EVERY_S), 1) + 1
    at_s = np.unique(np.linspace(times_s[0], times_s[-1], count))
    return tuple(
        point_at(view, time_s, value)
        for time_s, value in zip(at_s, np.interp(at_s, times_s, f0_hz), strict=True)
        if any(word.start_s <= time_s <= word.end_s for word in view.rendition.words)
    )


def with_pitch(view: SentenceView, edits: Edits, new: Line, instead_of: Line = ()) -> Edits:
    """Return the edits with new points, which replace `instead_of` and any that they cover."""
    first_s, last_s = time_of(view, new[0]), time_of(view, new[-1])
    kept = [
        point
        for line in pitch_lines(view, without(edits, instead_of))
        for point in line
        if not first_s - _DRAWN_EVERY_S / 2 < time_of(view, point) < last_s + _DRAWN_EVERY_S / 2
    ]
    return replace(edits, pitch=tuple(sorted({*kept, *new})))


def length_of(view: SentenceView, edits: Edits, word: int, syllable: int | None) -> float:
    """Return the length last asked for, which may not be spoken yet, or else the spoken length."""
    asked = (edit for edit in edits.lengths if (edit.word, edit.syllable) == (word, syllable))
    start_s, end_s = view.span_s(word, syllable) or (0.0, 0.0)
    return next((edit.length_s for edit in asked), end_s - start_s)


def possible_length(length_s: float) -> float:
    return round(float(np.clip(length_s, *LENGTH_LIMITS_S)), 3)


def with_length(
    view: SentenceView, edits: Edits, word: int, syllable: int | None, length_s: float
) -> Edits:
    """Return the edits with a new length, such that a word's and its syllables' lengths agree."""
    in_word = [edit for edit in edits.lengths if edit.word == word]
    lengths_s = {edit.syllable: edit.length_s for edit in in_word}
    indices = [timed.index for timed in view.syllables if timed.word == word]
    if len(indices) == 1:
        lengths_s, syllable = {}, None
    elif syllable is None:
        ratio = length_s / length_of(view, edits, word, None)
        lengths_s = {index: before_s * ratio for index, before_s in lengths_s.items()}
    elif None in lengths_s:  # the other syllables keep what the word's length gave them
        lengths_s = {index: length_of(view, edits, word, index) for index in indices}
    lengths_s[syllable] = length_s
    others = [edit for edit in edits.lengths if edit.word != word]
    # The syllables beside the one that is set keep a reading's timing of their phones.
    shares = {edit.syllable: edit.shares for edit in in_word if edit.syllable != syllable}
    new = [Length(word, at, possible_length(lengths_s[at]), shares.get(at, ())) for at in lengths_s]
    return replace(edits, lengths=(*others, *new))


def without(edits: Edits, gone: Collection[Edit]) -> Edits:
    gone = set(gone)
    return Edits(
        tuple(point for point in edits.pitch if point not in gone),
        tuple(length for length in edits.lengths if length not in gone),
        tuple(forced for forced in edits.forced if forced not in gone),
        tuple(name for name in edits.banned if name not in gone),
    )


def edits_on(edits: Edits, word: int) -> list[Edit]:
    placed: list[PitchPoint | Length | ForcedUnit] = [*edits.pitch, *edits.lengths, *edits.forced]
    return [edit for edit in placed if edit.word == word]


def quoted(view: SentenceView, word: int, syllable: int | None = None) -> str:
    """Return the name of a word or a syllable, for an undo step or a list."""
    words = view.rendition.words
    name = f"“{words[word].text}”" if 0 <= word < len(words) else f"word {word + 1}"
    if syllable is None or view.span_s(word, syllable) == view.span_s(word, None):
        return name
    return f"syllable {syllable + 1} of {name}"


def _limited(f0_hz: float) -> float:
    return round(float(np.clip(f0_hz, *F0_LIMITS_HZ)), 1)
