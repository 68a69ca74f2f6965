"""A built voice: its audio, units and models."""

import os
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote, unquote_to_bytes

from workbench.base.array_types import Bools, Floats, Ints
from workbench.base.errors import WorkbenchError
from workbench.base.resource_paths import SAMPLE_CORPUS
from workbench.voice import store
from workbench.voice.contexts import PHONES, Column
from workbench.voice.models.acoustic_network import AcousticNetwork
from workbench.voice.models.context_trees import ContextTree
from workbench.voice.models.contour_models import ContourModels
from workbench.voice.units import LEVEL, LOG_DURATION, PITCH, Units
from workbench.voice.validation import check_voice

PHONE_OBSERVATIONS = [LOG_DURATION, PITCH, LEVEL]
_BUNDLED = "<sample>"  # the sample corpus moves with the program


@dataclass(frozen=True)
class SourceRecording:
    """A recording that is in the voice."""

    name: str
    first_sample: int  # of the voice's audio, margin included
    words: tuple[str, ...]


@dataclass(frozen=True)
class Description:
    name: str
    sample_rate: int
    median_f0_hz: float
    low_f0_hz: float  # the 5th percentile
    high_f0_hz: float  # the 95th
    pause_s: float  # the median pause inside a recording
    phones: tuple[str, ...]
    sources: tuple[SourceRecording, ...]
    skipped: tuple[tuple[str, str], ...]  # recordings left out, and why
    compact: bool = False  # it holds the audio of its diphones alone
    corpus: str = ""  # see `corpus_folder`
    warnings: tuple[str, ...] = ()  # about the corpus, and the recordings that were used

    @property
    def corpus_folder(self) -> Path | None:
        """Where the sources' names start, unless it has since been moved. None if not recorded."""
        if self.corpus == _BUNDLED:
            return SAMPLE_CORPUS
        return Path(os.fsdecode(unquote_to_bytes(self.corpus))) if self.corpus else None


def stored_corpus(folder: Path) -> str:
    """For `Description.corpus`. Escaped as in a URL, since a path need not be Unicode."""
    place = folder.resolve()
    return _BUNDLED if place == SAMPLE_CORPUS.resolve() else quote(os.fsencode(place), "/\\: ")


@dataclass(frozen=True)
class Models:
    predictor: AcousticNetwork
    phone: ContextTree
    syllable: ContextTree
    phrase: ContextTree
    phone_lengths_s: Floats  # the mean, by phone id


@dataclass(frozen=True, eq=False)
class VoiceData:
    description: Description
    audio: Ints  # 16-bit samples of all the recordings, end to end
    marks: Ints  # pitch marks, as indices into `audio`
    fractions: Floats  # of a sample, to add to each mark for its exact place
    voiced: Bools  # whether the stretch from each mark to the next is a pitch period
    units: Units
    models: Models
    contours: ContourModels
    diphones: Ints  # the phone that starts each one's unit


def load_voice(folder: str | os.PathLike[str]) -> VoiceData:
    """Map a voice into memory. Raises WorkbenchError if it is missing, damaged or too new."""
    voice = store.load(Path(folder), VoiceData)
    names = tuple(phone.name for phone in PHONES)
    if voice.description.phones != names or voice.units.contexts.shape[1:] != (len(Column),):
        raise WorkbenchError(f"The voice at {folder} was built for another set of phones.")
    try:
        check_voice(voice, len(PHONE_OBSERVATIONS))
    except ValueError as error:
        raise WorkbenchError(
            f"The voice at {folder} is damaged ({error}). Build it again from its corpus."
        ) from error
    return voice
