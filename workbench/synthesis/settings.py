"""What a user can change about synthesis."""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from enum import StrEnum

from workbench.base.errors import WorkbenchError
from workbench.prosody.contours.stress_groups import StressGroups

MAX_ALTERNATIVES = 200
MAX_SURVIVORS = 2000


class EngineKind(StrEnum):
    UNITS = "units"
    DIPHONE = "diphone"


class ContourModel(StrEnum):
    NIP = "nip"
    STRESS_GROUP = "stress-group"


class Style(StrEnum):
    READ = "read"
    SPONTANEOUS = "spontaneous"

    @property
    def casualness(self) -> float:
        """The spontaneous style is the middle of the control from careful to casual."""
        return 0.5 if self is Style.SPONTANEOUS else 0.0


class Dimension(StrEnum):
    """What a continuum varies."""

    F0 = "f0"
    DURATION = "duration"
    BOTH = "both"


@dataclass(frozen=True)
class ModelScores:
    """A number for each of the four models."""

    symbolic: float
    phone: float
    syllable: float
    phrase: float

    @classmethod
    def mean(cls, some: Sequence["ModelScores"]) -> "ModelScores":
        columns = zip(*(vars(scores).values() for scores in some), strict=True)
        return cls(*(sum(column) / len(some) for column in columns))

    def weighted(self, weights: "ModelScores") -> "ModelScores":
        return ModelScores(
            self.symbolic * weights.symbolic,
            self.phone * weights.phone,
            self.syllable * weights.syllable,
            self.phrase * weights.phrase,
        )

    @property
    def total(self) -> float:
        return self.symbolic + self.phone + self.syllable + self.phrase


@dataclass(frozen=True)
class Settings:
    k: int = 10
    survivors: int = 50
    shaping: bool = True
    # Obin et al., section 4.2.1
    weights: ModelScores = ModelScores(symbolic=1, phone=1, syllable=5, phrase=1)
    emphasis_cost: bool = True
    tone_cost: bool = True
    accent_cost: bool = True
    optional_accents: bool = True  # an accent mismatch costs 1 - H, not 1
    viterbi: bool = False  # one survivor for each candidate, in place of `survivors` in all
    engine: EngineKind | None = None  # None: diphones for a compact voice, and else units
    contour: ContourModel | None = None  # None: NIP for diphones, while units keep their own F0
    stress_groups: StressGroups | None = None  # None: as fitted to the voice
    nip_from: str | None = None  # the folder of another voice, whose NIP database is used
    casualness: float = 0.0  # how far words reduce: 0 is read speech, and 1 the most casual

    def __post_init__(self) -> None:
        if not 0 <= self.casualness <= 1:
            raise WorkbenchError(f"Casualness must be 0 to 1, not {self.casualness:g}.")
        for name, value, most in (
            ("alternatives (k)", self.k, MAX_ALTERNATIVES),
            ("survivors", self.survivors, MAX_SURVIVORS),
        ):
            if not 1 <= value <= most:
                raise WorkbenchError(f"The number of {name} must be 1 to {most}, not {value}.")
        if not all(0 <= weight < math.inf for weight in astuple(self.weights)):
            raise WorkbenchError("A model's weight must be a number of 0 or more.")
