"""Phones described by their articulation, so that a language's phone set is data.

A phone's *label* is its name and, on a syllable's nucleus, a stress digit: "AH0", "T".
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum, StrEnum, auto
from functools import cached_property

import numpy as np

from workbench.base.array_types import Bools

SILENCE = "SIL"

Phones = tuple[str, ...]  # the labels of one pronunciation


def without_stress(label: str) -> str:
    """Return the name of the phone in a label: "AH" for "AH0"."""
    return label.rstrip("012")


def stress_digit(label: str) -> str:
    """Return "0" for no stress, "1" for primary, "2" for secondary, or "" for a bare name."""
    return label[len(without_stress(label)) :]


def stress_pattern(phones: Phones) -> str:
    """Return the stress digit of each syllable: "010" for "banana"."""
    return "".join(map(stress_digit, phones))


class Manner(IntEnum):
    """A phone's manner of articulation, in order of rising sonority."""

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
    name: str  # never ends in a stress digit
    ipa: str
    manner: Manner
    voiced: bool
    place: float  # 0 at the lips to 1 at the glottis; for a vowel, where the tongue is highest
    openness: float = 0.0  # of a vowel: 0 close to 1 open
    rounded: bool = False
    long: bool = False  # a tense vowel or a diphthong
    sibilant: bool = False
    aspirated: bool = False  # where it opens a word or a stressed syllable: "pin", not "spin"
    reduced_ipa: str = ""  # of a vowel that is another sound when unstressed: "about", not "but"

    @property
    def is_vowel(self) -> bool:
        return self.manner is Manner.VOWEL

    def distance(self, other: "Phone") -> float:
        """Return how poorly `other` stands in for this phone: 0 itself, about 1 a neighbour."""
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


SILENT_PHONE = Phone(SILENCE, "", Manner.SILENCE, False, 1.0)


@dataclass(frozen=True)
class PhoneSet:
    """A language's phones, with `SILENT_PHONE` among them. A phone's id is its index.

    Each `is_…` array has an item for every id. msgspec can store a phone set whole.
    """

    phones: tuple[Phone, ...]

    def __post_init__(self) -> None:
        if SILENCE not in self.ids or len(self.ids) < len(self.phones):
            raise ValueError(f"A phone set needs {SILENCE}, and a different name for each phone.")

    def __len__(self) -> int:
        return len(self.phones)

    def __contains__(self, label: str) -> bool:
        return without_stress(label) in self.ids

    def __getitem__(self, label: str) -> Phone:
        return self.phones[self.id_of(label)]

    def id_of(self, label: str) -> int:
        return self.ids[without_stress(label)]

    def ipa(self, label: str) -> str:
        """Return a label's IPA symbol, or the label itself for silence or an unknown phone."""
        if label not in self:
            return label
        phone = self[label]
        return (stress_digit(label) == "0" and phone.reduced_ipa) or phone.ipa or label

    @cached_property
    def ids(self) -> dict[str, int]:
        return {phone.name: index for index, phone in enumerate(self.phones)}

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(self.ids)

    @cached_property
    def speakable(self) -> frozenset[str]:
        """The names of the phones that a voice may have units for."""
        return frozenset(self.names) - {SILENCE}

    @cached_property
    def silence_id(self) -> int:
        return self.ids[SILENCE]

    @cached_property
    def is_sonorant(self) -> Bools:
        return self.where(lambda phone: phone.manner >= Manner.NASAL)

    @cached_property
    def is_abrupt(self) -> Bools:
        return self.where(lambda phone: phone.manner in (Manner.STOP, Manner.AFFRICATE))

    @cached_property
    def is_sibilant(self) -> Bools:
        return self.where(lambda phone: phone.sibilant)

    @cached_property
    def is_aspirated(self) -> Bools:
        return self.where(lambda phone: phone.aspirated)

    @cached_property
    def is_reducible(self) -> Bools:
        return self.where(lambda phone: bool(phone.reduced_ipa))

    def where(self, test: Callable[[Phone], bool]) -> Bools:
        return np.array([test(phone) for phone in self.phones])


@dataclass(frozen=True)
class Syllable:
    phones: tuple[str, ...]  # without stress digits
    nucleus: int  # index into `phones`
    stress: int  # 0 none, 1 primary, 2 secondary

    @property
    def labels(self) -> Phones:
        """The phones as a dictionary writes them, with the stress digit on the nucleus."""
        return tuple(
            f"{phone}{self.stress}" if index == self.nucleus else phone
            for index, phone in enumerate(self.phones)
        )


class AccentSite(StrEnum):
    """The syllable of a word that a pitch accent lands on."""

    LEXICAL_STRESS = auto()
    FIRST_SYLLABLE = auto()
    LAST_SYLLABLE = auto()

    def index_in(self, syllables: tuple[Syllable, ...]) -> int:
        if self is not AccentSite.LEXICAL_STRESS:
            return 0 if self is AccentSite.FIRST_SYLLABLE else len(syllables) - 1
        stresses = [syllable.stress for syllable in syllables]
        return next((stresses.index(level) for level in (1, 2) if level in stresses), 0)
