"""Listeners' answer files: reading, checking, and taking in those that were sent."""

import re
import secrets
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from itertools import chain
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.design.sound_files import natural_sort_key
from workbench.evaluation.listening.running import frozen_test
from workbench.evaluation.listening.running.frozen_test import ANSWERS, FrozenTest, counted
from workbench.evaluation.listening.running.response_form import response_form
from workbench.files.atomic_write import write_files, writing
from workbench.formats.versioned import JsonFormat

MOST_NAME_LETTERS = 60
KNOWN = "already counted."
IMPORTED = "imported-"  # before a file's name. One that was begun here has its identifier alone


@dataclass(frozen=True)
class Answer:
    trial: str
    stimuli: tuple[str, ...]  # in the order in which they were shown
    choices: tuple[int, ...]  # an option for each row of the response form
    plays: int
    time_s: float


@dataclass(frozen=True)
class AnswerFile:
    """The contents of the file that holds one listener's answers."""

    test: str
    id: str  # drawn when they begin, so that namesakes are told apart and a copy is known
    listener: str
    started: str  # in ISO 8601
    simulated: bool = False
    answers: tuple[Answer, ...] = ()

    def continues(self, other: "AnswerFile") -> bool:
        return replace(self, answers=self.answers[: len(other.answers)]) == other


FORMAT = JsonFormat("answer file", 1, AnswerFile)


@dataclass(frozen=True)
class CollectedAnswers:
    files: dict[Path, AnswerFile]  # in the order in which they were begun
    left_out: tuple[str, ...]  # why, with each file's name
    local: frozenset[str]  # the identifiers of the files that were begun in this folder

    @property
    def by_listener(self) -> dict[str, AnswerFile]:
        """The files by listener, with namesakes numbered. A local listener keeps their name."""
        names: dict[str, str] = {}
        for file in sorted(self.files.values(), key=lambda file: file.id not in self.local):
            name, number = file.listener, 1
            while name in names.values():
                number += 1
                name = f"{file.listener} ({number})"
            names[file.id] = name
        return {names[file.id]: file for file in self.files.values()}


@dataclass(frozen=True)
class ImportReport:
    taken: tuple[str, ...]  # a line for each good file
    left_out: tuple[str, ...]


def new_answer_file(test: FrozenTest, listener: str) -> AnswerFile:
    started = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
    return AnswerFile(
        test.manifest.id, secrets.token_hex(frozen_test.ID_LETTERS // 2), listener, started
    )


def read_answers(test: FrozenTest, path: Path) -> AnswerFile:
    """Read an answer file, or raise WorkbenchError if it is damaged or from another test."""
    file = FORMAT.read(path)
    if file.test != test.manifest.id:
        raise WorkbenchError(f"The answer file {path} is from another test.")
    if not frozen_test.ID.fullmatch(file.id) or not file.listener.strip():
        raise FORMAT.damaged(path, "it does not say whose it is")
    seen = set()
    for number, answer in enumerate(file.answers, 1):
        trial = test.trials.get(answer.trial)
        if trial is None or sorted(answer.stimuli) != sorted(trial.stimuli):
            raise FORMAT.damaged(path, f"answer {number} is not to a trial of this test")
        if trial.is_ordered and answer.stimuli != trial.stimuli:
            raise FORMAT.damaged(path, f"answer {number} has its sides the wrong way round")
        if trial.id in seen:
            raise FORMAT.damaged(path, f"answer {number} is a second one to its trial")
        if not response_form(test, trial).accepts(answer.choices):
            raise FORMAT.damaged(path, f"answer {number} is not one that could be given")
        seen.add(trial.id)
    return file


def path_for(test: FrozenTest, file: AnswerFile, prefix: str = "") -> Path:
    """Return an unused path for the answers, since a damaged file is not ours to replace."""
    path, number = test.folder / ANSWERS / f"{prefix}{file.id}.json", 1
    while path.exists():
        number += 1
        path = path.with_name(f"{prefix}{file.id}-{number}.json")
    return path


def write_answers(file: AnswerFile, path: Path) -> None:
    if link := next((part for part in (path, path.parent) if part.is_symlink()), None):
        raise WorkbenchError(f"{link} is a link. Answers are written only inside their test.")
    with writing(path):
        path.parent.mkdir(exist_ok=True)
    write_files({path: FORMAT.encode(file)})


def collect_answers(test: FrozenTest) -> CollectedAnswers:
    """Read all answer files in the test's folder. Of two copies of one, the longer counts."""
    kept: dict[str, tuple[Path, AnswerFile]] = {}
    left_out, local = [], set()
    for path in _files_in(test.folder / ANSWERS):
        try:
            file = read_answers(test, path)
            if re.fullmatch(rf"{file.id}(-\d+)?\.json", path.name):
                local.add(file.id)
            if _is_news(file, path, kept.get(file.id)):
                kept[file.id] = path, file
        except WorkbenchError as error:
            left_out.append(f"{error} It is left out.")
    in_order = sorted(
        kept.values(), key=lambda pair: (pair[1].started, natural_sort_key(pair[1].listener))
    )
    return CollectedAnswers(dict(in_order), tuple(left_out), frozenset(local))


def import_answer_files(test: FrozenTest, paths: Iterable[Path]) -> ImportReport:
    """Copy good files into the test. A folder stands for the files in it."""
    kept = {file.id: (path, file) for path, file in collect_answers(test).files.items()}
    taken, left_out = [], []
    for path in chain.from_iterable(_files_in(p) if p.is_dir() else [p] for p in paths):
        try:
            file = read_answers(test, path)
            is_news = _is_news(file, path, known := kept.get(file.id))
        except WorkbenchError as error:
            left_out.append(f"{error} It is left out.")
            continue
        line = f"{path.name}: {counted(len(file.answers), 'answer')} of {file.listener}"
        if not is_news:
            taken.append(f"{line}, {KNOWN}")
            continue
        has_namesake = any(other.listener == file.listener for _, other in kept.values())
        kept_path = known[0] if known else path_for(test, file, IMPORTED)
        write_answers(file, kept_path)
        kept[file.id] = kept_path, file
        if known:
            line += f", in place of the first {len(known[1].answers)}"
        elif has_namesake:
            line += ", counted apart from another listener of that name"
        taken.append(f"{line}.")
    return ImportReport(tuple(taken), tuple(left_out))


def _is_news(file: AnswerFile, path: Path, known: tuple[Path, AnswerFile] | None) -> bool:
    if known is None or (file != known[1] and file.continues(known[1])):
        return True
    if known[1].continues(file):
        return False
    raise WorkbenchError(f"The answer file {path} contradicts {known[0]}, of the same listener.")


def _files_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("[!.]*") if path.is_file())
