"""The join cost: spectrum, level, pitch and voicing across a cut, and zero between neighbours."""

import numpy as np
from numba import njit

from workbench._arrays import Floats, Ints
from workbench.synthesis.targets import Targets
from workbench.text.phones import Manner
from workbench.voice.contexts import PHONES, SILENCE_ID, Column
from workbench.voice.units import N_SPECTRAL, Measures

# Tuned as the target cost's weights were. Each is the cost of a difference of one dB, one
# semitone, or all the voicing; they add as the sides of a right angle do.
_SPECTRUM, _LEVEL, _PITCH, _VOICING = 0.2, 0.1, 0.6, 0.7
_BRIDGED_PITCH = 0.3  # of `_PITCH`, where the cut is in a voiceless sound
_ANY_CUT = 0.3
_AT_PHONE_EDGE = 0.3  # more, as spectra move fastest there and alignment errs
# How well a cut is heard in each kind of sound.
_AUDIBILITY = {
    Manner.SILENCE: 0.3,
    Manner.STOP: 0.6,
    Manner.AFFRICATE: 0.7,
    Manner.FRICATIVE: 0.7,
    Manner.NASAL: 1.0,
    Manner.LIQUID: 1.2,
    Manner.GLIDE: 1.2,
    Manner.VOWEL: 1.2,
}


class Joins:
    """The cost of entering each step of one alternative."""

    def __init__(self, targets: Targets, measures: Measures) -> None:
        self._measures = measures
        phones = targets.contexts.table[:, Column.PHONE].repeat(2)
        before, after = phones[:-2], phones[1:-1]
        at_edge = np.arange(targets.steps) % 2 == 1
        audibility = np.array([_AUDIBILITY[phone.manner] for phone in PHONES])
        voiced = np.array([phone.voiced for phone in PHONES])
        weights = np.full((targets.steps, N_SPECTRAL + 2), _SPECTRUM)
        weights[:, 0], weights[:, -1] = _LEVEL, _VOICING
        weights[:, -2] = _PITCH * np.where(voiced[before] | voiced[after], 1, _BRIDGED_PITCH)
        heard = (before != SILENCE_ID) | (after != SILENCE_ID)  # a pause hides any difference
        scale = heard * (audibility[before] + audibility[after]) / 2
        self._weights = (weights * scale[:, None]).astype(np.float32)
        self._penalties = (heard * (_ANY_CUT + _AT_PHONE_EDGE * at_edge)).astype(np.float32)

    def costs(self, step: int, before: Ints, after: Ints) -> Floats:
        """Shape (units before, units after)."""
        measures = self._measures
        return _join_costs(
            before,
            after,
            measures.spectra,
            measures.pitch,
            measures.voicing,
            self._weights[step],
            self._penalties[step],
        )


@njit(cache=True, nogil=True)
def _join_costs(
    before: Ints,
    after: Ints,
    spectra: Floats,
    pitch: Floats,
    voicing: Floats,
    weights: Floats,
    penalty: float,
) -> Floats:
    size = spectra.shape[2]
    starts = np.empty((size + 2, len(after)), np.float32)
    for column, unit in enumerate(after):
        for measure in range(size):
            starts[measure, column] = spectra[unit, 0, measure] * weights[measure]
        starts[size, column] = pitch[unit, 0] * weights[size]
        starts[size + 1, column] = voicing[unit, 0] * weights[size + 1]

    costs = np.zeros((len(before), len(after)), np.float32)
    for index, unit in enumerate(before):
        row = costs[index]
        for measure in range(size + 2):
            if measure < size:
                end = spectra[unit, 2, measure] * weights[measure]
            else:
                end = (pitch[unit, 2] if measure == size else voicing[unit, 2]) * weights[measure]
            start = starts[measure]
            for column in range(len(after)):
                difference = start[column] - end
                row[column] += difference * difference
        for column in range(len(after)):
            cost = np.sqrt(row[column]) + penalty
            row[column] = np.float32(0) if after[column] == unit + 1 else cost
    return costs
