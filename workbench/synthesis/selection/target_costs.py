"""The target cost, and each half-phone's cheapest units under it."""

from collections.abc import Sequence

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.base.kernels import kernel
from workbench.synthesis.selection.targets import Targets
from workbench.synthesis.selection.traits import N_CANDIDATES
from workbench.synthesis.selection.unit_index import N_COMPARED, UnitColumns, UnitIndex
from workbench.synthesis.settings import Settings
from workbench.voice.contexts import NUCLEUS, Column
from workbench.voice.models.context_trees import UNUSED_COST
from workbench.voice.units import (
    LOG_DURATION,
    N_MEASURES,
    N_SPECTRAL,
    PITCH,
    PITCH_SLOPE,
    SPECTRA,
    VOICING,
)
from workbench.voice.voice import PHONE_OBSERVATIONS

_FIRST_OBSERVED, _SECOND_OBSERVED, _THIRD_OBSERVED = PHONE_OBSERVATIONS

# Weights were tuned on our own sentences with two voices, as docs/methods/synthesis.md says.
# The costs of a mismatch in context. The near neighbour is the phone that this half touches.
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
# The weights of the squared error of the predicted sound, in standard deviations.
_SPECTRUM, _LEVEL, _DURATION, _PITCH, _SLOPE, _VOICING = 0.8, 0.15, 0.35, 0.15, 0.03, 0.05
_RISE = 1.0  # in place of `_TONE`: a voice has few questions, which must outbid a better context
_TONE_VOICING = 3.0  # the cost of a wholly unvoiced unit, where a tone needs voicing
_MIXTURE = 0.05  # of the phone model's -log likelihood
_CONFUSION = 0.1
# Alternatives that agree in these at some half-phone want much the same units there. They share
# one preselection, and each then costs those units for itself.
_TELLING = [*range(Column.ACCENT + 1), Column.BREAK_BEFORE, Column.BREAK_AFTER, Column.TONE]

# A row for each half-phone: its context and what each mismatch costs; its sound and the weight of
# each error; and its mixture's means, precisions and offsets.
_Wanted = tuple[Ints, Floats, Floats, Floats, Floats, Floats, Floats]


class TargetCosts:
    """The target cost at each step of one alternative."""

    def __init__(self, targets: Targets, index: UnitIndex, settings: Settings) -> None:
        self.spoken_table = targets.contexts.table.copy()  # with the stand-ins for missing phones
        self.spoken_table[:, Column.PHONE] = index.stand_ins[self.spoken_table[:, Column.PHONE]]
        table = self.spoken_table[:, :N_COMPARED].repeat(2, axis=0)
        spread = index.voice.models.predictor.spread[self.spoken_table[:, Column.PHONE]]
        precisions = _SOUND_WEIGHTS / np.square(spread.reshape(len(table), -1))
        precisions[targets.toned, VOICING] = _TONE_VOICING
        self._index, self._targets, self._table = index, targets, table
        self._wanted: _Wanted = (
            table,
            _mismatch_weights(targets, table, settings),
            targets.predicted,
            precisions,
            targets.phone.means,
            targets.phone.precisions,
            targets.phone.offsets,
        )

    def fits(self, step: int, unit: int) -> bool:
        """Tell whether the unit is of that step's phone and half."""
        return unit in self._units_at(step).units

    def keys(self) -> list[bytes]:
        """Return a key a step. A sentence's steps that have one key can share a preselection."""
        keys = np.empty((len(self._table), len(_TELLING) + 3), np.int16)
        keys[:, :-3] = self._table.take(_TELLING, axis=1)
        keys[:, -3], keys[:, -2] = self._targets.contexts.words.repeat(2), self._targets.toned
        keys[0::2, -1], keys[1::2, -1] = 0, 1
        rows: list[bytes] = keys[1:-1].view(f"V{keys[0].nbytes}").ravel().tolist()
        return rows

    def preselect(self, step: int, banned: Sequence[int] = ()) -> tuple[UnitColumns, Ints]:
        """Return the step's units, and which are cheapest. A ban on all of them is ignored."""
        at, index = step + 1, self._index
        phone = self._table.item(at, Column.PHONE)
        neighbour = self._table.item(at, Column.LEFT + at % 2)
        units = index.worth_searching(phone, at % 2, neighbour)
        wanted = b"".join([*(rows[at].tobytes() for rows in self._wanted), repr(banned).encode()])
        if (columns := index.recall(wanted)) is None:
            costs = self.of(step, units)
            if banned and not (barred := np.isin(units.units, banned)).all():
                costs[barred] = np.inf
            index.remember(wanted, columns := _cheapest(costs, N_CANDIDATES))
        return units, columns

    def only(self, step: int, unit: int) -> tuple[UnitColumns, Ints]:
        """Return what `preselect` would if a step had only this unit, which must fit it."""
        units = self._units_at(step)
        return units, np.searchsorted(units.units, [unit])

    def of(self, step: int, units: UnitColumns) -> Floats:
        return _costs_of(units, self._wanted, step + 1)

    def at_each_step(
        self, slots: Ints, counts: Ints, contexts: Ints, sounds: Floats, confusion: Floats
    ) -> Floats:
        """Return the costs, (steps, columns), of the stacked `UnitColumns` that `slots` pick."""
        return _cost_slots(slots, counts, contexts, sounds, confusion, self._wanted)

    def parts(self, step: int, unit: int) -> dict[str, float]:
        """Return one unit's target cost, split by cause."""
        at, units = step + 1, UnitColumns.take(*self.only(step, unit))
        table, mismatch, predicted, precisions, *_ = self._wanted
        context = mismatch[at] * (units.contexts[:, 0] != table[at])
        sound = precisions[at] * np.square(units.sounds[:, 0] - predicted[at])
        alone = table, mismatch * 0, predicted, precisions * 0, *self._wanted[4:]
        unclear = np.float32(_CONFUSION) * units.confusion[0]
        marks = {"accent": Column.ACCENT, "emphasis": Column.EMPHASIS, "tone": Column.TONE}
        parts = {
            "context": np.delete(context, list(marks.values())).sum(),
            **{name: context[column] for name, column in marks.items()},
            "spectrum and level": sound[SPECTRA].sum(),
            "duration": sound[LOG_DURATION],
            "pitch and voicing": sound[[PITCH, PITCH_SLOPE, VOICING]].sum(),
            "phone mixture": _costs_of(units, alone, at)[0] - unclear,
            "unclear phone": unclear,
        }
        return {name: float(cost) for name, cost in parts.items()}

    def _units_at(self, step: int) -> UnitColumns:
        return self._index.columns_of(self._table.item(step + 1, Column.PHONE), (step + 1) % 2)


def _sound_weights() -> Floats:
    weights = np.full(N_MEASURES, _SPECTRUM / (SPECTRA.stop - 3), np.float32)
    weights[0 : SPECTRA.stop : N_SPECTRAL] = _LEVEL / 3
    weights[[LOG_DURATION, PITCH, PITCH_SLOPE, VOICING]] = _DURATION, _PITCH, _SLOPE, _VOICING
    return weights


def _context_weights() -> Floats:
    """Return the cost of a mismatch in each column, for a phone's first half and its second."""
    weights = np.zeros((2, N_COMPARED), np.float32)
    weights[:, list(_MISMATCH)] = list(_MISMATCH.values())
    weights[0, Column.LEFT] = weights[1, Column.RIGHT] = _NEAR_NEIGHBOUR
    weights[1, Column.LEFT] = weights[0, Column.RIGHT] = _FAR_NEIGHBOUR
    return weights


_SOUND_WEIGHTS, _CONTEXT_WEIGHTS = _sound_weights(), _context_weights()


def _mismatch_weights(targets: Targets, table: Ints, settings: Settings) -> Floats:
    weights = _CONTEXT_WEIGHTS[None].repeat(len(table) // 2, axis=0).reshape(table.shape)
    if settings.accent_cost:  # Badino et al., equation 3
        discount = targets.optionality.repeat(2) * settings.optional_accents
        weights[:, Column.ACCENT] = _ACCENT * (1 - discount)
    if settings.emphasis_cost:  # Strom, Clark and King, section 5
        weights[:, Column.EMPHASIS] = _EMPHASIS * (table[:, Column.SYLLABLE_PART] == NUCLEUS)
    if settings.tone_cost:
        tones = targets.contexts.codes.tones
        by_tone = [_RISE if tone.rises and not tone.dips else _TONE for tone in tones]
        weights[:, Column.TONE] = np.array([_TONE, *by_tone])[table[:, Column.TONE]]
    return weights


def _cheapest(costs: Floats, count: int) -> Ints:
    """Return the indices, in order, of the cheapest finite costs. Ties go to the earlier."""
    ceiling = np.partition(costs, count - 1)[count - 1] if len(costs) > count else np.inf
    within = (costs <= ceiling if ceiling < np.inf else costs < ceiling).nonzero()[0]
    if len(within) > count:
        within = np.sort(within[costs[within].argsort(kind="stable")[:count]])
    return within


def _costs_of(units: UnitColumns, wanted: _Wanted, at: int) -> Floats:
    costs = np.empty(len(units.units), np.float32)
    _fill(costs, units.contexts, units.sounds, units.confusion, wanted, at)
    return costs


@kernel()
def _cost_slots(
    slots: Ints, counts: Ints, contexts: Ints, sounds: Floats, confusion: Floats, wanted: _Wanted
) -> Floats:
    costs = np.empty((len(slots), confusion.shape[1]), np.float32)
    for step, slot in enumerate(slots):
        row = costs[step]
        _fill(row[: counts[step]], contexts[slot], sounds[slot], confusion[slot], wanted, step + 1)
        row[counts[step] :] = np.inf
    return costs


@kernel(fastmath={"contract", "nnan", "nsz"})
def _fill(
    costs: Floats, contexts: Ints, sounds: Floats, confusion: Floats, wanted: _Wanted, at: int
) -> None:
    """Fill `costs` with the target cost of each unit, a column each, for half-phone `at`."""
    table, mismatch, predicted, weights, means, precisions, offsets = wanted
    costs[:] = UNUSED_COST
    for component in range(offsets.shape[1]):
        offset, mean = offsets[at, component], means[at, component]
        if offset >= UNUSED_COST:
            break
        p, q, r = precisions[at, component]
        w, x, y = mean[0], mean[1], mean[2]
        for unit in range(len(costs)):
            a, b = sounds[_FIRST_OBSERVED, unit] - w, sounds[_SECOND_OBSERVED, unit] - x
            c = sounds[_THIRD_OBSERVED, unit] - y
            cost = offset + p * a * a + q * b * b + r * c * c
            costs[unit] = cost if cost < costs[unit] else costs[unit]
    for unit in range(len(costs)):
        costs[unit] = np.float32(_MIXTURE) * costs[unit] + np.float32(_CONFUSION) * confusion[unit]
    for column in range(table.shape[1]):
        weight, value = mismatch[at, column], table[at, column]
        if weight:
            for unit in range(len(costs)):
                costs[unit] += weight if contexts[column, unit] != value else np.float32(0)
    sound, precision = predicted[at], weights[at]
    whole = len(sound) - len(sound) % 4  # four measures a pass, so that it stores less often
    for m in range(0, whole, 4):
        p, q, r, s = precision[m], precision[m + 1], precision[m + 2], precision[m + 3]
        w, x, y, z = sound[m], sound[m + 1], sound[m + 2], sound[m + 3]
        for unit in range(len(costs)):
            a, b = sounds[m, unit] - w, sounds[m + 1, unit] - x
            c, d = sounds[m + 2, unit] - y, sounds[m + 3, unit] - z
            costs[unit] += (p * a * a + q * b * b) + (r * c * c + s * d * d)
    for m in range(whole, len(sound)):
        p, w = precision[m], sound[m]
        for unit in range(len(costs)):
            a = sounds[m, unit] - w
            costs[unit] += p * a * a
