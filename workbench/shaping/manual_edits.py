"""Drawn pitch and dragged lengths, as requests to shaping."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from workbench.audio.contour import FRAME_S, Melody, semitones, steady_voicing
from workbench.base.array_types import Floats, Ints
from workbench.corpus.autolabel import boundary_tones
from workbench.shaping.edits import JOINED_WITHIN_S, Length, PitchPoint
from workbench.shaping.frames import AcousticTarget, MarkRequest, ProsodyFrames
from workbench.shaping.mark_sizes import MOST_SHIFT_SEMITONES
from workbench.text.tones import EdgeTone

_REACH_S = 0.15  # of a line's ends, and of a point alone, into the contour around them
_STRETCH_LIMITS = (0.25, 5.0)  # wider than a mark's: the user has asked for it
_PHONE_LIMITS = (0.4, 2.5)
_OBSTRUENT_SHARE = 0.4
_ROUNDS = 3  # what frames at their limit could not take, the others take next time
_HEARD_SEMITONES = 1.0  # a smaller movement may go unvoiced
_FADING_S = 0.02  # a unit's last periods are too weak to carry the end of a movement
_CARRIER_SHARE = 2.0  # the voicing that takes over is this many times as long as what was lost
_KEPT_SHARE = 0.3  # of a devoiced ending's length, so that the word still dies away


def length(frames: ProsodyFrames, edit: Length) -> MarkRequest:
    if edit.syllable is None:
        mark, part = "word length", frames.word(edit.word)
    else:
        mark, part = "syllable length", frames.syllable(edit.word, edit.syllable)
    indices = frames.indices(part)
    shares = np.where(frames.sonorous[indices], 1, _OBSTRUENT_SHARE)

    def shape() -> None:
        if len(edit.shares) == part.sum():
            for phone, share in zip(np.flatnonzero(part), edit.shares, strict=True):
                in_phone = indices[frames.frame_phones[indices] == phone]
                frames.resize_frames(in_phone, share * edit.length_s, limits=_PHONE_LIMITS)
        for _ in range(_ROUNDS):
            frames.resize_frames(indices, edit.length_s, shares, _STRETCH_LIMITS)

    target = AcousticTarget("length", "s", edit.length_s, lambda: frames.length_s(part))
    return MarkRequest(edit.word, mark, (target,), shape)


def pitch(frames: ProsodyFrames, points: Sequence[PitchPoint]) -> list[MarkRequest]:
    """Return a request for each word with points. The first shapes all, as lines cross words."""
    if not points or not frames.voiced.any():
        return []
    points = sorted(points)
    times_s = np.array([frames.time_s(point.word, point.place) for point in points])
    wanted = semitones(np.array([point.f0_hz for point in points]), frames.range.median_hz)
    cut_short = [
        ending
        for word, tone in enumerate(frames.alternative.tones)
        if tone and (ending := _cut_short(frames, word, times_s, wanted))
    ]
    for ending in cut_short:
        times_s = ending.squeezed(times_s)

    def reached() -> Floats:
        return np.interp(times_s, frames.times_s[frames.voiced], frames.pitch[frames.voiced])

    def shape() -> None:
        for ending in cut_short:
            ending.prolong_voicing(frames)
        gaps_s = np.diff(times_s, prepend=-np.inf, append=np.inf)
        open_ = gaps_s > 2 * _REACH_S
        rests_s = np.concatenate([times_s[open_[:-1]] - _REACH_S, times_s[open_[1:]] + _REACH_S])
        knots_s = np.concatenate([times_s, rests_s])
        knots = np.concatenate([wanted - reached(), np.zeros(len(rests_s))])
        order = knots_s.argsort(kind="stable")
        place = np.interp(frames.times_s, knots_s[order], np.arange(len(order)))
        eased = place - np.sin(2 * np.pi * (place % 1)) / (2 * np.pi)
        shifts = np.interp(eased, np.arange(len(order)), knots[order])
        drawn = gaps_s[np.searchsorted(times_s, frames.times_s)] <= JOINED_WITHIN_S
        shifts[drawn] = (np.interp(frames.times_s, times_s, wanted) - frames.pitch)[drawn]
        frames.shift(np.clip(shifts, -MOST_SHIFT_SEMITONES, MOST_SHIFT_SEMITONES))

    def request(word: int) -> MarkRequest:
        in_word = np.array([point.word == word for point in points])
        target = AcousticTarget(
            "mean pitch", "semitones", wanted[in_word].mean(), lambda: reached()[in_word].mean()
        )
        return MarkRequest(word, "drawn pitch", (target,), shape if in_word[0] else lambda: None)

    return [request(word) for word in sorted({point.word for point in points})]


def drawn_tones(frames: ProsodyFrames, points: Sequence[PitchPoint]) -> dict[int, EdgeTone]:
    """Label the boundary tones whose pitch was drawn, by word, as a recording's are labelled."""
    ends_s = frames.lengths_s.cumsum()
    times_s = np.arange(0, ends_s[-1], FRAME_S)
    indices = ends_s.searchsorted(times_s)
    pitch = np.where(frames.sonorous, frames.pitch, np.nan)[indices]
    no_doubts = np.zeros(len(indices), bool)
    melody = Melody(times_s, pitch, np.full(len(indices), -np.inf), no_doubts, no_doubts)
    speaker, heard = boundary_tones.Range(frames.range.low, 0, frames.range.high), {}
    inventory = frames.alternative.utterance.language.tones
    for word in {point.word for point in points if frames.alternative.tones[point.word]}:
        phrase = frames.indices(frames.words(range(frames.phrase(word).start, word + 1)))
        start_s, end_s = ends_s[phrase[[0, -1]]]
        if ending := boundary_tones.measure_ending(melody, start_s, end_s, end_s):
            heard[word], _ = boundary_tones.hear_tone(ending, speaker, inventory)
    return heard


@dataclass(frozen=True)
class _ShortVoicing:
    """A phrase's end whose units lose their voicing while the drawn pitch is still moving."""

    start_s: float  # of the voicing that takes the movement over
    voiced_until_s: float
    drawn_until_s: float
    carrier: Ints  # the frames of that voicing
    devoiced: Ints  # the sonorants' frames after it

    def squeezed(self, times_s: Floats) -> Floats:
        """Return the points' times, with the whole movement brought inside the voicing."""
        lost_s = self.drawn_until_s - self.voiced_until_s
        earlier_s = np.interp(times_s, [self.start_s, self.drawn_until_s], [0, lost_s], right=0)
        return times_s - earlier_s

    def prolong_voicing(self, frames: ProsodyFrames) -> None:
        """Give the voicing most of the devoiced frames' time, so the movement keeps its pace."""
        carrier_s, devoiced_s = (frames.lengths_s[f].sum() for f in (self.carrier, self.devoiced))
        frames.resize_frames(self.devoiced, _KEPT_SHARE * devoiced_s, limits=_STRETCH_LIMITS)
        gained_s = devoiced_s - frames.lengths_s[self.devoiced].sum()
        frames.resize_frames(self.carrier, carrier_s + gained_s, limits=_STRETCH_LIMITS)


def _cut_short(
    frames: ProsodyFrames, word: int, times_s: Floats, wanted: Floats
) -> _ShortVoicing | None:
    """Find a movement drawn on the word's last sonorants that its units have no voicing for."""
    indices = frames.indices(frames.word(word) & frames.speech.phones.is_sonorant)
    if not len(voiced := steady_voicing(indices[frames.voiced[indices]])):
        return None
    voiced_until_s = frames.times_s[voiced[-1]] - _FADING_S
    lost = np.flatnonzero((times_s > voiced_until_s) & (times_s <= frames.times_s[indices[-1]]))
    if not len(lost) or np.diff(times_s, prepend=-np.inf)[lost[0]] > JOINED_WITHIN_S:
        return None
    if np.abs(wanted[lost] - np.interp(voiced_until_s, times_s, wanted)).max() < _HEARD_SEMITONES:
        return None
    drawn_until_s = times_s[lost[-1]]
    reach_s = _CARRIER_SHARE * (drawn_until_s - voiced_until_s)
    carrier = voiced[frames.times_s[voiced] >= voiced_until_s - reach_s]
    start_s = frames.times_s[carrier[0]]
    if start_s >= voiced_until_s:
        return None
    devoiced = indices[indices > voiced[-1]]
    return _ShortVoicing(start_s, voiced_until_s, drawn_until_s, carrier, devoiced)
