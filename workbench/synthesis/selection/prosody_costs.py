"""The syllable and phrase models as costs that look back along a survivor.

Each is charged as early as it can be guessed, with the predicted sound standing in for what is
not yet chosen, and the guess is put right later. So pruning feels these models, and the charges
along a whole path still add up to their exact -log likelihood.
"""

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.base.kernels import kernel
from workbench.synthesis.selection.targets import Targets
from workbench.synthesis.selection.traits import DURATION_S, MEAN_PITCH
from workbench.voice.models.context_trees import UNUSED_COST
from workbench.voice.models.observations import (
    N_COEFFICIENTS,
    NEUTRAL_SYLLABLE,
    cosine_basis,
    usual_lengths_s,
)
from workbench.voice.units import LOG_DURATION, PITCH
from workbench.voice.voice import VoiceData

# A history has a row for each survivor. Values come in pairs: stretch, then pitch.
_NOW, _LAST, _LAST_BUT_ONE, _PHRASE_SUMS = 0, 2, 4, 6
_N_SUMS = 2 * N_COEFFICIENTS
_CHARGED = _PHRASE_SUMS + _N_SUMS  # by the syllable model, then by the phrase model
SETTLED = _CHARGED + 2  # likewise, over the syllables and phrases that have ended
_N_HISTORY = SETTLED + 2
# A plan has a row for each step.
_PER_SECOND, _PITCH_SHARE, _STRETCH_TO_COME, _ENDS, _SYLLABLE, _PHRASE, _SLOPES = range(7)
_SUMS_TO_COME = _SLOPES + _N_SUMS
_NOTHING, _A_NUCLEUS, _A_SYLLABLE, _A_PHRASE = range(4)  # what a step ends

# The plan, the two models' weights, and their mixtures.
Mixture = tuple[Floats, Floats, Floats]
ProsodyTables = tuple[Floats, Floats, Mixture, Mixture]


def prosody_tables(
    targets: Targets, voice: VoiceData, weights: tuple[float, float]
) -> ProsodyTables:
    """Return what the kernels need. `weights` are the syllable model's and the phrase model's."""
    contexts, syllable, phrase = targets.contexts, targets.syllable, targets.phrase
    plan = _plan(
        (contexts.syllables, contexts.nuclei, contexts.phrases),
        usual_lengths_s(contexts, voice.models.phone_lengths_s),
        cosine_basis(contexts),
        targets.predicted,
    )
    return (
        plan[1:-1],
        np.array(weights, np.float32),
        (syllable.means, syllable.precisions, syllable.offsets),
        (phrase.means, phrase.precisions, phrase.offsets),
    )


def empty_history() -> Floats:
    history = np.zeros((1, _N_HISTORY))
    history[0, _LAST:_LAST_BUT_ONE] = history[0, _LAST_BUT_ONE:_PHRASE_SUMS] = NEUTRAL_SYLLABLE
    return history


@kernel()
def _plan(
    layout: tuple[Ints, Ints, Ints], usual_s: Floats, basis: Floats, predicted: Floats
) -> Floats:
    """Return a row for each half-phone, filled from the end, where nothing is still to come."""
    syllables, nuclei, phrases = layout
    plan = np.zeros((len(predicted), _SUMS_TO_COME + _N_SUMS))
    sums, stretch = np.zeros(_N_SUMS), 0.0
    for half in range(len(predicted) - 1, -1, -1):
        row, syllable = plan[half], syllables[half // 2]
        if syllable < 0:
            sums[:] = 0
            continue
        nucleus, following = 2 * nuclei[syllable], syllables[(half + 1) // 2]
        row[_PER_SECOND], row[_SYLLABLE] = 1 / usual_s[syllable], syllable
        row[_PHRASE], row[_PITCH_SHARE] = phrases[syllable], 0.5 * (half // 2 == nuclei[syllable])
        if following != syllable:
            row[_ENDS], stretch = _A_PHRASE if following < 0 else _A_SYLLABLE, 0.0
            for d in range(_N_SUMS):
                row[_SLOPES + d], row[_SUMS_TO_COME + d] = basis[syllable, d // 2], sums[d]
        elif half == nucleus + 1:
            row[_ENDS], row[_STRETCH_TO_COME] = _A_NUCLEUS, stretch
        share = np.exp(predicted[half, LOG_DURATION]) * row[_PER_SECOND]
        stretch += share
        for d in range(_N_SUMS):
            value = predicted[half, PITCH] * row[_PITCH_SHARE] if d % 2 else share
            sums[d] += basis[syllable, d // 2] * value
    return plan


@kernel()
def charge(
    tables: ProsodyTables, step: int, history: Floats, traits: Floats, costs: Floats
) -> tuple[Floats, Floats]:
    """Add this step's charges to `costs`, of shape (survivors, units).

    Return, for `advance`, what each unit adds to its syllable's stretch and pitch, (2, units), and
    each model's whole cost so far, (models, survivors, units).
    """
    plans, weights, syllable, phrase = tables
    plan, count = plans[step], costs.shape[1]
    values = np.empty((2, count), np.float32)
    for at in range(count):
        values[0, at] = traits[DURATION_S, at] * plan[_PER_SECOND]
        values[1, at] = traits[MEAN_PITCH, at] * plan[_PITCH_SHARE]
    owed = np.empty((min(int(plan[_ENDS]), 2), len(history), count), np.float32)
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
        due = owed[model]
        _mixture_costs(due, bases, slopes, values, means[row], precisions[row], offsets[row])
        for n in range(len(history)):
            weight, paid = weights[model], np.float32(history[n, _CHARGED + model])
            for at in range(count):
                costs[n, at] += weight * (due[n, at] - paid)
    return values, owed


@kernel()
def _mixture_costs(
    costs: Floats,
    bases: Floats,
    slopes: Floats,
    values: Floats,
    means: Floats,
    precisions: Floats,
    offsets: Floats,
) -> None:
    """Fill `costs` with a mixture's cost for each survivor and candidate.

    Dimension d is bases[d] + slopes[d] * values[d % 2].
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


@kernel()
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
            for model in range(1 if goes_on else 2):
                new[n, SETTLED + model] += new[n, _CHARGED + model]
                new[n, _CHARGED + model] = 0
    return new
