"""All that decides how a voice says a sentence, the job that speaks it, and the result."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from workbench.base.progress import Checkpoint
from workbench.languages import default_language
from workbench.project.project import Dictionary, Project, Star
from workbench.synthesis.edits import Edits
from workbench.synthesis.engine import Engine
from workbench.synthesis.rendition import RankedRenditions, Rendition
from workbench.synthesis.settings import Settings
from workbench.synthesis.trace import SearchTrace
from workbench.text.reader import read
from workbench.text.utterance import Passage
from workbench.voice.memory import release_freed, release_recordings

# These attributes of a rendition are lazy, and the window's thread must find them ready.
_DRAWN = ("sound", "text", "words", "step_times_s", "contour")


@dataclass(frozen=True)
class SynthesisRequest:
    """With one voice, equal requests give equal samples."""

    text: str
    edits: Edits
    settings: Settings
    dictionary: Dictionary

    @classmethod
    def of(cls, project: Project, index: int) -> "SynthesisRequest":
        sentence = project.sentences[index]
        return cls(sentence.text, sentence.edits, project.settings, project.dictionary)

    @classmethod
    def starred(cls, star: Star) -> "SynthesisRequest":
        return cls(star.text, star.edits, star.settings, star.dictionary)


@dataclass(frozen=True, eq=False)
class SynthesisResult:
    """What the work on a request has given so far."""

    request: SynthesisRequest
    passage: Passage
    ranked: RankedRenditions | None = None  # of the passage's first sentence
    is_complete: bool = False  # until then, `ranked` holds the best rendition alone
    engine: Engine | None = None  # that spoke `ranked`
    traces: dict[Rendition, SearchTrace] = field(default_factory=dict)  # those shown so far


@dataclass(frozen=True)
class SynthesisJob:
    """A worker's job. It yields the text as it was read, then the best rendition, then all."""

    engine: Engine | None  # with none, the text is only read
    request: SynthesisRequest
    best_only: bool = False

    def __call__(self, checkpoint: Checkpoint) -> Iterator[SynthesisResult]:
        request = self.request
        language = self.engine.voice.language if self.engine else default_language()
        passage = read(request.text, language, request.dictionary)
        yield SynthesisResult(request, passage)
        if self.engine is None:
            return
        stages = self.engine.speak_in_stages(
            passage.utterances[0], request.settings, request.edits, checkpoint
        )
        first = next(stages)
        _render(first.renditions[0])
        yield SynthesisResult(request, passage, first, engine=self.engine)
        if not self.best_only:
            *_, ranked = first, *stages
            for rendition in ranked.renditions:
                checkpoint()
                _render(rendition)
            yield SynthesisResult(request, passage, ranked, is_complete=True, engine=self.engine)
        release_recordings(self.engine.voice)
        release_freed()


def _render(rendition: Rendition) -> None:
    for name in _DRAWN:
        getattr(rendition, name)
