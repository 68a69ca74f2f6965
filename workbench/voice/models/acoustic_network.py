"""A small network that predicts each half-phone's sound from its context."""

from dataclasses import dataclass

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.text.phones import Manner
from workbench.voice.contexts import PHONES, SYLLABLE_COLUMNS, Column
from workbench.voice.units import N_MEASURES

_ARTICULATION = np.array(
    [
        (
            *(phone.manner is manner for manner in Manner),
            *(phone.voiced, phone.place, phone.openness, phone.rounded, phone.long),
        )
        for phone in PHONES
    ],
    np.float32,
)
_IDENTITY = np.hstack([np.eye(len(PHONES), dtype=np.float32), _ARTICULATION])
_CATEGORIES = np.array(
    [
        Column.SYLLABLE_PART,
        Column.WORD_EDGE,
        Column.SYLLABLE_EDGE,
        Column.STRESS,
        Column.WORD_CLASS,
        Column.BREAK_AFTER,
        Column.TONE,
        Column.PHRASE_TONE,
        Column.FROM_PHRASE_START,
        Column.TO_PHRASE_END,
    ]
)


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

    def predict(self, table: Ints) -> Floats:
        """Shape (half-phones, N_MEASURES), for a table of phones' contexts."""
        hidden = np.maximum(self.second(np.maximum(self.first(network_inputs(table)), 0)), 0)
        return self.output(hidden).reshape(-1, N_MEASURES)


def network_inputs(table: Ints) -> Floats:
    rows = len(table)
    return np.hstack(
        [
            _IDENTITY[table[:, : Column.FAR_LEFT]].reshape(rows, -1),
            _ARTICULATION[table[:, Column.FAR_LEFT : Column.SYLLABLE_PART]].reshape(rows, -1),
            (table[:, _CATEGORIES, None] == np.arange(4)).reshape(rows, -1),
            np.log1p(table[:, SYLLABLE_COLUMNS]),
        ],
        dtype=np.float32,
    )


def tree_inputs(table: Ints) -> Floats:
    """Per half-phone, what the phone model's tree may ask about."""
    phones = np.hstack(
        [
            _ARTICULATION[table[:, : Column.FAR_LEFT]].reshape(len(table), -1),
            table[:, Column.SYLLABLE_PART : Column.SPELLING],
            table[:, SYLLABLE_COLUMNS],
        ],
        dtype=np.float32,
    )
    return np.column_stack(
        [phones.repeat(2, axis=0), np.tile(np.arange(2, dtype=np.float32), len(table))]
    )
