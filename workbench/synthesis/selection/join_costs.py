"""The join cost: spectrum, level, pitch and voicing across a cut, and zero between neighbours."""

from functools import cache

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.base.kernels import kernel
from workbench.synthesis.selection.targets import Targets
from workbench.synthesis.selection.traits import END, N_AT_EDGE, START, traits_of
from workbench.text.phones import Manner, PhoneSet
from workbench.voice.contexts import Column
from workbench.voice.units import N_SPECTRAL, Measures

# Tuned as the target cost's weights were. Each is the cost of a difference of one dB, one
# semitone, or all the voicing; they add as the sides of a right angle do. Joins are blended, so
# they can be this cheap: at twice these weights speech is a little smoother, and much less clear.
_SPECTRUM, _LEVEL, _PITCH, _VOICING = 0.09, 0.054, 0.48, 0.42
_BRIDGED_PITCH = 0.3  # of `_PITCH`, where the cut is in a voiceless sound
_ANY_CUT = 0.135
_AT_PHONE_EDGE = 0.225  # more, as spectra move fastest there and alignment errs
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


@cache
def _weights(phone_set: PhoneSet) -> tuple[Floats, Floats]:
    """Return, by the phones around a cut, each measure's weight and whether the cut is heard."""
    audibility = np.array([_AUDIBILITY[phone.manner] for phone in phone_set.phones])
    voiced = np.array([phone.voiced for phone in phone_set.phones])
    heard = np.ones((len(phone_set), len(phone_set)), np.float32)
    heard[phone_set.silence_id, phone_set.silence_id] = 0  # a pause hides any difference
    weights = np.zeros((*heard.shape, N_AT_EDGE))
    weights[..., 0], weights[..., 1:N_SPECTRAL] = _LEVEL, _SPECTRUM
    weights[..., N_SPECTRAL] = _PITCH * np.where(voiced[:, None] | voiced, 1, _BRIDGED_PITCH)
    weights[..., N_SPECTRAL + 1] = _VOICING
    scale = heard * (audibility[:, None] + audibility) / 2
    return (weights * scale[..., None]).astype(np.float32), heard


class Joins:
    """The cost of entering each step of one alternative."""

    def __init__(self, targets: Targets, measures: Measures) -> None:
        phones = targets.contexts.table[:, Column.PHONE].repeat(2)
        before, after = phones[:-2], phones[1:-1]
        self._measures = measures
        weights, heard = _weights(targets.contexts.phones)
        self.weights: Floats = weights[before, after]
        self.penalties: Floats = heard[before, after]
        self.penalties[0::2] *= _ANY_CUT
        self.penalties[1::2] *= _ANY_CUT + _AT_PHONE_EDGE

    def costs(self, step: int, before: Ints, after: Ints) -> Floats:
        """Return the cost of each join into a step, in shape (units before, units after)."""
        before, after = np.array(before, np.int64), np.array(after, np.int64)
        return join_costs(
            self.weights[step],
            self.penalties[step],
            (before, traits_of(self._measures, before)),
            np.arange(len(before)),
            (after, traits_of(self._measures, after)),
        )

    def along(self, units: Ints) -> Floats:
        """Return, for each step of a path, the cost of the join that leads into it."""
        traits = traits_of(self._measures, units).T
        apart = traits[1:, START : START + N_AT_EDGE] - traits[:-1, END : END + N_AT_EDGE]
        costs = np.linalg.norm(apart * self.weights[1:], axis=1) + self.penalties[1:]
        return np.concatenate([[0], costs * (units[1:] != units[:-1] + 1)])


@kernel(fastmath={"contract", "nnan", "ninf", "nsz"})
def join_costs(
    weights: Floats,
    penalty: np.float32,
    before: tuple[Ints, Floats],
    columns: Ints,
    after: tuple[Ints, Floats],
) -> Floats:
    """Cost the joins from those columns of `before` to all of `after`: units with traits."""
    units, traits = after
    costs = np.empty((len(columns), len(units)), np.float32)
    starts, end = np.empty((N_AT_EDGE, len(units)), np.float32), np.empty(N_AT_EDGE, np.float32)
    for m in range(N_AT_EDGE):
        scale = weights[m]
        for at in range(len(units)):
            starts[m, at] = traits[START + m, at] * scale
    for row, column in enumerate(columns):
        for m in range(N_AT_EDGE):
            end[m] = before[1][END + m, column] * weights[m]
        for at in range(len(units)):
            costs[row, at] = 0
        for m in range(0, N_AT_EDGE, _BLOCK):
            u, v, w, x, y, z = end[m], end[m + 1], end[m + 2], end[m + 3], end[m + 4], end[m + 5]
            for at in range(len(units)):
                a, b, c = starts[m, at] - u, starts[m + 1, at] - v, starts[m + 2, at] - w
                d, e, f = starts[m + 3, at] - x, starts[m + 4, at] - y, starts[m + 5, at] - z
                costs[row, at] += (a * a + b * b + c * c) + (d * d + e * e + f * f)
        following = before[0][column] + 1
        for at in range(len(units)):
            cost = np.sqrt(costs[row, at]) + penalty
            costs[row, at] = np.float32(0) if units[at] == following else cost
    return costs
