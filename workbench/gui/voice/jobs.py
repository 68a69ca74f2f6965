"""The Voice workspace's slow work. Each request holds all its inputs, and knows nothing of Qt."""

from dataclasses import dataclass
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.base.progress import Progress
from workbench.base.resource_paths import SAMPLE_CORPUS
from workbench.corpus.layout.discovery import open_corpus
from workbench.files.text_files import read_text
from workbench.languages import default_language
from workbench.project.user_data.known_voices import corpora_folder
from workbench.voice.download.arctic import ArcticSpeaker, fetch_voice
from workbench.voice.loading import SAMPLE_NAME, load_voice, sample_folder, sample_voice
from workbench.voice.statistics.coverage import Detail
from workbench.voice.statistics.phone_pairs import DiphoneCounts, count_diphones
from workbench.voice.statistics.summary import facts
from workbench.voice.voice import VoiceData

BUNDLED_SCRIPT = SAMPLE_CORPUS / "script.txt"
_MOST_NAMED = 5


@dataclass(frozen=True)
class OpenedVoice:
    folder: Path | None  # None for the sample voice
    voice: VoiceData
    diphone_counts: tuple[DiphoneCounts, ...]  # of the whole voice, and then of each subset
    facts: dict[str, str]
    warnings: tuple[str, ...] = ()  # from its build


def open_voice(folder: Path | None, progress: Progress, *warnings: str) -> OpenedVoice:
    voice = sample_voice(progress) if folder is None else load_voice(folder)
    counts = count_diphones(voice)
    figures = facts(voice, folder or sample_folder(), counts[0])
    return OpenedVoice(folder, voice, counts, figures, warnings)


@dataclass(frozen=True)
class BuildRequest:
    corpus: Path
    folder: Path
    compact: bool = False
    name: str = ""  # given for a rebuild

    def __call__(self, progress: Progress) -> OpenedVoice:
        from workbench.voice.build.builder import build_voice  # slow to import

        if self.name and _corpus_of(self.folder) not in (None, self.corpus):
            raise WorkbenchError(f"{self.folder} now holds a voice from another corpus.")
        # A voice from the sample corpus must say that it is synthetic.
        name = SAMPLE_NAME if self.corpus.resolve() == SAMPLE_CORPUS.resolve() else self.name
        speakers = open_corpus(self.corpus).speakers
        build_voice(self.corpus, self.folder, progress, name=name, compact=self.compact)
        mixed = (
            f"The corpus seems to have {len(speakers)} speakers, and the voice mixes them. "
            f"For one speaker, build from a subfolder ({', '.join(speakers[:_MOST_NAMED])})."
        )
        return open_voice(self.folder, lambda *_: None, *[mixed] * (len(speakers) > 1))


def _corpus_of(folder: Path) -> Path | None:
    try:
        return load_voice(folder).description.corpus_folder
    except WorkbenchError:
        return None


@dataclass(frozen=True)
class FetchRequest:
    speaker: ArcticSpeaker
    folder: Path
    compact: bool = False

    def __call__(self, progress: Progress) -> OpenedVoice:
        fetch_voice(self.speaker, corpora_folder(), self.folder, progress, compact=self.compact)
        return open_voice(self.folder, progress)


@dataclass(frozen=True)
class RecordingScript:
    lines: tuple[str, ...]
    summary: str
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class ScriptRequest:
    text: Path
    voice: VoiceData | None  # if given, cover only the diphones that it lacks
    detail: Detail
    max_words: int | None
    is_word_list: bool = False

    def __call__(self, progress: Progress) -> RecordingScript:
        from workbench.voice.script import design
        from workbench.voice.script.source_text import read_files

        language = self.voice.language if self.voice else default_language()
        passage = read_files([self.text], language, progress)
        progress("Choosing lines", 0, 0)
        if self.is_word_list:
            spellings = design.spellings_on_offer(passage.utterances)
            script = design.design_word_list(
                spellings, language, voice=self.voice, max_words=self.max_words
            )
        else:
            script = design.design_script(
                passage.utterances, detail=self.detail, voice=self.voice, max_words=self.max_words
            )
        which = "that the voice lacks" if self.voice else "on offer"
        summary = (
            f"Lines chosen: {len(script.lines):,}. They cover {script.covered:,} of the "
            f"{script.wanted:,} diphones in context {which}."
            if script.wanted
            else f"The voice lacks no diphone of {self.text.name}. Try a longer text."
        )
        return RecordingScript(script.lines, summary, passage.warnings)


def read_script(path: Path) -> RecordingScript:
    """Read a file of one prompt a line, such as `script design` writes."""
    lines = tuple(line.strip() for line in read_text(path).split("\n") if line.strip())
    if not lines:
        raise WorkbenchError(f"{path} has no lines to record.")
    return RecordingScript(lines, f"Lines read from {path.name}: {len(lines):,}.")
