"""The window's slow work. Each request holds all its inputs, and knows nothing of Qt."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from workbench.base.progress import Checkpoint, Progress
from workbench.gui.speak.model.nip_fallback import LenientEngine
from workbench.gui.speak.model.synthesis_request import SynthesisRequest, SynthesisResult
from workbench.languages import default_language
from workbench.project.user_data.known_voices import remember_voice
from workbench.synthesis.engine import Engine
from workbench.synthesis.rendition import Rendition
from workbench.text.reader import read
from workbench.voice.loading import load_voice
from workbench.voice.memory import release_freed, release_recordings
from workbench.voice.sample import sample_voice

# These are lazy, and the window's thread must find them ready.
_DRAWN = ("sound", "text", "words", "step_times_s", "contour")


@dataclass(frozen=True)
class VoiceRequest:
    folder: Path | None  # None for the sample voice

    def __call__(self, progress: Progress) -> Engine:
        if self.folder is None:
            return LenientEngine(sample_voice(progress))
        voice = load_voice(self.folder)
        remember_voice(self.folder, voice.description)  # so that its corpus can rebuild it
        release_recordings(voice)  # which were read for their checksums
        return LenientEngine(voice)


@dataclass(frozen=True)
class SpeakRequest:
    """Answers with the text as it was read, then with the best rendition, then with all."""

    engine: Engine | None  # with none, the text is only read
    request: SynthesisRequest
    best_only: bool = False

    def __call__(self, checkpoint: Checkpoint) -> Iterator[SynthesisResult]:
        request = self.request
        passage = read(request.text, default_language(), request.dictionary)
        yield SynthesisResult(request, passage)
        if self.engine is None:
            return
        stages = self.engine.speak_in_stages(
            passage.utterances[0], request.settings, request.edits, checkpoint
        )
        first = next(stages)
        _render(first.renditions[0])
        yield SynthesisResult(request, passage, first)
        if not self.best_only:
            *_, ranked = first, *stages
            for rendition in ranked.renditions:
                checkpoint()
                _render(rendition)
            yield SynthesisResult(request, passage, ranked, is_complete=True)
        release_recordings(self.engine.voice)
        release_freed()


def _render(rendition: Rendition) -> None:
    for name in _DRAWN:
        getattr(rendition, name)
