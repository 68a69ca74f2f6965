"""Syllables from the audio alone, in any language: the voiced peaks of the level."""

import numpy as np
from scipy.ndimage import binary_dilation, gaussian_filter1d
from scipy.signal import find_peaks

from workbench.audio.contour import FRAME_S, Melody
from workbench.corpus.annotation.tiers import AlignedWord
from workbench.text.phones import Syllable
from workbench.text.utterance import Word

SYLLABLE = "syl"
_STAND_IN = Word(SYLLABLE, (Syllable((SYLLABLE,), 0, 1),), "", (0, 0))
# After de Jong and Wempe's nuclei: a peak of 2 dB, no more than 25 dB below the loudest.
_DIP_DB = 2.0
_QUIETEST_PEAK_DB = -25
_SILENCE_DB = -32
_ABOVE_NOISE_DB = 5
_SHORTEST_PAUSE_S = 0.25  # with no phones to go by, a shorter silence may be a cluster of stops
_CREAK_FRAMES = 20  # a last syllable may have no pitch at all
_CLEAR_DIP_DB = 8.0


def find_syllables(melody: Melody) -> list[tuple[AlignedWord, float]]:
    """Return each syllable as a word of one stand-in phone, with a confidence in it."""
    level = gaussian_filter1d(melody.level_db, 1.5)
    floor = np.clip(np.quantile(level, 0.05) + _ABOVE_NOISE_DB, _SILENCE_DB, _QUIETEST_PEAK_DB + 5)
    level = np.pad(np.maximum(level, floor), 1, constant_values=floor)
    times = np.pad(melody.times_s, 1, "edge").round(4).tolist()
    near_voice = binary_dilation(np.pad(np.isfinite(melody.pitch), 1), iterations=_CREAK_FRAMES)
    peaks, about = find_peaks(level, _QUIETEST_PEAK_DB, prominence=_DIP_DB, distance=8)
    peaks, dips = peaks[near_voice[peaks]], about["prominences"][near_voice[peaks]]
    silent = np.flatnonzero(level <= floor)
    after = np.searchsorted(silent, peaks)
    starts, ends = silent[after - 1], silent[after]
    for index in range(1, len(peaks)):
        if (starts[index] - ends[index - 1]) * FRAME_S < _SHORTEST_PAUSE_S:
            dip = peaks[index - 1] + level[peaks[index - 1] : peaks[index]].argmin()
            ends[index - 1] = starts[index] = dip
    return [
        (
            AlignedWord(_STAND_IN, (times[start], times[end])),
            float(np.interp(dip, (_DIP_DB, _CLEAR_DIP_DB), (0.55, 0.85))),
        )
        for start, end, dip in zip(starts, ends, dips, strict=True)
        if times[end] > times[start]
    ]
