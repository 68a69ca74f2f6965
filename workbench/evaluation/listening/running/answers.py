"""Listeners' answer files: reading, checking, and taking in those that were sent."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.design.sound_files import natural
from workbench.evaluation.listening.running.frozen_test import ANSWERS, ID, FrozenTest, counted
from workbench.evaluation.listening.running.screens import screen_of
from workbench.files.atomic_write import write_files, writing
from workbench.formats.versioned import Format

MOST_NAME_LETTERS = 60
KNOWN = "already counted."
IMPORTED = "imported-"  # before a file's name. One that was begun here has its identifier alone


@dataclass(frozen=True)
class Answer:
    trial: str
    stimuli: tuple[str, ...]  # in the order in which they were shown
    choices: tuple[int, ...]  # an option for each row of the screen
    plays: int
    time_s: float


@dataclass(frozen=True)
class Sheet:
    """One listener's answers."""

    test: str
    id: str  # drawn when they begin, so that namesakes are told apart and a copy is known
    listener: str
    started: str  # in ISO 8601
    simulated: bool = False
    answers: tuple[Answer, ...] = ()

    def continues(self, other: "Sheet") -> bool:
        return replace(self, answers=self.answers[: len(other.answers)]) == other


FORMAT = Format("answer file", 1, Sheet)


@dataclass(frozen=True)
class Collected:
    sheets: dict[Path, Sheet]  # in the order in which they were begun
    left_out: tuple[str, ...]  # why, with each file's name
    local: frozenset[str]  # the identifiers of the sheets that were begun in this folder

    @property
    def named(self) -> dict[str, Sheet]:
        """Namesakes are numbered. A local listener keeps the name that they resume by."""
        names: dict[str, str] = {}
        for sheet in sorted(self.sheets.values(), key=lambda sheet: sheet.id not in self.local):
            name, number = sheet.listener, 1
            while name in names.values():
                number += 1
                name = f"{sheet.listener} ({number})"
            names[sheet.id] = name
        return {names[sheet.id]: sheet for sheet in self.sheets.values()}


@dataclass(frozen=True)
class Imported:
    taken: tuple[str, ...]  # a line for each good file
    left_out: tuple[str, ...]


def read_sheet(test: FrozenTest, path: Path) -> Sheet:
    """Raises WorkbenchError, with the file's name, if it is damaged or from another test."""
    sheet = FORMAT.read(path)
    if sheet.test != test.manifest.id:
        raise WorkbenchError(f"The answer file {path} is from another test.")
    if not ID.fullmatch(sheet.id) or not sheet.listener.strip():
        raise FORMAT.damaged(path, "it does not say whose it is")
    seen = set()
    for number, answer in enumerate(sheet.answers, 1):
        trial = test.trials.get(answer.trial)
        if trial is None or sorted(answer.stimuli) != sorted(trial.stimuli):
            raise FORMAT.damaged(path, f"answer {number} is not to a trial of this test")
        if trial.is_ordered and answer.stimuli != trial.stimuli:
            raise FORMAT.damaged(path, f"answer {number} has its sides the wrong way round")
        if trial.id in seen:
            raise FORMAT.damaged(path, f"answer {number} is a second one to its trial")
        if not screen_of(test, trial).accepts(answer.choices):
            raise FORMAT.damaged(path, f"answer {number} is not one that could be given")
        seen.add(trial.id)
    return sheet


def path_for(test: FrozenTest, sheet: Sheet, prefix: str = "") -> Path:
    """A file that is not there yet, since a damaged one is not ours to replace."""
    path, number = test.folder / ANSWERS / f"{prefix}{sheet.id}.json", 1
    while path.exists():
        number += 1
        path = path.with_name(f"{prefix}{sheet.id}-{number}.json")
    return path


def write_sheet(sheet: Sheet, path: Path) -> None:
    if link := next((own for own in (path, path.parent) if own.is_symlink()), None):
        raise WorkbenchError(f"{link} is a link. Answers are written only inside their test.")
    with writing(path):
        path.parent.mkdir(exist_ok=True)
    write_files({path: FORMAT.encode(sheet)})


def collect(test: FrozenTest) -> Collected:
    """All that are in the test's folder. Of two copies of a listener's file, the longer counts."""
    kept: dict[str, tuple[Path, Sheet]] = {}
    left_out, local = [], set()
    for path in _files_in(test.folder / ANSWERS):
        try:
            sheet = read_sheet(test, path)
            if re.fullmatch(rf"{sheet.id}(-\d+)?\.json", path.name):
                local.add(sheet.id)
            if _is_news(sheet, path, kept.get(sheet.id)):
                kept[sheet.id] = path, sheet
        except WorkbenchError as error:
            left_out.append(f"{error} It is left out.")
    in_order = sorted(kept.values(), key=lambda own: (own[1].started, natural(own[1].listener)))
    return Collected(dict(in_order), tuple(left_out), frozenset(local))


def import_sheets(test: FrozenTest, paths: Iterable[Path]) -> Imported:
    """Copy good files into the test. A folder stands for the files in it."""
    kept = {sheet.id: (path, sheet) for path, sheet in collect(test).sheets.items()}
    taken, left_out = [], []
    for path in (own for one in paths for own in (_files_in(one) if one.is_dir() else [one])):
        try:
            sheet = read_sheet(test, path)
            is_news = _is_news(sheet, path, known := kept.get(sheet.id))
        except WorkbenchError as error:
            left_out.append(f"{error} It is left out.")
            continue
        line = f"{path.name}: {counted(len(sheet.answers), 'answer')} of {sheet.listener}"
        if not is_news:
            taken.append(f"{line}, {KNOWN}")
            continue
        has_namesake = any(own.listener == sheet.listener for _, own in kept.values())
        place = known[0] if known else path_for(test, sheet, IMPORTED)
        write_sheet(sheet, place)
        kept[sheet.id] = place, sheet
        if known:
            line += f", in place of the first {len(known[1].answers)}"
        elif has_namesake:
            line += ", counted apart from another listener of that name"
        taken.append(f"{line}.")
    return Imported(tuple(taken), tuple(left_out))


def _is_news(sheet: Sheet, path: Path, known: tuple[Path, Sheet] | None) -> bool:
    if known is None or (sheet != known[1] and sheet.continues(known[1])):
        return True
    if known[1].continues(sheet):
        return False
    raise WorkbenchError(f"The answer file {path} contradicts {known[0]}, of the same listener.")


def _files_in(folder: Path) -> list[Path]:
    return sorted(own for own in folder.glob("[!.]*") if own.is_file())
