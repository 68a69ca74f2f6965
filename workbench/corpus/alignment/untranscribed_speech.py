"""Notice a transcript that is far too short for its speech. Parselmouth holds the GIL here.

The aligner does not notice: it finds some place for the words, and calls all the rest silence.
"""

from collections.abc import Sequence

import numpy as np

from workbench.audio.contour import FRAME_S, Melody
from workbench.audio.sound import Sound
from workbench.base.array_types import Ints
from workbench.base.errors import WorkbenchError
from workbench.corpus.alignment.syllable_nuclei import find_syllables
from workbench.corpus.annotation.tiers import AlignedWord
from workbench.corpus.autolabel.reliable_f0 import track_melody

_PHONES_PER_S = 8  # read speech has 10 to 14, so a text with this many leaves little out
_LOUD_DB = -15  # a voice in the background is quieter
_ABOVE_HUM_DB = 5  # a hum fills the quietest frames too
_LEAST_VOICED_FRAMES = 4  # of a syllable
_STEADY_SEMITONES = 0.05  # a hum or a beep varies less than this, and a voice more
# The share of the voicing that may lie outside the words. In CMU ARCTIC, TIMIT, LJ Speech and the
# intonational bestiary, no true transcript left so much, and most single words left more.
# A longer text may lack an aside or a false start, and still be worth aligning.
_FEW_WORDS, _MOST_BESIDE_FEW, _MOST_BESIDE_MANY = 3, 0.35, 0.6
_LEAST_LEFT_OUT_S = 0.1
_ADJOINING_S = 0.2  # one syllable further off than this may be a cough or an "um"
_CLEAR_SYLLABLE = 0.7  # as `find_syllables` rates them. A drawn-out vowel wavers less


def speech_span_s(sound: Sound) -> tuple[float, float]:
    """Return when the voiced speech starts and ends, or the whole sound if it has none."""
    if not (found := _voiced_syllables(sound)):
        return 0.0, sound.duration_s
    melody, syllables, _ = found
    return float(melody.times_s[syllables[0][0]]), float(melody.times_s[syllables[-1][-1]])


def refuse_short_transcript(
    sound: Sound, words: Sequence[AlignedWord], offset_s: float = 0.0
) -> None:
    """Raise WorkbenchError if the words leave most speech out. The sound starts at `offset_s`."""
    if sum(len(timed.word.phones) for timed in words) >= _PHONES_PER_S * sound.duration_s:
        return
    if not (found := _voiced_syllables(sound)):
        return
    melody, syllables, clear = found
    edges_s = np.array([(timed.start_s, timed.end_s) for timed in words]).ravel() - offset_s
    in_words = np.searchsorted(edges_s, melody.times_s) % 2 == 1
    voiced = np.concatenate(syllables)
    left_out_s = melody.times_s[voiced[~in_words[voiced]]]
    missed = sum(not in_words[frames[melody.level_db[frames].argmax()]] for frames in syllables)
    most = _MOST_BESIDE_FEW if len(words) <= _FEW_WORDS else _MOST_BESIDE_MANY
    is_left_out = len(left_out_s) > max(most * len(voiced), _LEAST_LEFT_OUT_S / FRAME_S) and (
        missed > 1 or (missed and np.abs(left_out_s[:, None] - edges_s).min() < _ADJOINING_S)
    )
    is_stretched = clear > 2 * sum(len(timed.word.syllables) for timed in words) + 2
    if is_left_out or is_stretched:
        text = f'only "{words[0].word.text}"' if len(words) == 1 else f"only {len(words)} words"
        first_s, last_s = melody.times_s[voiced[[0, -1]]].tolist()
        raise WorkbenchError(
            f"The transcript is far too short: it has {text}, for speech that goes on from "
            f"{offset_s + first_s:.1f} to {offset_s + last_s:.1f} s.",
        )


def _voiced_syllables(sound: Sound) -> tuple[Melody, list[Ints], int] | None:
    """Return the melody, each syllable's loud voiced frames, and how many syllables are clear."""
    try:
        melody = track_melody(sound)
    except WorkbenchError:  # a whisper has no voicing to count
        return None
    loud_db = max(_LOUD_DB, float(np.quantile(melody.level_db, 0.05)) + _ABOVE_HUM_DB)
    is_loud = np.isfinite(melody.pitch) & (melody.level_db > loud_db)
    syllables, clear = [], 0
    for syllable, confidence in find_syllables(melody):
        span = melody.frames(syllable.start_s, syllable.end_s)
        frames = span.start + np.flatnonzero(is_loud[span])
        if len(frames) >= _LEAST_VOICED_FRAMES and melody.pitch[frames].std() > _STEADY_SEMITONES:
            syllables.append(frames)
            clear += confidence >= _CLEAR_SYLLABLE
    return (melody, syllables, clear) if syllables else None
