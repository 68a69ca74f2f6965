"""The window's slow work. Each request holds all its inputs, and knows nothing of Qt."""

from dataclasses import dataclass
from pathlib import Path

from workbench.synthesis.engine import Engine, Readings
from workbench.synthesis.settings import Settings
from workbench.text.reader import read
from workbench.text.utterance import Passage, Utterance
from workbench.voice.sample import sample_voice
from workbench.voice.voice import Progress, load_voice

_DRAWN = ("text", "words", "step_times_s", "contour", "sound")


@dataclass(frozen=True)
class VoiceRequest:
    folder: Path | None  # None for the sample voice

    def __call__(self, progress: Progress) -> Engine:
        return Engine(sample_voice(progress) if self.folder is None else load_voice(self.folder))


@dataclass(frozen=True)
class ReadRequest:
    text: str

    def __call__(self, progress: Progress) -> Passage:
        return read(self.text)


@dataclass(frozen=True)
class SpeakRequest:
    engine: Engine
    utterance: Utterance
    settings: Settings

    def __call__(self, progress: Progress) -> Readings:
        readings = self.engine.speak(self.utterance, self.settings)
        for done, rendition in enumerate(readings.renditions):
            progress("Rendering", done, len(readings.renditions))
            for name in _DRAWN:  # these are lazy, and the window's thread must find them ready
                getattr(rendition, name)
        return readings
