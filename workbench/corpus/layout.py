"""Find a corpus's recordings, with their speakers, transcripts and annotation files."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from workbench._errors import WorkbenchError
from workbench._files import read_text
from workbench.audio.sound import AUDIO_SUFFIXES
from workbench.corpus.index_file import Entry, read_index
from workbench.corpus.listing import INDEX_NAMES, Listing, name_key
from workbench.corpus.speakers import find_speakers, owners

# Each of these holds one tier, so a recording may need several: TIMIT's, and ToBI's for Xwaves.
_LABEL_SUFFIXES = (
    ".words",
    ".wrd",
    ".lab",
    ".phones",
    ".phn",
    ".rec",
    ".xwaves",
    ".tones",
    ".breaks",
)
_ANNOTATION_SUFFIXES = (".textgrid", ".eaf", *_LABEL_SUFFIXES)  # the richest first
# A label file opens with a timed line or an Xwaves header; a .lab of running text does neither.
_TIMED_LABELS = re.compile(r"\A\s*[\d.]+[ \t]+[\d.]+[ \t]+\S|^#[ \t]*\n\s*[\d.]+\s", re.MULTILINE)
_AUDACITY_LINE = re.compile(r"\d+[.,]\d+\t\d+[.,]\d+(?:\t([^\t]*))?")
_TIMIT_LINE = re.compile(r"0 \d{4,} (.*)")  # the whole of a file: its first and last samples


@dataclass(frozen=True)
class Recording:
    name: str  # its path within the corpus, without the extension
    audio: Path  # where it would be, unless `has_audio`
    text: str | None = None  # from the corpus's index
    text_files: tuple[Path, ...] = ()  # its own .txt and .lab
    textgrid: Path | None = None
    speaker: str = ""
    other_annotations: tuple[Path, ...] = ()  # its ELAN file, then its timed label files
    has_audio: bool = True

    @property
    def annotation(self) -> Path | None:
        """The file that holds its tiers: the TextGrid, if there is one."""
        return self.textgrid or next(iter(self.other_annotations), None)

    @property
    def tier_files(self) -> tuple[Path, ...]:
        """That file, or if it is a label file and so has only one tier, all its label files."""
        if self.annotation and self.annotation.suffix.lower() not in _LABEL_SUFFIXES:
            return (self.annotation,)
        return self.other_annotations

    def plain_transcript(self) -> str:
        """From the index, or else its first readable file of running text. Empty if it has none."""
        text = self.text or ""
        for path in self.text_files:
            if not text and path not in self.other_annotations:
                with suppress(WorkbenchError):
                    text = read_text(path)
                    text = " ".join(timed_lines(text)) or text
        return text


def timed_lines(text: str) -> list[str]:
    """The sentences of a transcript with times, as Audacity's and TIMIT's are. Otherwise none."""
    lines = [line.strip() for line in text.split("\n") if line.strip()]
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
        """Call it before an export is written to `path`."""
        if self.holds(path):
            raise WorkbenchError(f"Cannot write {path}: it is one of the corpus's own files.")


def open_corpus(path: Path, *, need_audio: bool = True, audio_folder: Path | None = None) -> Corpus:
    """Read the festvox layout, the LJ Speech layout, or recordings beside their transcripts.

    `path` is a folder, or one recording's audio or annotation file. Without `need_audio`, an
    annotation file that has no audio counts as a recording. With `audio_folder`, such files take
    their audio and transcripts from the corpus there.
    """
    single = path.is_file() and path.suffix.lower() in AUDIO_SUFFIXES + _ANNOTATION_SUFFIXES
    if not single and not path.is_dir():
        reason = "it is not a folder, a recording or an annotation file"
        raise WorkbenchError(
            f"There is no corpus at {path}: {reason if path.exists() else 'it does not exist'}."
        )
    files = Listing.around(path) if single else Listing.below(path)
    recordings = _with_audio(files)
    if not need_audio or audio_folder:
        recordings += _without_audio(files, recordings)
    if single:
        recordings = _only(path, recordings)
    if not recordings:
        kinds = AUDIO_SUFFIXES + (() if need_audio else (".TextGrid", ".eaf", ".lab"))
        raise WorkbenchError(f"{path} holds no recordings ({', '.join(kinds)}).")

    recordings.sort(key=lambda recording: recording.name.split("/"))
    speakers = find_speakers(files.folder, [recording.name for recording in recordings])
    texts, skipped = _read_indices(files, recordings)
    recordings = [
        replace(recording, text=texts.get(recording.name), speaker=speaker)
        for recording, speaker in zip(recordings, speakers, strict=True)
    ]
    if audio_folder:
        recordings = _borrow_audio(recordings, open_corpus(audio_folder))
    return Corpus(tuple(recordings), () if single else tuple(skipped), files.folder)


def _with_audio(files: Listing) -> list[Recording]:
    recordings = []
    for path in files.first_of_each(AUDIO_SUFFIXES):  # the same take in two formats counts once
        own = {suffix: files.companion(path, suffix) for suffix in (".txt", *_ANNOTATION_SUFFIXES)}
        recordings.append(_recording(files.name_of(path), path, own))
    return recordings


def _without_audio(files: Listing, heard: Iterable[Recording]) -> list[Recording]:
    """One for each annotation file that is not about a recording found already."""
    claimed: set[Path | None] = set()
    known = set()
    for recording in heard:
        claimed |= {recording.textgrid, *recording.other_annotations}
        known.add(_identity(recording.name))
    groups: dict[tuple[tuple[str, ...], str], dict[str, Path | None]] = {}
    for suffix in _ANNOTATION_SUFFIXES:
        for path in files.with_suffix(suffix):
            name = files.name_of(path)
            if path not in claimed and _identity(name) not in known:
                key = _identity(name)
                if suffix in groups.get(key, ()):  # take1/a and take2/a are two recordings
                    key = (tuple(name.split("/")), "")
                groups.setdefault(key, {})[suffix] = path
    recordings = []
    for own in groups.values():
        path = next(path for path in own.values() if path)
        own[".txt"] = files.beside(path, ".txt")
        found = _recording(files.name_of(path), path.with_suffix(AUDIO_SUFFIXES[0]), own)
        if found.annotation:
            recordings.append(replace(found, has_audio=False))
    return recordings


def _recording(name: str, audio: Path, own: dict[str, Path | None]) -> Recording:
    labels = own.get(".lab")
    untimed = labels if labels and not _has_times(labels) else None
    others = (own.get(suffix) for suffix in _ANNOTATION_SUFFIXES[1:])
    return Recording(
        name,
        audio,
        text_files=tuple(path for path in (own.get(".txt"), labels) if path),
        textgrid=own.get(".textgrid"),
        other_annotations=tuple(path for path in others if path and path is not untimed),
    )


def _has_times(path: Path) -> bool:
    try:
        return bool(_TIMED_LABELS.search(read_text(path)))
    except WorkbenchError:  # whoever reads it next will name the fault
        return True


def _identity(name: str) -> tuple[tuple[str, ...], str]:
    return tuple(map(name_key, owners(name))), name_key(name.rpartition("/")[2])


def _only(path: Path, recordings: list[Recording]) -> list[Recording]:
    """The recording that a file belongs to, using that very file if it has a rival."""
    path = Path(os.path.abspath(path))  # noqa: PTH100 (links are not to be followed)
    for recording in recordings:
        if path.suffix.lower() in AUDIO_SUFFIXES:
            if recording.audio.parent == path.parent:
                return [replace(recording, audio=path)]
        elif path == recording.textgrid:
            return [recording]
        elif path in recording.other_annotations:
            others = [p for p in recording.other_annotations if p.suffix.lower() in _LABEL_SUFFIXES]
            chosen = tuple(dict.fromkeys([path, *others]))
            return [replace(recording, textgrid=None, other_annotations=chosen)]
    return recordings[:1]


def _borrow_audio(recordings: list[Recording], source: Corpus) -> list[Recording]:
    """Match by the whole name, then by speaker and stem, then by the stem, where only one fits."""
    tables: dict[object, list[Recording]] = {}

    def keys(recording: Recording) -> tuple[object, ...]:
        identity = _identity(recording.name)
        return (name_key(recording.name),), identity, identity[1]

    for recording in source.recordings:
        for key in keys(recording):
            tables.setdefault(key, []).append(recording)

    def matched(recording: Recording) -> Recording:
        fits = (tables[key][0] for key in keys(recording) if len(tables.get(key, ())) == 1)
        if recording.has_audio or not (found := next(fits, None)):
            return recording
        return replace(
            recording,
            audio=found.audio,
            has_audio=True,
            speaker=found.speaker,
            text=recording.text or found.text,
            text_files=recording.text_files or found.text_files,
        )

    recordings = [matched(recording) for recording in recordings]
    if not any(recording.has_audio for recording in recordings):
        raise WorkbenchError(f"No recording in {source.folder} has the name of an annotation file.")
    return recordings


def _read_indices(
    files: Listing, recordings: list[Recording]
) -> tuple[dict[str, str], list[Skipped]]:
    """Each recording's text, by its name. Of two indices, the nearer to it holds."""
    texts: dict[str, str] = {}
    skipped: list[Skipped] = []
    by_stem: dict[str, list[Recording]] = {}
    for recording in recordings:
        by_stem.setdefault(name_key(recording.audio.stem), []).append(recording)
    for index in sorted(files.indices(), key=lambda path: len(_root_of(path).parts)):
        try:
            entries = read_index(index, by_stem)
        except WorkbenchError as error:
            skipped.append(Skipped(index.name, str(error)))
            continue
        taken: dict[str, Entry] = {}
        for entry in entries:
            place = f"{index.name}, line {entry.line}"
            namesakes = by_stem.get(name_key(entry.name.rpartition("/")[2]), [])
            if not entry.name:
                skipped.append(Skipped(place, "It is not a name and text."))
            elif not (meant := _meant(entry, _root_of(index), namesakes)):
                reason = f"{index.name} lists it on line {entry.line}, but it has no audio file."
                skipped.append(Skipped(entry.name, reason))
            else:
                if (earlier := taken.get(meant[0], entry)).text != entry.text:
                    reason = f"Line {entry.line} gives {entry.name} another text, which is used."
                    skipped.append(Skipped(f"{index.name}, line {earlier.line}", reason))
                taken |= dict.fromkeys(meant, entry)
        texts |= {name: entry.text for name, entry in taken.items()}
    return texts, skipped


def _root_of(index: Path) -> Path:
    return index.parent.parent if index.parent.name.lower() == "etc" else index.parent


def _meant(entry: Entry, root: Path, namesakes: list[Recording]) -> list[str]:
    """The names of those below the index that share the most folders with the entry."""
    folders = set(name_key(entry.name).split("/")[:-1])
    shared = {
        own.name: len(folders.intersection(name_key(own.name).split("/")[:-1]))
        for own in namesakes
        if own.audio.is_relative_to(root)
    }
    most = max(shared.values(), default=0)
    return [name for name, count in shared.items() if count == most]
