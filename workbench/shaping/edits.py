"""Drawn pitch and dragged lengths. Each names its place by word, so it fits every alternative."""

import math
from dataclasses import dataclass

from workbench.base.errors import WorkbenchError

F0_LIMITS_HZ = (30.0, 1000.0)
LENGTH_LIMITS_S = (0.02, 5.0)
JOINED_WITHIN_S = 0.1  # pitch points this close are one drawn line


@dataclass(frozen=True, order=True)
class PitchPoint:
    """Points close together draw a contour. One alone bends the contour around it."""

    word: int
    place: float  # 0 at the word's start to 1 at its end, each phone having an equal share
    f0_hz: float

    def __post_init__(self) -> None:
        _check("A pitch point's place", self.place, (0, 1))
        _check("F0 in Hz", self.f0_hz, F0_LIMITS_HZ)


@dataclass(frozen=True)
class Length:
    word: int
    syllable: int | None  # None for the whole word
    length_s: float
    shares: tuple[float, ...] = ()  # of the length, for each phone; ignored unless they are as many

    def __post_init__(self) -> None:
        _check("A length in seconds", self.length_s, LENGTH_LIMITS_S)
        for share in self.shares:
            _check("A phone's share of a length", share, (0, 1))


def _check(name: str, value: float, limits: tuple[float, float]) -> None:
    if math.isnan(value) or not limits[0] <= value <= limits[1]:
        raise WorkbenchError(f"{name} must be {limits[0]:g} to {limits[1]:g}, not {value:g}.")
