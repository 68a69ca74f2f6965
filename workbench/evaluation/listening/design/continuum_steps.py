"""The sound files in a continuum's folder, in the order of their steps."""

import os
import re
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.evaluation.continuum_table import TABLE
from workbench.evaluation.listening.design.design import Continuum, SoundFile
from workbench.evaluation.listening.design.file_names import file_named, sound_files
from workbench.formats.table import number_in, read_table

CONTINUUM = "continuum"  # the condition of steps that have been given none
_OPENING_NUMBER = re.compile(r"[-+−]?\d+(?:[.,]\d+)?")


def steps_of(continuum: Continuum) -> list[SoundFile]:
    """Those that its table lists, or else its sound files in the order of their numbers."""
    folder = Path(continuum.folder)
    if not folder.is_dir():
        raise WorkbenchError(f"The continuum's folder {folder} is missing.")
    table = file_named(folder, TABLE)
    names = _listed(table) if table else _by_value([own.name for own in sound_files(folder)])
    if len(names) < 2:
        raise WorkbenchError(f"{folder} is not a continuum: it has fewer than two steps.")
    sentence, condition = continuum.sentence or folder.name, continuum.condition or CONTINUUM
    return [
        SoundFile(str(folder / name), sentence, condition, step)
        for step, name in enumerate(names, 1)
    ]


def _listed(table: Path) -> list[str]:
    """By the column of steps, if there is one: a spreadsheet may have sorted the rows."""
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
            raise WorkbenchError(
                f"Cannot read {table}, line {line}: each file needs a step number of its own."
            )
        names[step] = row["file"]
    return [names[step] for step in sorted(names)]


def _by_value(names: list[str]) -> list[str]:
    """Where they differ in a measure, as `vot-20`, `vot0` and `vot7.5` do. Otherwise as given."""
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
