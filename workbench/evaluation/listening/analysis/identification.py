"""How the choice of a label changes along a continuum, and where it crosses over."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from workbench.evaluation.charts.kinds import Curve, Curves
from workbench.evaluation.listening.analysis.results import Record, Section
from workbench.evaluation.listening.analysis.votes import Breakdown, Response, Vote, grouped
from workbench.evaluation.listening.running.frozen_test import FrozenTest
from workbench.evaluation.statistics import Logistic, logistic, percent_interval


@dataclass(frozen=True)
class _Vote(Vote):
    condition: str
    continuum: str  # the votes of one continuum make one curve
    step: int
    label: str


def sections(test: FrozenTest, responses: Sequence[Response]) -> list[Section]:
    labels, names = test.design.labels, list(_named_steps(test).values())
    continua = dict.fromkeys(names, " to ".join(names[:1] + names[-1:]))
    votes = []
    for response in responses:
        (stimulus,), label = response.shown, labels[response.choices[0]]
        condition, step = stimulus.condition, stimulus.step or 1
        continuum = continua.get(condition, condition)
        votes.append(_Vote(response, stimulus.sentence, condition, continuum, step, label))
    answers = [
        vote.record(condition=vote.condition, step=vote.step, label=vote.label) for vote in votes
    ]
    boundaries: list[Record] = [
        {
            "sentence": None,
            "listener": None,
            **cell,
            "condition": condition,
            "label": label,
            **_fit(heard, label)._asdict(),
        }
        for breakdown in Breakdown
        for _, cell, part in breakdown.parts(votes)
        for condition, heard in grouped(part, "continuum").items()
        for label in _fitted_labels(labels)
    ]
    summary, *parts = (_section(test, breakdown, votes) for breakdown in Breakdown)
    crossings = Section("boundaries", "Boundaries", boundaries)
    return [summary, crossings, *parts, Section("answers", "Answers", answers)]


def pooling_warnings(test: FrozenTest) -> list[str]:
    """Warn of a test in which the first release gave one step to sounds of different conditions."""
    rows: Counter[str] = Counter()
    pooled: dict[int, set[str]] = {}
    for sound in test.design.sounds:
        if sound.step is None and (name := sound.condition.strip()) not in test.conditions:
            rows[sound.sentence] += 1
            pooled.setdefault(rows[sound.sentence], set()).add(name)
    return [
        f"This test was frozen with each sentence's sounds as steps in the order of their rows, so "
        f"one step pools {' and '.join(sorted(names))}. Rely only on the results by sentence."
        for names in pooled.values()
        if len(names) > 1
    ][:1]


def _named_steps(test: FrozenTest) -> dict[int, str]:
    """Return, by step, the conditions that are one step each and together make a continuum."""
    steps = {
        condition: {stimulus.step or 1 for stimulus in stimuli}
        for condition, stimuli in grouped(test.stimuli.values(), "condition").items()
    }
    single = sorted((min(taken), name) for name, taken in steps.items() if len(taken) == 1)
    return dict(single) if 1 < len(dict(single)) == len(single) else {}


def _fitted_labels(labels: tuple[str, ...]) -> tuple[str, ...]:
    """Return the second of two labels, or the outer ones of more: a middle one rises and falls."""
    return labels[1:] if len(labels) == 2 else (labels[0], labels[-1])


def _fit(votes: list[_Vote], label: str) -> Logistic:
    return logistic([vote.step for vote in votes], [vote.label == label for vote in votes])


def _section(test: FrozenTest, breakdown: Breakdown, votes: list[_Vote]) -> Section:
    records: list[Record] = []
    charts, labels = [], test.design.labels
    caption = "With 95% intervals, and a logistic fit where the answers allow one."
    if key := ", ".join(f"{step} {name}" for step, name in _named_steps(test).items()):
        caption += f" Steps: {key}."
    for title, cell, part in breakdown.parts(votes):
        curves, groups = [], grouped(part, "continuum")
        for continuum, heard in groups.items():
            steps = sorted(grouped(heard, "step", "condition").items())
            for label in labels:
                points = []
                for (step, condition), at_step in steps:
                    count = sum(vote.label == label for vote in at_step)
                    share = percent_interval(count, len(at_step))
                    points.append((step, *share))
                    place: Record = {"condition": condition, "step": step, "label": label}
                    figures = {"count": count, "answers": len(at_step), **share.cells("percent")}
                    records.append({**cell, **place, **figures})
                name = f"{continuum}: " * (len(groups) > 1) + f"“{label}”"
                if label in _fitted_labels(labels):
                    curves.append(_with_fit(Curve(name, tuple(points)), _fit(heard, label)))
                elif len(labels) > 2:
                    curves.append(Curve(name, tuple(points)))
        heading = title or test.design.questions[0]
        charts.append(Curves(heading, "Step", "Answers (%)", tuple(curves), caption))
    return breakdown.section(records, charts)


def _with_fit(curve: Curve, fit: Logistic) -> Curve:
    first, last = curve.points[0][0], curve.points[-1][0]
    label = curve.label + f", boundary at {fit.boundary:.2f}" * (first <= fit.boundary <= last)
    if math.isnan(fit.slope + fit.boundary):
        return Curve(label, curve.points)
    steps = np.linspace(first, last, 80)
    shares = 100 * expit(fit.slope * (steps - fit.boundary))
    return Curve(label, curve.points, tuple(zip(steps.tolist(), shares.tolist(), strict=True)))
