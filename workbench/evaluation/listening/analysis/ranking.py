"""Ranks and grades of several versions, and whether the hidden reference was found (Henrichsen)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from statistics import fmean

import numpy as np
from scipy.stats import rankdata

from workbench.base.array_types import Floats
from workbench.evaluation.charts.kinds import Bar, Chart, Estimate, Means, Shares
from workbench.evaluation.listening.analysis.results import (
    LEVELS,
    Level,
    Record,
    Response,
    Section,
    grouped,
    p_text,
)
from workbench.evaluation.listening.running.frozen_test import FrozenTest
from workbench.evaluation.statistics import binomial_p, concordance, mean_interval

_CAPTION = "Means and 95% intervals over the answers."


@dataclass(frozen=True)
class _Vote:
    listener: str
    sentence: str
    condition: str
    rank: int  # 1 is the best
    grade: int  # an index into the labels
    response: Response


def sections(test: FrozenTest, responses: Sequence[Response]) -> list[Section]:
    votes = [
        _Vote(own.listener, heard.sentence, heard.condition, rank + 1, grade, own)
        for own in responses
        for heard, rank, grade in zip(own.shown, own.choices[::2], own.choices[1::2], strict=True)
    ]
    answers: list[Record] = [
        {
            "listener": vote.listener,
            "sentence": vote.sentence,
            "condition": vote.condition,
            "rank": vote.rank,
            "grade": test.design.labels[vote.grade],
            **vote.response.circumstances,
        }
        for vote in votes
    ]
    summary, *parts = (_section(test, level, votes) for level in LEVELS)
    means = np.array(
        [
            [fmean(vote.rank for vote in own if vote.condition == name) for name in test.conditions]
            for own in grouped(votes, "listener").values()
        ]
    )
    overall = {"listeners": len(means), **concordance(rankdata(means, axis=1))._asdict()}
    return [
        summary,
        _grades(test, votes),
        _pairs(test, means),
        Section("concordance", "Concordance", [overall]),
        *parts,
        *([_reference(test, votes)] if test.design.reference else []),
        Section("answers", "Answers", answers),
    ]


def _section(test: FrozenTest, level: Level, votes: list[_Vote]) -> Section:
    records: list[Record] = []
    charts: list[Chart] = []
    for label, cell, part in level.parts(votes):
        estimates, groups = [], grouped(part, "condition")
        for condition in test.conditions:
            own, is_reference = groups[condition,], condition == test.design.reference
            rank = mean_interval([vote.rank for vote in own])
            records.append(
                {
                    **cell,
                    "condition": condition,
                    "is_reference": is_reference,
                    "answers": len(own),
                    "mean_rank": rank.mean,
                    "low": rank.low,
                    "high": rank.high,
                    "first_percent": 100 * fmean(vote.rank == 1 for vote in own),
                    "mean_grade": fmean(len(test.design.labels) - vote.grade for vote in own),
                }
            )
            name = condition + " (reference)" * is_reference
            estimates.append(Estimate(name, *rank, note=f"{rank.mean:.2f}"))
        limits = (0.8, len(test.conditions) + 0.2)
        title = label or "Mean ranks"
        charts.append(Means(title, "Rank (1 is best)", tuple(estimates), limits, None, _CAPTION))
    return Section(level.name, level.title, records, charts)


def _grades(test: FrozenTest, votes: list[_Vote]) -> Section:
    labels, groups = test.design.labels, grouped(votes, "condition", "grade")
    bars = tuple(
        Bar(name, tuple(len(groups.get((name, grade), ())) for grade in range(len(labels))))
        for name in test.conditions
    )
    records: list[Record] = [
        {"condition": bar.label, "grade": label, "count": count}
        for bar in bars
        for label, count in zip(labels, bar.counts, strict=True)
    ]
    return Section("grades", "Grades", records, [Shares("Grades", labels, bars)])


def _pairs(test: FrozenTest, means: Floats) -> Section:
    """How many listeners put one condition above another, on average over the sentences."""
    records: list[Record] = []
    bars = []
    for (a, first), (b, second) in combinations(enumerate(test.conditions), 2):
        leads = np.sign(means[:, b] - means[:, a]).tolist()
        wins, ties, losses = (leads.count(sign) for sign in (1, 0, -1))
        p = binomial_p(wins, losses)
        counts: Record = {"listeners_for_first": wins, "listeners_for_second": losses, "tied": ties}
        records.append({"first": first, "second": second, **counts, "p": p})
        bars.append(Bar(f"{first}, {second}", (wins, ties, losses), p_text(p)))
    parts = "For the first", "Tied", "For the second"
    caption = "Each listener counts once. Two-sided sign tests, not corrected for their number."
    chart = Shares("Listeners who ranked one above the other", parts, tuple(bars), 1, caption)
    return Section("pairs", "Pairs", records, [chart])


def _reference(test: FrozenTest, votes: list[_Vote]) -> Section:
    """A listener who seldom puts it first may not have been listening."""
    hidden = [vote for vote in votes if vote.condition == test.design.reference]
    records: list[Record] = []
    bars = []
    for (listener,), own in grouped(hidden, "listener").items():
        first = sum(vote.rank == 1 for vote in own)
        records.append({"listener": listener, "answers": len(own), "ranked_first": first})
        bars.append(Bar(listener, (first, len(own) - first)))
    title = f"The hidden reference, {test.design.reference}"
    chart = Shares(title, ("Ranked first", "Ranked lower"), tuple(bars), 1)
    return Section("reference", "Hidden reference", records, [chart])
