"""Accents, breaks and boundary tones from the audio, relative to one speaker's habits."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from workbench.audio.contour import final_movement, semitones
from workbench.audio.pitch import Pitch
from workbench.audio.sound import Sound
from workbench.audio.spectrum import levels_db
from workbench.base.array_types import Floats
from workbench.corpus.annotation.tiers import AlignedWord, Labels
from workbench.text.tones import TOBI, EdgeTone
from workbench.text.utterance import Break

SHORTEST_PAUSE_S = 0.1  # a shorter silence may be a stop's closure or a glottal onset
_NEIGHBOURHOOD_S = 0.8  # a syllable stands out against the speech this near
# Pitch height, pitch movement, level, vowel length and word stretch, each as a z-score.
_CUE_WEIGHTS = np.array([1.0, 0.5, 0.8, 0.6, 0.5])
_ACCENTED_SHARE = 0.5  # of the words in the Helsinki Prosody Corpus, about half are prominent
_LENGTHENED = 1.5  # a last rhyme this many times its usual length ends an intermediate phrase
_RISE_SEMITONES = 2.0  # about the least movement that is heard as one
_HIGH_SEMITONES = 4.0  # above the speaker's median


@dataclass(frozen=True)
class Cues:
    """What was measured of one recording's words."""

    words: Sequence[AlignedWord]
    prominence: Floats  # (words, 3): pitch height, pitch movement and level of the stressed vowel
    endings: Floats  # (words, 2): the final rise and the final pitch in semitones; NaN if unvoiced
    f0_hz: Floats  # of the voiced frames


def close_gaps(words: Sequence[AlignedWord]) -> list[AlignedWord]:
    """Share each silence that is too short for a pause between the words beside it."""
    closed = list(words)
    for index in range(1, len(closed)):
        before, after = closed[index - 1], closed[index]
        if after.start_s - before.end_s < SHORTEST_PAUSE_S:
            middle = (before.end_s + after.start_s) / 2
            closed[index - 1] = replace(before, edges_s=(*before.edges_s[:-1], middle))
            closed[index] = replace(after, edges_s=(middle, *after.edges_s[1:]))
    return closed


def measure_cues(words: Sequence[AlignedWord], sound: Sound, pitch: Pitch) -> Cues:
    times, contour = pitch.times_s, semitones(pitch.f0_hz)
    voiced = np.isfinite(contour)
    filled = np.interp(times, times[voiced], contour[voiced])
    level = levels_db(sound, np.rint(times * sound.rate).astype(int))

    def frames(start_s: float, end_s: float) -> slice:
        first, last = np.searchsorted(times, [start_s, end_s]).tolist()
        first = min(first, len(times) - 1)
        return slice(first, max(last, first + 1))

    prominence, endings = [], []
    for item in words:
        start_s, end_s = item.stressed_vowel_s
        vowel, around = frames(start_s, end_s), frames(start_s - 0.05, end_s + 0.05)
        near = frames(start_s - _NEIGHBOURHOOD_S, end_s + _NEIGHBOURHOOD_S)
        prominence.append(
            (
                filled[vowel].max() - _quantile(filled[near], 0.5),
                np.log1p(np.ptp(filled[around])),
                level[vowel].max() - _quantile(level[near], 0.8),
            )
        )
        endings.append(final_movement(contour[frames(start_s, item.end_s)]))
    return Cues(words, np.array(prominence), np.array(endings), pitch.f0_hz[voiced])


def _quantile(values: Floats, share: float) -> float:
    """Far quicker than numpy's on a hundred values, which matters once for every word."""
    return float(np.sort(values)[int(share * len(values))])


def prominences(recordings: Sequence[Cues]) -> list[Floats]:
    """For each of one speaker's recordings, how far each word stands out. Half are above 0."""
    words = [item for cues in recordings for item in cues.words]
    vowel_lengths = [max(end - start, 0.01) for start, end in (w.stressed_vowel_s for w in words)]
    table = np.column_stack(
        [
            np.concatenate([cues.prominence for cues in recordings]),
            np.log(vowel_lengths),
            np.log(_stretches(words)[:, 0]),
        ]
    )
    standard = (table - table.mean(axis=0)) / (table.std(axis=0) + 1e-6)
    prominence = np.clip(standard, -2.5, 2.5) @ _CUE_WEIGHTS
    prominence -= np.quantile(prominence, 1 - _ACCENTED_SHARE)
    return np.split(prominence, np.cumsum([len(cues.words) for cues in recordings[:-1]], dtype=int))


def label_speaker(recordings: Sequence[Cues]) -> list[Labels]:
    """Labels for each of one speaker's recordings."""
    stretches = _stretches([item for cues in recordings for item in cues.words])
    prominent = np.concatenate(prominences(recordings)) > 0
    median = float(semitones(np.median(np.concatenate([cues.f0_hz for cues in recordings]))))

    labels, first = [], 0
    for cues in recordings:
        accents, emphases, breaks, tones = [], [], [], []
        for index, item in enumerate(cues.words):
            word, following = item.word, cues.words[index + 1 : index + 2]
            has_stress = any(syllable.stress for syllable in word.syllables)
            accents.append(TOBI.accent_if(prominent[first + index] and has_stress))
            emphases.append(word.emphasis and accents[-1] is not None)
            if not following or following[0].start_s - item.end_s >= SHORTEST_PAUSE_S:
                breaks.append(Break.PHRASE)
            else:
                lengthened = stretches[first + index, 1] > (1 if word.tone else _LENGTHENED)
                breaks.append(Break.INTERMEDIATE if lengthened else Break.NONE)
            has_tone = breaks[-1] is Break.PHRASE or (breaks[-1] and word.tone)
            rise, end = cues.endings[index]
            tones.append(_heard_tone(word.tone, rise, end - median) if has_tone else None)
        labels.append(Labels(tuple(accents), tuple(emphases), tuple(breaks), tuple(tones)))
        first += len(cues.words)
    return labels


def _heard_tone(written: EdgeTone | None, rise: float, height: float) -> EdgeTone:
    """The punctuation's tone, unless the audio says otherwise."""
    if np.isnan(rise):  # a rise needs voicing; creak and whisper end falls
        return TOBI.statement
    if rise >= _RISE_SEMITONES:
        if height >= _HIGH_SEMITONES or (written == TOBI.question and height > 0):
            return TOBI.question
        # A last frame or two often turn up after a fall, so a low end on a statement is believed.
        return TOBI.statement if written == TOBI.statement and height < 0 else TOBI.continuation
    if written == TOBI.question and height >= _HIGH_SEMITONES:
        return TOBI.question
    return TOBI.statement if written == TOBI.statement or height < -1 else TOBI.continuation


def _stretches(words: Sequence[AlignedWord]) -> Floats:
    """Shape (words, 2): the length of the word and of its last rhyme, over their usual length."""
    lengths: dict[str, list[float]] = defaultdict(list)
    for item in words:
        for phone, length in zip(item.word.phones, np.diff(item.edges_s), strict=True):
            lengths[phone].append(max(length, 0.01))
    means = {phone: sum(values) / len(values) for phone, values in lengths.items()}
    rows = []
    for item in words:
        usual, last = [means[phone] for phone in item.word.phones], item.word.syllables[-1]
        rhyme = len(last.phones) - last.nucleus
        rows.append(
            (
                max(item.end_s - item.start_s, 0.01) / sum(usual),
                (item.end_s - item.edges_s[-1 - rhyme]) / sum(usual[-rhyme:]),
            )
        )
    return np.array(rows)
