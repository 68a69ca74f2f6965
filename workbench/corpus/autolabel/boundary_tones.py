"""The tone that ends a phrase, from its melody and the speaker's range. Text has no say."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from workbench.audio.contour import FRAME_S, Melody, running_median
from workbench.base.array_types import Floats
from workbench.text.tones import EdgeTone, ToneInventory

# The numbers here were set on made rises and falls (tests/benchmarks/annotation.py).
_REACH_S = 0.9  # back from the end: the last accent and what follows it
_OVERHANG_FRAMES = 20  # aligners cut a high, thin ending short
_END_FRAMES = 5
_TURN_SEMITONES = 1.5  # a smaller swing is a consonant's doing
_MOST_MOVEMENT = 6.0
_HEIGHTS = (-5.0, 8.0)
_HEIGHT_WEIGHT = 0.6
_LEAST_RISE = 1.1  # of the evidence, since falls are the commoner
_AUDIBLE_DB = -22
_CREAK_S = (0.05, 0.17)  # of voice with no pitch, from a glottal stop's worth to a creaky fall
_AFTER_TURN = 1.3
_CREAK_EVIDENCE = -3.5
_EVIDENCE_SCALE = 1.6  # for each step of one in the log odds
_BODY_QUANTILE = 0.35  # below the median, which a long high ending would pull up
_HIGH_SEMITONES = 2.0
_VERY_HIGH_SEMITONES = 5.5
_WIDE_RISE_SEMITONES = 8.0  # is a high rise even where all the speaker's takes are high
_USUAL_SPAN_SEMITONES = 7.0
_SPAN_SCALES = (0.7, 1.2)
_SAME_VOICE_SEMITONES = 3.5  # men and women lie some ten apart


@dataclass(frozen=True)
class Ending:
    """The melody at the end of a phrase. Pitches are in semitones re 100 Hz."""

    end: float
    movement: float  # the last one, signed
    peak_before: float  # the highest pitch before that movement began
    body: float  # where the phrase lies
    creak_s: float  # of audible voice after the last believed pitch
    has_jump: bool


@dataclass(frozen=True)
class Range:
    """The pitch range of a recording or a speaker, in semitones re 100 Hz."""

    low: float
    median: float
    high: float

    @classmethod
    def of(cls, pitch: Floats) -> "Range":
        return cls(*np.nanquantile(pitch, [0.1, 0.5, 0.9]).tolist())

    def among(self, others: Sequence["Range"]) -> "Range":
        """Return the speaker's range, from those recordings that could be in this one's voice.

        The bottom of a range is what is compared, because it varies least with the tune.
        """
        alike = [
            (other.low, other.median, other.high)
            for other in (self, *others)
            if abs(other.low - self.low) < _SAME_VOICE_SEMITONES
        ]
        return Range(*np.median(alike, axis=0).tolist())


def measure_ending(
    melody: Melody, start_s: float, voiced_until_s: float, next_s: float
) -> Ending | None:
    """Measure the phrase from `start_s` to the end of its last sonorant, `voiced_until_s`.

    Voicing that runs on is followed, but not past `next_s`. Return None if too little is voiced.
    """
    span = melody.frames(start_s, voiced_until_s)
    last = span.stop
    limit = min(last + _OVERHANG_FRAMES, melody.frames(start_s, next_s).stop)
    while 0 < last < limit and abs(melody.pitch[last] - melody.pitch[last - 1]) < _TURN_SEMITONES:
        last += 1
    pitch = melody.pitch[span.start : last]
    voiced = np.flatnonzero(np.isfinite(pitch))
    if len(voiced) < _END_FRAMES:
        return None
    recent = voiced[voiced > voiced[-1] - _REACH_S / FRAME_S]
    contour = running_median(pitch[recent], 5)
    end = float(np.median(contour[-_END_FRAMES:]))
    turn = _last_turn(np.append(contour[: -(_END_FRAMES // 2)], end))
    tail = slice(span.start + voiced[-1] + 1, span.stop)
    # Voice with no pitch may be breath or echo. A very low pitch, or a turn down, makes it surer.
    creak_frames = (melody.level_db[tail] > _AUDIBLE_DB).sum() + melody.creaky[tail].sum()
    last_frames = pitch[recent[-_END_FRAMES:]]
    creak_frames *= _AFTER_TURN if last_frames.max() - last_frames[-1] > _TURN_SEMITONES else 1
    return Ending(
        end=end,
        movement=end - float(contour[turn]),
        peak_before=float(contour[: turn + 1].max()),
        body=float(np.quantile(pitch[voiced], _BODY_QUANTILE)),
        creak_s=float(creak_frames * FRAME_S),
        has_jump=bool(melody.jumps[span.start + recent[len(recent) // 2] : last].any()),
    )


def _last_turn(contour: Floats) -> int:
    """Return where the last movement starts, going back over swings too small to count."""
    far, direction = len(contour) - 1, 0.0
    for index in range(len(contour) - 2, -1, -1):
        change = contour[index] - contour[far]
        if not direction and abs(change) >= _TURN_SEMITONES:
            far, direction = index, np.sign(change)
        elif change * direction > 0:
            far = index
        elif change * direction < -_TURN_SEMITONES:
            break
    return far


def hear_tone(
    ending: Ending | None, speaker_range: Range, tones: ToneInventory
) -> tuple[EdgeTone, float]:
    """Return the tone of an ending, and the confidence that it rightly rises or falls."""
    if ending is None:  # a rise needs voicing; creak and whisper end falls
        return tones.statement, 0.55
    scale = np.clip((speaker_range.high - speaker_range.low) / _USUAL_SPAN_SEMITONES, *_SPAN_SCALES)
    height = (ending.end - (speaker_range.median + ending.body) / 2) / scale
    evidence = (
        np.clip(ending.movement / scale, -_MOST_MOVEMENT, _MOST_MOVEMENT)
        + _HEIGHT_WEIGHT * np.clip(height, *_HEIGHTS)
        - _LEAST_RISE
    )
    creak = np.interp(ending.creak_s, _CREAK_S, (0, 1))
    evidence += creak * min(_CREAK_EVIDENCE - evidence, 0)
    odds = np.exp(abs(evidence) / _EVIDENCE_SCALE / (1 + ending.has_jump))
    confidence = float(odds / (1 + odds))
    if evidence < 0:
        return tones.statement, confidence
    # A fall-rise may end high, but seldom above the accent that it fell from.
    tops_all = ending.movement < 0 or ending.end > ending.peak_before
    is_large = height >= _HIGH_SEMITONES or ending.movement >= _WIDE_RISE_SEMITONES
    is_high = height >= _VERY_HIGH_SEMITONES or (tops_all and is_large)
    return tones.question if is_high else tones.continuation, confidence
