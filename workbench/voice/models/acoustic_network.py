"""A small network that predicts each half-phone's sound from its context."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.text.phones import Manner, PhoneSet
from workbench.voice.contexts import SYLLABLE_COLUMNS, Column, ContextCodes
from workbench.voice.units import N_MEASURES

# The network takes these columns one-hot, in this order.
_TONES = (Column.TONE, Column.PHRASE_TONE)
_CATEGORIES = (
    *(Column.SYLLABLE_PART, Column.WORD_EDGE, Column.SYLLABLE_EDGE, Column.STRESS),
    *(Column.WORD_CLASS, Column.BREAK_AFTER, *_TONES),
    *(Column.FROM_PHRASE_START, Column.TO_PHRASE_END),
)
_SMALL_VALUES = 4  # of a column that is not a tone; only a distance goes higher


@dataclass(frozen=True)
class Layer:
    weights: Floats
    biases: Floats

    def __call__(self, inputs: Floats) -> Floats:
        return inputs @ self.weights + self.biases


@dataclass(frozen=True)
class AcousticNetwork:
    first: Layer
    second: Layer
    output: Layer
    spread: Floats  # (phone ids, 2, N_MEASURES): the standard deviation of its errors

    def predict(self, table: Ints, codes: ContextCodes) -> Floats:
        """Return the sound for a table of phones' contexts: shape (half-phones, N_MEASURES)."""
        hidden = np.maximum(self.first(network_inputs(table, codes)), 0)
        return self.output(np.maximum(self.second(hidden), 0)).reshape(-1, N_MEASURES)


def network_inputs(table: Ints, codes: ContextCodes) -> Floats:
    rows, articulation = len(table), _articulation(codes.phone_set)
    identity = np.hstack([np.eye(len(articulation), dtype=np.float32), articulation])
    tone_ids, small = np.arange(1 + len(codes.tones)), np.arange(_SMALL_VALUES)
    return np.hstack(
        [
            identity[table[:, : Column.FAR_LEFT]].reshape(rows, -1),
            articulation[table[:, Column.FAR_LEFT : Column.SYLLABLE_PART]].reshape(rows, -1),
            *(table[:, [at]] == (tone_ids if at in _TONES else small) for at in _CATEGORIES),
            # The usual accent, whose id is 1, is told by the column ACCENT.
            table[:, [Column.WORD_ACCENT]] == np.arange(2, 1 + len(codes.accents)),
            np.log1p(table[:, SYLLABLE_COLUMNS]),
        ],
        dtype=np.float32,
    )


def tree_inputs(table: Ints, phones: PhoneSet) -> Floats:
    """Return what the phone model's tree may ask about each half-phone."""
    rows = np.hstack(
        [
            _articulation(phones)[table[:, : Column.FAR_LEFT]].reshape(len(table), -1),
            table[:, Column.SYLLABLE_PART : Column.SPELLING],
            table[:, SYLLABLE_COLUMNS],
        ],
        dtype=np.float32,
    )
    return np.column_stack(
        [rows.repeat(2, axis=0), np.tile(np.arange(2, dtype=np.float32), len(table))]
    )


@cache
def _articulation(phones: PhoneSet) -> Floats:
    rows = [
        [phone.manner is manner for manner in Manner]
        + [phone.voiced, phone.place, phone.openness, phone.rounded, phone.long]
        for phone in phones.phones
    ]
    return np.array(rows, np.float32)
