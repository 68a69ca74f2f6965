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
_N_HISTORY = _CHARGED + 2
# A plan has a row for each step.
_PER_SECOND, _PITCH_SHARE, _STRETCH_TO_COME, _ENDS, _SYLLABLE, _PHRASE, _SLOPES = range(7)
_SUMS_TO_COME = _SLOPES + _N_SUMS
_NOTHING, _A_NUCLEUS, _A_SYLLABLE, _A_PHRASE = range(4)  # what a step ends

# The plan; the units' durations and pitch; the two models' weights; and their mixtures.
Mixture = tuple[Floats, Floats, Floats]
ProsodyTables = tuple[Floats, Floats, Floats, Floats, Mixture, Mixture]


def prosody_tables(
    targets: Targets, voice: VoiceData, weights: tuple[float, float]
) -> ProsodyTables:
    """For the kernels below. `weights` are the syllable model's and the phrase model's."""
    measures, syllable, phrase = voice.units.measures, targets.syllable, targets.phrase
    return (
        _plan(targets, voice.models.phone_lengths_s),
        measures.durations_s,
        measures.pitch,
        np.array(weights, np.float32),
        (syllable.means, syllable.precisions, syllable.offsets),
        (phrase.means, phrase.precisions, phrase.offsets),
    )


def empty_history() -> Floats:
    history = np.zeros((1, _N_HISTORY))
    history[0, _LAST:_LAST_BUT_ONE] = history[0, _LAST_BUT_ONE:_PHRASE_SUMS] = NEUTRAL_SYLLABLE
    return history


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
def charge(
    tables: ProsodyTables, step: int, history: Floats, units: Ints, costs: Floats
) -> tuple[Floats, Floats]:
    """Add this step's charges to `costs`, of shape (survivors, units).

    For `advance`, gives what each unit adds to its syllable's stretch and pitch, (2, units), and
    each model's whole cost so far, (models, survivors, units).
    """
    plans, durations_s, pitch, weights, syllable, phrase = tables
    plan, values = plans[step], np.zeros((2, len(units)), np.float32)
    for at, unit in enumerate(units):
        values[0, at] = durations_s[unit] * plan[_PER_SECOND]
        if plan[_PITCH_SHARE]:
            mean = (pitch[unit, 0] + pitch[unit, 1] + pitch[unit, 2]) / 3
            values[1, at] = mean * plan[_PITCH_SHARE]
    owed = np.empty((min(int(plan[_ENDS]), 2), len(history), len(units)), np.float32)
    bases, slopes = np.empty((len(history), _N_SUMS)), np.ones(_N_SUMS)
    for model in range(len(owed)):
        means, precisions, offsets = phrase if model else syllable
        for d in range(means.shape[2]):
            cue = d % 2
            slopes[d] = plan[_SLOPES + d] if model else 1
            for n in range(len(history)):
                now = history[n, _NOW + cue] + (0 if cue else plan[_STRETCH_TO_COME])
                if model:
                    sums = history[n, _PHRASE_SUMS + d] + plan[_SUMS_TO_COME + d]
                    bases[n, d] = sums + slopes[d] * now
                elif d < 2:
                    bases[n, d] = now - history[n, _LAST + cue]
                else:
                    bases[n, d] = (
                        now - 2 * history[n, _LAST + cue] + history[n, _LAST_BUT_ONE + cue]
                    )
        row = int(plan[_PHRASE if model else _SYLLABLE])
        own = owed[model]
        _mixture_costs(own, bases, slopes, values, means[row], precisions[row], offsets[row])
        for n in range(len(history)):
            weight, paid = weights[model], np.float32(history[n, _CHARGED + model])
            for at in range(len(units)):
                costs[n, at] += weight * (own[n, at] - paid)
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
    """For each survivor and candidate, where dimension d is bases[d] + slopes[d] * values[d % 2].

    A component's cost is then a quadratic in a candidate's stretch plus one in its pitch.
    """
    for component in range(len(offsets)):
        if offsets[component] >= UNUSED_COST:
            break
        for survivor in range(len(costs)):
            a, b, c, e, f = np.float64(offsets[component]), 0.0, 0.0, 0.0, 0.0
            for d in range(means.shape[1]):
                error, precision = (
                    bases[survivor, d] - means[component, d],
                    precisions[component, d],
                )
                linear, square = 2 * precision * error * slopes[d], precision * slopes[d] ** 2
                a += precision * error * error
                if d % 2:
                    e, f = e + linear, f + square
                else:
                    b, c = b + linear, c + square
            k, m, n = np.float32(a), np.float32(b), np.float32(c)
            p, q = np.float32(e), np.float32(f)
            for at in range(costs.shape[1]):
                stretch, pitch, least = values[0, at], values[1, at], costs[survivor, at]
                cost = k + (m + n * stretch) * stretch + (p + q * pitch) * pitch
                costs[survivor, at] = cost if (component == 0) | (cost < least) else least


@njit(cache=True, nogil=True)
def advance(
    tables: ProsodyTables,
    step: int,
    history: Floats,
    charged: tuple[Floats, Floats],
    parents: Ints,
    states: Ints,
) -> Floats:
    plan, (values, owed), new = tables[0][step], charged, np.empty((len(parents), _N_HISTORY))
    for n in range(len(parents)):
        parent, state = parents[n], states[n]
        for column in range(_N_HISTORY):
            new[n, column] = history[parent, column]
        for cue in range(2):
            new[n, _NOW + cue] += values[cue, state]
        for model in range(len(owed)):
            new[n, _CHARGED + model] = owed[model, parent, state]
        if plan[_ENDS] >= _A_SYLLABLE:
            goes_on = plan[_ENDS] != _A_PHRASE
            for d in range(_N_SUMS):
                total = new[n, _PHRASE_SUMS + d] + plan[_SLOPES + d] * new[n, _NOW + d % 2]
                new[n, _PHRASE_SUMS + d] = total * goes_on
            for cue in range(2):
                new[n, _LAST_BUT_ONE + cue] = new[n, _LAST + cue]
                new[n, _LAST + cue], new[n, _NOW + cue] = new[n, _NOW + cue], 0
            new[n, _CHARGED], new[n, _CHARGED + 1] = 0, new[n, _CHARGED + 1] * goes_on
    return new
