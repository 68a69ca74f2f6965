"""One listener's order of trials, and their answers, each saved before the next trial."""

import secrets
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import partial

from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.running import answers
from workbench.evaluation.listening.running.answers import (
    IMPORTED,
    MOST_NAME_LETTERS,
    Answer,
    Collected,
    Sheet,
)
from workbench.evaluation.listening.running.frozen_test import (
    ID_LETTERS,
    FrozenTest,
    Trial,
    counted,
)
from workbench.evaluation.listening.running.screens import screen_of

_MASK = 2**32 - 1


@dataclass(frozen=True)
class Turn:
    trial: Trial
    stimuli: tuple[str, ...]  # as A, B and so on


def turns_of(test: FrozenTest, listener: str) -> tuple[Turn, ...]:
    """The practice comes first. Where it can be avoided, no sound is in two trials in a row."""

    def draw(*names: str) -> tuple[int, str]:
        return _hash("|".join((str(test.manifest.seed), listener, *names))), names[-1]

    left = sorted(test.trials.values(), key=lambda own: (not own.is_practice, draw(own.id)))
    turns: list[Turn] = []
    while left:
        heard = set(turns[-1].stimuli if turns else ())
        due = (own for own in left if own.is_practice == left[0].is_practice)
        trial = next((own for own in due if heard.isdisjoint(own.stimuli)), left[0])
        left.remove(trial)
        shuffled = tuple(sorted(trial.stimuli, key=partial(draw, trial.id)))
        turns.append(Turn(trial, trial.stimuli if trial.is_ordered else shuffled))
    return tuple(turns)


def _hash(text: str) -> int:
    """FNV-1a, then MurmurHash3's last mixing. A browser has no SHA for a page on plain HTTP."""
    value = 0x811C9DC5
    for byte in text.encode(errors="replace"):
        value = (value ^ byte) * 0x01000193 & _MASK
    value = (value ^ value >> 16) * 0x85EBCA6B & _MASK
    value = (value ^ value >> 13) * 0xC2B2AE35 & _MASK
    return value ^ value >> 16


def new_sheet(test: FrozenTest, listener: str) -> Sheet:
    started = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
    return Sheet(test.manifest.id, secrets.token_hex(ID_LETTERS // 2), listener, started)


class ListenerSession:
    """A listener who has begun here before goes on from their first unanswered trial."""

    def __init__(self, test: FrozenTest, listener: str) -> None:
        """Raises WorkbenchError if a stimulus is missing, or if answers could not be kept."""
        listener = unicodedata.normalize("NFC", " ".join(listener.split()))
        if not 0 < len(listener) <= MOST_NAME_LETTERS:
            raise WorkbenchError(f"Give the listener a name of 1 to {MOST_NAME_LETTERS} letters.")
        test.check_stimuli()
        found = answers.collect(test)
        self.test, self.warnings = test, found.left_out
        sheet = _sheet_to_resume(found, listener)
        if sheet is None and listener in found.named:
            self.warnings += (
                f"The imported answers of {listener} are taken to be another listener's, and are "
                "counted apart from those given here.",
            )
        self.sheet = sheet or new_sheet(test, listener)
        self._path = next((path for path, own in found.sheets.items() if own is sheet), None)
        self.turns = turns_of(test, self.sheet.listener)
        if self.turn:
            self._keep(self.sheet)

    @property
    def turn(self) -> Turn | None:
        """None once all are answered."""
        answered = {answer.trial for answer in self.sheet.answers}
        return next((own for own in self.turns if own.trial.id not in answered), None)

    @property
    def practice(self) -> int:
        return sum(own.trial.is_practice for own in self.turns)

    @property
    def place(self) -> str:
        done, practice = len(self.sheet.answers), self.practice
        if done < practice:
            return f"Practice {done + 1} of {practice}"
        return f"{done - practice + 1} of {len(self.turns) - practice}"

    def answer(self, choices: Sequence[int], plays: int, time_s: float) -> None:
        """If it cannot be written, WorkbenchError is raised and the trial is still the same."""
        turn = self.turn
        if turn is None or not screen_of(self.test, turn.trial).accepts(choices):
            raise WorkbenchError("That is not an answer to this trial.")
        given = Answer(turn.trial.id, turn.stimuli, tuple(choices), plays, round(time_s, 2))
        self._keep(replace(self.sheet, answers=(*self.sheet.answers, given)))

    def _keep(self, sheet: Sheet) -> None:
        path = self._path or answers.path_for(self.test, sheet)
        if path.exists() and answers.read_sheet(self.test, path) != self.sheet:
            raise WorkbenchError(f"{sheet.listener} is also taking this test somewhere else.")
        answers.write_sheet(sheet, path)
        self.sheet, self._path = sheet, path


def _sheet_to_resume(found: Collected, listener: str) -> Sheet | None:
    """Return the sheet that was begun here under this name. An imported one is never resumed."""
    if (sheet := found.named.get(listener)) is None:
        return None
    if sheet.simulated:
        raise WorkbenchError(f'"{listener}" is the name of a simulated listener.')
    if sheet.id not in found.local:
        if sheet.listener != listener:
            raise WorkbenchError(
                f'"{listener}" stands for imported answers, which cannot be resumed here.'
            )
        return None
    # The first release imported files under the names that local ones have.
    namesakes = [
        f"{path} ({counted(len(other.answers), 'answer')}, begun {other.started})"
        for path, other in found.sheets.items()
        if other.listener == listener and other.id in found.local
    ]
    if len(namesakes) > 1:
        raise WorkbenchError(
            f'It is not known which "{listener}" began here: {" or ".join(namesakes)}. Put '
            f'"{IMPORTED}" before the name of each file that came from elsewhere.'
        )
    return sheet
