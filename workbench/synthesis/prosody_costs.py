"""The syllable and phrase models as costs that look back along a survivor.

Each is charged as early as it can be guessed, with the predicted sound standing in for what is
not yet chosen, and the guess is put right later. So pruning feels these models, and the charges
along a whole path still add up to their exact -log likelihood.
"""

from dataclasses import dataclass

import numpy as np
from numba import njit

from workbench._arrays import Floats, Ints
from workbench.synthesis.targets import Targets
from workbench.voice.observations import (
    N_COEFFICIENTS,
    NEUTRAL_SYLLABLE,
    cosine_basis,
    syllable_values,
    usual_lengths_s,
)
from workbench.voice.trees import Mixtures
from workbench.voice.units import LOG_DURATION, PITCH
from workbench.voice.voice import VoiceData

# A history has a row for each survivor. Values come in pairs: stretch, then pitch.
_NOW, _LAST, _LAST_BUT_ONE = slice(0, 2), slice(2, 4), slice(4, 6)
_PHRASE_SUMS = slice(6, 6 + 2 * N_COEFFICIENTS)
_SYLLABLE_CHARGED, _PHRASE_CHARGED = _PHRASE_SUMS.stop, _PHRASE_SUMS.stop + 1
_UNIT_SLOPES = np.ones(4)


@dataclass(frozen=True)
class Extensions:
    """What one step's candidates would do to each survivor."""

    values: Floats  # (2, candidates): what each adds to its syllable's stretch and pitch
    syllable: Floats | None = None  # (survivors, candidates): the model's whole cost so far
    phrase: Floats | None = None


class ProsodyCosts:
    def __init__(self, targets: Targets, voice: VoiceData, weights: tuple[float, float]) -> None:
        contexts, lengths_s = targets.contexts, voice.models.phone_lengths_s
        self._targets, self._measures, self._weights = targets, voice.units.measures, weights
        syllables = contexts.syllables.repeat(2)
        durations_s = np.exp(targets.predicted[:, LOG_DURATION])
        per_second = np.append(1 / usual_lengths_s(contexts, lengths_s), 0)[syllables]
        in_nucleus = np.isin(np.arange(len(syllables)) // 2, contexts.nuclei)
        last_halves = np.flatnonzero(np.diff(syllables, append=-2))
        own_last = last_halves[np.searchsorted(last_halves, np.arange(len(syllables)))]
        stretches = np.cumsum(durations_s * per_second)

        self._syllables = syllables[1:-1].tolist()
        self._per_second = per_second[1:-1].tolist()
        self._in_nucleus = in_nucleus[1:-1].tolist()
        self._ends_syllable = (own_last == np.arange(len(syllables)))[1:-1].tolist()
        self._stretch_to_come = (stretches[own_last] - stretches)[1:-1]

        self._slopes = cosine_basis(contexts).repeat(2, axis=1)
        values = syllable_values(contexts, lengths_s, durations_s, targets.predicted[:, PITCH])
        sums = np.cumsum(self._slopes * np.tile(values, N_COEFFICIENTS), axis=0)
        phrase_last = np.searchsorted(contexts.phrases, contexts.phrases, side="right") - 1
        self._sums_to_come = sums[phrase_last] - sums
        self._ends_phrase = phrase_last == np.arange(len(phrase_last))

    def start(self) -> Floats:
        history = np.zeros((1, _PHRASE_CHARGED + 1))
        history[:, _LAST] = history[:, _LAST_BUT_ONE] = NEUTRAL_SYLLABLE
        return history

    def charge(self, step: int, history: Floats, units: Ints, costs: Floats) -> Extensions:
        """Add this step's charges to `costs`, of shape (survivors, units)."""
        values = np.zeros((2, len(units)), np.float32)
        values[0] = self._measures.durations_s[units] * self._per_second[step]
        if self._in_nucleus[step]:
            values[1] = self._measures.pitch[units].sum(axis=1) / 6  # half of the unit's mean
        syllable, ends = self._syllables[step], self._ends_syllable[step]
        ends_nucleus = self._in_nucleus[step] and step % 2 == 0
        if syllable < 0 or not (ends or ends_nucleus):
            return Extensions(values)

        now, last = history[:, _NOW].copy(), history[:, _LAST]
        now[:, 0] += self._stretch_to_come[step]
        differences = np.concatenate([now - last, now - 2 * last + history[:, _LAST_BUT_ONE]], 1)
        model = self._targets.syllable
        by_syllable = _score(model, syllable, differences, _UNIT_SLOPES, values)
        _add_charge(costs, by_syllable, history[:, _SYLLABLE_CHARGED], self._weights[0])
        if not ends:
            return Extensions(values, by_syllable)

        sums = self._with_syllable(history, syllable) + self._sums_to_come[syllable]
        phrase = self._targets.contexts.phrases[syllable]
        by_phrase = _score(self._targets.phrase, phrase, sums, self._slopes[syllable], values)
        _add_charge(costs, by_phrase, history[:, _PHRASE_CHARGED], self._weights[1])
        return Extensions(values, by_syllable, by_phrase)

    def advance(
        self, step: int, history: Floats, extensions: Extensions, parents: Ints, states: Ints
    ) -> Floats:
        history = history[parents]
        history[:, _NOW] += extensions.values.T[states]
        if extensions.phrase is not None:
            syllable = self._syllables[step]
            goes_on = not self._ends_phrase[syllable]
            history[:, _PHRASE_SUMS] = self._with_syllable(history, syllable) if goes_on else 0
            history[:, _PHRASE_CHARGED] = extensions.phrase[parents, states] if goes_on else 0
            history[:, _LAST_BUT_ONE] = history[:, _LAST]
            history[:, _LAST] = history[:, _NOW]
            history[:, _NOW] = history[:, _SYLLABLE_CHARGED] = 0
        elif extensions.syllable is not None:
            history[:, _SYLLABLE_CHARGED] = extensions.syllable[parents, states]
        return history

    def _with_syllable(self, history: Floats, syllable: int) -> Floats:
        repeated = np.concatenate([history[:, _NOW]] * N_COEFFICIENTS, 1)
        return history[:, _PHRASE_SUMS] + self._slopes[syllable] * repeated


def _score(model: Mixtures, row: int, bases: Floats, slopes: Floats, values: Floats) -> Floats:
    return _mixture_costs(
        bases, slopes, values, model.means[row], model.precisions[row], model.offsets[row]
    )


@njit(cache=True, nogil=True)
def _mixture_costs(
    bases: Floats,
    slopes: Floats,
    values: Floats,
    means: Floats,
    precisions: Floats,
    offsets: Floats,
) -> Floats:
    """Shape (survivors, candidates), where dimension d is bases[:, d] + slopes[d] * values[d % 2].

    A component's cost is then a quadratic in a candidate's stretch plus one in its pitch.
    """
    stretch, pitch = values[0], values[1]
    costs = np.full((len(bases), len(stretch)), np.inf, np.float32)
    linear, square = np.empty(2, np.float32), np.empty(2, np.float32)
    for survivor in range(len(bases)):
        row = costs[survivor]
        for component in range(len(offsets)):
            constant = float(offsets[component])
            linear[:], square[:] = 0, 0
            for d in range(len(slopes)):
                error, precision = (
                    bases[survivor, d] - means[component, d],
                    precisions[component, d],
                )
                constant += precision * error * error
                linear[d % 2] += 2 * precision * error * slopes[d]
                square[d % 2] += precision * slopes[d] * slopes[d]
            a, b, c, e, f = np.float32(constant), linear[0], square[0], linear[1], square[1]
            for at in range(len(row)):
                cost = a + (b + c * stretch[at]) * stretch[at] + (e + f * pitch[at]) * pitch[at]
                row[at] = min(row[at], cost)
    return costs


@njit(cache=True, nogil=True)
def _add_charge(costs: Floats, owed: Floats, charged: Floats, weight: float) -> None:
    for survivor in range(len(costs)):
        row, own, paid = costs[survivor], owed[survivor], np.float32(charged[survivor])
        for at in range(len(row)):
            row[at] += np.float32(weight) * (own[at] - paid)
