"""Ranks and grades of several versions, and whether the hidden reference was found (Henrichsen)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from statistics import fmean

import numpy as np
from scipy.stats import rankdata

from workbench.base.array_types import Floats
from workbench.evaluation.charts.kinds import Bar, Chart, Estimate, Means, Shares
from workbench.evaluation.listening.analysis.results import Record, Section, p_text
from workbench.evaluation.listening.analysis.votes import Breakdown, Response, Vote, grouped
from workbench.evaluation.listening.running.frozen_test import FrozenTest
from workbench.evaluation.statistics import binomial_p, concordance, mean_interval

_CAPTION = "Means and 95% intervals over the answers."


@dataclass(frozen=True)
class _Vote(Vote):
    condition: str
    rank: int  # 1 is the best
    grade: int  # an index into the labels


def sections(test: FrozenTest, responses: Sequence[Response]) -> list[Section]:
    votes = []
    for response in responses:
        ranks, grades = response.choices[::2], response.choices[1::2]
        for stimulus, rank, grade in zip(response.shown, ranks, grades, strict=True):
            votes.append(_Vote(response, stimulus.sentence, stimulus.condition, rank + 1, grade))
    answers = [
        vote.record(condition=vote.condition, rank=vote.rank, grade=test.design.labels[vote.grade])
        for vote in votes
    ]
    summary, *parts = (_section(test, breakdown, votes) for breakdown in Breakdown)
    by_listener = [grouped(part, "condition") for part in grouped(votes, "listener").values()]
    means = np.array(
        [[fmean(v.rank for v in part[name]) for name in test.conditions] for part in by_listener]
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


def _section(test: FrozenTest, breakdown: Breakdown, votes: list[_Vote]) -> Section:
    records: list[Record] = []
    charts: list[Chart] = []
    for label, cell, part in breakdown.parts(votes):
        estimates, groups = [], grouped(part, "condition")
        for condition in test.conditions:
            judged, is_reference = groups[condition], condition == test.design.reference
            rank = mean_interval([vote.rank for vote in judged])
            records.append(
                {
                    **cell,
                    "condition": condition,
                    "is_reference": is_reference,
                    "answers": len(judged),
                    **rank.cells("mean_rank"),
                    "first_percent": 100 * fmean(vote.rank == 1 for vote in judged),
                    "mean_grade": fmean(len(test.design.labels) - vote.grade for vote in judged),
                }
            )
            name = condition + " (reference)" * is_reference
            estimates.append(Estimate(name, *rank, note=f"{rank.mean:.2f}"))
        limits = (0.8, len(test.conditions) + 0.2)
        title = label or "Mean ranks"
        charts.append(Means(title, "Rank (1 is best)", tuple(estimates), limits, None, _CAPTION))
    return breakdown.section(records, charts)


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
    """Count the listeners who put one condition above another, on average over the sentences."""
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
    """Count how often each listener ranked the reference first, as a check of their attention."""
    hidden = [vote for vote in votes if vote.condition == test.design.reference]
    records: list[Record] = []
    bars = []
    for listener, part in grouped(hidden, "listener").items():
        first = sum(vote.rank == 1 for vote in part)
        records.append({"listener": listener, "answers": len(part), "ranked_first": first})
        bars.append(Bar(listener, (first, len(part) - first)))
    title = f"The hidden reference, {test.design.reference}"
    chart = Shares(title, ("Ranked first", "Ranked lower"), tuple(bars), 1)
    return Section("reference", "Hidden reference", records, [chart])
