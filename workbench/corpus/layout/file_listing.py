"""The visible files of a corpus, whatever the case of their names, and which belong together."""

import os
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from workbench.audio.file_formats import AUDIO_SUFFIXES, names_sound
from workbench.audio.sound import duration_of, is_recording
from workbench.base.errors import WorkbenchError
from workbench.base.grouping import grouped
from workbench.corpus.layout.speakers import names_nobody, speaker_folders
from workbench.formats.labels.elan_reading import linked_media

INDEX_NAMES = ("txt.done.data", "metadata.csv")
_CODEC_PADDING_S = 0.15  # MP3 adds up to two frames, of 72 ms at the lowest rates


def name_key(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


class CorpusFiles:
    def __init__(self, folder: Path, paths: Iterable[Path], chosen: Path | None = None) -> None:
        """`chosen` is a file that the user has named, which is listed whatever it holds."""
        self.folder = folder
        paths = [p for p in paths if p == chosen or not _has_audio_suffix(p) or is_recording(p)]
        self.copies = self._copies_among(paths, chosen)
        paths = [path for path in paths if path not in self.copies]
        self._by_name = grouped(paths, lambda path: name_key(path.name))
        self._by_place = grouped(paths, lambda path: (path.parts[:-1], name_key(path.name)))
        self._by_suffix = grouped(paths, lambda path: path.suffix.lower())
        sounds = self.with_suffix(*AUDIO_SUFFIXES)
        self._audio_stems = {(path.parts[:-1], path.stem) for path in sounds}
        self._speakers = set(map(self.speaker_of, sounds))
        self._by_speaker: dict[str, dict[tuple[str, ...], list[Path]]] = {}

    @classmethod
    def below(cls, folder: Path) -> "CorpusFiles":
        return cls(folder, _walk(folder, {folder.resolve()}))

    @classmethod
    def around(cls, file: Path) -> "CorpusFiles":
        """List one file's namesakes and index: beside it, or in `TextGrid` and `etc` by `wav`.

        ELAN files are listed whatever their names, and so are the namesakes of one's recording.
        """
        file = Path(os.path.abspath(file))  # noqa: PTH100 (links are not to be followed)
        root = file.parent.parent if names_nobody(file.parent.name) else file.parent
        kinds = [p for p, is_folder in _entries(root) if is_folder and names_nobody(p.name)]
        folders = dict.fromkeys([file.parent, root, root / "etc", *kinds])
        near = [path for folder in folders for path, is_folder in _entries(folder) if not is_folder]
        stem, eafs = name_key(file.stem), [path for path in near if path.suffix.lower() == ".eaf"]
        links = (link for eaf in eafs if name_key(eaf.stem) == stem for link in linked_media(eaf))
        stems = {stem, *(name_key(link.stem) for link in links)}
        found = (p for p in near if name_key(p.stem) in stems or p.name.lower() in INDEX_NAMES)
        return cls(root, dict.fromkeys([file, *found, *eafs]), file)

    def name_of(self, path: Path) -> str:
        return "/".join((*path.parts[len(self.folder.parts) : -1], path.stem))

    def speaker_of(self, path: Path) -> tuple[str, ...]:
        """Return the folders in a file's path that may name its speaker."""
        return speaker_folders(self.name_of(path))

    def with_suffix(self, *suffixes: str) -> list[Path]:
        return [path for suffix in suffixes for path in self._by_suffix.get(suffix, [])]

    def takes(self) -> dict[str, list[Path]]:
        """Return the audio files of each recording by its name, the preferred format first."""
        return grouped(self.with_suffix(*AUDIO_SUFFIXES), self.name_of)

    def has_recording_named(self, file: Path) -> bool:
        """Whether a recording of the file's stem is listed for the same speaker, or for nobody."""
        speaker, sounds = self.speaker_of(file), self.recordings_named(file)
        return any(not speaker or self.speaker_of(path) in ((), speaker) for path in sounds)

    def recordings_named(self, file: Path) -> list[Path]:
        """Return the recordings of the file's stem, in any folder and format."""
        return [path for suffix in AUDIO_SUFFIXES for path in self._namesakes(file, suffix)]

    def indices(self) -> list[Path]:
        return [path for name in INDEX_NAMES for path in self._by_name.get(name, [])]

    def beside(self, file: Path, suffix: str) -> Path | None:
        found = self._by_place.get((file.parts[:-1], name_key(file.stem + suffix)), [])
        exact = (path for path in found if path.stem == file.stem)
        return next(exact, next((p for p in found if not self._belongs_to_twin(p, file)), None))

    def companion(self, audio: Path, suffix: str) -> Path | None:
        """Return the audio's file with this suffix: beside it, or where no namesake claims it."""
        if not (namesakes := self._namesakes(audio, suffix)):
            return None
        if near := self.beside(audio, suffix):
            return near
        # Where a hundred speakers read the same prompts, only the same speaker's files compete.
        same_speaker = self._same_speakers(audio, suffix) if len(namesakes) > 1 else []
        namesakes = same_speaker or namesakes
        rivals = [
            path
            for kind in AUDIO_SUFFIXES
            if kind in self._by_suffix
            for path in (self._same_speakers if same_speaker else self._namesakes)(audio, kind)
            if path.parts[:-1] != audio.parts[:-1]
        ]
        namesakes = sorted(namesakes, key=lambda path: path.stem != audio.stem)
        for path in sorted(namesakes, key=lambda path: -_shared_folders(path, audio)):
            if not self._belongs_elsewhere(path, audio) and all(
                _shared_folders(path, audio) > _shared_folders(path, rival) for rival in rivals
            ):
                return path
        return None

    def _copies_among(self, paths: Sequence[Path], chosen: Path | None) -> set[Path]:
        """Find takes kept again in another folder and format, as `sph/a.sph` beside `wav/a.wav`.

        As rivals, neither would get the transcript that lies in a third folder.
        """
        sounds = list(filter(_has_audio_suffix, paths))
        if len({path.suffix.lower() for path in sounds}) < 2:
            return set()
        sounds.sort(key=lambda path: (path != chosen, AUDIO_SUFFIXES.index(path.suffix.lower())))
        described = {self.name_of(path) for path in paths if not names_sound(path)}
        firsts: dict[tuple[tuple[str, ...], str], Path] = {}
        copies = set()
        for path in sounds:
            first = firsts.setdefault((self.speaker_of(path), path.stem), path)
            is_apart = first.parent != path.parent and first.suffix.lower() != path.suffix.lower()
            is_described = self.name_of(path) in described
            if is_apart and not is_described and not differ_in_length(first, path):
                copies.add(path)
        return copies

    def _namesakes(self, file: Path, suffix: str) -> list[Path]:
        if suffix not in self._by_suffix:
            return []
        return self._by_name.get(name_key(file.stem + suffix), [])

    def _same_speakers(self, file: Path, suffix: str) -> list[Path]:
        """Return the file's namesakes that are in the same speaker's folders."""
        key = name_key(file.stem + suffix)
        if key not in self._by_speaker:
            self._by_speaker[key] = grouped(self._namesakes(file, suffix), self.speaker_of)
        return self._by_speaker[key].get(self.speaker_of(file), [])

    def _belongs_elsewhere(self, path: Path, audio: Path) -> bool:
        """Whether the file lies in the folders of another speaker who has recordings."""
        speaker = self.speaker_of(path)
        if speaker in self._speakers and not set(speaker) <= set(self.speaker_of(audio)):
            return True
        return self._belongs_to_twin(path, audio)

    def _belongs_to_twin(self, path: Path, audio: Path) -> bool:
        """Whether the file is named for a recording beside `audio` that differs only in case."""
        return path.stem != audio.stem and (audio.parts[:-1], path.stem) in self._audio_stems


def _has_audio_suffix(path: Path) -> bool:
    return path.suffix.lower() in AUDIO_SUFFIXES


def _shared_folders(first: Path, other: Path) -> int:
    return len(set(first.parts[:-1]) & set(other.parts[:-1]))


def _entries(folder: Path) -> list[tuple[Path, bool]]:
    """Return a readable folder's visible entries, and whether each is a folder."""
    with suppress(OSError), os.scandir(folder) as entries:
        shown = sorted((e.name, os.path.isdir(e)) for e in entries if e.name[0] != ".")  # noqa: PTH112
        return [(folder / name, is_folder) for name, is_folder in shown]
    return []


def _walk(folder: Path, seen: set[Path]) -> Iterator[Path]:
    """Yield every file. Linked folders are followed once, as `wav` is often on another disk."""
    entries = _entries(folder)
    yield from (path for path, is_folder in entries if not is_folder)
    for path in sorted((path for path, is_folder in entries if is_folder), key=Path.is_symlink):
        real = path.resolve()
        leads_up = path.is_symlink() and folder.resolve().is_relative_to(real)
        if real not in seen and not leads_up:
            seen.add(real)
            yield from _walk(path, seen)


def differ_in_length(path: Path, other: Path) -> bool:
    """Compare two files' lengths by their headers. An unreadable file differs from none."""
    try:
        return abs(duration_of(path) - duration_of(other)) > _CODEC_PADDING_S
    except WorkbenchError:
        return False
