"""The response form: what a listener sees of a trial in the window, the terminal or the page."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from string import ascii_uppercase

from workbench.evaluation.listening.design.design import Design, Kind
from workbench.evaluation.listening.running.frozen_test import FrozenTest, Trial

LETTERS = ascii_uppercase  # of the versions, in the order in which they are shown
GAP_MS = 400  # between versions that are played in turn
NO_PREFERENCE = "No preference"
# ITU-T P.800, annex E.
CMOS_SCALE = (
    *("A much better", "A better", "A slightly better"),
    "About the same",
    *("B slightly better", "B better", "B much better"),
)
GRADES = ("Excellent", "Good", "Mediocre", "Bad")  # Henrichsen, section 4
QUESTIONS = {
    Kind.PREFERENCE: "Which version sounds more natural?",
    Kind.CMOS: "Which version sounds more natural, and by how much?",
    Kind.PROMINENCE: "Which word is most prominent?",
    Kind.RANKING: "Rank the versions from the most natural (1) to the least, and grade each.",
    Kind.IDENTIFICATION: "Which did you hear?",
}
_TASKS = {
    Kind.PREFERENCE: "You will hear two versions of each sentence, and say which you prefer.",
    Kind.CMOS: "You will hear two versions of each sentence, and compare them on a scale.",
    Kind.PROMINENCE: "You will hear sentences, and choose the word that stands out most in each.",
    Kind.RANKING: "You will hear several versions of each sentence, rank them and grade them.",
    Kind.IDENTIFICATION: "You will hear one sound at a time, and choose the label that fits it.",
}
_ADVICE = "Please use headphones in a quiet room. You may listen as often as you like."


@dataclass(frozen=True)
class FormRow:
    """One question of a response form, with its options."""

    prompt: str
    options: tuple[str, ...]
    version: int | None = None  # the row stands beside the button that plays this version
    is_rank: bool = False  # no two such rows may have the same option
    is_scale: bool = False  # its options are equally wide, and in one line


@dataclass(frozen=True)
class ResponseForm:
    text: str  # the sentence, if it is shown
    heading: str
    rows: tuple[FormRow, ...]

    def accepts(self, choices: Sequence[int | None]) -> bool:
        if len(choices) != len(self.rows):
            return False
        answered = list(zip(choices, self.rows, strict=True))
        ranks = [choice for choice, row in answered if row.is_rank]
        fits = all(choice in range(len(row.options)) for choice, row in answered)
        return fits and len(set(ranks)) == len(ranks)


def usual_instructions(kind: Kind) -> str:
    return f"{_TASKS[kind]} {_ADVICE}"


def worded(design: Design) -> Design:
    """Return the design with its kind's default wording wherever it has none."""
    return replace(
        design,
        title=design.title.strip() or Design.title,
        instructions=design.instructions.strip() or usual_instructions(design.kind),
        questions=design.questions or (QUESTIONS[design.kind],),
        labels=design.labels or (GRADES if design.kind is Kind.RANKING else ()),
    )


def unworded(design: Design) -> Design:
    """Return the design without its kind's default wording, which another kind must not get."""
    usual = worded(Design(design.kind))
    return replace(
        design,
        instructions="" if design.instructions == usual.instructions else design.instructions,
        questions=() if design.questions == usual.questions else design.questions,
        labels=() if design.labels == usual.labels else design.labels,
    )


def response_form(test: FrozenTest, trial: Trial) -> ResponseForm:
    """Return a trial's form, which is the same in whatever order the stimuli are heard."""
    design, first = test.design, test.stimuli[trial.stimuli[0]]
    text, question = first.text if design.show_text else "", design.questions[0]
    if design.kind.has_pairs:
        sides = ("A", "B", *[NO_PREFERENCE] * design.no_preference)
        options = CMOS_SCALE if design.kind is Kind.CMOS else sides
        asked = (FormRow(prompt, options, is_scale=True) for prompt in design.questions)
        return ResponseForm(text, "", tuple(asked))
    if design.kind is Kind.PROMINENCE:
        return ResponseForm("", "", (FormRow(question, first.words),))
    if design.kind is Kind.IDENTIFICATION:
        return ResponseForm(text, "", (FormRow(question, design.labels),))
    ranks = tuple(str(rank + 1) for rank in range(len(trial.stimuli)))
    rows = []
    for version, letter in enumerate(LETTERS[: len(ranks)]):
        rows.append(FormRow(f"Rank of {letter}", ranks, version, is_rank=True))
        rows.append(FormRow(f"Grade of {letter}", design.labels, version))
    return ResponseForm(text, question, tuple(rows))


def key_help(versions: int, rows: int) -> str:
    playing = "Space plays again."
    if versions > 1:
        playing = f"A {'and' if versions == 2 else 'to'} {LETTERS[versions - 1]} play one version, "
        playing += "and Space all in turn."
    moving = " ↑ and ↓ go to another row." * (rows > 1)
    return f"{playing} A digit, or ← and →, chooses.{moving} Enter goes on."
