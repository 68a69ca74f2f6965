"""A built voice: its audio, units and models."""

from dataclasses import dataclass
from pathlib import Path

from workbench.base.array_types import Bools, Floats, Ints
from workbench.base.resource_paths import SAMPLE_CORPUS
from workbench.files.stored_paths import escaped, unescaped
from workbench.languages import find_language
from workbench.prosody.contours.nip import NipDatabase
from workbench.prosody.contours.stress_groups import StressGroups
from workbench.text.language import Language
from workbench.text.phones import PhoneSet
from workbench.voice.contexts import ContextCodes
from workbench.voice.models.acoustic_network import AcousticNetwork
from workbench.voice.models.context_trees import ContextTree
from workbench.voice.units import LEVEL, LOG_DURATION, PITCH, Units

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
    codes: ContextCodes  # its language, phones, tones, accents and context columns
    sources: tuple[SourceRecording, ...]
    skipped: tuple[tuple[str, str], ...]  # recordings left out, and why
    compact: bool = False  # it holds the audio of its diphones alone
    corpus: str = ""  # see `corpus_folder`
    warnings: tuple[str, ...] = ()  # about the corpus, and the recordings that were used

    @property
    def corpus_folder(self) -> Path | None:
        """The folder that held the source recordings when the voice was built, if it is known."""
        if self.corpus == _BUNDLED:
            return SAMPLE_CORPUS
        return Path(unescaped(self.corpus)) if self.corpus else None


def stored_corpus(folder: Path) -> str:
    """Return a folder for `Description.corpus`, escaped as in a URL: it may not be Unicode."""
    place = folder.resolve()
    return _BUNDLED if place == SAMPLE_CORPUS.resolve() else escaped(place)


@dataclass(frozen=True)
class Models:
    """The names of these fields, and of all within `VoiceData`, name the stored arrays."""

    predictor: AcousticNetwork
    phone: ContextTree
    syllable: ContextTree
    phrase: ContextTree
    phone_lengths_s: Floats  # the mean, by phone id


@dataclass(frozen=True)
class ContourModels:
    """A voice's two models of F0: the NIP database, and the stress-group parameters."""

    nip: NipDatabase  # its sentences are the voice's sources
    parameters: Floats

    @property
    def stress_groups(self) -> StressGroups:
        return StressGroups(*self.parameters.tolist())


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

    @property
    def codes(self) -> ContextCodes:
        return self.description.codes

    @property
    def phones(self) -> PhoneSet:
        return self.codes.phone_set

    @property
    def language(self) -> Language:
        return find_language(self.codes.language)
