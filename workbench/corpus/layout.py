"""Find a corpus's recordings and their transcripts."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from workbench._errors import WorkbenchError
from workbench._files import read_text
from workbench.audio.sound import AUDIO_SUFFIXES

_FESTVOX_LINE = re.compile(r'\(\s*(\S+)\s+"(.*)"\s*\)')
_INDEX_SEPARATORS = "|\t;,"


@dataclass(frozen=True)
class Recording:
    name: str  # its path within the corpus, without the extension
    audio: Path
    text: str | None = None  # from the corpus's index
    text_files: tuple[Path, ...] = ()  # its own .txt and .lab
    textgrid: Path | None = None


@dataclass(frozen=True)
class Skipped:
    name: str
    reason: str


@dataclass(frozen=True)
class Corpus:
    recordings: tuple[Recording, ...]
    skipped: tuple[Skipped, ...]  # what the index lists but the folder lacks, and its bad lines


def open_corpus(folder: Path) -> Corpus:
    """Read the festvox layout, the LJ Speech layout, or recordings beside their transcripts."""
    if not folder.is_dir():
        raise WorkbenchError(f"There is no corpus at {folder}: it is not a folder.")
    files = _Files(folder)
    audio: dict[Path, Path] = {}
    for suffix in AUDIO_SUFFIXES:  # the same take in two formats counts once
        for path in files.with_suffix(suffix):
            audio.setdefault(path.with_suffix(""), path)
    if not audio:
        raise WorkbenchError(f"{folder} holds no recordings ({', '.join(AUDIO_SUFFIXES)}).")

    stems = {_key(path.name) for path in audio}
    texts: dict[tuple[Path, str], str] = {}
    skipped: list[Skipped] = []
    for index in files.indices():
        root = index.parent.parent if index.parent.name.lower() == "etc" else index.parent
        for number, line in enumerate(read_text(index).split("\n"), 1):
            if entry := _index_entry(line.strip(), festvox=index.suffix.lower() != ".csv"):
                if _key(entry[0]) in stems:
                    texts[root, _key(entry[0])] = entry[1]
                else:
                    reason = f"{index.name} lists it on line {number}, but it has no audio file."
                    skipped.append(Skipped(entry[0], reason))
            elif line.strip(_INDEX_SEPARATORS + " "):
                skipped.append(
                    Skipped(f"{index.name}, line {number}", "It is not a name and text.")
                )

    recordings = []
    for bare, path in sorted(audio.items()):
        keys = [(root, _key(bare.name)) for root in path.parents]
        own = [files.companion(path, suffix) for suffix in (".txt", ".lab")]
        recordings.append(
            Recording(
                bare.relative_to(folder).as_posix(),
                path,
                next((texts[key] for key in keys if key in texts), None),
                tuple(file for file in own if file),
                files.companion(path, ".textgrid"),
            )
        )
    return Corpus(tuple(recordings), tuple(skipped))


def _index_entry(line: str, *, festvox: bool) -> tuple[str, str] | None:
    if festvox:
        match = _FESTVOX_LINE.fullmatch(line)
        return (match[1], re.sub(r"\\(.)", r"\1", match[2])) if match else None
    split = re.search(r"\|", line) or re.search(f"[{_INDEX_SEPARATORS}]", line)
    if not split:
        return None
    # Commas and semicolons are in the text too, so only the first one separates.
    fields = line.split(split[0], -1 if split[0] in "|\t" else 1)
    name, *texts = (_unquote(field.strip()) for field in fields)
    if PurePosixPath(name).suffix.lower() in AUDIO_SUFFIXES:
        name = PurePosixPath(name).stem
    # LJ Speech's third column is the text as spoken.
    text = next((text for text in reversed(texts[:2]) if text), None)
    return (name, text) if name and text else None


def _unquote(field: str) -> str:
    quoted = re.fullmatch(r'"((?:[^"]|"")*)"', field)
    return quoted[1].replace('""', '"') if quoted else field


def _key(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


class _Files:
    """The visible files below a folder, whatever the case of their names."""

    def __init__(self, folder: Path) -> None:
        self._paths = [
            path
            for path in sorted(folder.rglob("*"))
            if not any(part.startswith(".") for part in path.relative_to(folder).parts)
        ]
        # One level of linked folders is followed: `wav` often points to another disk.
        for link in [path for path in self._paths if path.is_symlink() and path.is_dir()]:
            self._paths += sorted(path for path in link.iterdir() if path.name[0] != ".")
        self._by_name: dict[str, list[Path]] = {}
        for path in self._paths:
            self._by_name.setdefault(_key(path.name), []).append(path)

    def with_suffix(self, suffix: str) -> list[Path]:
        return [path for path in self._paths if path.suffix.lower() == suffix]

    def indices(self) -> list[Path]:
        return self._by_name.get("txt.done.data", []) + self._by_name.get("metadata.csv", [])

    def companion(self, audio: Path, suffix: str) -> Path | None:
        """The file of that stem beside the audio, or in a folder that no namesake can claim."""
        namesakes = self._by_name.get(_key(audio.stem + suffix), [])
        for path in namesakes:
            if path.parent == audio.parent:
                return path
        rivals = [
            path
            for audio_suffix in AUDIO_SUFFIXES
            for path in self._by_name.get(_key(audio.stem + audio_suffix), [])
            if path.parent != audio.parent
        ]
        for path in namesakes:
            if all(_kinship(path, audio) > _kinship(path, rival) for rival in rivals):
                return path
        return None


def _kinship(one: Path, other: Path) -> int:
    return len(set(one.parent.parts) & set(other.parent.parts))
