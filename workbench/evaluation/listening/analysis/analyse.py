"""From a test's answer files to its results."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.analysis import identification, pairs, prominence, ranking
from workbench.evaluation.listening.analysis.results import SIMULATED, Record, Results, Section
from workbench.evaluation.listening.analysis.votes import Response
from workbench.evaluation.listening.design.design import Kind
from workbench.evaluation.listening.running.answers import AnswerFile, collect_answers
from workbench.evaluation.listening.running.frozen_test import FrozenTest, counted

_SECTIONS = {
    Kind.PREFERENCE: pairs.sections,
    Kind.CMOS: pairs.sections,
    Kind.PROMINENCE: prominence.sections,
    Kind.RANKING: ranking.sections,
    Kind.IDENTIFICATION: identification.sections,
}


def analyse(test: FrozenTest, without: Collection[str] = ()) -> Results:
    """Analyse the test's answers, without the practice and the listeners named in `without`.

    Simulated answers are used only while there are no others.
    """
    found = collect_answers(test)
    files, warnings = found.by_listener, list(found.left_out)
    if unknown := [name for name in without if name not in files]:
        raise WorkbenchError(f'The test has no listener "{unknown[0]}".')
    responses = list(_responses(test, {name: files[name] for name in files if name not in without}))
    real = [response for response in responses if not files[response.listener].simulated]
    if real and len(real) < len(responses):
        warnings.append("The simulated answers are left out, as there are listeners' own.")
    responses = real or responses
    if not responses:
        raise WorkbenchError("\n".join([f"{test.folder} has no answers to analyse.", *warnings]))
    listeners = Counter(response.listener for response in responses)
    total = sum(not trial.is_practice for trial in test.trials.values())
    for name, done in listeners.items():
        if done < total:
            warnings.append(f"{name} has answered {done} of {total} trials. Those are counted.")
    if test.design.kind is Kind.IDENTIFICATION:
        warnings += identification.pooling_warnings(test)
    sections = _SECTIONS[test.design.kind](test, responses)
    if not real:
        sections = list(map(_marked_simulated, sections))
    description = f"{counted(len(listeners), 'listener')}, {counted(len(responses), 'trial')}"
    description = description if real else f"{SIMULATED}: {description}"
    if without:
        description += f", without {', '.join(without)}"
    return Results(tuple(sections), not real, description, tuple(warnings))


def _responses(test: FrozenTest, files: Mapping[str, AnswerFile]) -> Iterator[Response]:
    """Yield the answers listener by listener, and each listener's in the design's order."""
    places = {stimulus: place for place, stimulus in enumerate(test.stimuli)}
    practice = {trial.id for trial in test.trials.values() if trial.is_practice}
    for listener, answer_file in files.items():
        answers = [given for given in answer_file.answers if given.trial not in practice]
        numbered = list(enumerate(answers, 1))
        numbered.sort(key=lambda pair: sorted(places[stimulus] for stimulus in pair[1].stimuli))
        for position, answer in numbered:
            shown = tuple(test.stimuli[stimulus] for stimulus in answer.stimuli)
            repeat = test.trials[answer.trial].repeat
            log: Record = {"position": position, "repeat": repeat}
            log |= {"plays": answer.plays, "time_s": answer.time_s}
            yield Response(listener, shown, answer.choices, repeat, log)


def _marked_simulated(section: Section) -> Section:
    mark = SIMULATED.lower()
    charts = [replace(chart, title=f"{chart.title} ({mark})") for chart in section.charts]
    return replace(section, charts=charts)
