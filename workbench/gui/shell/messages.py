"""What one workspace may ask of another, through `Shell.send`. Neither imports the other."""

from dataclasses import dataclass
from pathlib import Path

from workbench.audio.sound import Sound


@dataclass(frozen=True)
class UseVoice:
    """Speak with this voice, read afresh. The change is an undo step of the open project."""

    folder: Path | None  # None for the sample voice


@dataclass(frozen=True)
class ShowRecording:
    """Show a stretch of one of the recordings that a voice was built from."""

    corpus: Path
    recording: str  # its name in that corpus
    start_s: float
    end_s: float


@dataclass(frozen=True)
class OpenCorpus:
    """Show a corpus, read afresh, since it may just have been recorded."""

    path: Path  # a folder, a recording or an annotation file


@dataclass(frozen=True)
class BuildVoice:
    """Build a voice from a corpus, whose labels have been saved, or rebuild the one it has."""

    corpus: Path  # its folder


@dataclass(frozen=True, eq=False)
class AddStimuli:
    """Put stars into the design of a listening test."""

    sounds: tuple[tuple[str, Sound], ...]  # each with its text, in the notation


WorkspaceMessage = AddStimuli | UseVoice | ShowRecording | OpenCorpus | BuildVoice
