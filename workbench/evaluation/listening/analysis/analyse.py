"""From a test's answer files to its results."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.analysis import (
    cmos,
    identification,
    preference,
    prominence,
    ranking,
)
from workbench.evaluation.listening.analysis.results import SIMULATED, Response, Results, Section
from workbench.evaluation.listening.design.design import Kind
from workbench.evaluation.listening.running.answers import AnswerFile, collect_answers
from workbench.evaluation.listening.running.frozen_test import FrozenTest, counted

_SECTIONS = {
    Kind.PREFERENCE: preference.sections,
    Kind.CMOS: cmos.sections,
    Kind.PROMINENCE: prominence.sections,
    Kind.RANKING: ranking.sections,
    Kind.IDENTIFICATION: identification.sections,
}


def analyse(test: FrozenTest, without: Collection[str] = ()) -> Results:
    """Practice is not counted, nor are the listeners named in `without`.

    Simulated answers are used only while there are no others.
    """
    found = collect_answers(test)
    files, warnings = found.by_listener, list(found.left_out)
    if unknown := [name for name in without if name not in files]:
        raise WorkbenchError(f'The test has no listener "{unknown[0]}".')
    responses = [own for own in _responses(test, files) if own.listener not in without]
    real = [own for own in responses if not files[own.listener].simulated]
    if real and len(real) < len(responses):
        warnings.append("The simulated answers are left out, as there are listeners' own.")
    responses = real or responses
    if not responses:
        raise WorkbenchError("\n".join([f"{test.folder} has no answers to analyse.", *warnings]))
    listeners = list(dict.fromkeys(own.listener for own in responses))
    total = sum(not own.is_practice for own in test.trials.values())
    for name in listeners:
        if (done := sum(own.listener == name for own in responses)) < total:
            warnings.append(f"{name} has answered {done} of {total} trials. Those are counted.")
    if test.design.kind is Kind.IDENTIFICATION:
        warnings += identification.pooling_warnings(test)
    sections = _SECTIONS[test.design.kind](test, responses)
    if not real:
        sections = list(map(_called_simulated, sections))
    description = f"{counted(len(listeners), 'listener')}, {counted(len(responses), 'trial')}"
    description = description if real else f"{SIMULATED}: {description}"
    if without:
        description += f", without {', '.join(without)}"
    return Results(tuple(sections), not real, description, tuple(warnings))


def _responses(test: FrozenTest, files: Mapping[str, AnswerFile]) -> Iterator[Response]:
    """Listener by listener, in the design's order."""
    places = {stimulus: place for place, stimulus in enumerate(test.stimuli)}
    for listener, answer_file in files.items():
        answers = [own for own in answer_file.answers if not test.trials[own.trial].is_practice]
        for position, own in sorted(
            enumerate(answers, 1), key=lambda pair: sorted(places[s] for s in pair[1].stimuli)
        ):
            shown = tuple(test.stimuli[stimulus] for stimulus in own.stimuli)
            trial = test.trials[own.trial]
            yield Response(listener, position, trial, shown, own.choices, own.plays, own.time_s)


def _called_simulated(section: Section) -> Section:
    charts = [replace(own, title=f"{own.title} ({SIMULATED.lower()})") for own in section.charts]
    return replace(section, charts=charts)
