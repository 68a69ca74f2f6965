"""Emphasis, pinned accents and exclamations, as requests to shaping."""

from collections.abc import Sequence

import numpy as np

from workbench.audio.contour import quantile
from workbench.base.array_types import Bools, Floats
from workbench.shaping import mark_sizes as sizes
from workbench.shaping.frames import AcousticTarget, MarkRequest, ProsodyFrames
from workbench.text.utterance import Break

_DECLINATION_SEMITONES = 2.0  # over a phrase
_FEWEST_FOR_A_LINE = 3  # other words; a shorter phrase is measured against the speaker's median
_MOST_GAIN_DB = 4.0
_LEAD_IN_S, _LEAD_OUT_S = 0.04, 0.1  # a peak's skirts, outside its syllable and vowel
_PEAK_PLACE = (0.4, 0.8)  # as fractions of the vowel
# An exclamation's pitch range, over that of its units. Set by hand: the corpora mark none.
_EXCLAMATION_WIDENING, _LEAST_WIDENING_SEMITONES = 1.5, 2.5
_RANGE = (0.1, 0.9)  # the quantiles of pitch between which a range is measured
_UPWARD_SHARE = 0.8  # of the widening, where the speaker's ceiling leaves room


def emphasis(frames: ProsodyFrames, word: int) -> MarkRequest:
    """Ask for a stressed syllable that is higher, longer and louder, and low pitch after it."""
    words, speaker = frames.alternative.utterance.words, frames.range
    syllable = frames.stressed_syllable(word)
    others = [index for index in frames.phrase(word) if not words[index].emphasis]
    following = [i for i in others if i > word and not words[i].marks.accent]
    leading = [index for index in others if index not in following]
    ending = frames.from_vowel(word, syllable) & ~syllable
    subdued = [frames.word(index) for index in following] + [ending] * bool(ending.any())

    def top(indices: list[int]) -> float:
        return _highest([frames.peak(frames.word(index)) for index in indices])

    peak = np.fmax(speaker.emphasis_peak, top(leading) + sizes.EMPHASIS_LEAD_SEMITONES)
    peak = float(min(peak, speaker.ceiling))
    is_final = frames.alternative.breaks[word] is Break.PHRASE and not ending.any()
    stretch = sizes.FINAL_EMPHASIS_STRETCH if is_final else sizes.EMPHASIS_STRETCH
    length_s = max(stretch * frames.usual_length_s(syllable), sizes.SHORTEST_EMPHASIS_S)

    def lead_db() -> float:
        rest = _highest([frames.loudness_db(frames.word(index)) for index in others])
        return frames.loudness_db(syllable) - rest

    def shape() -> None:
        frames.lengthen(syllable, length_s)
        for part in subdued:
            frames.lower(part, speaker.after_emphasis)
        _raise_peak(frames, syllable, peak)
        for index in leading:
            frames.lower(frames.word(index), frames.peak(syllable) - sizes.EMPHASIS_LEAD_SEMITONES)
        if others:
            frames.amplify(syllable, np.clip(sizes.EMPHASIS_LEAD_DB - lead_db(), 0, _MOST_GAIN_DB))
        for part in map(frames.word, others):
            lead = frames.loudness_db(syllable) - frames.loudness_db(part)
            frames.amplify(part, np.clip(lead - sizes.EMPHASIS_LEAD_DB, -_MOST_GAIN_DB, 0))

    wanted = [
        AcousticTarget("peak", "semitones", peak, lambda: frames.peak(syllable)),
        AcousticTarget("length", "s", length_s, lambda: frames.length_s(syllable)),
    ]
    if others:
        wanted.append(AcousticTarget("level over the rest", "dB", sizes.EMPHASIS_LEAD_DB, lead_db))
    # A rise at the phrase's end is its tone's, and is measured there.
    low = [i for i in following if not ((tone := frames.alternative.tones[i]) and tone.rises)]
    if low:
        ceiling = speaker.after_emphasis
        wanted.append(AcousticTarget("highest pitch after", "semitones", ceiling, lambda: top(low)))
    return MarkRequest(word, "emphasis", tuple(wanted), shape)


def accent(frames: ProsodyFrames, word: int, unlike: ProsodyFrames | None = None) -> MarkRequest:
    """Ask that the stressed syllable stand over its phrase's declination line, or keep to it.

    `unlike` is a rendition that made the other choice, and from which this one must differ.
    """
    pitch_accent, speaker = frames.alternative.accents[word], frames.range
    other = unlike.peak(unlike.stressed_syllable(word)) if unlike else np.nan
    syllable, line = frames.stressed_syllable(word), _declination_line(frames, word)
    if pitch_accent:
        part, stretch = syllable, sizes.ACCENT_STRETCH
        peak = min(line + pitch_accent.peak_semitones, speaker.emphasis_peak)
        peak = min(np.fmax(peak, other + sizes.CONTRAST_SEMITONES), speaker.ceiling)
    else:
        part, stretch = frames.word(word), sizes.NO_ACCENT_STRETCH
        peak = np.fmin(line + sizes.NO_ACCENT_SEMITONES, other - sizes.CONTRAST_SEMITONES)
        peak = max(peak, speaker.low - 1)
    length_s = stretch * frames.usual_length_s(syllable)
    # An unaccented word before a break has the break's length.
    keeps_length = not pitch_accent and frames.alternative.breaks[word]

    def shape() -> None:
        if pitch_accent:
            frames.lengthen(syllable, length_s)
            _raise_peak(frames, syllable, peak)
            return
        frames.lower(part, peak)
        if not keeps_length:
            frames.resize(syllable, min(length_s, frames.length_s(syllable)))

    wanted = (
        AcousticTarget("peak", "semitones", float(peak), lambda: frames.peak(part)),
        AcousticTarget("length", "s", length_s, lambda: frames.length_s(syllable)),
    )
    mark = "accent" if pitch_accent else "no accent"
    return MarkRequest(word, mark, wanted[:1] if keeps_length else wanted, shape)


def exclamation(frames: ProsodyFrames, words: Sequence[int]) -> MarkRequest:
    """Ask for a wider pitch range on these words than they have."""
    part, speaker = frames.words(words), frames.range

    def width() -> float:
        return float(np.ptp(pitch_quantiles(frames, part, _RANGE)))

    selected_low = pitch_quantiles(frames, part, _RANGE)[0]
    wanted = max(_EXCLAMATION_WIDENING * width(), width() + _LEAST_WIDENING_SEMITONES)

    def shape() -> None:
        pitch, (low, high) = frames.pitch, pitch_quantiles(frames, part, _RANGE)
        if high - low > sizes.UNHEARD_SEMITONES:
            added = max(wanted - (high - low), _LEAST_WIDENING_SEMITONES)
            upwards = np.clip(speaker.ceiling - high, 0, _UPWARD_SHARE * added)
            # Valleys that emphasis has filled go down again, at least to the speaker's median.
            downwards = max(added - upwards, low - min(selected_low, 0))
            # Pitch outside the range, which may be creak or mistracked, moves as its edges do.
            widened = pitch + np.interp(pitch, [low, high], [-downwards, upwards])
            limits = np.minimum(pitch, speaker.floor), np.maximum(pitch, speaker.ceiling)
            frames.shift((np.clip(widened, *limits) - pitch) * frames.plateau(part))

    target = AcousticTarget("pitch range", "semitones", wanted, width)
    return MarkRequest(words[-1], "exclamation", (target,), shape)


def pitch_quantiles(frames: ProsodyFrames, part: Bools, shares: Sequence[float]) -> Floats:
    """Return the pitch that the part is under for each share of its voiced time; NaN if none."""
    indices = frames.voiced_indices(part)
    if not len(indices):
        return np.full(len(shares), np.nan)
    indices = indices[frames.pitch[indices].argsort()]
    elapsed_s = frames.lengths_s[indices].cumsum()
    return np.interp(shares, elapsed_s / elapsed_s[-1], frames.pitch[indices])


def _declination_line(frames: ProsodyFrames, word: int) -> float:
    """Return the pitch, at this word, of a falling line through the phrase's other words."""
    phrase = frames.phrase(word)
    slope = np.linspace(0.5, -0.5, len(phrase)) * (_DECLINATION_SEMITONES * (len(phrase) > 1))
    heights = np.array([frames.peak(frames.word(i)) if i != word else np.nan for i in phrase])
    heights = (heights - slope)[np.isfinite(heights)]
    level = quantile(heights, 0.4) if len(heights) >= _FEWEST_FOR_A_LINE else 0
    return float(level + slope[phrase.index(word)])


def _raise_peak(frames: ProsodyFrames, syllable: Bools, peak: float) -> None:
    start_s, end_s = frames.span_s(syllable & frames.vowels)
    top = [start_s + place * (end_s - start_s) for place in _PEAK_PLACE]
    hump = frames.hump([frames.span_s(syllable)[0] - _LEAD_IN_S, *top, end_s + _LEAD_OUT_S])
    for _ in range(2):  # raising a vowel's middle may move its peak there
        if (shortfall := peak - frames.peak(syllable)) > sizes.UNHEARD_SEMITONES:
            frames.shift(shortfall * hump)


def _highest(values: list[float]) -> float:
    return float(np.fmax.reduce([np.nan, *values]))
