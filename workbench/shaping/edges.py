"""Boundary tones and pinned breaks, as requests to shaping."""

import numpy as np

from workbench.audio.contour import final_movement, quantile
from workbench.base.array_types import Floats, Ints
from workbench.shaping import mark_targets
from workbench.shaping.frames import AcousticTarget, MarkRequest, ProsodyFrames
from workbench.text.tones import EdgeTone
from workbench.text.utterance import Break

_LEAST_VOICING_S = 0.035  # a word with less borrows the voiced stretch before it
_LONGEST_RISE_S = 0.45  # a long word keeps its start, and rises at its end
_BLEND_S = 0.06  # from the recording's own contour to a new one, and back
_ARRIVAL = 0.85  # a movement is complete this far through, as voicing may be too weak after it
_FRAME_S, _LAST_FRAMES, _LEAP_SEMITONES = 0.01, 12, 1.5
_MOST_SHIFT_SEMITONES = 14.0
_DIP = 0.35
_LEAST_RISE_SEMITONES = 3.0
_HEARD_RISE_SEMITONES = 1.5
_RISE_TOLERANCE_SEMITONES = 1.0
_CONTINUATION_TOLERANCE_SEMITONES = 1.5  # any higher, and it would be heard as a question
_FALL_TOLERANCE_SEMITONES = 1.5  # for a fall that only punctuation asks for
_FEWEST_FOR_A_LEVEL = 10  # pitch periods before the word


def boundary(canvas: ProsodyFrames, word: int, unlike: ProsodyFrames | None = None) -> MarkRequest:
    """The last rhyme is long before a break, and not otherwise.

    `unlike` is a rendition that made another choice, and from which this one must differ.
    """
    strength, rhyme = canvas.alternative.breaks[word], canvas.last_rhyme(word)
    usual_s = canvas.usual_length_s(rhyme)
    length_s = usual_s * (mark_targets.BREAK_STRETCH if strength else mark_targets.NO_BREAK_STRETCH)
    if unlike and not unlike.alternative.breaks[word]:
        length_s = max(length_s, unlike.length_s(unlike.last_rhyme(word)) + mark_targets.CONTRAST_S)
    elif unlike and not strength:
        shorter_s = unlike.length_s(unlike.last_rhyme(word)) - mark_targets.CONTRAST_S
        length_s = float(np.clip(shorter_s, usual_s, length_s))
    bound = max if strength else min
    return MarkRequest(
        word,
        ("no break", "intermediate break", "phrase break")[strength],
        (AcousticTarget("length", "s", length_s, lambda: canvas.length_s(rhyme)),),
        lambda: canvas.resize(rhyme, bound(length_s, canvas.length_s(rhyme))),
    )


def tone(canvas: ProsodyFrames, word: int, kind: EdgeTone) -> MarkRequest:
    """The word ends in the tone's own movement, measured from the level of its phrase."""
    ending = _Ending(canvas, word)
    end = canvas.range.height(kind.targets[-1], ending.level)
    wanted = (
        AcousticTarget("final pitch", "semitones", end, lambda: ending.movement()[1]),
        AcousticTarget(
            "final rise",
            "semitones",
            _LEAST_RISE_SEMITONES if kind.rises else 0.0,
            lambda: ending.movement()[0],
        ),
    )

    def shape() -> None:
        if not kind.rises:
            ending.fall(end)
        elif kind.dips:
            ending.dip_and_rise(min(target.semitones for target in kind.targets), end)
        else:
            ending.rise(end)

    return MarkRequest(word, kind.label, wanted, shape if ending.is_voiced else lambda: None)


class _Ending:
    """The voiced stretch that carries a word's tone."""

    def __init__(self, canvas: ProsodyFrames, word: int) -> None:
        self._canvas, self._word = canvas, canvas.alternative.utterance.words[word]
        first = canvas.phrase(word).start
        syllable = canvas.stressed_syllable(word)
        tail = canvas.frames(canvas.from_vowel(word, syllable))
        phrase = canvas.frames(canvas.words(range(first, word + 1)))
        own, earlier = tail[canvas.sonorous[tail]], phrase[canvas.sonorous[phrase]]
        # A short vowel is drawn out, so only a word with hardly any voicing borrows.
        if canvas.lengths_s[own].sum() < _LEAST_VOICING_S:
            own = self._last(earlier, mark_targets.SHORTEST_TONE_S)
        self._frames: Ints = own
        plain = [
            i for i in range(first, word) if not canvas.alternative.utterance.words[i].emphasis
        ]
        self._before = canvas.voiced_frames(canvas.words(plain))
        self._end_s = canvas.span_s(canvas.word(word))[1]
        self._paused = canvas.alternative.breaks[word] is Break.PHRASE
        # An emphasis keeps its peak, and the tone starts after it.
        start_s, end_s = canvas.span_s(syllable & canvas.vowels)
        self._free_from_s = (start_s + end_s) / 2 if self._word.emphasis else 0.0
        self.is_voiced = len(own) >= _FEWEST_FOR_A_LEVEL // 2
        self._measured_at, self._movement = b"", (np.nan, np.nan)

    def level(self) -> float:
        if len(self._before) < _FEWEST_FOR_A_LEVEL:
            return 0.0
        return quantile(self._canvas.pitch[self._before], 0.5)

    def movement(self) -> tuple[float, float]:
        """Measured again only once the canvas has changed."""
        changes = self._canvas.changes
        if (state := changes.semitones.tobytes() + changes.stretch.tobytes()) != self._measured_at:
            rise, end = final_movement(self._evenly(self._frames))
            self._measured_at, self._movement = state, (rise, end - self.level())
        return self._movement

    def fall(self, end: float) -> None:
        _, reached = self.movement()
        frames = self._free_frames()
        pitch = self._canvas.pitch[frames]
        peak = int(pitch[: len(pitch) // 2 + 1].argmax())
        turns_up = final_movement(self._evenly(frames[peak:]))[0] > _HEARD_RISE_SEMITONES
        slack = (
            mark_targets.UNHEARD_SEMITONES if self._word.marks.tone else _FALL_TOLERANCE_SEMITONES
        )
        if reached <= end + slack and not turns_up:
            return
        frames, pitch, floor = frames[peak:], pitch[peak:], self._canvas.range.floor
        low = max(self.level() + end, floor)
        line = np.interp(self._progress(frames), [0, _ARRIVAL], [pitch[0], low])
        falling = np.minimum.accumulate(np.maximum(np.minimum(pitch, line), floor))
        self._impose(frames, np.minimum(pitch, falling))

    def rise(self, end: float) -> None:
        rising, reached = self._is_rising(), self.movement()[1]
        if rising and reached >= end - _RISE_TOLERANCE_SEMITONES:
            return
        frames = self._room_to_move()
        pitch, progress = self._canvas.pitch[frames], self._progress(frames)
        top = self.level() + end
        if self._word.emphasis:
            top = max(top, pitch[0] + _LEAST_RISE_SEMITONES / 2)
            start = pitch[0]
        else:
            start = min(pitch[0], top - 1.5 * _LEAST_RISE_SEMITONES)
        climb = np.minimum(progress / _ARRIVAL, 1) ** 1.3
        if rising:  # the shape is there: only its height is made up
            self._impose(frames, pitch + (top - self.level() - reached) * climb)
        else:
            self._impose(frames, start + (top - start) * climb)

    def dip_and_rise(self, low: float, end: float) -> None:
        if self._is_rising() and abs(self.movement()[1] - end) <= _CONTINUATION_TOLERANCE_SEMITONES:
            return
        frames = self._room_to_move()
        first, level = self._canvas.pitch[frames[0]], self.level()
        dip = max(level + low, self._canvas.range.floor)
        top = dip + end - low
        start = first if self._word.emphasis else min(first, dip + _LEAST_RISE_SEMITONES)
        phase = np.interp(self._progress(frames), [0, _DIP, _ARRIVAL], [0, 1, 2])
        eased = phase - np.sin(2 * np.pi * phase) / (4 * np.pi)
        self._impose(frames, np.interp(eased, [0, 1, 2], [start, dip, top]))

    def _evenly(self, frames: Ints) -> Floats:
        """Their pitch as a tracker gives it, so that a few short periods do not count for much."""
        elapsed_s = self._canvas.lengths_s[frames].cumsum()
        times_s = np.arange(elapsed_s[-1] if len(frames) else 0, 0, -_FRAME_S)[::-1]
        return self._canvas.pitch[frames[elapsed_s.searchsorted(times_s)]]

    def _is_rising(self) -> bool:
        """Smoothly: a leap at the end is creak or a mistracked consonant, not a rise."""
        leaps = np.abs(np.diff(self._evenly(self._frames)[-_LAST_FRAMES:])) > _LEAP_SEMITONES
        return self.movement()[0] >= _LEAST_RISE_SEMITONES and not leaps.any()

    def _free_frames(self) -> Ints:
        free = self._frames[self._canvas.times_s[self._frames] >= self._free_from_s]
        return free if len(free) >= _FEWEST_FOR_A_LEVEL // 2 else self._frames

    def _room_to_move(self) -> Ints:
        frames = self._last(self._free_frames(), _LONGEST_RISE_S)
        length_s = max(self._canvas.lengths_s[frames].sum(), mark_targets.SHORTEST_TONE_S)
        self._canvas.resize_frames(frames, length_s)
        return frames

    def _last(self, frames: Ints, length_s: float) -> Ints:
        return frames[np.cumsum(self._canvas.lengths_s[frames][::-1])[::-1] <= length_s]

    def _progress(self, frames: Ints) -> Floats:
        elapsed = np.cumsum(self._canvas.lengths_s[frames])
        return (elapsed - elapsed[0]) / max(elapsed[-1] - elapsed[0], 1e-6)

    def _impose(self, frames: Ints, contour: Floats) -> None:
        """Give the frames that contour, hold its end to the end of the word, and blend in."""
        canvas, end_s = self._canvas, self._end_s + _BLEND_S * self._paused
        times_s, own_s = canvas.times_s, canvas.times_s[frames]
        shifts = np.interp(times_s, own_s, contour - canvas.pitch[frames])
        inside = (times_s >= own_s[0]) & (times_s <= end_s)
        shifts[inside] = (np.interp(times_s, own_s, contour) - canvas.pitch)[inside]
        shifts = np.clip(shifts, -_MOST_SHIFT_SEMITONES, _MOST_SHIFT_SEMITONES)
        canvas.shift(shifts * canvas.hump([own_s[0] - _BLEND_S, own_s[0], end_s, end_s + _BLEND_S]))
