"""Notice a recording that was made too loud, so that its peaks are cut off."""

import numpy as np

from workbench.audio.devices.recording import CLIPPING_PEAK
from workbench.audio.sound import Sound

CLIPPED = "The recording is clipped, which distorts its spectrum and level."
_LOUD = 0.1  # of the peak. Shares are of the samples above this, so that silence does not count
# In twelve public corpora, speech that was only normalised had up to 0.2% of its loud samples at
# full scale and 0.02% in flat tops. Made 6 dB too loud, it had over 1.3% and 0.6%.
_MOST_AT_FULL_SCALE, _MOST_IN_FLAT_TOPS = 0.01, 0.002


def is_clipped(sound: Sound) -> bool:
    """Look for samples at full scale, and for flat tops, which remain if the level was lowered."""
    samples, sizes = sound.samples, np.abs(sound.samples)
    if not (loud := np.count_nonzero(sizes > _LOUD * sizes.max(initial=0))):
        return False
    at_limit = ((samples == samples.max()) | (samples == samples.min())) & (samples != 0)
    flat = np.count_nonzero(at_limit[1:] & (samples[1:] == samples[:-1]))
    full = np.count_nonzero(sizes >= CLIPPING_PEAK)
    return bool(full > _MOST_AT_FULL_SCALE * loud or flat > _MOST_IN_FLAT_TOPS * loud)
