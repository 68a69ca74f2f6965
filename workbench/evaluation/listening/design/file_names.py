"""A first guess at the sentence and the condition of sound files, from where they are."""

import re
from collections.abc import Iterable
from pathlib import Path

from workbench.audio.file_formats import UNREADABLE_SUFFIXES, why_unreadable
from workbench.audio.sound import is_recording
from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.design.design import SoundFile
from workbench.files.text_files import read_text

_NAMED = re.compile(r"(.+)[_.-]([^\W\d_]+\d?)")  # so that arctic_a0001 is left whole


def named_sounds(paths: Iterable[Path]) -> tuple[SoundFile, ...]:
    """`s1_flat.wav` and `flat/s1.wav` are both the sentence s1 in the condition "flat".

    If there is an `s1.txt` beside it, that has the sentence. A folder stands for its sounds.
    """
    sounds = []
    for path in (own.absolute() for given in paths for own in _files(given)):
        match = _NAMED.fullmatch(path.stem)
        name, condition = match.groups() if match else (path.stem, path.parent.name)
        texts = (file_named(path.parent, f"{stem}.txt") for stem in (path.stem, name))
        text = next((" ".join(read_text(own).split()) for own in texts if own), "")
        sounds.append(SoundFile(str(path), text or name, condition))
    return tuple(sounds)


def sound_files(folder: Path) -> list[Path]:
    """Return a folder's sounds. One that cannot be read is refused, unless it was converted."""
    paths = sorted(folder.glob("[!.]*"))
    files = list(filter(is_recording, paths))
    stems = {path.stem for path in files}
    for path in paths:
        if path.suffix.lower() in UNREADABLE_SUFFIXES and path.stem not in stems:
            raise WorkbenchError(f"Cannot use {path}. {why_unreadable(path)}")
    return sorted(files, key=lambda own: natural(own.name))


def file_named(folder: Path, name: str) -> Path | None:
    """With its extension in either case, which only some systems take to be the same."""
    path = folder / name
    return next(filter(Path.is_file, (path, path.with_suffix(path.suffix.upper()))), None)


def natural(name: str) -> str:
    """A key by which 2 comes before 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name)


def _files(path: Path) -> list[Path]:
    if files := sound_files(path) if path.is_dir() else [path] * path.exists():
        return files
    raise WorkbenchError(f"There is no sound file at {path}.")
