"""The user's document: sentences with their edits, and what is needed to say them again."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.synthesis.edits import NO_EDITS, Edits
from workbench.synthesis.rendition import RankedRenditions
from workbench.synthesis.settings import Dimension, Settings
from workbench.synthesis.transfer.continuum import STEP_LIMITS
from workbench.text.phones import Phones


class Dictionary(Mapping[str, Phones]):
    """Pronunciations by `Lexicon.headword`. Unlike a dict, it is frozen and can be hashed."""

    def __init__(self, entries: Mapping[str, Phones] | Iterable[tuple[str, Phones]] = ()) -> None:
        self._entries = dict(sorted(dict(entries).items()))

    def __getitem__(self, word: str) -> Phones:
        return self._entries[word]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __hash__(self) -> int:
        return hash(tuple(self._entries.items()))

    def __repr__(self) -> str:
        return f"Dictionary({self._entries})"

    def with_entry(self, word: str, phones: Phones | None) -> "Dictionary":
        """Return a copy with the word's entry set, or removed if `phones` is None."""
        entries = {**self._entries, word: phones}
        return Dictionary((key, value) for key, value in entries.items() if value)


NO_ENTRIES = Dictionary()


@dataclass(frozen=True)
class RenditionChoice:
    """Names one rendition, so that it is found again."""

    text: str  # `Rendition.text`
    rank: int  # from 0; it tells apart renditions that have the same marks and other units

    @classmethod
    def of(cls, ranked: RankedRenditions, rank: int) -> "RenditionChoice":
        return cls(ranked.renditions[rank].text, rank)

    def find(self, ranked: RankedRenditions) -> int:
        """Return the nearest rank that has these marks, or the best rank if none has."""
        texts = [rendition.text for rendition in ranked.renditions]
        ranks = [rank for rank, text in enumerate(texts) if text == self.text]
        return min(ranks, key=lambda rank: abs(rank - self.rank), default=0)


@dataclass(frozen=True)
class Star:
    """A rendition that the user keeps through later edits, as all that went into it."""

    text: str
    edits: Edits
    settings: Settings
    dictionary: Dictionary
    choice: RenditionChoice


@dataclass(frozen=True)
class ContinuumDesign:
    """The settings of a continuum. Its ends are stars, so it outlives later edits."""

    start: Star
    end: Star
    steps: int = 7
    vary: Dimension = Dimension.F0
    words: tuple[int, int] | None = None  # the first and the last that vary; None for all

    def __post_init__(self) -> None:
        if not STEP_LIMITS[0] <= self.steps <= STEP_LIMITS[1]:
            raise WorkbenchError("A continuum has {} to {} steps.".format(*STEP_LIMITS))


@dataclass(frozen=True)
class AnchoredEdits:
    """Edits, with the spoken words that they index."""

    words: tuple[str, ...]
    edits: Edits


@dataclass(frozen=True)
class ProjectSentence:
    """A text with its edits and stars. Change `text` by `retyped`, which moves the edits."""

    text: str = ""  # notation or SSML, which may be unreadable while it is being typed
    edits: Edits = NO_EDITS
    pick: RenditionChoice | None = None  # None for the best
    stars: tuple[Star, ...] = ()
    edited_words: tuple[str, ...] = ()  # what `edits` index, for as long as `text` is unreadable
    # The edits before typing began, so that a word that is only spoilt for a moment keeps its own.
    before_typing: AnchoredEdits | None = field(default=None, compare=False, repr=False)
    continuum: ContinuumDesign | None = field(default=None, kw_only=True)
    ends_paragraph: bool = field(default=False, kw_only=True)  # so a longer pause follows it


@dataclass(frozen=True)
class Project:
    sentences: tuple[ProjectSentence, ...] = (ProjectSentence(),)  # never empty
    settings: Settings = field(default_factory=Settings)
    voice: Path | None = None  # None for the sample voice
    fingerprint: str = ""  # of the voice that the project was saved with, if it has been
    dictionary: Dictionary = NO_ENTRIES  # the only entries that its sentences are read with

    def __post_init__(self) -> None:
        if not self.sentences:
            raise WorkbenchError("A project must have at least one sentence.")
