"""The target cost, and each half-phone's best candidates under it."""

from dataclasses import dataclass

import numpy as np
from numba import njit

from workbench._arrays import Floats, Ints
from workbench.synthesis.settings import Settings
from workbench.synthesis.targets import Targets
from workbench.voice.contexts import NUCLEUS, PHONES, SILENCE_ID, Column
from workbench.voice.units import (
    LOG_DURATION,
    N_MEASURES,
    N_SPECTRAL,
    PITCH,
    PITCH_SLOPE,
    SPECTRA,
    VOICING,
)
from workbench.voice.voice import PHONE_OBSERVATIONS, VoiceData

N_CANDIDATES = 200

# Weights were tuned on sentences of our own with two voices; docs/synthesis.md has the method.
# Of a mismatch in context. The near neighbour is the phone that this half touches.
_NEAR_NEIGHBOUR, _FAR_NEIGHBOUR = 0.5, 0.15
_MISMATCH = {
    Column.SYLLABLE_PART: 0.2,
    Column.WORD_EDGE: 0.15,
    Column.SYLLABLE_EDGE: 0.05,
    Column.SPELLING: 0.1,
    Column.STRESS: 0.2,
    Column.WORD_CLASS: 0.05,
    Column.BREAK_AFTER: 0.15,
}
_ACCENT, _EMPHASIS, _TONE = 0.3, 1.0, 0.3
# Of the squared error of the predicted sound, in standard deviations.
_SPECTRUM, _LEVEL, _DURATION, _PITCH, _SLOPE, _VOICING = 1.0, 0.15, 0.2, 0.15, 0.03, 0.05
_MIXTURE = 0.05  # of the phone model's -log likelihood
_CONFUSION = 0.1
_CLEARER = 0.05  # added to the predicted log duration: a phone a little long is the safer error


@dataclass(frozen=True)
class Candidates:
    units: Ints  # in order of target cost
    costs: Floats


@dataclass(frozen=True)
class _Bank:
    """All the units of one half of one phone, a unit a column."""

    units: Ints
    sounds: Floats
    contexts: Ints
    confusion: Floats


class Inventory:
    """A voice's units by phone. Each phone's are gathered when it is first needed."""

    def __init__(self, voice: VoiceData) -> None:
        self._voice = voice
        self._phones = np.ascontiguousarray(voice.units.contexts[:, Column.PHONE])
        self._banks: dict[tuple[int, int], _Bank] = {}
        present = set(np.unique(self._phones).tolist())
        spoken = sorted(present - {SILENCE_ID})
        # A phone that the voice lacks is spoken by the nearest in articulation that it has.
        self.stand_ins = [
            index if index in present else min(spoken, key=lambda i: phone.distance(PHONES[i]))
            for index, phone in enumerate(PHONES)
        ]

    def candidates(
        self, targets: Targets, settings: Settings, known: dict[bytes, Candidates]
    ) -> list[Candidates]:
        """For each step. `known` carries results between the alternatives of one sentence."""
        table = targets.contexts.table.repeat(2, axis=0)
        mismatch = _mismatch_weights(targets, table, settings)
        phones = np.array(self.stand_ins)[table[:, Column.PHONE]]
        halves = np.arange(len(table)) % 2
        precisions = _sound_weights() / np.square(
            self._voice.models.predictor.spread[phones, halves]
        )
        predicted = targets.predicted.copy()
        predicted[:, LOG_DURATION] += _CLEARER
        observed, mixtures = np.array(PHONE_OBSERVATIONS), targets.phone

        found = []
        for at in range(1, len(table) - 1):
            key = table[at].tobytes() + mismatch[at].tobytes()
            if key not in known:
                bank = self._bank(int(phones[at]), at % 2)
                costs = bank.confusion.copy()
                _add_mismatches(costs, bank.contexts, table[at], mismatch[at])
                _add_errors(costs, bank.sounds, predicted[at], precisions[at])
                _add_mixture(
                    costs,
                    bank.sounds,
                    observed,
                    mixtures.means[at],
                    mixtures.precisions[at],
                    mixtures.offsets[at],
                    _MIXTURE,
                )
                best = _cheapest(costs, N_CANDIDATES)
                known[key] = Candidates(bank.units[best], costs[best])
            found.append(known[key])
        return found

    def _bank(self, phone: int, half: int) -> _Bank:
        if (phone, half) not in self._banks:
            units, tokens = self._voice.units, np.flatnonzero(self._phones == phone)
            self._banks[phone, half] = _Bank(
                2 * tokens + half,
                np.ascontiguousarray(units.measures.vectors(2 * tokens + half).T),
                np.ascontiguousarray(units.contexts[tokens].T),
                _CONFUSION * units.confusion[tokens] * (phone != SILENCE_ID),
            )
        return self._banks[phone, half]


def _cheapest(costs: Floats, count: int) -> Ints:
    if len(costs) <= count:
        return costs.argsort(kind="stable")
    within = np.flatnonzero(costs <= np.partition(costs, count - 1)[count - 1])
    return within[costs[within].argsort(kind="stable")[:count]]


def _sound_weights() -> Floats:
    weights = np.full(N_MEASURES, _SPECTRUM / (SPECTRA.stop - 3), np.float32)
    weights[0 : SPECTRA.stop : N_SPECTRAL] = _LEVEL / 3
    weights[[LOG_DURATION, PITCH, PITCH_SLOPE, VOICING]] = _DURATION, _PITCH, _SLOPE, _VOICING
    return weights


def _mismatch_weights(targets: Targets, table: Ints, settings: Settings) -> Floats:
    weights = np.zeros(table.shape, np.float32)
    weights[:, list(_MISMATCH)] = list(_MISMATCH.values())
    weights[0::2, Column.LEFT] = weights[1::2, Column.RIGHT] = _NEAR_NEIGHBOUR
    weights[1::2, Column.LEFT] = weights[0::2, Column.RIGHT] = _FAR_NEIGHBOUR
    vowels = table[:, Column.SYLLABLE_PART] == NUCLEUS
    if settings.accent_cost:  # Badino et al., equation 3
        discount = targets.optionality.repeat(2) * settings.optional_accents
        weights[:, Column.ACCENT] = _ACCENT * (1 - discount)
    if settings.emphasis_cost:  # Strom, Clark and King, section 5
        weights[:, Column.EMPHASIS] = _EMPHASIS * vowels
    if settings.tone_cost:
        weights[:, Column.TONE] = _TONE
    return weights


@njit(cache=True, nogil=True)
def _add_mismatches(costs: Floats, contexts: Ints, wanted: Ints, weights: Floats) -> None:
    for column in range(len(wanted)):
        weight, value, row = weights[column], wanted[column], contexts[column]
        if weight:
            for unit in range(len(costs)):
                costs[unit] += weight if row[unit] != value else np.float32(0)


@njit(cache=True, nogil=True)
def _add_errors(costs: Floats, sounds: Floats, wanted: Floats, weights: Floats) -> None:
    for measure in range(len(wanted)):
        weight, value, row = weights[measure], wanted[measure], sounds[measure]
        for unit in range(len(costs)):
            error = row[unit] - value
            costs[unit] += weight * error * error


@njit(cache=True, nogil=True)
def _add_mixture(
    costs: Floats,
    sounds: Floats,
    observed: Ints,
    means: Floats,
    precisions: Floats,
    offsets: Floats,
    weight: float,
) -> None:
    best, own = np.full(len(costs), np.inf, np.float32), np.empty(len(costs), np.float32)
    for component in range(len(offsets)):
        own[:] = offsets[component]
        for at in range(len(observed)):
            row, mean, precision = (
                sounds[observed[at]],
                means[component, at],
                precisions[component, at],
            )
            for unit in range(len(costs)):
                error = row[unit] - mean
                own[unit] += precision * error * error
        for unit in range(len(costs)):
            best[unit] = min(best[unit], own[unit])
    for unit in range(len(costs)):
        costs[unit] += np.float32(weight) * best[unit]
