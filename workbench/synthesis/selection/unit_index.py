"""A voice's units by phone, laid out so that a loop over them reads memory in order."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.synthesis.selection.traits import N_CANDIDATES
from workbench.text.phones import SILENCE
from workbench.text.utterance import Utterance
from workbench.voice.contexts import Column
from workbench.voice.diphones import DiphoneTable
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
    """A voice's units by phone. Each phone's are gathered when it is first needed."""

    def __init__(self, voice: VoiceData) -> None:
        self.voice = voice
        self._phones = np.ascontiguousarray(voice.units.contexts[:, Column.PHONE])
        self._columns: dict[tuple[int, ...], UnitColumns] = {}
        self._preselections: dict[bytes, Ints] = {}
        present = set(np.flatnonzero(np.bincount(self._phones)).tolist())
        spoken = sorted(present - {voice.phones.silence_id})
        phones = voice.phones.phones
        # A phone that the voice lacks is spoken by the nearest in articulation that it has.
        self.stand_ins = np.array(
            [
                index if index in present else min(spoken, key=lambda i: phone.distance(phones[i]))
                for index, phone in enumerate(phones)
            ]
        )

    @cached_property
    def diphones(self) -> DiphoneTable:
        return DiphoneTable(self.voice.units, self.voice.diphones, self.voice.phones)

    @cached_property
    def phones_held(self) -> frozenset[str]:
        """The phones that this voice has units for."""
        return frozenset(self.voice.phones.names[phone] for phone in self.stand_ins) - {SILENCE}

    def stand_in_warnings(self, utterance: Utterance) -> Iterable[str]:
        warnings, phones = {}, self.voice.phones
        for word in utterance.words:
            for phone in (phone for syllable in word.syllables for phone in syllable.phones):
                used = phones.names[self.stand_ins[phones.ids[phone]]]
                if used != phone:
                    warnings[phone] = f'The voice has no {phone}: "{word.text}" has {used} for it.'
        return warnings.values()

    def columns_of(self, phone: int, half: int) -> UnitColumns:
        if (phone, half) not in self._columns:
            units, tokens = self.voice.units, np.flatnonzero(self._phones == phone)
            spans = units.spans[2 * tokens + half]
            tokens = tokens[spans[:, 1] > spans[:, 0]]  # a compact voice lacks the outer halves
            self._columns[phone, half] = UnitColumns(
                2 * tokens + half,
                np.ascontiguousarray(units.measures.vectors(2 * tokens + half).T),
                np.ascontiguousarray(units.contexts[tokens, :N_COMPARED].T),
                units.confusion[tokens] * (phone != self.voice.phones.silence_id),
            )
        return self._columns[phone, half]

    def worth_searching(self, phone: int, half: int, neighbour: int) -> UnitColumns:
        """Return that diphone's units alone if they are plenty, so a large voice stays quick."""
        if (phone, half, neighbour) not in self._columns:
            every = self.columns_of(phone, half)
            diphone = np.flatnonzero(every.contexts[Column.LEFT + half] == neighbour)
            self._columns[phone, half, neighbour] = (
                every.take(diphone) if len(diphone) >= _PLENTY else every
            )
        return self._columns[phone, half, neighbour]

    def recall(self, wanted: bytes) -> Ints | None:
        """Return the columns that were lately preselected for this target, as after an edit."""
        return self._preselections.get(wanted)

    def remember(self, wanted: bytes, columns: Ints) -> None:
        if len(self._preselections) >= _MOST_REMEMBERED:
            self._preselections.clear()
        self._preselections[wanted] = columns
