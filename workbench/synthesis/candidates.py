"""The target cost, and each half-phone's best candidates under it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numba import njit

from workbench._arrays import Floats, Ints
from workbench.synthesis.settings import Settings
from workbench.synthesis.targets import Targets
from workbench.text.utterance import Tone
from workbench.voice.contexts import NUCLEUS, PHONES, SILENCE_ID, TONE_IDS, Column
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
_PLENTY = 4 * N_CANDIDATES  # with this many, hardly a unit of another diphone is among the best
_OBSERVED = np.array(PHONE_OBSERVATIONS)

# Weights were tuned on sentences of our own with two voices; docs/synthesis.md has the method.
# Of a mismatch in context. The near neighbour is the phone that this half touches.
_NEAR_NEIGHBOUR, _FAR_NEIGHBOUR = 1.5, 0.3
_MISMATCH = {
    Column.SYLLABLE_PART: 0.6,
    Column.WORD_EDGE: 0.5,
    Column.SYLLABLE_EDGE: 0.05,
    Column.SPELLING: 0.1,
    Column.STRESS: 0.6,
    Column.WORD_CLASS: 0.05,
    Column.BREAK_AFTER: 0.15,
}
_ACCENT, _EMPHASIS, _TONE = 0.3, 1.0, 0.3
# Of the squared error of the predicted sound, in standard deviations.
_SPECTRUM, _LEVEL, _DURATION, _PITCH, _SLOPE, _VOICING = 0.8, 0.15, 0.35, 0.15, 0.03, 0.05
_RISE = 1.0  # in place of `_TONE`: a voice has few questions, which must outbid a better context
_TONE_VOICING = 3.0  # the cost of a wholly unvoiced unit, where a tone needs voicing
_MIXTURE = 0.05  # of the phone model's -log likelihood
_CONFUSION = 0.2
# Alternatives that agree in these at some half-phone want much the same units there. They share
# one preselection, and each then costs those units for itself.
_TELLING = [*range(Column.ACCENT + 1), Column.BREAK_BEFORE, Column.BREAK_AFTER, Column.TONE]


@dataclass(frozen=True)
class Candidates:
    units: Ints  # in order of target cost
    costs: Floats


@dataclass(frozen=True)
class Bank:
    """Units of one half of one phone, a unit a column."""

    units: Ints
    sounds: Floats
    contexts: Ints
    confusion: Floats

    def take(self, columns: Ints) -> "Bank":
        sounds, contexts = self.sounds.take(columns, axis=1), self.contexts.take(columns, axis=1)
        return Bank(self.units[columns], sounds, contexts, self.confusion[columns])


class Inventory:
    """A voice's units by phone. Each phone's are gathered when it is first needed."""

    def __init__(self, voice: VoiceData) -> None:
        self.voice = voice
        self._phones = np.ascontiguousarray(voice.units.contexts[:, Column.PHONE])
        self._banks: dict[tuple[int, ...], Bank] = {}
        present = set(np.unique(self._phones).tolist())
        spoken = sorted(present - {SILENCE_ID})
        # A phone that the voice lacks is spoken by the nearest in articulation that it has.
        self.stand_ins = [
            index if index in present else min(spoken, key=lambda i: phone.distance(PHONES[i]))
            for index, phone in enumerate(PHONES)
        ]

    def bank(self, phone: int, half: int) -> Bank:
        if (phone, half) not in self._banks:
            units, tokens = self.voice.units, np.flatnonzero(self._phones == phone)
            spans = units.spans[2 * tokens + half]
            tokens = tokens[spans[:, 1] > spans[:, 0]]  # a compact voice lacks the outer halves
            self._banks[phone, half] = Bank(
                2 * tokens + half,
                np.ascontiguousarray(units.measures.vectors(2 * tokens + half).T),
                np.ascontiguousarray(units.contexts[tokens].T),
                _CONFUSION * units.confusion[tokens] * (phone != SILENCE_ID),
            )
        return self._banks[phone, half]

    def worth_searching(self, phone: int, half: int, neighbour: int) -> Bank:
        """That diphone's units if they are plenty, so that a large voice is not much slower."""
        if (phone, half, neighbour) not in self._banks:
            bank = self.bank(phone, half)
            own = np.flatnonzero(bank.contexts[Column.LEFT + half] == neighbour)
            self._banks[phone, half, neighbour] = bank.take(own) if len(own) >= _PLENTY else bank
        return self._banks[phone, half, neighbour]


class TargetCosts:
    """The target cost at each step of one alternative."""

    def __init__(self, targets: Targets, inventory: Inventory, settings: Settings) -> None:
        table = targets.contexts.table.repeat(2, axis=0)
        phones, halves = (
            np.array(inventory.stand_ins)[table[:, Column.PHONE]],
            np.arange(len(table)) % 2,
        )
        spread = inventory.voice.models.predictor.spread[phones, halves]
        self._inventory, self._table, self._mixtures = inventory, table, targets.phone
        self._banks = list(map(inventory.bank, phones.tolist(), halves.tolist()))
        self._mismatch = _mismatch_weights(targets, table, settings)
        self._precisions = _sound_weights() / np.square(spread)
        self._precisions[targets.toned, VOICING] = _TONE_VOICING
        self._predicted = targets.predicted
        self._places = np.column_stack([targets.contexts.words.repeat(2), halves, targets.toned])
        self.spoken_table = targets.contexts.table.copy()  # with the stand-ins for missing phones
        self.spoken_table[:, Column.PHONE] = phones[::2]

    def fits(self, step: int, unit: int | None) -> bool:
        """Whether the unit is of that step's phone and half."""
        return unit is not None and unit in self._banks[step + 1].units

    def keys(self) -> list[tuple[bytes, bytes]]:
        """For each step, a key for its costs, and a coarser one for the units worth costing.

        Steps of one sentence's alternatives that have the same key can share what it is for.
        """
        aimed = self._predicted[:, [LOG_DURATION, PITCH, VOICING]].round(2)
        fine = np.hstack([self._table, self._mismatch, aimed])
        coarse = np.hstack([self._table[:, _TELLING], self._places])
        return list(zip(map(bytes, fine[1:-1]), map(bytes, coarse[1:-1]), strict=True))

    def preselect(self, step: int, banned: Sequence[int] = ()) -> Bank:
        """The step's cheapest units. A ban on all the units there are is ignored."""
        phone, half = self.spoken_table[(step + 1) // 2, Column.PHONE], (step + 1) % 2
        neighbour = self._table[step + 1, Column.LEFT + half]
        bank = self._inventory.worth_searching(int(phone), half, int(neighbour))
        costs = self._costs(step, bank)
        if banned and not (barred := np.isin(bank.units, banned)).all():
            costs[barred] = np.inf
        return bank.take(_cheapest(costs, N_CANDIDATES))

    def only(self, step: int, unit: int) -> Bank:
        """For a unit that `fits`."""
        bank = self._banks[step + 1]
        return bank.take(np.searchsorted(bank.units, [unit]))

    def candidates(self, step: int, among: Bank | None = None) -> Candidates:
        bank = among or self.preselect(step)
        costs = self._costs(step, bank)
        order = costs.argsort(kind="stable")
        return Candidates(bank.units[order], costs[order])

    def parts(self, step: int, unit: int) -> dict[str, float]:
        """One unit's target cost, split by cause."""
        at, bank = step + 1, self._banks[step + 1]
        column = int(np.searchsorted(bank.units, unit))
        context = self._mismatch[at] * (bank.contexts[:, column] != self._table[at])
        sound = self._precisions[at] * np.square(bank.sounds[:, column] - self._predicted[at])
        alone = self._mismatch[at] * 0, self._precisions[at] * 0
        mixture = self._costs(step, self.only(step, unit), alone) - bank.confusion[column]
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

    def _costs(self, step: int, bank: Bank, weights: tuple[Floats, Floats] | None = None) -> Floats:
        at, model = step + 1, self._mixtures
        mismatch, precisions = weights or (self._mismatch[at], self._precisions[at])
        costs = bank.confusion.copy()
        _add_distances(
            costs,
            bank.contexts,
            self._table[at],
            mismatch,
            bank.sounds,
            self._predicted[at],
            precisions,
        )
        _add_mixture(costs, bank.sounds, model.means[at], model.precisions[at], model.offsets[at])
        return costs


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
        weights[:, Column.TONE] = np.where(
            table[:, Column.TONE] == TONE_IDS[Tone.RISE], _RISE, _TONE
        )
    return weights


def _cheapest(costs: Floats, count: int) -> Ints:
    """The indices of the cheapest finite ones, in order of cost and then of index."""
    ceiling = np.partition(costs, count - 1)[count - 1] if len(costs) > count else np.inf
    within = (costs <= ceiling if ceiling < np.inf else costs < ceiling).nonzero()[0]
    return within[costs[within].argsort(kind="stable")[:count]]


@njit(cache=True, nogil=True, fastmath={"contract"})
def _add_distances(
    costs: Floats,
    contexts: Ints,
    context: Ints,
    mismatch: Floats,
    sounds: Floats,
    sound: Floats,
    weights: Floats,
) -> None:
    for column in range(len(context)):
        weight, value = mismatch[column], context[column]
        if weight:
            for unit in range(len(costs)):
                costs[unit] += weight if contexts[column, unit] != value else np.float32(0)
    whole = len(sound) - len(sound) % 4  # four measures a pass, so that it stores less often
    for m in range(0, whole, 4):
        p, q, r, s = weights[m], weights[m + 1], weights[m + 2], weights[m + 3]
        w, x, y, z = sound[m], sound[m + 1], sound[m + 2], sound[m + 3]
        for unit in range(len(costs)):
            a, b = sounds[m, unit] - w, sounds[m + 1, unit] - x
            c, d = sounds[m + 2, unit] - y, sounds[m + 3, unit] - z
            costs[unit] += (p * a * a + q * b * b) + (r * c * c + s * d * d)
    for m in range(whole, len(sound)):
        for unit in range(len(costs)):
            costs[unit] += weights[m] * (sounds[m, unit] - sound[m]) ** 2


@njit(cache=True, nogil=True)
def _add_mixture(
    costs: Floats, sounds: Floats, means: Floats, precisions: Floats, offsets: Floats
) -> None:
    best, own = np.full(len(costs), np.inf, np.float32), np.empty(len(costs), np.float32)
    for component in range(len(offsets)):
        if offsets[component] >= UNUSED_COST:
            break
        own[:] = offsets[component]
        for at, row in enumerate(_OBSERVED):
            mean, precision = means[component, at], precisions[component, at]
            for unit in range(len(costs)):
                error = sounds[row, unit] - mean
                own[unit] += precision * error * error
        for unit in range(len(costs)):
            best[unit] = own[unit] if own[unit] < best[unit] else best[unit]
    for unit in range(len(costs)):
        costs[unit] += np.float32(_MIXTURE) * best[unit]
