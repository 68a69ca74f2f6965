"""Listeners' answer files: reading, checking, and taking in those that were sent."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.design.sound_files import natural_sort_key
from workbench.evaluation.listening.running.frozen_test import ANSWERS, ID, FrozenTest, counted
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
    choices: tuple[int, ...]  # an option for each row of the screen
    plays: int
    time_s: float


@dataclass(frozen=True)
class AnswerFile:
    """One listener's answers."""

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
    local: frozenset[str]  # the identifiers of the sheets that were begun in this folder

    @property
    def by_listener(self) -> dict[str, AnswerFile]:
        """Namesakes are numbered. A local listener keeps the name that they resume by."""
        names: dict[str, str] = {}
        for answer_file in sorted(
            self.files.values(), key=lambda answer_file: answer_file.id not in self.local
        ):
            name, number = answer_file.listener, 1
            while name in names.values():
                number += 1
                name = f"{answer_file.listener} ({number})"
            names[answer_file.id] = name
        return {names[answer_file.id]: answer_file for answer_file in self.files.values()}


@dataclass(frozen=True)
class ImportReport:
    taken: tuple[str, ...]  # a line for each good file
    left_out: tuple[str, ...]


def read_answers(test: FrozenTest, path: Path) -> AnswerFile:
    """Raises WorkbenchError, with the file's name, if it is damaged or from another test."""
    answer_file = FORMAT.read(path)
    if answer_file.test != test.manifest.id:
        raise WorkbenchError(f"The answer file {path} is from another test.")
    if not ID.fullmatch(answer_file.id) or not answer_file.listener.strip():
        raise FORMAT.damaged(path, "it does not say whose it is")
    seen = set()
    for number, answer in enumerate(answer_file.answers, 1):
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
    return answer_file


def path_for(test: FrozenTest, answer_file: AnswerFile, prefix: str = "") -> Path:
    """A file that is not there yet, since a damaged one is not ours to replace."""
    path, number = test.folder / ANSWERS / f"{prefix}{answer_file.id}.json", 1
    while path.exists():
        number += 1
        path = path.with_name(f"{prefix}{answer_file.id}-{number}.json")
    return path


def write_answers(answer_file: AnswerFile, path: Path) -> None:
    if link := next((own for own in (path, path.parent) if own.is_symlink()), None):
        raise WorkbenchError(f"{link} is a link. Answers are written only inside their test.")
    with writing(path):
        path.parent.mkdir(exist_ok=True)
    write_files({path: FORMAT.encode(answer_file)})


def collect_answers(test: FrozenTest) -> CollectedAnswers:
    """All that are in the test's folder. Of two copies of a listener's file, the longer counts."""
    kept: dict[str, tuple[Path, AnswerFile]] = {}
    left_out, local = [], set()
    for path in _files_in(test.folder / ANSWERS):
        try:
            answer_file = read_answers(test, path)
            if re.fullmatch(rf"{answer_file.id}(-\d+)?\.json", path.name):
                local.add(answer_file.id)
            if _is_news(answer_file, path, kept.get(answer_file.id)):
                kept[answer_file.id] = path, answer_file
        except WorkbenchError as error:
            left_out.append(f"{error} It is left out.")
    in_order = sorted(
        kept.values(), key=lambda own: (own[1].started, natural_sort_key(own[1].listener))
    )
    return CollectedAnswers(dict(in_order), tuple(left_out), frozenset(local))


def import_answer_files(test: FrozenTest, paths: Iterable[Path]) -> ImportReport:
    """Copy good files into the test. A folder stands for the files in it."""
    kept = {
        answer_file.id: (path, answer_file)
        for path, answer_file in collect_answers(test).files.items()
    }
    taken, left_out = [], []
    for path in (own for one in paths for own in (_files_in(one) if one.is_dir() else [one])):
        try:
            answer_file = read_answers(test, path)
            is_news = _is_news(answer_file, path, known := kept.get(answer_file.id))
        except WorkbenchError as error:
            left_out.append(f"{error} It is left out.")
            continue
        line = (
            f"{path.name}: {counted(len(answer_file.answers), 'answer')} of {answer_file.listener}"
        )
        if not is_news:
            taken.append(f"{line}, {KNOWN}")
            continue
        has_namesake = any(own.listener == answer_file.listener for _, own in kept.values())
        place = known[0] if known else path_for(test, answer_file, IMPORTED)
        write_answers(answer_file, place)
        kept[answer_file.id] = place, answer_file
        if known:
            line += f", in place of the first {len(known[1].answers)}"
        elif has_namesake:
            line += ", counted apart from another listener of that name"
        taken.append(f"{line}.")
    return ImportReport(tuple(taken), tuple(left_out))


def _is_news(answer_file: AnswerFile, path: Path, known: tuple[Path, AnswerFile] | None) -> bool:
    if known is None or (answer_file != known[1] and answer_file.continues(known[1])):
        return True
    if known[1].continues(answer_file):
        return False
    raise WorkbenchError(f"The answer file {path} contradicts {known[0]}, of the same listener.")


def _files_in(folder: Path) -> list[Path]:
    return sorted(own for own in folder.glob("[!.]*") if own.is_file())
