"""How the choice of a label changes along a continuum, and where it crosses over."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from workbench.evaluation.charts import Curve, Curves
from workbench.evaluation.listening.frozen import FrozenTest
from workbench.evaluation.listening.results import LEVELS, Level, Record, Response, Section, grouped
from workbench.evaluation.statistics import Logistic, logistic, percent_interval


@dataclass(frozen=True)
class _Vote:
    listener: str
    sentence: str
    condition: str
    step: int
    label: str
    response: Response


def sections(test: FrozenTest, responses: Sequence[Response]) -> list[Section]:
    labels = test.design.labels
    votes = [
        _Vote(own.listener, s.sentence, s.condition, s.step or 1, labels[own.choices[0]], own)
        for own in responses
        for s in own.shown
    ]
    answers: list[Record] = [
        {
            "listener": vote.listener,
            "sentence": vote.sentence,
            "condition": vote.condition,
            "step": vote.step,
            "label": vote.label,
            **vote.response.circumstances,
        }
        for vote in votes
    ]
    boundaries: list[Record] = [
        {
            "sentence": None,
            "listener": None,
            **cell,
            "condition": condition,
            "label": label,
            **_fit(own, label)._asdict(),
        }
        for level in LEVELS
        for _, cell, part in level.parts(votes)
        for (condition,), own in grouped(part, "condition").items()
        for label in _fitted_labels(labels)
    ]
    summary, *parts = (_section(test, level, votes) for level in LEVELS)
    crossings = Section("boundaries", "Boundaries", boundaries)
    return [summary, crossings, *parts, Section("answers", "Answers", answers)]


def _fitted_labels(labels: tuple[str, ...]) -> tuple[str, ...]:
    """Of two, one says it all. One between others rises and falls, as no logistic curve does."""
    return labels[1:] if len(labels) == 2 else (labels[0], labels[-1])


def _fit(votes: list[_Vote], label: str) -> Logistic:
    return logistic([vote.step for vote in votes], [vote.label == label for vote in votes])


def _section(test: FrozenTest, level: Level, votes: list[_Vote]) -> Section:
    records: list[Record] = []
    charts, labels = [], test.design.labels
    for title, cell, part in level.parts(votes):
        curves, groups = [], grouped(part, "condition")
        for (condition,), heard in groups.items():
            steps = sorted(grouped(heard, "step").items())
            for label in labels:
                points = []
                for (step,), own in steps:
                    count = sum(vote.label == label for vote in own)
                    share = percent_interval(count, len(own))
                    points.append((step, *share))
                    place: Record = {"condition": condition, "step": step, "label": label}
                    figures: Record = {"percent": share.mean, "low": share.low, "high": share.high}
                    records.append(cell | place | {"count": count, "answers": len(own)} | figures)
                name = f"{condition}: " * (len(groups) > 1) + f"“{label}”"
                if label in _fitted_labels(labels):
                    curves.append(_fitted(Curve(name, tuple(points)), _fit(heard, label)))
                elif len(labels) > 2:
                    curves.append(Curve(name, tuple(points)))
        caption = "With 95% intervals, and a logistic fit where the answers allow one."
        heading = title or test.design.questions[0]
        charts.append(Curves(heading, "Step", "Answers (%)", tuple(curves), caption))
    return Section(level.name, level.title, records, charts)


def _fitted(curve: Curve, fit: Logistic) -> Curve:
    first, last = curve.points[0][0], curve.points[-1][0]
    label = curve.label + f", boundary at {fit.boundary:.2f}" * (first <= fit.boundary <= last)
    if math.isnan(fit.slope + fit.boundary):
        return Curve(label, curve.points)
    steps = np.linspace(first, last, 80)
    shares = 100 * expit(fit.slope * (steps - fit.boundary))
    return Curve(label, curve.points, tuple(zip(steps.tolist(), shares.tolist(), strict=True)))
