"""A voice's units by phone, laid out so that a loop over them reads memory in order."""

from dataclasses import dataclass

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.synthesis.selection.traits import N_CANDIDATES
from workbench.voice.contexts import PHONES, SILENCE_ID, Column
from workbench.voice.voice import VoiceData

N_COMPARED = Column.TONE + 1  # the columns of a context that a target cost may compare
_PLENTY = 4 * N_CANDIDATES  # with this many, hardly a unit of another diphone is among the best
_MOST_REMEMBERED = 4000  # preselections: those of some thirty sentences, in 6 MB


@dataclass(frozen=True)
class UnitColumns:
    """Units of one half of one phone, a unit a column."""

    units: Ints
    sounds: Floats
    contexts: Ints
    confusion: Floats

    def take(self, columns: Ints) -> "UnitColumns":
        sounds, contexts = self.sounds.take(columns, axis=1), self.contexts.take(columns, axis=1)
        return UnitColumns(self.units[columns], sounds, contexts, self.confusion[columns])


class UnitIndex:
    """Each phone's units are gathered when it is first needed."""

    def __init__(self, voice: VoiceData) -> None:
        self.voice = voice
        self._phones = np.ascontiguousarray(voice.units.contexts[:, Column.PHONE])
        self._banks: dict[tuple[int, ...], UnitColumns] = {}
        self._preselections: dict[bytes, Ints] = {}
        present = set(np.flatnonzero(np.bincount(self._phones)).tolist())
        spoken = sorted(present - {SILENCE_ID})
        # A phone that the voice lacks is spoken by the nearest in articulation that it has.
        self.stand_ins = np.array(
            [
                index if index in present else min(spoken, key=lambda i: own.distance(PHONES[i]))
                for index, own in enumerate(PHONES)
            ]
        )

    def bank(self, phone: int, half: int) -> UnitColumns:
        if (phone, half) not in self._banks:
            units, tokens = self.voice.units, np.flatnonzero(self._phones == phone)
            spans = units.spans[2 * tokens + half]
            tokens = tokens[spans[:, 1] > spans[:, 0]]  # a compact voice lacks the outer halves
            self._banks[phone, half] = UnitColumns(
                2 * tokens + half,
                np.ascontiguousarray(units.measures.vectors(2 * tokens + half).T),
                np.ascontiguousarray(units.contexts[tokens, :N_COMPARED].T),
                units.confusion[tokens] * (phone != SILENCE_ID),
            )
        return self._banks[phone, half]

    def worth_searching(self, phone: int, half: int, neighbour: int) -> UnitColumns:
        """That diphone's units if they are plenty, so that a large voice is not much slower."""
        if (phone, half, neighbour) not in self._banks:
            bank = self.bank(phone, half)
            own = np.flatnonzero(bank.contexts[Column.LEFT + half] == neighbour)
            self._banks[phone, half, neighbour] = bank.take(own) if len(own) >= _PLENTY else bank
        return self._banks[phone, half, neighbour]

    def recall(self, wanted: bytes) -> Ints | None:
        """The columns that were lately preselected for exactly this, as most are after an edit."""
        return self._preselections.get(wanted)

    def remember(self, wanted: bytes, columns: Ints) -> None:
        if len(self._preselections) >= _MOST_REMEMBERED:
            self._preselections.clear()
        self._preselections[wanted] = columns
