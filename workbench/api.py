"""The public classes. They hide the engine, so that it can change while programs keep working."""

import os
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from workbench.audio.sound import Sound, encode
from workbench.base.errors import WorkbenchError
from workbench.files.atomic_write import write_files
from workbench.synthesis.engine import Engine
from workbench.synthesis.passages.output import report
from workbench.synthesis.passages.speaking import PassageRendition, RankedPassages, speak
from workbench.synthesis.settings import ContourModel, EngineKind, Settings, Style
from workbench.text.reader import read
from workbench.voice.loading import load_voice, sample_voice
from workbench.voice.voice import VoiceData

_Kind = TypeVar("_Kind", bound=StrEnum)


class Voice:
    """A built voice. Get one from `Voice.load`."""

    def __init__(self, _data: VoiceData) -> None:
        self._data = _data

    @classmethod
    def load(cls, path: str | os.PathLike[str] | None = None) -> "Voice":
        """The voice in that folder; with no path, the synthetic sample voice."""
        return cls(sample_voice() if path is None else load_voice(path))

    @property
    def name(self) -> str:
        return self._data.description.name

    @property
    def sample_rate(self) -> int:
        return self._data.description.sample_rate


class Synthesizer:
    """Speaks with a voice. The same text, voice and settings always give the same samples."""

    def __init__(
        self,
        voice: Voice,
        *,
        k: int = Settings.k,
        survivors: int = Settings.survivors,
        shaping: bool = True,
        engine: str | None = None,
        contour: str | None = None,
        style: str = "read",
    ) -> None:
        self._engine = Engine(voice._data)
        self._settings = Settings(
            k=k,
            survivors=survivors,
            shaping=shaping,
            engine=_choice("engine", engine, EngineKind),
            contour=_choice("contour", contour, ContourModel),
            casualness=(_choice("style", style, Style) or Style.READ).casualness,
        )

    def say(self, text: str) -> "Result":
        """Speak text in the notation, or SSML. Raises WorkbenchError if it cannot be read."""
        passage = read(text, self._engine.voice.language)
        return Result(speak(self._engine, passage, self._settings))


def _choice(option: str, name: str | None, kinds: type[_Kind]) -> _Kind | None:
    if name is not None and name not in list(kinds):
        raise WorkbenchError(f"The {option} must be {' or '.join(kinds)}, not {name!r}.")
    return None if name is None else kinds(name)


@dataclass(frozen=True)
class Word:
    """A spoken word. `start` and `end` are seconds of its alternative's samples."""

    text: str
    phones: tuple[str, ...]
    accent: bool
    emphasis: bool
    tone: str | None
    start: float
    end: float


class Alternative:
    """One way to say the text. Its samples are made when they are first asked for."""

    def __init__(self, _passage: PassageRendition) -> None:
        self._passage = _passage

    @property
    def text(self) -> str:
        """In the notation, with the marks that ask for this alternative."""
        return self._passage.text

    @property
    def score(self) -> float:
        return self._passage.scores.total

    @property
    def words(self) -> tuple[Word, ...]:
        return tuple(
            Word(
                w.text,
                w.phones,
                bool(w.accent),
                w.emphasis,
                w.tone.label if w.tone else None,
                w.start_s,
                w.end_s,
            )
            for w in self._passage.words
        )

    @property
    def sample_rate(self) -> int:
        return self._passage.rate

    @cached_property
    def samples(self) -> NDArray[np.float32]:
        """Mono, between -1 and 1."""
        return np.asarray(self._passage.render().samples, np.float32)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the format that the extension names, or else WAV: the whole file or none."""
        write_files({Path(path): encode(Sound(self.samples, self.sample_rate), Path(path))})


class Result(Alternative):
    """The best alternative, which also holds all of them, best first."""

    def __init__(self, _ranked: RankedPassages) -> None:
        super().__init__(_ranked.renditions[0])
        self._ranked = _ranked
        self.alternatives = tuple(map(Alternative, _ranked.renditions))
        self.warnings = _ranked.warnings

    def report(self) -> dict[str, Any]:
        """What `workbench say --report` writes."""
        return report(self._ranked, rank=1)
