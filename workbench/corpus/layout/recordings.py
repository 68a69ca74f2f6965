"""A corpus as it was found on disk: its recordings, each with its speaker and its files."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.corpus.layout.file_listing import INDEX_NAMES, name_key
from workbench.files.text_files import read_text
from workbench.formats.labels.htk import FREQUENCY_LINE
from workbench.languages import default_language
from workbench.text.language import Language

# Each of these holds one tier, so a recording may need several: TIMIT's, and ToBI's for Xwaves.
_TOBI_SUFFIXES = (".xwaves", ".tones", ".breaks")
LABEL_SUFFIXES = (".words", ".wrd", ".lab", ".phones", ".phn", ".rec", *_TOBI_SUFFIXES)
_AUDACITY_LINE = re.compile(r"\d+[.,]\d+\t\d+[.,]\d+(?:\t([^\t]*))?")
_TIMIT_LINE = re.compile(r"0 \d{4,} (.*)")  # the whole of a file: its first and last samples


@dataclass(frozen=True)
class Recording:
    name: str  # its path within the corpus, without the extension
    audio: Path  # where it would be, unless `has_audio`
    text: str | None = None  # from the corpus's index
    text_files: tuple[Path, ...] = ()  # the .txt and .lab of its name
    textgrid: Path | None = None
    speaker: str = ""
    other_annotations: tuple[Path, ...] = ()  # its ELAN file, then its timed label files
    has_audio: bool = True
    language: Language = field(default_factory=default_language)

    @property
    def annotation(self) -> Path | None:
        """The file that holds the recording's tiers: the TextGrid, if there is one."""
        return self.textgrid or next(iter(self.other_annotations), None)

    @property
    def tier_files(self) -> tuple[Path, ...]:
        """The annotation file, or all the label files, since each of those holds only one tier."""
        if self.annotation and self.annotation.suffix.lower() not in LABEL_SUFFIXES:
            return (self.annotation,)
        return self.other_annotations

    def plain_transcript(self) -> str:
        """Return the text from the index or the first readable text file, or "" if none has any."""
        text = self.text or ""
        for path in self.text_files:
            if not text and path not in self.other_annotations:
                with suppress(WorkbenchError):
                    text = read_text(path)
                    text = " ".join(timed_lines(text)) or text
        return text


def timed_lines(text: str) -> list[str]:
    """Return the sentences of a timed transcript, as Audacity's and TIMIT's are, or else none."""
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    lines = [line for line in lines if not FREQUENCY_LINE.fullmatch(line)]
    pattern = _AUDACITY_LINE if "\t" in text or len(lines) > 1 else _TIMIT_LINE
    matches = [match for line in lines if (match := pattern.fullmatch(line))]
    return [match[1] or "" for match in matches] if len(matches) == len(lines) else []


@dataclass(frozen=True)
class Skipped:
    name: str
    reason: str


@dataclass(frozen=True)
class Corpus:
    recordings: tuple[Recording, ...]
    skipped: tuple[Skipped, ...]  # what the index lists but the folder lacks, and its bad lines
    folder: Path = Path()  # the recordings' names start here
    warnings: tuple[str, ...] = ()  # on files that are left out, and on what had to be guessed
    language: Language = field(default_factory=default_language)

    @property
    def speakers(self) -> tuple[str, ...]:
        return tuple(sorted({recording.speaker for recording in self.recordings}))

    def holds(self, path: Path) -> bool:
        """Whether writing to `path` would replace a recording, a transcript, labels or an index."""
        if not path.exists():
            return False
        real = path.resolve()
        if real.name.lower() in INDEX_NAMES and real.is_relative_to(self.folder.resolve()):
            return True
        # On macOS and Windows, a name in another case is the same file.
        names = name_key(path.name), name_key(real.name)
        return any(
            file and name_key(file.name) in names and file.exists() and file.samefile(real)
            for r in self.recordings
            for file in (r.audio, r.textgrid, *r.text_files, *r.other_annotations)
        )

    def refuse_own_file(self, path: Path) -> None:
        """Raise WorkbenchError if an export to `path` would replace one of the corpus's files."""
        if self.holds(path):
            raise WorkbenchError(f"Cannot write {path}: it is one of the corpus's own files.")
