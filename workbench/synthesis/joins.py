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
_SPECTRUM, _LEVEL, _PITCH, _VOICING = 0.2, 0.12, 0.8, 0.7
_BRIDGED_PITCH = 0.3  # of `_PITCH`, where the cut is in a voiceless sound
_ANY_CUT = 0.3
_AT_PHONE_EDGE = 0.5  # more, as spectra move fastest there and alignment errs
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
_BLOCK = 4  # measures that the kernel takes in one pass, so that it stores less often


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
    starts = _edge_vectors(after, np.int64(0), spectra, pitch, voicing, weights).T.copy()
    ends = _edge_vectors(before, np.int64(2), spectra, pitch, voicing, weights)
    costs = np.zeros((len(before), len(after)), np.float32)
    for index, unit in enumerate(before):
        row, end = costs[index], ends[index]
        for first in range(0, len(end), _BLOCK):
            a, b, c, d = starts[first], starts[first + 1], starts[first + 2], starts[first + 3]
            w, x, y, z = end[first], end[first + 1], end[first + 2], end[first + 3]
            for at in range(len(row)):
                e, f, g, h = a[at] - w, b[at] - x, c[at] - y, d[at] - z
                row[at] += (e * e + f * f) + (g * g + h * h)
        for at in range(len(row)):
            row[at] = np.float32(0) if after[at] == unit + 1 else np.sqrt(row[at]) + penalty
    return costs


@njit(cache=True, nogil=True)
def _edge_vectors(
    units: Ints, point: np.int64, spectra: Floats, pitch: Floats, voicing: Floats, weights: Floats
) -> Floats:
    size = spectra.shape[2]
    vectors = np.zeros((len(units), (size + 2 + _BLOCK - 1) // _BLOCK * _BLOCK), np.float32)
    for row, unit in enumerate(units):
        for measure in range(size):
            vectors[row, measure] = spectra[unit, point, measure] * weights[measure]
        vectors[row, size] = pitch[unit, point] * weights[size]
        vectors[row, size + 1] = voicing[unit, point] * weights[size + 1]
    return vectors
