"""Sound files as stimuli: their sentences, conditions and steps, from names and folders."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from workbench.audio.file_formats import UNREADABLE_SUFFIXES, why_unreadable
from workbench.audio.sound import is_recording
from workbench.base.errors import WorkbenchError
from workbench.evaluation.continuum_table import TABLE
from workbench.evaluation.listening.design.design import Continuum, SoundFile
from workbench.files.text_files import read_text
from workbench.formats.grid import unreadable
from workbench.formats.table import number_in, read_table

_NAMED = re.compile(r"(.+)[_.-]([^\W\d_]+\d?)")  # so that arctic_a0001 is left whole
CONTINUUM = "continuum"  # the condition of steps that have been given none
_OPENING_NUMBER = re.compile(r"[-+−]?\d+(?:[.,]\d+)?")


def named_sounds(paths: Iterable[Path]) -> tuple[SoundFile, ...]:
    """Guess each sound's sentence and condition: `s1_flat.wav` and `flat/s1.wav` are s1, "flat".

    If there is an `s1.txt` beside it, that has the sentence. A folder stands for its sounds.
    """
    sounds = []
    for path in (file.absolute() for given in paths for file in _files(given)):
        match = _NAMED.fullmatch(path.stem)
        name, condition = match.groups() if match else (path.stem, path.parent.name)
        texts = (file_named(path.parent, f"{stem}.txt") for stem in (path.stem, name))
        text = next((" ".join(read_text(file).split()) for file in texts if file), "")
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
    return sorted(files, key=lambda path: natural_sort_key(path.name))


def file_named(folder: Path, name: str) -> Path | None:
    """Find a file with its extension in either case, which only some systems take as the same."""
    path = folder / name
    return next(filter(Path.is_file, (path, path.with_suffix(path.suffix.upper()))), None)


def natural_sort_key(name: str) -> str:
    """Return a key by which 2 comes before 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name)


def _files(path: Path) -> list[Path]:
    if files := sound_files(path) if path.is_dir() else [path] * path.exists():
        return files
    raise WorkbenchError(f"There is no sound file at {path}.")


def steps_of(continuum: Continuum) -> list[SoundFile]:
    """Return the steps that the continuum's table lists, or else its sounds in numerical order."""
    folder = Path(continuum.folder)
    if not folder.is_dir():
        raise WorkbenchError(f"The continuum's folder {folder} is missing.")
    table = file_named(folder, TABLE)
    names = _listed(table) if table else _by_value([path.name for path in sound_files(folder)])
    if len(names) < 2:
        raise WorkbenchError(f"{folder} is not a continuum: it has fewer than two steps.")
    sentence, condition = continuum.sentence or folder.name, continuum.condition or CONTINUUM
    return [
        SoundFile(str(folder / name), sentence, condition, step)
        for step, name in enumerate(names, 1)
    ]


def _listed(table: Path) -> list[str]:
    """Return the table's files by its column of steps, if any: its rows may have been sorted."""
    read = read_table(table, lambda cells: "file" in map(str.lower, cells))
    rows = [(line, cells) for line, cells in read if cells]
    header = [cell.lower() for cell in rows[0][1]] if rows else []
    if "file" not in header:
        raise WorkbenchError(f'Cannot read {table}: it has no column headed "file".')
    names: dict[float, str] = {}
    for line, cells in rows[1:]:
        row = dict(zip(header, cells, strict=False))
        if not row.get("file") or row["file"].lower() == "file":
            continue
        step = number_in(row.get("step", "")) if "step" in header else line
        if step is None or step in names:
            raise unreadable(table, line, "each file needs a step number of its own")
        names[step] = row["file"]
    return [names[step] for step in sorted(names)]


def _by_value(names: list[str]) -> list[str]:
    """Sort names that differ in a measure, as `vot-20` and `vot7.5` do. Leave others as given."""
    shared = os.path.commonprefix(names).rstrip("0123456789.,")  # noqa: RUF071 (letters are meant)
    by_value = {
        value: name
        for name in names
        if (found := _OPENING_NUMBER.match(name, len(shared)))
        and (value := number_in(found[0])) is not None
    }
    if len(by_value) < len(names):  # as where 1.1 and 1.10 count steps
        return names
    return [by_value[value] for value in sorted(by_value)]
