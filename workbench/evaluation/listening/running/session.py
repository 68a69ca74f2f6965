"""One listener's order of trials, and their answers, each saved before the next trial.

The web page's script orders trials by the same hash, so a listener has one order everywhere.
"""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.running import answers
from workbench.evaluation.listening.running.answers import Answer, AnswerFile, CollectedAnswers
from workbench.evaluation.listening.running.frozen_test import FrozenTest, Trial, counted
from workbench.evaluation.listening.running.response_form import response_form

_MASK = 2**32 - 1


@dataclass(frozen=True)
class Presentation:
    trial: Trial
    stimuli: tuple[str, ...]  # as A, B and so on


def presentation_order(test: FrozenTest, listener: str) -> tuple[Presentation, ...]:
    """Order a listener's trials: practice first, and if possible no sound in two in a row."""

    def draw(*names: str) -> tuple[int, str]:
        return _hash("|".join((str(test.manifest.seed), listener, *names))), names[-1]

    left = sorted(test.trials.values(), key=lambda trial: (not trial.is_practice, draw(trial.id)))
    presentations: list[Presentation] = []
    while left:
        heard = set(presentations[-1].stimuli if presentations else ())
        due = (trial for trial in left if trial.is_practice == left[0].is_practice)
        trial = next((trial for trial in due if heard.isdisjoint(trial.stimuli)), left[0])
        left.remove(trial)
        shuffled = tuple(sorted(trial.stimuli, key=partial(draw, trial.id)))
        presentations.append(Presentation(trial, trial.stimuli if trial.is_ordered else shuffled))
    return tuple(presentations)


def _hash(text: str) -> int:
    """Hash by FNV-1a and MurmurHash3's last mixing, as a page on plain HTTP has no SHA."""
    value = 0x811C9DC5
    for byte in text.encode(errors="replace"):
        value = (value ^ byte) * 0x01000193 & _MASK
    value = (value ^ value >> 16) * 0x85EBCA6B & _MASK
    value = (value ^ value >> 13) * 0xC2B2AE35 & _MASK
    return value ^ value >> 16


class ListenerSession:
    """One listener taking a test. One who began here before resumes at their next trial."""

    def __init__(self, test: FrozenTest, listener: str) -> None:
        """Raise WorkbenchError if a stimulus is missing, or if answers could not be saved."""
        listener = unicodedata.normalize("NFC", " ".join(listener.split()))
        if not 0 < len(listener) <= (most := answers.MOST_NAME_LETTERS):
            raise WorkbenchError(f"Give the listener a name of 1 to {most} letters.")
        test.check_stimuli()
        found = answers.collect_answers(test)
        self.test, self.warnings = test, found.left_out
        answer_file = _answers_to_resume(found, listener)
        if answer_file is None and listener in found.by_listener:
            self.warnings += (
                f"The imported answers of {listener} are taken to be another listener's, and are "
                "counted apart from those given here.",
            )
        self.answer_file = answer_file or answers.new_answer_file(test, listener)
        self._path = next((path for path, file in found.files.items() if file is answer_file), None)
        self.presentations = presentation_order(test, self.answer_file.listener)
        if self.current:
            self._save(self.answer_file)

    @property
    def current(self) -> Presentation | None:
        """The first trial that is unanswered, or None once all are answered."""
        answered = {answer.trial for answer in self.answer_file.answers}
        return next((shown for shown in self.presentations if shown.trial.id not in answered), None)

    @property
    def practice(self) -> int:
        return sum(shown.trial.is_practice for shown in self.presentations)

    @property
    def position_text(self) -> str:
        done, practice = len(self.answer_file.answers), self.practice
        if done < practice:
            return f"Practice {done + 1} of {practice}"
        return f"{done - practice + 1} of {len(self.presentations) - practice}"

    def answer(self, choices: Sequence[int], plays: int, time_s: float) -> None:
        """Save an answer to the current trial, or raise WorkbenchError and stay at that trial."""
        shown = self.current
        if shown is None or not response_form(self.test, shown.trial).accepts(choices):
            raise WorkbenchError("That is not an answer to this trial.")
        given = Answer(shown.trial.id, shown.stimuli, tuple(choices), plays, round(time_s, 2))
        self._save(replace(self.answer_file, answers=(*self.answer_file.answers, given)))

    def _save(self, answer_file: AnswerFile) -> None:
        path = self._path or answers.path_for(self.test, answer_file)
        if path.exists() and answers.read_answers(self.test, path) != self.answer_file:
            raise WorkbenchError(f"{answer_file.listener} is also taking this test somewhere else.")
        answers.write_answers(answer_file, path)
        self.answer_file, self._path = answer_file, path


def _answers_to_resume(found: CollectedAnswers, listener: str) -> AnswerFile | None:
    """Return the answers that were begun here under this name. Imported ones are never resumed."""
    if (answer_file := found.by_listener.get(listener)) is None:
        return None
    if answer_file.simulated:
        raise WorkbenchError(f'"{listener}" is the name of a simulated listener.')
    if answer_file.id not in found.local:
        if answer_file.listener != listener:
            raise WorkbenchError(
                f'"{listener}" stands for imported answers, which cannot be resumed here.'
            )
        return None
    # The first release imported files under the names that local ones have.
    namesakes = [
        f"{path} ({counted(len(other.answers), 'answer')}, begun {other.started})"
        for path, other in found.files.items()
        if other.listener == listener and other.id in found.local
    ]
    if len(namesakes) > 1:
        raise WorkbenchError(
            f'It is not known which "{listener}" began here: {" or ".join(namesakes)}. Put '
            f'"{answers.IMPORTED}" before the name of each file that came from elsewhere.'
        )
    return answer_file
