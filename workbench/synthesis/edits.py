"""A user's changes to a sentence that the notation does not hold."""

from dataclasses import dataclass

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


NO_EDITS = Edits()
