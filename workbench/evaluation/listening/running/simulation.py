"""Made-up answers, for trying an analysis before anyone has listened. They depend on no sound."""

from dataclasses import replace
from itertools import count, islice

import numpy as np

from workbench.evaluation.listening.design.design import Kind
from workbench.evaluation.listening.running import answers
from workbench.evaluation.listening.running.answers import Answer, new_answer_file
from workbench.evaluation.listening.running.frozen_test import FrozenTest
from workbench.evaluation.listening.running.response_form import response_form
from workbench.evaluation.listening.running.session import Presentation, presentation_order

# These are arbitrary: they give effects that a chart shows, and some disagreement.
_NOISE = 0.6  # of an opinion, where the conditions' merits run from 0 to 1
_INDIFFERENCE = 0.3
_RECOGNISED = 0.6
_STEP_NOISE = 0.15  # as a share of the continuum


def simulate(test: FrozenTest, listeners: int) -> None:
    """Add listeners who are marked as simulated.

    They like a later condition better and the reference best, mostly find the emphasised word, and
    change their label in the middle of a continuum.
    """
    taken = answers.collect_answers(test).by_listener
    numbers = (number for number in count(1) if f"simulated {number}" not in taken)
    for number in islice(numbers, listeners):
        name, random = f"simulated {number}", np.random.default_rng([test.manifest.seed, number])
        given = tuple(
            Answer(
                presentation.trial.id,
                presentation.stimuli,
                tuple(_choices(test, presentation, random)),
                0,
                0.0,
            )
            for presentation in presentation_order(test, name)
        )
        answer_file = replace(new_answer_file(test, name), simulated=True, answers=given)
        answers.write_answers(answer_file, answers.path_for(test, answer_file))


def _choices(
    test: FrozenTest, presentation: Presentation, random: np.random.Generator
) -> list[int]:
    design, heard = test.design, [test.stimuli[stimulus_id] for stimulus_id in presentation.stimuli]
    options = len(response_form(test, presentation.trial).rows[-1].options)
    if design.kind is Kind.PROMINENCE:
        is_found = heard[0].emphasised and random.random() < _RECOGNISED
        return [heard[0].emphasised[0] if is_found else int(random.integers(options))]
    if design.kind is Kind.IDENTIFICATION:
        last_step = max(stimulus.step or 1 for stimulus in test.stimuli.values())
        place = ((heard[0].step or 1) - 0.5) / last_step
        return [int(np.clip(options * random.normal(place, _STEP_NOISE), 0, options - 1))]
    order = sorted(test.conditions, key=lambda condition: condition == design.reference)
    merits = [order.index(stimulus.condition) / (len(order) - 1) for stimulus in heard]
    if design.kind is Kind.RANKING:
        opinions = random.normal(merits, _NOISE / 3)
        grades = np.clip(options * (1 - opinions), 0, options - 1).astype(int)
        return np.column_stack([np.argsort(np.argsort(-opinions)), grades]).ravel().tolist()
    leads = random.normal(merits[1] - merits[0], _NOISE * 2, len(design.questions))
    if design.kind is Kind.CMOS:
        return (np.clip(np.rint(leads), -3, 3).astype(int) + 3).tolist()
    return [2 if options == 3 and abs(lead) < _INDIFFERENCE else int(lead > 0) for lead in leads]
