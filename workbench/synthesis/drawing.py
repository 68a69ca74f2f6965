"""Drawn pitch and dragged lengths, as requests to shaping."""

from collections.abc import Sequence

import numpy as np

from workbench._arrays import Floats
from workbench.audio.contour import semitones
from workbench.synthesis.canvas import Canvas, Goal, Request
from workbench.synthesis.edits import JOINED_WITHIN_S, Length, PitchPoint
from workbench.synthesis.goals import MOST_SHIFT_SEMITONES

_REACH_S = 0.15  # of a line's ends, and of a point alone, into the contour around them
_STRETCH_LIMITS = (0.25, 5.0)  # wider than a mark's: the user has asked for it
_PHONE_LIMITS = (0.4, 2.5)
_OBSTRUENT_SHARE = 0.4
_ROUNDS = 3  # what frames at their limit could not take, the others take next time


def length(canvas: Canvas, edit: Length) -> Request:
    is_word = edit.syllable is None
    part = (
        canvas.word(edit.word)
        if edit.syllable is None
        else canvas.syllable(edit.word, edit.syllable)
    )
    frames = canvas.frames(part)
    shares = np.where(canvas.sonorous[frames], 1, _OBSTRUENT_SHARE)

    def shape() -> None:
        if len(edit.shares) == part.sum():
            for phone, share in zip(np.flatnonzero(part), edit.shares, strict=True):
                own = frames[canvas.frame_phones[frames] == phone]
                canvas.resize_frames(own, share * edit.length_s, limits=_PHONE_LIMITS)
        for _ in range(_ROUNDS):
            canvas.resize_frames(frames, edit.length_s, shares, _STRETCH_LIMITS)

    goal = Goal("length", "s", edit.length_s, lambda: canvas.length_s(part))
    return Request(edit.word, "word length" if is_word else "syllable length", (goal,), shape)


def pitch(canvas: Canvas, points: Sequence[PitchPoint]) -> list[Request]:
    """A request for each word that has points. The first shapes them all, as lines cross words."""
    if not points or not canvas.voiced.any():
        return []
    points = sorted(points)
    times_s = np.array([canvas.time_s(point.word, point.place) for point in points])
    wanted = semitones(np.array([point.f0_hz for point in points]), canvas.median_hz)

    def reached() -> Floats:
        return np.interp(times_s, canvas.times_s[canvas.voiced], canvas.pitch[canvas.voiced])

    def shape() -> None:
        gaps_s = np.diff(times_s, prepend=-np.inf, append=np.inf)
        open_ = gaps_s > 2 * _REACH_S
        rests_s = np.concatenate([times_s[open_[:-1]] - _REACH_S, times_s[open_[1:]] + _REACH_S])
        knots_s = np.concatenate([times_s, rests_s])
        knots = np.concatenate([wanted - reached(), np.zeros(len(rests_s))])
        order = knots_s.argsort(kind="stable")
        place = np.interp(canvas.times_s, knots_s[order], np.arange(len(order)))
        eased = place - np.sin(2 * np.pi * (place % 1)) / (2 * np.pi)
        shifts = np.interp(eased, np.arange(len(order)), knots[order])
        drawn = gaps_s[np.searchsorted(times_s, canvas.times_s)] <= JOINED_WITHIN_S
        shifts[drawn] = (np.interp(canvas.times_s, times_s, wanted) - canvas.pitch)[drawn]
        canvas.shift(np.clip(shifts, -MOST_SHIFT_SEMITONES, MOST_SHIFT_SEMITONES))

    def request(word: int) -> Request:
        own = np.array([point.word == word for point in points])
        goal = Goal("mean pitch", "semitones", wanted[own].mean(), lambda: reached()[own].mean())
        return Request(word, "drawn pitch", (goal,), shape if own[0] else lambda: None)

    return [request(word) for word in sorted({point.word for point in points})]
