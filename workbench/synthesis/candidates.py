"""The target cost, and each half-phone's best candidates under it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numba import njit

from workbench._arrays import Floats, Ints
from workbench.synthesis.settings import Settings
from workbench.synthesis.targets import Targets
from workbench.voice.contexts import NUCLEUS, PHONES, SILENCE_ID, Column
from workbench.voice.trees import UNUSED_COST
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

N_CANDIDATES = 96  # the winner is seldom further down, and the kernels' loops go 32 at a time
_OBSERVED = np.array(PHONE_OBSERVATIONS)

# Weights were tuned on sentences of our own with two voices; docs/synthesis.md has the method.
# Of a mismatch in context. The near neighbour is the phone that this half touches.
_NEAR_NEIGHBOUR, _FAR_NEIGHBOUR = 1.5, 0.3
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
_TONE_VOICING = 3.0  # the cost of a wholly unvoiced unit, where a tone needs voicing
_MIXTURE = 0.05  # of the phone model's -log likelihood
_CONFUSION = 0.2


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
        self.voice = voice
        self._phones = np.ascontiguousarray(voice.units.contexts[:, Column.PHONE])
        self._banks: dict[tuple[int, int], _Bank] = {}
        present = set(np.unique(self._phones).tolist())
        spoken = sorted(present - {SILENCE_ID})
        # A phone that the voice lacks is spoken by the nearest in articulation that it has.
        self.stand_ins = [
            index if index in present else min(spoken, key=lambda i: phone.distance(PHONES[i]))
            for index, phone in enumerate(PHONES)
        ]

    def bank(self, phone: int, half: int) -> _Bank:
        if (phone, half) not in self._banks:
            units, tokens = self.voice.units, np.flatnonzero(self._phones == phone)
            spans = units.spans[2 * tokens + half]
            tokens = tokens[spans[:, 1] > spans[:, 0]]  # a compact voice lacks the outer halves
            self._banks[phone, half] = _Bank(
                2 * tokens + half,
                np.ascontiguousarray(units.measures.vectors(2 * tokens + half).T),
                np.ascontiguousarray(units.contexts[tokens].T),
                _CONFUSION * units.confusion[tokens] * (phone != SILENCE_ID),
            )
        return self._banks[phone, half]


class TargetCosts:
    """The target cost at each step of one alternative."""

    def __init__(self, targets: Targets, inventory: Inventory, settings: Settings) -> None:
        table = targets.contexts.table.repeat(2, axis=0)
        phones, halves = (
            np.array(inventory.stand_ins)[table[:, Column.PHONE]],
            np.arange(len(table)) % 2,
        )
        spread = inventory.voice.models.predictor.spread[phones, halves]
        self._table, self._mixtures = table, targets.phone
        self._banks = list(map(inventory.bank, phones.tolist(), halves.tolist()))
        self._mismatch = _mismatch_weights(targets, table, settings)
        self._precisions = _sound_weights() / np.square(spread)
        self._precisions[targets.toned, VOICING] = _TONE_VOICING
        self._predicted = targets.predicted
        self.spoken_table = targets.contexts.table.copy()  # with the stand-ins for missing phones
        self.spoken_table[:, Column.PHONE] = phones[::2]

    def fits(self, step: int, unit: int | None) -> bool:
        """Whether the unit is of that step's phone and half."""
        return unit is not None and unit in self._banks[step + 1].units

    def keys(self) -> list[bytes]:
        """Steps of one sentence's alternatives that have the same key have the same costs."""
        aimed = self._predicted[:, [LOG_DURATION, PITCH, VOICING]].round(2)
        return [row.tobytes() for row in np.hstack([self._table, self._mismatch, aimed])[1:-1]]

    def candidates(
        self, step: int, *, banned: Sequence[int] = (), forced: int | None = None
    ) -> Candidates:
        """A forced unit of another phone is ignored, as is a ban on all the units there are."""
        at, bank = step + 1, self._banks[step + 1]
        costs = bank.confusion.copy()
        _add_mismatches(costs, bank.contexts, self._table[at], self._mismatch[at])
        _add_errors(costs, bank.sounds, self._predicted[at], self._precisions[at])
        self._add_mixture(costs, bank.sounds, at)
        units = bank.units
        if forced is not None and forced in units:
            units, costs = units[units == forced], costs[units == forced]
        elif banned and (allowed := np.isin(units, banned, invert=True)).any():
            units, costs = units[allowed], costs[allowed]
        best = _cheapest(costs, N_CANDIDATES)
        return Candidates(units[best], costs[best])

    def parts(self, step: int, unit: int) -> dict[str, float]:
        """One unit's target cost, split by cause."""
        at, bank = step + 1, self._banks[step + 1]
        column = int(np.searchsorted(bank.units, unit))
        context = self._mismatch[at] * (bank.contexts[:, column] != self._table[at])
        sound = self._precisions[at] * np.square(bank.sounds[:, column] - self._predicted[at])
        mixture = np.zeros(1, np.float32)
        self._add_mixture(mixture, np.ascontiguousarray(bank.sounds[:, column : column + 1]), at)
        marks = {"accent": Column.ACCENT, "emphasis": Column.EMPHASIS, "tone": Column.TONE}
        parts = {
            "context": np.delete(context, list(marks.values())).sum(),
            **{name: context[index] for name, index in marks.items()},
            "spectrum and level": sound[SPECTRA].sum(),
            "duration": sound[LOG_DURATION],
            "pitch and voicing": sound[[PITCH, PITCH_SLOPE, VOICING]].sum(),
            "phone mixture": mixture[0],
            "unclear phone": bank.confusion[column],
        }
        return {name: float(cost) for name, cost in parts.items()}

    def _add_mixture(self, costs: Floats, sounds: Floats, at: int) -> None:
        model = self._mixtures
        means, precisions, offsets = model.means[at], model.precisions[at], model.offsets[at]
        _add_mixture(costs, sounds, _OBSERVED, means, precisions, offsets, _MIXTURE)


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
def _cheapest(costs: Floats, count: int) -> Ints:
    """Their indices, in order of cost and then of index."""
    # Each of `count` interleaved groups has a member no dearer than this, so the answer lies below.
    lows = costs[:count].copy()
    for first in range(count, len(costs) - count + 1, count):
        for at in range(count):
            lows[at] = min(lows[at], costs[first + at])
    ceiling = lows[0]
    for low in lows:
        ceiling = max(ceiling, low)
    best, size = np.empty(len(lows), np.int64), 0
    for unit, cost in enumerate(costs):
        if cost <= ceiling and (size < len(best) or cost < lows[size - 1]):
            size = min(size + 1, len(best))
            slot = size - 1
            while slot and lows[slot - 1] > cost:
                lows[slot], best[slot] = lows[slot - 1], best[slot - 1]
                slot -= 1
            lows[slot], best[slot] = cost, unit
    return best[:size]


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
        if offsets[component] >= UNUSED_COST:
            break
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
