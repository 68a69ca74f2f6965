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
_BLOCK = 6  # measures that the kernel takes in one pass, so that it stores less often
_HEARD = np.array([_AUDIBILITY[phone.manner] for phone in PHONES])
_IS_VOICED = np.array([phone.voiced for phone in PHONES])

# The units' spectra, pitch and voicing; then each step's weights, and its cost of any cut.
JoinTables = tuple[Floats, Floats, Floats, Floats, Floats]


class Joins:
    """The cost of entering each step of one alternative."""

    def __init__(self, targets: Targets, measures: Measures) -> None:
        phones = targets.contexts.table[:, Column.PHONE].repeat(2)
        before, after = phones[:-2], phones[1:-1]
        at_edge = np.arange(targets.steps) % 2 == 1
        weights = np.full((targets.steps, N_SPECTRAL + 2), _SPECTRUM)
        weights[:, 0], weights[:, -1] = _LEVEL, _VOICING
        weights[:, -2] = _PITCH * np.where(
            _IS_VOICED[before] | _IS_VOICED[after], 1, _BRIDGED_PITCH
        )
        heard = (before != SILENCE_ID) | (after != SILENCE_ID)  # a pause hides any difference
        scale = heard * (_HEARD[before] + _HEARD[after]) / 2
        self.tables: JoinTables = (
            measures.spectra,
            measures.pitch,
            measures.voicing,
            (weights * scale[:, None]).astype(np.float32),
            (heard * (_ANY_CUT + _AT_PHONE_EDGE * at_edge)).astype(np.float32),
        )

    def costs(self, step: int, before: Ints, after: Ints) -> Floats:
        """Shape (units before, units after)."""
        return join_costs(self.tables, step, before, after)

    def along(self, units: Ints) -> Floats:
        """Per step, of the join that leads into it on that path."""
        return _along(self.tables, units)


@njit(cache=True, nogil=True)
def _along(tables: JoinTables, units: Ints) -> Floats:
    costs = np.zeros(len(units))
    for step in range(1, len(units)):
        costs[step] = join_costs(tables, step, units[step - 1 : step], units[step : step + 1])[0, 0]
    return costs


@njit(cache=True, nogil=True, fastmath={"contract", "nnan", "ninf", "nsz"})
def join_costs(tables: JoinTables, step: int, before: Ints, after: Ints) -> Floats:
    spectra, pitch, voicing, weights, penalties = tables
    size, penalty, costs = (
        spectra.shape[2],
        penalties[step],
        np.zeros((len(before), len(after)), np.float32),
    )
    width = (size + 2 + _BLOCK - 1) // _BLOCK * _BLOCK
    starts, end = np.zeros((width, len(after)), np.float32), np.zeros(width, np.float32)
    for at, unit in enumerate(after):
        for measure in range(size):
            starts[measure, at] = spectra[unit, 0, measure] * weights[step, measure]
        starts[size, at] = pitch[unit, 0] * weights[step, size]
        starts[size + 1, at] = voicing[unit, 0] * weights[step, size + 1]
    for row, unit in enumerate(before):
        for measure in range(size):
            end[measure] = spectra[unit, 2, measure] * weights[step, measure]
        end[size] = pitch[unit, 2] * weights[step, size]
        end[size + 1] = voicing[unit, 2] * weights[step, size + 1]
        for m in range(0, width, _BLOCK):
            u, v, w, x, y, z = end[m], end[m + 1], end[m + 2], end[m + 3], end[m + 4], end[m + 5]
            for at in range(len(after)):
                a, b, c = starts[m, at] - u, starts[m + 1, at] - v, starts[m + 2, at] - w
                d, e, f = starts[m + 3, at] - x, starts[m + 4, at] - y, starts[m + 5, at] - z
                costs[row, at] += (a * a + b * b + c * c) + (d * d + e * e + f * f)
        for at in range(len(after)):
            cost = np.sqrt(costs[row, at]) + penalty
            costs[row, at] = np.float32(0) if after[at] == unit + 1 else cost
    return costs
