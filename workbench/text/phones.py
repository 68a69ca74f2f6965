"""Phones described by their articulation, so that an inventory is data."""

from dataclasses import dataclass
from enum import IntEnum

SILENCE = "SIL"


class Manner(IntEnum):
    """In order of rising sonority."""

    SILENCE = 0
    STOP = 1
    AFFRICATE = 2
    FRICATIVE = 3
    NASAL = 4
    LIQUID = 5
    GLIDE = 6
    VOWEL = 7


@dataclass(frozen=True)
class Phone:
    name: str
    ipa: str
    manner: Manner
    voiced: bool
    place: float  # 0 at the lips to 1 at the glottis; for a vowel, where the tongue is highest
    openness: float = 0.0  # of a vowel: 0 close to 1 open
    rounded: bool = False
    long: bool = False  # a tense vowel or a diphthong

    @property
    def is_vowel(self) -> bool:
        return self.manner is Manner.VOWEL

    def distance(self, other: "Phone") -> float:
        """How poorly `other` stands in for this phone: 0 for itself, about 1 for a neighbour."""
        return (
            2.0 * (self.is_vowel != other.is_vowel)
            + 0.7 * abs(self.manner - other.manner)
            + 0.6 * (self.voiced != other.voiced)
            + 4.0 * abs(self.place - other.place)
            + 2.0 * abs(self.openness - other.openness)
            + 0.4 * (self.rounded != other.rounded)
            + 0.3 * (self.long != other.long)
            + 0.1 * (self.name != other.name)
        )
