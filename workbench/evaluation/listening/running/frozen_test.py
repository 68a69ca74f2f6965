"""A test that is ready to be taken: a folder of `test.json`, `stimuli` and `answers`."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from workbench.audio.sound import Sound, read_sound
from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.design.design import Design, Kind
from workbench.files.text_files import read_bytes, sha256_of
from workbench.formats.versioned import JsonFormat

MANIFEST, STIMULI, ANSWERS = "test.json", "stimuli", "answers"
ID_LETTERS = 16
ID = re.compile(f"[0-9a-f]{{{ID_LETTERS}}}")


@dataclass(frozen=True)
class Stimulus:
    id: str  # names the file, and reveals nothing else
    sentence: str
    condition: str
    step: int | None
    text: str  # as listeners may see it
    words: tuple[str, ...]
    emphasised: tuple[int, ...]  # indices into `words`
    origin: str
    duration_s: float
    sha256: str


@dataclass(frozen=True)
class Trial:
    id: str
    stimuli: tuple[str, ...]
    repeat: int = 1  # 0 for practice
    is_ordered: bool = False  # else each listener has the stimuli in an order of their own

    @property
    def is_practice(self) -> bool:
        return self.repeat == 0


@dataclass(frozen=True)
class Manifest:
    id: str
    seed: int
    loudness_lufs: float
    design: Design  # with the kind's default wording filled in
    stimuli: tuple[Stimulus, ...]
    trials: tuple[Trial, ...]
    # For the record: each condition's settings, and each chosen sentence's value.
    settings: dict[str, dict[str, Any]] = field(default_factory=dict)
    chosen: dict[str, float] = field(default_factory=dict)


FORMAT = JsonFormat("listening test", 1, Manifest)


@dataclass(frozen=True)
class FrozenTest:
    folder: Path
    manifest: Manifest

    @property
    def design(self) -> Design:
        return self.manifest.design

    @cached_property
    def stimuli(self) -> dict[str, Stimulus]:
        return {stimulus.id: stimulus for stimulus in self.manifest.stimuli}

    @cached_property
    def trials(self) -> dict[str, Trial]:
        return {trial.id: trial for trial in self.manifest.trials}

    @cached_property
    def conditions(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(stimulus.condition for stimulus in self.manifest.stimuli))

    @property
    def summary(self) -> str:
        practice = sum(trial.is_practice for trial in self.trials.values())
        heard_s = sum(self.stimuli[s].duration_s for t in self.trials.values() for s in t.stimuli)
        return (
            f"{counted(len(self.trials) - practice, 'trial')} and {practice} for practice, from "
            f"{len(self.stimuli)} stimuli at {self.manifest.loudness_lufs:.1f} LUFS. "
            f"Hearing each trial once takes {heard_s / 60:.1f} minutes."
        )

    def path_of(self, stimulus: str) -> Path:
        return self.folder / STIMULI / f"{stimulus}.wav"

    def sound_of(self, stimulus: str) -> Sound:
        return read_sound(self.path_of(stimulus))

    def check_stimuli(self) -> None:
        """Raise a WorkbenchError that names every stimulus that is missing or changed."""
        faults = []
        for stimulus in self.manifest.stimuli:
            path = self.path_of(stimulus.id)
            name = f'The stimulus {path} ({stimulus.condition}, "{stimulus.sentence}")'
            if not path.is_file():
                faults.append(f"{name} is missing.")
            elif sha256_of(read_bytes(path)) != stimulus.sha256:
                faults.append(f"{name} has changed since the test was frozen.")
        if faults:
            raise WorkbenchError("\n".join(faults))


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def load_test(path: Path) -> FrozenTest:
    """Open a frozen test, given its folder or the manifest in that folder."""
    if path.is_dir() and not (path / MANIFEST).exists():
        raise WorkbenchError(f"{path} is not a listening test: it has no {MANIFEST}.")
    path = path / MANIFEST if path.is_dir() else path
    test = FrozenTest(path.parent, FORMAT.read(path))
    if not all(map(ID.fullmatch, [test.manifest.id, *test.stimuli, *test.trials])):
        raise FORMAT.damaged(path, "an identifier has the wrong form")
    if not test.trials or not test.design.questions:
        raise FORMAT.damaged(path, "it has no trials or no question")
    kind = test.design.kind
    if kind in (Kind.RANKING, Kind.IDENTIFICATION) and len(test.design.labels) < 2:
        raise FORMAT.damaged(path, "it has no labels to choose from")
    size = 2 if kind.has_pairs else len(test.conditions) if kind is Kind.RANKING else 1
    for trial in test.trials.values():
        if len(trial.stimuli) != size or not test.stimuli.keys() >= set(trial.stimuli):
            raise FORMAT.damaged(path, f"the trial {trial.id} does not fit the stimuli")
    return test
