"""Sibilants that whistle. A pitch tracker takes one for a high F0, and so for a final rise."""

import numpy as np

from workbench.audio.sound import Sound
from workbench.audio.spectrum import high_periodicity
from workbench.base.array_types import Floats, Ints
from workbench.voice.contexts import PHONE_IDS, SILENCE_ID, Column

_SIBILANTS = [PHONE_IDS[name] for name in ("S", "Z", "SH", "ZH", "CH", "JH")]
_STEP_S = 0.01
_HELD = np.ones(4) / 4  # steps; a tracker ignores a shorter whistle
# Praat finds an F0 in one final S in eight, in both test voices, and those measure about this.
_PERIODICITY = (0.42, 0.6)
_COST = 8.0  # in the units of a phone's confusion: dearer than a join or two


def whistle_costs(audio: Ints, rate: int, table: Ints, edges: Ints) -> Floats:
    """Per phone, and 0 but for sibilants before a pause. `edges` are each one's samples."""
    costs = np.zeros(len(table), np.float32)
    final = np.isin(table[:, Column.PHONE], _SIBILANTS) & (table[:, Column.RIGHT] == SILENCE_ID)
    for phone in np.flatnonzero(final).tolist():
        start, end = edges[phone]
        centres = np.arange((end - start) // 4, end - start, round(_STEP_S * rate))
        strengths = high_periodicity(Sound(audio[start:end].astype(np.float32), rate), centres)
        costs[phone] = _COST * np.interp(np.convolve(strengths, _HELD).max(), _PERIODICITY, (0, 1))
    return costs
