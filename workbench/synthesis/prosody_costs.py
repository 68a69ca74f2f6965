"""The syllable and phrase models as costs that look back along a survivor.

Each is charged as early as it can be guessed, with the predicted sound standing in for what is
not yet chosen, and the guess is put right later. So pruning feels these models, and the charges
along a whole path still add up to their exact -log likelihood.
"""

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
from workbench.voice.trees import UNUSED_COST
from workbench.voice.units import LOG_DURATION, PITCH
from workbench.voice.voice import VoiceData

# A history has a row for each survivor. Values come in pairs: stretch, then pitch.
_NOW, _LAST, _LAST_BUT_ONE, _PHRASE_SUMS = 0, 2, 4, 6
_N_SUMS = 2 * N_COEFFICIENTS
_CHARGED = _PHRASE_SUMS + _N_SUMS  # by the syllable model, then by the phrase model
# A plan has a row for each step.
_PER_SECOND, _PITCH_SHARE, _STRETCH_TO_COME, _ENDS, _SYLLABLE, _PHRASE, _SLOPES = range(7)
_SUMS_TO_COME = _SLOPES + _N_SUMS
_NOTHING, _A_NUCLEUS, _A_SYLLABLE, _A_PHRASE = range(4)  # what a step ends

# What one step's candidates would do: (2, candidates), what each adds to its syllable's stretch
# and pitch; and (2, survivors, candidates), each model's whole cost so far.
Extensions = tuple[Floats, Floats]


class ProsodyCosts:
    def __init__(self, targets: Targets, voice: VoiceData, weights: tuple[float, float]) -> None:
        measures, syllable, phrase = voice.units.measures, targets.syllable, targets.phrase
        self._plan = _plan(targets, voice.models.phone_lengths_s)
        self._arguments = (
            *(measures.durations_s, measures.pitch, np.array(weights, np.float32)),
            *(syllable.means, syllable.precisions, syllable.offsets),
            *(phrase.means, phrase.precisions, phrase.offsets),
        )

    def start(self) -> Floats:
        history = np.zeros((1, _CHARGED + 2))
        history[0, _LAST:_PHRASE_SUMS] = np.tile(NEUTRAL_SYLLABLE, 2)
        return history

    def charge(self, step: int, history: Floats, units: Ints, costs: Floats) -> Extensions:
        """Add this step's charges to `costs`, of shape (survivors, units)."""
        return _charge(self._plan[step], history, units, costs, *self._arguments)

    def advance(
        self, step: int, history: Floats, extensions: Extensions, parents: Ints, states: Ints
    ) -> Floats:
        return _advance(self._plan[step], history, *extensions, parents, states)


def _plan(targets: Targets, phone_lengths_s: Floats) -> Floats:
    contexts, durations_s = targets.contexts, np.exp(targets.predicted[:, LOG_DURATION])
    syllables, nuclei = contexts.syllables.repeat(2), 2 * contexts.nuclei
    plan = np.zeros((len(syllables), _SUMS_TO_COME + _N_SUMS))
    plan[:, _PER_SECOND] = np.append(1 / usual_lengths_s(contexts, phone_lengths_s), 0)[syllables]
    plan[nuclei, _PITCH_SHARE] = plan[nuclei + 1, _PITCH_SHARE] = 0.5
    plan[:, _SYLLABLE], plan[:, _PHRASE] = syllables, contexts.phrases[syllables]

    last_halves = np.flatnonzero((np.diff(syllables, append=-1) != 0) & (syllables >= 0))
    phrase_last = np.searchsorted(contexts.phrases, contexts.phrases, side="right") - 1
    plan[nuclei + 1, _ENDS] = _A_NUCLEUS
    plan[last_halves, _ENDS] = _A_SYLLABLE
    plan[last_halves[phrase_last], _ENDS] = _A_PHRASE
    stretches = np.cumsum(durations_s * plan[:, _PER_SECOND])
    plan[nuclei + 1, _STRETCH_TO_COME] = stretches[last_halves] - stretches[nuclei + 1]

    slopes = cosine_basis(contexts).repeat(2, axis=1)
    values = syllable_values(contexts, phone_lengths_s, durations_s, targets.predicted[:, PITCH])
    sums = np.cumsum(slopes * np.tile(values, N_COEFFICIENTS), axis=0)
    plan[last_halves, _SLOPES:] = np.hstack([slopes, sums[phrase_last] - sums])
    return plan[1:-1]


@njit(cache=True, nogil=True)
def _charge(
    plan: Floats,
    history: Floats,
    units: Ints,
    costs: Floats,
    durations_s: Floats,
    pitch: Floats,
    weights: Floats,
    syllable_means: Floats,
    syllable_precisions: Floats,
    syllable_offsets: Floats,
    phrase_means: Floats,
    phrase_precisions: Floats,
    phrase_offsets: Floats,
) -> Extensions:
    values = np.zeros((2, len(units)), np.float32)
    for at, unit in enumerate(units):
        values[0, at] = durations_s[unit] * plan[_PER_SECOND]
        if plan[_PITCH_SHARE]:
            values[1, at] = (
                (pitch[unit, 0] + pitch[unit, 1] + pitch[unit, 2]) / 3 * plan[_PITCH_SHARE]
            )
    n_models = min(int(plan[_ENDS]), 2)
    owed = np.empty((n_models, len(history), len(units)), np.float32)
    bases, slopes = np.empty(_N_SUMS), np.empty(_N_SUMS)
    for model in range(n_models):
        if model == 0:
            row = int(plan[_SYLLABLE])
            mixture = syllable_means[row], syllable_precisions[row], syllable_offsets[row]
        else:
            row = int(plan[_PHRASE])
            mixture = phrase_means[row], phrase_precisions[row], phrase_offsets[row]
        for survivor in range(len(history)):
            past = history[survivor]
            for d in range(mixture[0].shape[1]):
                cue = d % 2
                now = past[_NOW + cue] + (0 if cue else plan[_STRETCH_TO_COME])
                slopes[d] = plan[_SLOPES + d] if model else 1
                if model:
                    bases[d] = past[_PHRASE_SUMS + d] + slopes[d] * now + plan[_SUMS_TO_COME + d]
                elif d < 2:
                    bases[d] = now - past[_LAST + cue]
                else:
                    bases[d] = now - 2 * past[_LAST + cue] + past[_LAST_BUT_ONE + cue]
            own, total = owed[model, survivor], costs[survivor]
            _mixture_costs(own, bases, slopes, values, mixture[0], mixture[1], mixture[2])
            weight, paid = weights[model], np.float32(past[_CHARGED + model])
            for at in range(len(own)):
                total[at] += weight * (own[at] - paid)
    return values, owed


@njit(cache=True, nogil=True)
def _mixture_costs(
    costs: Floats,
    bases: Floats,
    slopes: Floats,
    values: Floats,
    means: Floats,
    precisions: Floats,
    offsets: Floats,
) -> None:
    """Each candidate's cost, where dimension d is bases[d] + slopes[d] * values[d % 2].

    A component's cost is then a quadratic in a candidate's stretch plus one in its pitch.
    """
    stretch, pitch = values[0], values[1]
    for component in range(len(offsets)):
        if offsets[component] >= UNUSED_COST:
            break
        a, b, c, e, f = float(offsets[component]), 0.0, 0.0, 0.0, 0.0
        for d in range(means.shape[1]):
            error, precision = bases[d] - means[component, d], precisions[component, d]
            linear, square = 2 * precision * error * slopes[d], precision * slopes[d] * slopes[d]
            a += precision * error * error
            if d % 2:
                e, f = e + linear, f + square
            else:
                b, c = b + linear, c + square
        k, m, n, p, q = np.float32(a), np.float32(b), np.float32(c), np.float32(e), np.float32(f)
        for at in range(len(costs)):
            cost = k + (m + n * stretch[at]) * stretch[at] + (p + q * pitch[at]) * pitch[at]
            costs[at] = cost if component == 0 or cost < costs[at] else costs[at]


@njit(cache=True, nogil=True)
def _advance(
    plan: Floats, history: Floats, values: Floats, owed: Floats, parents: Ints, states: Ints
) -> Floats:
    result = np.empty((len(parents), history.shape[1]))
    for survivor in range(len(parents)):
        row, parent, state = result[survivor], parents[survivor], states[survivor]
        for column in range(len(row)):
            row[column] = history[parent, column]
        for cue in range(2):
            row[_NOW + cue] += values[cue, state]
        for model in range(len(owed)):
            row[_CHARGED + model] = owed[model, parent, state]
        if plan[_ENDS] >= _A_SYLLABLE:
            goes_on = plan[_ENDS] != _A_PHRASE
            for d in range(_N_SUMS):
                total = row[_PHRASE_SUMS + d] + plan[_SLOPES + d] * row[_NOW + d % 2]
                row[_PHRASE_SUMS + d] = total * goes_on
            for cue in range(2):
                row[_LAST_BUT_ONE + cue], row[_LAST + cue] = row[_LAST + cue], row[_NOW + cue]
                row[_NOW + cue] = 0
            row[_CHARGED], row[_CHARGED + 1] = 0, row[_CHARGED + 1] * goes_on
    return result
