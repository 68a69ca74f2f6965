"""Boundary tones and pinned breaks, as requests to shaping."""

import numpy as np

from workbench.audio.contour import eased_through, final_movement, quantile
from workbench.base.array_types import Floats, Ints
from workbench.shaping import mark_sizes as sizes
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


def boundary(frames: ProsodyFrames, word: int, unlike: ProsodyFrames | None = None) -> MarkRequest:
    """Ask for a last rhyme that is long before a break, and not otherwise.

    `unlike` is a rendition that made another choice, and from which this one must differ.
    """
    strength, rhyme = frames.alternative.breaks[word], frames.last_rhyme(word)
    usual_s = frames.usual_length_s(rhyme)
    length_s = usual_s * (sizes.BREAK_STRETCH if strength else sizes.NO_BREAK_STRETCH)
    if unlike and not unlike.alternative.breaks[word]:
        length_s = max(length_s, unlike.length_s(unlike.last_rhyme(word)) + sizes.CONTRAST_S)
    elif unlike and not strength:
        shorter_s = unlike.length_s(unlike.last_rhyme(word)) - sizes.CONTRAST_S
        length_s = float(np.clip(shorter_s, usual_s, length_s))
    bound = max if strength else min
    return MarkRequest(
        word,
        ("no break", "intermediate break", "phrase break")[strength],
        (AcousticTarget("length", "s", length_s, lambda: frames.length_s(rhyme)),),
        lambda: frames.resize(rhyme, bound(length_s, frames.length_s(rhyme))),
    )


def tone(frames: ProsodyFrames, word: int, edge_tone: EdgeTone) -> MarkRequest:
    """Ask that the word end in the tone's movement, measured from the level of its phrase."""
    ending = _Ending(frames, word)
    end = frames.range.height(edge_tone.targets[-1], ending.level())
    rise = _LEAST_RISE_SEMITONES if edge_tone.rises else 0.0
    wanted = (
        AcousticTarget("final pitch", "semitones", end, lambda: ending.movement()[1]),
        AcousticTarget("final rise", "semitones", rise, lambda: ending.movement()[0]),
    )

    def shape() -> None:
        if not edge_tone.rises:
            ending.fall(end)
        elif edge_tone.dips:
            ending.dip_and_rise(min(target.semitones for target in edge_tone.targets), end)
        else:
            ending.rise(end)

    return MarkRequest(word, edge_tone.label, wanted, shape if ending.is_voiced else lambda: None)


class _Ending:
    """The voiced stretch that carries a word's tone."""

    def __init__(self, frames: ProsodyFrames, word: int) -> None:
        words = frames.alternative.utterance.words
        self._frames, self._word = frames, words[word]
        first = frames.phrase(word).start
        syllable = frames.stressed_syllable(word)
        tail = frames.indices(frames.from_vowel(word, syllable))
        phrase = frames.indices(frames.words(range(first, word + 1)))
        carrier, earlier = tail[frames.sonorous[tail]], phrase[frames.sonorous[phrase]]
        # A short vowel is drawn out, so only a word with hardly any voicing borrows.
        if frames.lengths_s[carrier].sum() < _LEAST_VOICING_S:
            carrier = self._last(earlier, sizes.SHORTEST_TONE_S)
        self._carrier: Ints = carrier
        plain = [index for index in range(first, word) if not words[index].emphasis]
        self._before = frames.voiced_indices(frames.words(plain))
        self._end_s = frames.span_s(frames.word(word))[1]
        self._paused = frames.alternative.breaks[word] is Break.PHRASE
        # An emphasis keeps its peak, and the tone starts after it.
        start_s, end_s = frames.span_s(syllable & frames.vowels)
        self._free_from_s = (start_s + end_s) / 2 if self._word.emphasis else 0.0
        self.is_voiced = len(carrier) >= _FEWEST_FOR_A_LEVEL // 2
        self._measured_at, self._movement = b"", (np.nan, np.nan)

    def level(self) -> float:
        if len(self._before) < _FEWEST_FOR_A_LEVEL:
            return 0.0
        return quantile(self._frames.pitch[self._before], 0.5)

    def movement(self) -> tuple[float, float]:
        """Return the final rise, and the final pitch over the phrase's level."""
        changes = self._frames.changes
        if (state := changes.semitones.tobytes() + changes.stretch.tobytes()) != self._measured_at:
            rise, end = final_movement(self._evenly(self._carrier))
            self._measured_at, self._movement = state, (rise, end - self.level())
        return self._movement

    def fall(self, end: float) -> None:
        _, reached = self.movement()
        indices = self._free_indices()
        pitch = self._frames.pitch[indices]
        peak = int(pitch[: len(pitch) // 2 + 1].argmax())
        turns_up = final_movement(self._evenly(indices[peak:]))[0] > _HEARD_RISE_SEMITONES
        slack = sizes.UNHEARD_SEMITONES if self._word.marks.tone else _FALL_TOLERANCE_SEMITONES
        if reached <= end + slack and not turns_up:
            return
        indices, pitch, floor = indices[peak:], pitch[peak:], self._frames.range.floor
        low = max(self.level() + end, floor)
        line = np.interp(self._progress(indices), [0, _ARRIVAL], [pitch[0], low])
        falling = np.minimum.accumulate(np.maximum(np.minimum(pitch, line), floor))
        self._impose(indices, np.minimum(pitch, falling))

    def rise(self, end: float) -> None:
        rising, reached = self._is_rising(), self.movement()[1]
        if rising and reached >= end - _RISE_TOLERANCE_SEMITONES:
            return
        indices = self._room_to_move()
        pitch, progress = self._frames.pitch[indices], self._progress(indices)
        top = self.level() + end
        if self._word.emphasis:
            top = max(top, pitch[0] + _LEAST_RISE_SEMITONES / 2)
            start = pitch[0]
        else:
            start = min(pitch[0], top - 1.5 * _LEAST_RISE_SEMITONES)
        climb = np.minimum(progress / _ARRIVAL, 1) ** 1.3
        if rising:  # the shape is there: only its height is made up
            self._impose(indices, pitch + (top - self.level() - reached) * climb)
        else:
            self._impose(indices, start + (top - start) * climb)

    def dip_and_rise(self, low: float, end: float) -> None:
        if self._is_rising() and abs(self.movement()[1] - end) <= _CONTINUATION_TOLERANCE_SEMITONES:
            return
        indices = self._room_to_move()
        first, level = self._frames.pitch[indices[0]], self.level()
        dip = max(level + low, self._frames.range.floor)
        top = dip + end - low
        start = first if self._word.emphasis else min(first, dip + _LEAST_RISE_SEMITONES)
        knots, heights = np.array([0, _DIP, _ARRIVAL]), np.array([start, dip, top])
        self._impose(indices, eased_through(self._progress(indices), knots, heights))

    def _evenly(self, indices: Ints) -> Floats:
        """Return the frames' pitch at even times, so that a few short periods count for little."""
        elapsed_s = self._frames.lengths_s[indices].cumsum()
        times_s = np.arange(elapsed_s[-1] if len(indices) else 0, 0, -_FRAME_S)[::-1]
        return self._frames.pitch[indices[elapsed_s.searchsorted(times_s)]]

    def _is_rising(self) -> bool:
        """Tell whether the end rises smoothly. A leap is creak or a mistracked consonant."""
        leaps = np.abs(np.diff(self._evenly(self._carrier)[-_LAST_FRAMES:])) > _LEAP_SEMITONES
        return self.movement()[0] >= _LEAST_RISE_SEMITONES and not leaps.any()

    def _free_indices(self) -> Ints:
        free = self._carrier[self._frames.times_s[self._carrier] >= self._free_from_s]
        return free if len(free) >= _FEWEST_FOR_A_LEVEL // 2 else self._carrier

    def _room_to_move(self) -> Ints:
        indices = self._last(self._free_indices(), _LONGEST_RISE_S)
        length_s = max(self._frames.lengths_s[indices].sum(), sizes.SHORTEST_TONE_S)
        self._frames.resize_frames(indices, length_s)
        return indices

    def _last(self, indices: Ints, length_s: float) -> Ints:
        return indices[np.cumsum(self._frames.lengths_s[indices][::-1])[::-1] <= length_s]

    def _progress(self, indices: Ints) -> Floats:
        elapsed = np.cumsum(self._frames.lengths_s[indices])
        return (elapsed - elapsed[0]) / max(elapsed[-1] - elapsed[0], 1e-6)

    def _impose(self, indices: Ints, contour: Floats) -> None:
        """Give the frames that contour, hold its end to the end of the word, and blend in."""
        frames, end_s = self._frames, self._end_s + _BLEND_S * self._paused
        times_s, contour_s = frames.times_s, frames.times_s[indices]
        shifts = np.interp(times_s, contour_s, contour - frames.pitch[indices])
        inside = (times_s >= contour_s[0]) & (times_s <= end_s)
        shifts[inside] = (np.interp(times_s, contour_s, contour) - frames.pitch)[inside]
        shifts = np.clip(shifts, -_MOST_SHIFT_SEMITONES, _MOST_SHIFT_SEMITONES)
        blend = frames.hump([contour_s[0] - _BLEND_S, contour_s[0], end_s, end_s + _BLEND_S])
        frames.shift(shifts * blend)
