"""Creak, or a room's ringing, after a phrase's last pitch period.

PSOLA cannot move it, so where a phrase's end is given a new pitch, the old one would sound after.
"""

import numpy as np

from workbench.base.array_types import Floats
from workbench.synthesis.concatenation import Timeline
from workbench.synthesis.selection.targets import Targets
from workbench.voice.contexts import IS_ABRUPT, IS_SONORANT, Column

_HEARD_SEMITONES = 1.5
_LAST_FRAMES = 12  # the pitch periods whose shift is the ending's
_DB_A_SECOND, _MOST_DB = 500.0, 18.0  # as fast as a vowel dies in a dry room


def damping_db(targets: Targets, timeline: Timeline, shift_semitones: Floats) -> Floats:
    """Per frame, 0 or less: a fade after each phrase whose end is shifted by enough to be heard."""
    if np.abs(shift_semitones).max() <= _HEARD_SEMITONES:
        return np.zeros(len(shift_semitones))
    contexts, times_s = targets.contexts, timeline.marks[:-1] / timeline.rate
    steps = timeline.frame_steps
    phones = (steps + 1) // 2
    kinds = contexts.table[phones, Column.PHONE]
    sonorous = np.flatnonzero(IS_SONORANT[kinds] & np.isfinite(timeline.f0_hz))
    rings = IS_SONORANT[kinds] | IS_ABRUPT[kinds] & (steps % 2 == 1)  # a closure, not its burst
    gains = np.zeros(len(steps))
    for pause in np.flatnonzero(contexts.words < 0)[1:].tolist():
        ending = sonorous[phones[sonorous] < pause][-_LAST_FRAMES:]
        # A fade would add to a pause whose length was pinned.
        if not len(ending) or targets.words[contexts.words[pause - 1]].marks.pause_ms:
            continue
        if np.abs(shift_semitones[ending]).max() > _HEARD_SEMITONES:
            after = np.arange(ending[-1] + 1, np.searchsorted(steps, 2 * pause))
            after = after[np.cumprod(rings[after] | (phones[after] == pause)) > 0]
            elapsed_s = times_s[after] - times_s[ending[-1]]
            gains[after] = -np.minimum(elapsed_s * _DB_A_SECOND, _MOST_DB)
    return gains
