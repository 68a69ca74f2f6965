"""One unit for each diphone: a typical one, whose ends join well to any other's.

A diphone runs from the middle of one phone to the middle of the next. It is named by the token of
its first phone, so diphone n is the half-phones 2n + 1 and 2n + 2.
"""

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.text.phones import PhoneSet
from workbench.voice.contexts import Column
from workbench.voice.units import (
    LOG_DURATION,
    N_SPECTRAL,
    PITCH,
    PITCH_SLOPE,
    SPECTRA,
    VOICING,
    Units,
)

_ALLOPHONE_DISTANCE = 0.3  # in the units of `Phone.distance`
_SAME_PHONE = 10.0  # in backing off, the half's own phone counts this much more than its neighbour

# The weights of a token's faults; see docs/methods/contours.md. Spectra are in dB, squared.
_UNTYPICAL, _EDGE_SPECTRUM, _LEVEL = 0.05, 0.1, 0.01
_PITCH, _SLOPE, _VOICING, _DURATION, _CONFUSION = 0.05, 0.2, 3.0, 2.0, 0.3
_UNSTRESSED = 1.0  # a phone in a stressed syllable is the clearer
_LENGTH = 0.3  # in log duration, over the usual: a slightly slow token is a clear one


def kinds_of(table: Ints, phones: PhoneSet) -> Ints:
    """Return each row's allophone: its phone id, plus `len(phones)` if reduced or aspirated."""
    ids = table[:, Column.PHONE].astype(int)
    stressed = table[:, Column.STRESS] > 0
    starts_word = table[:, Column.WORD_EDGE] == 1
    opens = (table[:, Column.SYLLABLE_EDGE] % 2 == 1) & (stressed | starts_word)
    other = phones.is_reducible[ids] & ~stressed | phones.is_aspirated[ids] & opens
    return ids + len(phones) * other


def choose_diphones(units: Units, phones: PhoneSet) -> Ints:
    """Return the best token of each diphone, in the order of the voice."""
    kinds = kinds_of(units.contexts, phones)
    tokens = np.flatnonzero(np.diff(units.recordings) == 0)
    pairs = kinds[tokens] * 2 * len(phones) + kinds[tokens + 1]
    faults = np.zeros(len(tokens))
    for half, halved in ((1, tokens), (0, tokens + 1)):
        faults += _faults(units, phones, halved, half, kinds[halved], pairs)
    order = np.lexsort((faults, pairs))
    return np.sort(tokens[order[np.diff(pairs[order], prepend=-1) != 0]])


def _faults(
    units: Units, phones: PhoneSet, tokens: Ints, half: int, kinds: Ints, pairs: Ints
) -> Floats:
    vectors = units.measures.vectors(2 * tokens + half)
    from_phone, from_diphone = (vectors - _means(vectors, groups) for groups in (kinds, pairs))
    cut = 0 if half else 2  # where the half meets the next diphone: the middle of its phone
    edge = from_phone[:, SPECTRA].reshape(-1, 3, N_SPECTRAL)[:, cut]
    path = from_diphone[:, SPECTRA].reshape(-1, 3, N_SPECTRAL)[:, :, 1:]
    voicing = vectors[:, VOICING]
    is_voiced = phones.where(lambda phone: phone.voiced)[kinds % len(phones)]
    faults = (
        _UNTYPICAL * np.square(path).sum(axis=2).mean(axis=1)
        + _EDGE_SPECTRUM * np.square(edge[:, 1:]).sum(axis=1)
        + _LEVEL * np.square(edge[:, 0])
        + voicing * _PITCH * np.square(vectors[:, PITCH])
        + voicing * _SLOPE * np.square(vectors[:, PITCH_SLOPE])
        + _VOICING * np.square(np.where(is_voiced, 1 - voicing, from_diphone[:, VOICING]))
        + _DURATION * np.square(from_phone[:, LOG_DURATION] - _LENGTH)
        + _UNSTRESSED * (units.contexts[tokens, Column.STRESS] == 0)
        + _CONFUSION * units.confusion[tokens]
    )
    quiet = _LEVEL * np.square(np.maximum(edge[:, 0], 0))
    return np.where(kinds == phones.silence_id, quiet, faults)


def _means(values: Floats, groups: Ints) -> Floats:
    """Return, for each row, the mean of its group's rows."""
    _, which, counts = np.unique(groups, return_inverse=True, return_counts=True)
    sums = np.column_stack([np.bincount(which, column) for column in values.T])
    return (sums / counts[:, None])[which]


class DiphoneTable:
    """Finds a half-phone's unit among a voice's diphones."""

    def __init__(self, units: Units, diphones: Ints, phones: PhoneSet) -> None:
        self._diphones = diphones
        self._kinds = [kinds_of(units.contexts[diphones + side], phones) for side in (0, 1)]
        apart = np.array([list(map(phone.distance, phones.phones)) for phone in phones.phones])
        further = apart + _ALLOPHONE_DISTANCE
        self._distances = np.block([[apart, further], [further, apart]])

    def unit(self, kinds: Ints, half_phone: int, banned: list[int]) -> int:
        """Return the unit for a half-phone of a sentence, whose allophones are `kinds`.

        For a missing diphone it is the same phone's half beside the neighbour nearest in
        articulation.
        """
        first, side = divmod(half_phone - 1, 2)
        apart = [self._distances[kinds[first + at], self._kinds[at]] for at in (0, 1)]
        units = 2 * self._diphones + 1 + side
        costs = _SAME_PHONE * apart[side] + apart[1 - side]
        if banned:
            costs += np.isin(units, banned) * costs.max()
        return int(units[costs.argmin()])
