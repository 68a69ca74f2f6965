"""Creak, or a room's ringing, after a phrase's last pitch period.

PSOLA cannot move it, so where a phrase's end is given a new pitch, the old one would sound after.
"""

import numpy as np

from workbench.base.array_types import Floats
from workbench.prosody.alternatives import Alternative
from workbench.shaping.speech import ShapeableSpeech

_HEARD_SEMITONES = 1.5
_LAST_FRAMES = 12  # the pitch periods whose shift is the ending's
_DB_A_SECOND, _MOST_DB = 500.0, 18.0  # as fast as a vowel dies in a dry room


def damping_db(speech: ShapeableSpeech, alternative: Alternative, shift: Floats) -> Floats:
    """Return a gain a frame: a fade after each phrase whose end is shifted by enough semitones."""
    gains = np.zeros(len(shift))
    if np.abs(shift).max() <= _HEARD_SEMITONES:
        return gains
    aligned, times_s = speech.phones, speech.marks[:-1] / speech.sound.rate
    halves, phones = aligned.frame_halves, aligned.frame_phones
    sonorous = np.flatnonzero(speech.sonorous)
    # A stop's closure rings, and its burst does not.
    rings = aligned.is_sonorant[phones] | aligned.has_closure[phones] & (halves % 2 == 0)
    for pause in np.flatnonzero(aligned.words < 0)[1:].tolist():
        ending = sonorous[phones[sonorous] < pause][-_LAST_FRAMES:]
        # A fade would add to a pause whose length was pinned.
        if not len(ending) or alternative.utterance.words[aligned.words[pause - 1]].marks.pause_ms:
            continue
        if np.abs(shift[ending]).max() > _HEARD_SEMITONES:
            after = np.arange(ending[-1] + 1, aligned.half_edges[2 * pause + 1])
            after = after[np.cumprod(rings[after] | (phones[after] == pause)) > 0]
            elapsed_s = times_s[after] - times_s[ending[-1]]
            gains[after] = -np.minimum(elapsed_s * _DB_A_SECOND, _MOST_DB)
    return gains
