"""A query as a tree of values. docs/reference/queries.md says what each part means."""

from dataclasses import dataclass, field
from enum import StrEnum

import regex

from workbench.base.errors import WorkbenchError

QuerySpan = tuple[int, int]  # the characters of the query that something was read from


class QueryError(WorkbenchError):
    """A mistake at one place in a query. `fix` is text to put there, if one suggests itself."""

    def __init__(self, message: str, place: QuerySpan, fix: str | None = None) -> None:
        super().__init__(message + (f" Did you mean {fix}?" if fix else ""))
        self.place, self.fix = place, fix


@dataclass(frozen=True)
class Verbatim:
    """A whole label, or the name of a tier, speaker or recording."""

    text: str
    place: QuerySpan = field(default=(0, 0), compare=False)


@dataclass(frozen=True)
class Pattern:
    """A regular expression, found anywhere in a label or name."""

    expression: regex.Pattern
    place: QuerySpan = field(default=(0, 0), compare=False)


class LabelClass(StrEnum):
    VOWEL = "vowel"
    CONSONANT = "consonant"
    STOP = "stop"
    AFFRICATE = "affricate"
    FRICATIVE = "fricative"
    NASAL = "nasal"
    LIQUID = "liquid"
    GLIDE = "glide"
    VOICED = "voiced"
    VOICELESS = "voiceless"
    STRESSED = "stressed"
    UNSTRESSED = "unstressed"
    ACCENTED = "accented"
    UNACCENTED = "unaccented"
    PAUSE = "pause"


@dataclass(frozen=True)
class InClass:
    kind: LabelClass
    place: QuerySpan = field(default=(0, 0), compare=False)


class Measure(StrEnum):
    DURATION = "duration"
    START = "start"
    END = "end"
    F0 = "f0"
    F0_MIN = "f0_min"
    F0_MAX = "f0_max"
    F0_START = "f0_start"
    F0_END = "f0_end"
    F0_RANGE = "f0_range"
    F0_CHANGE = "f0_change"
    F0_JUMP = "f0_jump"
    INTENSITY = "intensity"

    @property
    def units(self) -> tuple[str, ...]:
        if not self.is_acoustic:
            return ("ms", "s")
        if self is Measure.INTENSITY:
            return ("dB",)
        if self is Measure.F0_JUMP:
            return ("st",)
        return ("st", "Hz") if self in (Measure.F0_RANGE, Measure.F0_CHANGE) else ("Hz", "st")

    @property
    def is_acoustic(self) -> bool:
        return self not in (Measure.DURATION, Measure.START, Measure.END)


@dataclass(frozen=True)
class Limit:
    measure: Measure
    comparison: str  # <, <=, >, >=, = or !=
    value: float
    unit: str  # one of the measure's
    place: QuerySpan = field(default=(0, 0), compare=False)


@dataclass(frozen=True)
class FromSource:
    of_speaker: bool  # whether `name` is a speaker's, or else a recording's
    name: Verbatim | Pattern


@dataclass(frozen=True)
class Not:
    test: "Test"


@dataclass(frozen=True)
class AllOf:
    tests: "tuple[Test, ...]"


@dataclass(frozen=True)
class AnyOf:
    tests: "tuple[Test, ...]"


Test = Verbatim | Pattern | InClass | Limit | FromSource | Not | AllOf | AnyOf


class Relation(StrEnum):
    IN = "in"
    CONTAINING = "containing"
    OVERLAPPING = "overlapping"
    BEFORE = "before"
    AFTER = "after"


class Reach(StrEnum):
    """How far `before` and `after` look."""

    DIRECTLY = "directly"
    NEXT = ""  # over pauses, but over nothing else
    ANYWHERE = "anywhere"


@dataclass(frozen=True)
class Items:
    tier: Verbatim | Pattern | None  # None for any tier
    test: Test = AllOf(())


@dataclass(frozen=True)
class Then:
    """One hit from the start of `first` to the end of `second`, which is next on its tier."""

    first: "Query"
    second: "Query"
    place: QuerySpan = field(default=(0, 0), compare=False)


@dataclass(frozen=True)
class Related:
    subject: "Query"
    relation: Relation
    other: "Query"
    negated: bool = False
    reach: Reach = Reach.NEXT
    position: int | None = None  # among all its tier's items in `other`: 1 is first, -1 last


@dataclass(frozen=True)
class Nth:
    """One of the subject's hits for each hit of `other`, or with none, for each recording."""

    position: int  # 1 is first, -1 last
    subject: "Query"
    relation: Relation = Relation.IN
    other: "Query | None" = None


@dataclass(frozen=True)
class Either:
    options: "tuple[Query, ...]"


Query = Items | Then | Related | Nth | Either
