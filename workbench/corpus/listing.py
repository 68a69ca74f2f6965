"""The visible files of a corpus, whatever the case of their names, and which belong together."""

import os
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from workbench.audio.sound import AUDIO_SUFFIXES
from workbench.corpus.speakers import names_nobody, owners

INDEX_NAMES = ("txt.done.data", "metadata.csv")


def name_key(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


class Listing:
    def __init__(self, folder: Path, paths: Iterable[Path]) -> None:
        self.folder = folder
        self._by_name: dict[str, list[Path]] = {}
        self._by_suffix: dict[str, list[Path]] = {}
        self._by_place: dict[tuple[tuple[str, ...], str], Path] = {}
        for path in paths:
            key = name_key(path.name)
            self._by_name.setdefault(key, []).append(path)
            self._by_place.setdefault((path.parts[:-1], key), path)
            self._by_suffix.setdefault(path.suffix.lower(), []).append(path)
        self._audio_folders = {
            path.parts[:-1] for suffix in AUDIO_SUFFIXES for path in self.with_suffix(suffix)
        }
        self._by_owner: dict[str, dict[tuple[str, ...], list[Path]]] = {}

    @classmethod
    def below(cls, folder: Path) -> "Listing":
        return cls(folder, _walk(folder, {folder.resolve()}))

    @classmethod
    def around(cls, file: Path) -> "Listing":
        """One file's namesakes and index: beside it, or in `TextGrid` and `etc` beside `wav`."""
        file = Path(os.path.abspath(file))  # noqa: PTH100 (links are not to be followed)
        root = file.parent.parent if names_nobody(file.parent.name) else file.parent
        kinds = [p for p, is_folder in _entries(root) if is_folder and names_nobody(p.name)]
        stem = name_key(file.stem)
        found = (
            path
            for folder in dict.fromkeys([file.parent, root, root / "etc", *kinds])
            for path, is_folder in _entries(folder)
            if not is_folder and (name_key(path.stem) == stem or path.name.lower() in INDEX_NAMES)
        )
        return cls(root, dict.fromkeys([file, *found]))

    def name_of(self, path: Path) -> str:
        return "/".join((*path.parts[len(self.folder.parts) : -1], path.stem))

    def with_suffix(self, suffix: str) -> list[Path]:
        return self._by_suffix.get(suffix, [])

    def first_of_each(self, suffixes: Sequence[str]) -> list[Path]:
        """Of files that differ only in their extension, the one that `suffixes` puts first."""
        found: dict[str, Path] = {}
        for suffix in suffixes:
            for path in self.with_suffix(suffix):
                found.setdefault(self.name_of(path), path)
        return list(found.values())

    def indices(self) -> list[Path]:
        return [path for name in INDEX_NAMES for path in self._by_name.get(name, [])]

    def beside(self, file: Path, suffix: str) -> Path | None:
        return self._by_place.get((file.parts[:-1], name_key(file.stem + suffix)))

    def companion(self, audio: Path, suffix: str) -> Path | None:
        """The file of that stem beside the audio, or in a folder that no namesake can claim."""
        if not (namesakes := self._namesakes(audio, suffix)):
            return None
        if near := self.beside(audio, suffix):
            return near
        # Where a hundred speakers read the same prompts, only the speaker's own files compete.
        own = self._owned(audio, suffix) if len(namesakes) > 1 else []
        namesakes = own or namesakes
        rivals = [
            path
            for kind in AUDIO_SUFFIXES
            if kind in self._by_suffix
            for path in (self._owned if own else self._namesakes)(audio, kind)
            if path.parts[:-1] != audio.parts[:-1]
        ]
        for path in sorted(namesakes, key=lambda path: -_kinship(path, audio)):
            if not self._is_anothers(path, audio) and all(
                _kinship(path, audio) > _kinship(path, rival) for rival in rivals
            ):
                return path
        return None

    def _namesakes(self, file: Path, suffix: str) -> list[Path]:
        if suffix not in self._by_suffix:
            return []
        return self._by_name.get(name_key(file.stem + suffix), [])

    def _owned(self, file: Path, suffix: str) -> list[Path]:
        """The namesakes that are in the same speaker's folders."""
        key = name_key(file.stem + suffix)
        if key not in self._by_owner:
            self._by_owner[key] = {}
            for path in self._namesakes(file, suffix):
                self._by_owner[key].setdefault(owners(self.name_of(path)), []).append(path)
        return self._by_owner[key].get(owners(self.name_of(file)), [])

    def _is_anothers(self, path: Path, audio: Path) -> bool:
        """Whether the file lies among another speaker's recordings."""
        return path.parts[:-1] in self._audio_folders and owners(self.name_of(path)) not in (
            (),
            owners(self.name_of(audio)),
        )


def _kinship(one: Path, other: Path) -> int:
    return len(set(one.parts[:-1]) & set(other.parts[:-1]))


def _entries(folder: Path) -> list[tuple[Path, bool]]:
    """What a folder shows, and whether each is a folder. One that cannot be read shows nothing."""
    with suppress(OSError), os.scandir(folder) as entries:
        shown = sorted((e.name, os.path.isdir(e)) for e in entries if e.name[0] != ".")  # noqa: PTH112
        return [(folder / name, is_folder) for name, is_folder in shown]
    return []


def _walk(folder: Path, seen: set[Path]) -> Iterator[Path]:
    """Linked folders are followed, since `wav` often points to another disk, but never twice."""
    entries = _entries(folder)
    yield from (path for path, is_folder in entries if not is_folder)
    for path in sorted((path for path, is_folder in entries if is_folder), key=Path.is_symlink):
        real = path.resolve()
        leads_up = path.is_symlink() and folder.resolve().is_relative_to(real)
        if real not in seen and not leads_up:
            seen.add(real)
            yield from _walk(path, seen)
