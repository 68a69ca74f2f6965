"""What a researcher asks for in a listening test, and the readable file that holds it."""

import os
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from pathlib import Path
from typing import Any

from workbench.base.errors import WorkbenchError
from workbench.files.stored_paths import relative_path
from workbench.formats.versioned import JsonFormat

USUAL_COUNT = 15  # of sentences that are chosen, as in Badino et al.
MOST_REPEATS = 50
MOST_SEED = 2**31 - 1


class Kind(StrEnum):
    PREFERENCE = "preference"
    CMOS = "cmos"
    PROMINENCE = "prominence"
    RANKING = "ranking"
    IDENTIFICATION = "identification"

    @property
    def has_pairs(self) -> bool:
        return self in (Kind.PREFERENCE, Kind.CMOS)


class Criterion(StrEnum):
    """The measure by which sentences are chosen. The highest scoring are taken."""

    ENTROPY = "entropy"
    PRONUNCIATION = "pronunciation"


@dataclass(frozen=True)
class Choice:
    by: Criterion
    count: int


@dataclass(frozen=True)
class Condition:
    """A named way to synthesise every sentence."""

    name: str
    system: str = ""  # the ready-made condition that it starts from, or else the usual settings
    settings: dict[str, Any] = field(default_factory=dict)  # changes, as a project writes them
    voice: str = ""  # a folder, in place of the design's


@dataclass(frozen=True)
class SoundFile:
    file: str
    sentence: str  # its text, or any name that the versions of one sentence share
    condition: str
    step: int | None = None  # along a continuum
    text: str = ""  # with this version's marks, where `sentence` is not that


@dataclass(frozen=True)
class Continuum:
    folder: str
    sentence: str = ""  # by default the folder's name
    condition: str = ""


@dataclass(frozen=True)
class Design:
    """A test as designed, perhaps unfinished: see `check_design`. In memory, paths are absolute."""

    kind: Kind
    title: str = "Listening test"
    instructions: str = ""  # this and the next two are the kind's defaults if they are empty
    questions: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()  # the grades of a ranking, best first, or what is identified
    no_preference: bool = False
    both_orders: bool = False
    show_text: bool = False
    reference: str = ""  # a condition: the one hidden in a ranking, or the one in every pair
    repeats: int = 1
    practice: int = 2  # trials
    practice_apart: bool = False  # the first sentences are the practice, and are not in the test
    seed: int | None = None  # None draws one when the test is frozen
    voice: str = ""  # a folder; empty for the sample voice
    sentences: tuple[str, ...] = ()
    sentence_file: str = ""  # more of them, one on each line
    choose: Choice | None = None
    conditions: tuple[str | Condition, ...] = ()  # a name alone is a ready-made one
    sounds: tuple[SoundFile, ...] = ()
    continua: tuple[Continuum, ...] = ()
    projects: tuple[str, ...] = ()  # whose stars are stimuli

    @property
    def named_conditions(self) -> tuple[Condition, ...]:
        return tuple(
            Condition(entry, system=entry) if isinstance(entry, str) else entry
            for entry in self.conditions
        )


_FORMAT = JsonFormat("test design", 1, Design)


def load_design(path: Path) -> Design:
    folder = path.absolute().parent
    return _with_paths(_FORMAT.read(path), lambda stored: os.path.normpath(folder / stored))


def save_design(design: Design, path: Path) -> bytes:
    """Write the design's file, and return its bytes."""
    return _FORMAT.write(relative_to(design, path.parent), path)


def relative_to(design: Design, folder: Path) -> Design:
    return _with_paths(design, lambda path: relative_path(path, folder))


def check_design(design: Design) -> None:
    """Raise WorkbenchError for any fault that can be told without opening a file."""
    kind, has_sentences = design.kind, bool(design.sentences or design.sentence_file)
    has_files = bool(design.sounds or design.continua or design.projects)
    names = [condition.name for condition in design.named_conditions]
    faults = {
        "Name at least one condition to synthesise the sentences in.": has_sentences and not names,
        "The test has no stimuli. Give it sentences and conditions, sounds, continua or stars.": (
            not has_sentences and not has_files
        ),
        "There are conditions, but no sentences to synthesise.": names and not has_sentences,
        "A condition has no name.": not all(name.strip() for name in names),
        "Every sound needs a sentence and a condition.": not all(
            sound.sentence.strip() and sound.condition.strip() for sound in design.sounds
        ),
        "Steps are counted from 1.": any(s.step is not None and s.step < 1 for s in design.sounds),
        "A question or a label is blank.": not all(
            map(str.strip, design.questions + design.labels)
        ),
        f"A test of {kind} has one question.": len(design.questions) > 1 and not kind.has_pairs,
        "Give at least two labels for listeners to choose from.": (
            kind is Kind.IDENTIFICATION and len(design.labels) < 2
        ),
        "Give at least two grades.": kind is Kind.RANKING and len(design.labels) == 1,
        f"The number of repeats must be 1 to {MOST_REPEATS}.": not (
            1 <= design.repeats <= MOST_REPEATS
        ),
        "The number of practice trials must be 0 or more.": design.practice < 0,
        f"The seed must be 0 to {MOST_SEED}.": not 0 <= (design.seed or 0) <= MOST_SEED,
        "Only sentences to be synthesised can be chosen among.": design.choose
        and not has_sentences,
        "Choose at least one sentence.": design.choose and design.choose.count < 1,
    }
    if fault := next((message for message, holds in faults.items() if holds), None):
        raise WorkbenchError(fault)
    lists = {"condition": names, "question": design.questions, "label": design.labels}
    for noun, given in lists.items():
        for name, count in Counter(given).items():
            if count > 1:
                raise WorkbenchError(f'The {noun} "{name}" is given twice.')


def _with_paths(design: Design, change: Callable[[str], str]) -> Design:
    def changed(path: str) -> str:
        return path and change(path)

    def moved(condition: str | Condition) -> str | Condition:
        if isinstance(condition, str):
            return condition
        settings = dict(condition.settings)
        if isinstance(settings.get("nip_from"), str):
            settings["nip_from"] = changed(settings["nip_from"])
        return replace(condition, voice=changed(condition.voice), settings=settings)

    return replace(
        design,
        voice=changed(design.voice),
        sentence_file=changed(design.sentence_file),
        conditions=tuple(map(moved, design.conditions)),
        sounds=tuple(replace(sound, file=changed(sound.file)) for sound in design.sounds),
        continua=tuple(replace(c, folder=changed(c.folder)) for c in design.continua),
        projects=tuple(map(changed, design.projects)),
    )
