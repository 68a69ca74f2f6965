"""Pitch accents and edge tones as data: their labels, and the tonal targets that realise them."""

from dataclasses import dataclass
from enum import Enum, auto


class Anchor(Enum):
    """The place in a phrase with which a tonal target is aligned."""

    STRESSED_VOWEL = auto()
    AFTER_ACCENT = auto()  # between the last accent and the phrase's end
    PHRASE_END = auto()


@dataclass(frozen=True)
class TonalTarget:
    anchor: Anchor
    semitones: float  # over the level of the phrase around it
    widest_semitones: float | None = None  # if it is higher for a speaker with a wide range


@dataclass(frozen=True)
class PitchAccent:
    label: str  # as in ToBI
    targets: tuple[TonalTarget, ...]

    def __str__(self) -> str:
        return self.label

    @property
    def peak_semitones(self) -> float:
        return max(target.semitones for target in self.targets)


@dataclass(frozen=True)
class EdgeTone:
    """The phrase accent and boundary tone with which a phrase ends."""

    label: str  # as in ToBI
    name: str  # in menus
    targets: tuple[TonalTarget, ...]  # in order of time; the last is at the phrase's end

    def __str__(self) -> str:
        return self.label

    @property
    def rises(self) -> bool:
        """Whether the tone ends above the level of its phrase."""
        return self.targets[-1].semitones > 0

    @property
    def dips(self) -> bool:
        """Whether the tone goes below the level of its phrase before its end."""
        return any(target.semitones < 0 for target in self.targets[:-1])

    @property
    def is_high_rise(self) -> bool:
        return self.rises and not self.dips


@dataclass(frozen=True)
class ToneInventory:
    """A language's accents and edge tones, and which of them plain text and plain marks give."""

    accents: tuple[PitchAccent, ...]
    edge_tones: tuple[EdgeTone, ...]
    usual_accent: PitchAccent
    statement: EdgeTone
    continuation: EdgeTone
    question: EdgeTone

    def edge_tone(self, label: str) -> EdgeTone | None:
        """Return the edge tone that has this label, if the inventory has one."""
        return next((tone for tone in self.edge_tones if tone.label == label), None)

    def accent_if(self, is_accented: object) -> PitchAccent | None:
        """Return the usual accent for a word that is accented, and None for one that is not."""
        return self.usual_accent if is_accented else None


# The heights are modest ones for read speech, checked as the manual says under "Marks".
_ACCENT = PitchAccent("*", (TonalTarget(Anchor.STRESSED_VOWEL, 2.5),))
_FALL = EdgeTone("L-L%", "Fall", (TonalTarget(Anchor.PHRASE_END, -2.0),))
_CONTINUATION = EdgeTone(
    "L-H%",
    "Continuation",
    (TonalTarget(Anchor.AFTER_ACCENT, -2.0), TonalTarget(Anchor.PHRASE_END, 2.0)),
)
_RISE = EdgeTone("H-H%", "Rise", (TonalTarget(Anchor.PHRASE_END, 6.0, widest_semitones=8.0),))
TOBI = ToneInventory(
    accents=(_ACCENT,),
    edge_tones=(_FALL, _CONTINUATION, _RISE),
    usual_accent=_ACCENT,
    statement=_FALL,
    continuation=_CONTINUATION,
    question=_RISE,
)
