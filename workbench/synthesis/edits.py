"""A user's changes to a sentence that the notation does not hold."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from workbench.shaping.edits import Length, PitchPoint


@dataclass(frozen=True)
class UnitName:
    """Names a unit so that it is found again in a rebuilt voice, if it is still there."""

    recording: str
    phone: int  # counted through the recording, silences too
    label: str  # that phone's name
    half: int


@dataclass(frozen=True)
class ForcedUnit:
    word: int
    phone: int  # counted through the word, as read speech has it
    unit: UnitName


@dataclass(frozen=True)
class Edits:
    pitch: tuple[PitchPoint, ...] = ()
    lengths: tuple[Length, ...] = ()
    forced: tuple[ForcedUnit, ...] = ()
    banned: tuple[UnitName, ...] = ()

    def renumbered(self, places: Mapping[int, int]) -> "Edits":
        """Move each edit to its word's new index, and drop those of words that have none."""

        def moved(kind: tuple[Any, ...]) -> tuple[Any, ...]:
            kept = (edit for edit in kind if edit.word in places)
            return tuple(replace(edit, word=places[edit.word]) for edit in kept)

        return Edits(moved(self.pitch), moved(self.lengths), moved(self.forced), self.banned)


NO_EDITS = Edits()
