"""Accents and toneless breaks from the audio, relative to one speaker's habits."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from workbench.audio.contour import semitones
from workbench.audio.sound import Sound
from workbench.audio.spectrum import levels_db
from workbench.base.array_types import Floats
from workbench.corpus.annotation.tiers import AlignedWord, Labels
from workbench.corpus.autolabel.phrase_ends import PhraseEnds, lengthening
from workbench.text.tones import ToneInventory
from workbench.text.utterance import Break

_NEIGHBOURHOOD_S = 0.8  # a syllable stands out against the speech this near
# Pitch height, pitch movement, level, vowel length and word stretch, each as a z-score.
_CUE_WEIGHTS = np.array([1.0, 0.5, 0.8, 0.6, 0.5])
_ACCENTED_SHARE = 0.5  # of the words in the Helsinki Prosody Corpus, about half are prominent
_LENGTHENED = 1.5  # a last rhyme this many times its usual length ends an intermediate phrase


@dataclass(frozen=True)
class Cues:
    """What was measured of one recording's words."""

    words: Sequence[AlignedWord]
    prominence: Floats  # (words, 3): pitch height, pitch movement and level of the stressed vowel
    f0_hz: Floats  # of the voiced frames


def measure_cues(
    words: Sequence[AlignedWord], sound: Sound, times_s: Floats, f0_hz: Floats
) -> Cues:
    contour = semitones(f0_hz)
    voiced = np.isfinite(contour)
    filled = np.interp(times_s, times_s[voiced], contour[voiced])
    level = levels_db(sound, np.rint(times_s * sound.rate).astype(int))

    def frames(start_s: float, end_s: float) -> slice:
        first, last = np.searchsorted(times_s, [start_s, end_s]).tolist()
        first = min(first, len(times_s) - 1)
        return slice(first, max(last, first + 1))

    prominence = []
    for aligned in words:
        start_s, end_s = aligned.stressed_vowel_s
        vowel, around = frames(start_s, end_s), frames(start_s - 0.05, end_s + 0.05)
        near = frames(start_s - _NEIGHBOURHOOD_S, end_s + _NEIGHBOURHOOD_S)
        prominence.append(
            (
                filled[vowel].max() - _quantile(filled[near], 0.5),
                np.log1p(np.ptp(filled[around])),
                level[vowel].max() - _quantile(level[near], 0.8),
            )
        )
    return Cues(words, np.array(prominence), f0_hz[voiced])


def _quantile(values: Floats, share: float) -> float:
    """Return a quantile far quicker than numpy does on a hundred values, for every word."""
    return float(np.sort(values)[int(share * len(values))])


def prominences(recordings: Sequence[Cues]) -> list[Floats]:
    """Return how far each word of one speaker's recordings stands out. Half are above 0."""
    words = [aligned for cues in recordings for aligned in cues.words]
    vowel_lengths = [max(end - start, 0.01) for start, end in (w.stressed_vowel_s for w in words)]
    table = np.column_stack(
        [
            np.concatenate([cues.prominence for cues in recordings]),
            np.log(vowel_lengths),
            np.log(lengthening(words)[:, 0]),
        ]
    )
    standard = (table - table.mean(axis=0)) / (table.std(axis=0) + 1e-6)
    prominence = np.clip(standard, -2.5, 2.5) @ _CUE_WEIGHTS
    prominence -= np.quantile(prominence, 1 - _ACCENTED_SHARE)
    return np.split(prominence, np.cumsum([len(cues.words) for cues in recordings[:-1]], dtype=int))


def label_speaker(
    recordings: Sequence[Cues], phrase_ends: Sequence[PhraseEnds], inventory: ToneInventory
) -> list[Labels]:
    """Label each of one speaker's recordings, adding accents and toneless breaks to its ends."""
    rhymes = iter(lengthening([word for cues in recordings for word in cues.words])[:, 1])
    labels = []
    for cues, scores, ends in zip(recordings, prominences(recordings), phrase_ends, strict=True):
        accents, emphases, breaks, tones = [], [], [], []
        for index, aligned in enumerate(cues.words):
            word, end = aligned.word, ends.get(index)
            has_stress = any(syllable.stress for syllable in word.syllables)
            accents.append(inventory.accent_if(scores[index] > 0 and has_stress))
            emphases.append(word.emphasis and accents[-1] is not None)
            is_lengthened = next(rhymes) > _LENGTHENED and not word.tone
            toneless = Break.INTERMEDIATE if is_lengthened else Break.NONE
            breaks.append(end.strength if end else toneless)
            tones.append(end.tone if end else None)
        labels.append(Labels(tuple(accents), tuple(emphases), tuple(breaks), tuple(tones)))
    return labels
