"""Emphasis, pinned accents and exclamations, as requests to shaping."""

from collections.abc import Sequence

import numpy as np

from workbench.audio.contour import quantile
from workbench.base.array_types import Bools, Floats
from workbench.shaping import mark_targets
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


def emphasis(canvas: ProsodyFrames, word: int) -> MarkRequest:
    """The stressed syllable is higher, longer and louder than the rest, and what follows is low."""
    words, speaker = canvas.alternative.utterance.words, canvas.range
    syllable = canvas.stressed_syllable(word)
    others = [index for index in canvas.phrase(word) if not words[index].emphasis]
    following = [i for i in others if i > word and not words[i].marks.accent]
    leading = [index for index in others if index not in following]
    ending = canvas.from_vowel(word, syllable) & ~syllable
    subdued = [canvas.word(index) for index in following] + [ending] * bool(ending.any())

    rival = _highest([canvas.peak(canvas.word(index)) for index in leading])
    peak = np.fmax(speaker.emphasis_peak, rival + mark_targets.EMPHASIS_LEAD_SEMITONES)
    peak = float(min(peak, speaker.ceiling))
    is_final = canvas.alternative.breaks[word] is Break.PHRASE and not ending.any()
    stretch = mark_targets.FINAL_EMPHASIS_STRETCH if is_final else mark_targets.EMPHASIS_STRETCH
    length_s = max(stretch * canvas.usual_length_s(syllable), mark_targets.SHORTEST_EMPHASIS_S)

    def lead_db() -> float:
        rest = _highest([canvas.loudness_db(canvas.word(index)) for index in others])
        return canvas.loudness_db(syllable) - rest

    def shape() -> None:
        canvas.lengthen(syllable, length_s)
        for part in subdued:
            canvas.lower(part, speaker.after_emphasis)
        _raise_peak(canvas, syllable, peak)
        for index in leading:
            canvas.lower(
                canvas.word(index), canvas.peak(syllable) - mark_targets.EMPHASIS_LEAD_SEMITONES
            )
        if others:
            canvas.amplify(
                syllable, np.clip(mark_targets.EMPHASIS_LEAD_DB - lead_db(), 0, _MOST_GAIN_DB)
            )
        for part in map(canvas.word, others):
            lead = canvas.loudness_db(syllable) - canvas.loudness_db(part)
            canvas.amplify(part, np.clip(lead - mark_targets.EMPHASIS_LEAD_DB, -_MOST_GAIN_DB, 0))

    wanted = [
        AcousticTarget("peak", "semitones", peak, lambda: canvas.peak(syllable)),
        AcousticTarget("length", "s", length_s, lambda: canvas.length_s(syllable)),
    ]
    if others:
        wanted.append(
            AcousticTarget("level over the rest", "dB", mark_targets.EMPHASIS_LEAD_DB, lead_db)
        )
    # A rise at the phrase's end is its tone's, and is measured there.
    low = [i for i in following if not ((tone := canvas.alternative.tones[i]) and tone.rises)]
    if low:
        wanted.append(
            AcousticTarget(
                "highest pitch after",
                "semitones",
                speaker.after_emphasis,
                lambda: _highest([canvas.peak(canvas.word(index)) for index in low]),
            )
        )
    return MarkRequest(word, "emphasis", tuple(wanted), shape)


def accent(canvas: ProsodyFrames, word: int, unlike: ProsodyFrames | None = None) -> MarkRequest:
    """The stressed syllable stands over its phrase's declination line, or keeps to it.

    `unlike` is a rendition that made the other choice, and from which this one must differ.
    """
    accented, speaker = canvas.alternative.accents[word], canvas.range
    other = unlike.peak(unlike.stressed_syllable(word)) if unlike else np.nan
    syllable, line = canvas.stressed_syllable(word), _declination_line(canvas, word)
    if accented:
        part, stretch = syllable, mark_targets.ACCENT_STRETCH
        peak = min(line + accented.peak_semitones, speaker.emphasis_peak)
        peak = min(np.fmax(peak, other + mark_targets.CONTRAST_SEMITONES), speaker.ceiling)
    else:
        part, stretch = canvas.word(word), mark_targets.NO_ACCENT_STRETCH
        peak = np.fmin(
            line + mark_targets.NO_ACCENT_SEMITONES, other - mark_targets.CONTRAST_SEMITONES
        )
        peak = max(peak, speaker.low - 1)
    length_s = stretch * canvas.usual_length_s(syllable)
    keeps_length = not accented and canvas.alternative.breaks[word]  # the break's, not an accent's

    def shape() -> None:
        if accented:
            canvas.lengthen(syllable, length_s)
            _raise_peak(canvas, syllable, peak)
            return
        canvas.lower(part, peak)
        if not keeps_length:
            canvas.resize(syllable, min(length_s, canvas.length_s(syllable)))

    wanted = (
        AcousticTarget("peak", "semitones", float(peak), lambda: canvas.peak(part)),
        AcousticTarget("length", "s", length_s, lambda: canvas.length_s(syllable)),
    )
    return MarkRequest(
        word, "accent" if accented else "no accent", wanted[: 1 if keeps_length else 2], shape
    )


def exclamation(canvas: ProsodyFrames, words: Sequence[int]) -> MarkRequest:
    """The pitch range of these words is wider than their units have it."""
    part, speaker = canvas.words(words), canvas.range

    def width() -> float:
        return float(np.ptp(pitch_quantiles(canvas, part, _RANGE)))

    selected_low = pitch_quantiles(canvas, part, _RANGE)[0]
    wanted = max(_EXCLAMATION_WIDENING * width(), width() + _LEAST_WIDENING_SEMITONES)

    def shape() -> None:
        pitch, (low, high) = canvas.pitch, pitch_quantiles(canvas, part, _RANGE)
        if high - low > mark_targets.UNHEARD_SEMITONES:
            added = max(wanted - (high - low), _LEAST_WIDENING_SEMITONES)
            upwards = np.clip(speaker.ceiling - high, 0, _UPWARD_SHARE * added)
            # Valleys that emphasis has filled go down again, at least to the speaker's median.
            downwards = max(added - upwards, low - min(selected_low, 0))
            # Pitch outside the range, which may be creak or mistracked, moves as its edges do.
            widened = pitch + np.interp(pitch, [low, high], [-downwards, upwards])
            limits = np.minimum(pitch, speaker.floor), np.maximum(pitch, speaker.ceiling)
            canvas.shift((np.clip(widened, *limits) - pitch) * canvas.plateau(part))

    goal = AcousticTarget("pitch range", "semitones", wanted, width)
    return MarkRequest(words[-1], "exclamation", (goal,), shape)


def pitch_quantiles(canvas: ProsodyFrames, part: Bools, shares: Sequence[float]) -> Floats:
    """Return the pitch that the part is under for each share of its voiced time; NaN if none."""
    frames = canvas.voiced_frames(part)
    if not len(frames):
        return np.full(len(shares), np.nan)
    frames = frames[canvas.pitch[frames].argsort()]
    elapsed_s = canvas.lengths_s[frames].cumsum()
    return np.interp(shares, elapsed_s / elapsed_s[-1], canvas.pitch[frames])


def _declination_line(canvas: ProsodyFrames, word: int) -> float:
    """At this word, the pitch of a falling line through the phrase's other words."""
    phrase = canvas.phrase(word)
    slope = np.linspace(0.5, -0.5, len(phrase)) * (_DECLINATION_SEMITONES * (len(phrase) > 1))
    heights = np.array([canvas.peak(canvas.word(i)) if i != word else np.nan for i in phrase])
    heights = (heights - slope)[np.isfinite(heights)]
    level = quantile(heights, 0.4) if len(heights) >= _FEWEST_FOR_A_LINE else 0
    return float(level + slope[phrase.index(word)])


def _raise_peak(canvas: ProsodyFrames, syllable: Bools, peak: float) -> None:
    start_s, end_s = canvas.span_s(syllable & canvas.vowels)
    top = [start_s + place * (end_s - start_s) for place in _PEAK_PLACE]
    hump = canvas.hump([canvas.span_s(syllable)[0] - _LEAD_IN_S, *top, end_s + _LEAD_OUT_S])
    for _ in range(2):  # raising a vowel's middle may move its peak there
        if (shortfall := peak - canvas.peak(syllable)) > mark_targets.UNHEARD_SEMITONES:
            canvas.shift(shortfall * hump)


def _highest(values: list[float]) -> float:
    return float(np.fmax.reduce([np.nan, *values]))
