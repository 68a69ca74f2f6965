"""All that decides how a voice says a sentence, and what came of it."""

from dataclasses import dataclass

from workbench.project.project import Dictionary, Project, Star
from workbench.synthesis.edits import Edits
from workbench.synthesis.engine import RankedRenditions
from workbench.synthesis.settings import Settings
from workbench.text.utterance import Passage


@dataclass(frozen=True)
class SynthesisRequest:
    """With one voice, equal requests give equal samples."""

    text: str
    edits: Edits
    settings: Settings
    dictionary: Dictionary

    @classmethod
    def of(cls, project: Project, sentence: int) -> "SynthesisRequest":
        own = project.sentences[sentence]
        return cls(own.text, own.edits, project.settings, project.dictionary)

    @classmethod
    def starred(cls, star: Star) -> "SynthesisRequest":
        return cls(star.text, star.edits, star.settings, star.dictionary)


@dataclass(frozen=True, eq=False)
class SynthesisResult:
    """As far as the work on a request has got."""

    request: SynthesisRequest
    passage: Passage
    ranked: RankedRenditions | None = None  # of the passage's first sentence
    is_complete: bool = False  # until then, the readings hold the best rendition alone
