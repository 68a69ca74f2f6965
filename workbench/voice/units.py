"""A voice's half-phones, as columns. Units 2n and 2n + 1 are the halves of phone n."""

from dataclasses import dataclass

import numpy as np

from workbench.audio.spectrum import N_CEPSTRA
from workbench.base.array_types import Floats, Ints

MARGIN_S = 0.1  # of silence, added to both ends of each recording
SPEECH_LEVEL_DB = -20.0  # of a recording's vowels, re full scale: room for peaks and for emphasis
N_SPECTRAL = 1 + N_CEPSTRA
# Where things are in `Measures.vectors`.
SPECTRA = slice(0, 3 * N_SPECTRAL)
LEVEL = N_SPECTRAL  # at the middle
LOG_DURATION, PITCH, PITCH_SLOPE, VOICING = range(SPECTRA.stop, SPECTRA.stop + 4)
N_MEASURES = VOICING + 1


@dataclass(frozen=True)
class Measures:
    """The sound of half-phones at their start, middle and end."""

    spectra: Floats  # (units, 3, N_SPECTRAL): level and cepstra in dB
    pitch: Floats  # (units, 3): semitones from the speaker's median, bridged where unvoiced
    voicing: Floats  # (units, 3): 0 to 1
    durations_s: Floats

    def vectors(self, units: Ints | slice) -> Floats:
        """Return each unit's sound as one row: shape (units, N_MEASURES)."""
        pitch = self.pitch[units]
        return np.column_stack(
            [
                self.spectra[units].reshape(len(pitch), SPECTRA.stop),
                np.log(self.durations_s[units]),
                pitch.mean(axis=1),
                pitch[:, 2] - pitch[:, 0],
                self.voicing[units].mean(axis=1),
            ]
        )


@dataclass(frozen=True)
class Units:
    spans: Ints  # (units, 2): the first and last of the voice's pitch marks
    measures: Measures
    confusion: Floats  # per phone: a cost for being unclear, or a whistle
    contexts: Ints  # (phones, columns)
    recordings: Ints  # per phone
    words: Ints  # per phone: index into its recording's words; -1 for silence
    places: Ints  # per phone: how many come before it in its recording
    starts_s: Floats  # per unit, in its recording
