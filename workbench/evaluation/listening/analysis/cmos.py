"""Comparison mean opinion scores: for each pair, and for each condition against the rest."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from workbench.evaluation.charts.kinds import Estimate, Means
from workbench.evaluation.listening.analysis.pairs import PairVote, answer_section, pair_votes
from workbench.evaluation.listening.analysis.results import (
    LEVELS,
    Level,
    Record,
    Response,
    Section,
    grouped,
)
from workbench.evaluation.listening.running.frozen_test import FrozenTest
from workbench.evaluation.statistics import mean_interval

_CAPTION = "Means and 95% intervals over the answers, on a scale from −3 to 3."
_SCALE = (-3.0, 3.0)


def sections(test: FrozenTest, responses: Sequence[Response]) -> list[Section]:
    votes = list(pair_votes(test, responses))
    summary, *parts = (_section(level, votes) for level in LEVELS)
    return [summary, _conditions(test, votes), *parts, answer_section(votes)]


def _section(level: Level, votes: list[PairVote]) -> Section:
    records: list[Record] = []
    rows: dict[tuple[str, str], list[Estimate]] = {}
    for (question, first, second), compared in grouped(
        votes, "question", "first", "second"
    ).items():
        pair = f"{first} over {second}"
        for label, cell, part in level.parts(compared):
            figures, estimate = _measured(label or pair, part)
            records.append(
                {**cell, "question": question, "first": first, "second": second} | figures
            )
            axis = f"CMOS, {pair}" if level.field else "CMOS"
            rows.setdefault((question, axis), []).append(estimate)
    charts = [
        Means(question, axis, tuple(own), _SCALE if level.field else None, 0, _CAPTION)
        for (question, axis), own in rows.items()
    ]
    return Section(level.name, level.title, records, charts)


def _conditions(test: FrozenTest, votes: list[PairVote]) -> Section:
    """As in figure 5 of Obin et al."""
    records: list[Record] = []
    charts = []
    turned = [replace(own, first=own.second, second=own.first, score=-own.score) for own in votes]
    for (question,), asked in grouped([*votes, *turned], "question").items():
        estimates, groups = [], grouped(asked, "first")
        for condition in (own for own in test.conditions if (own,) in groups):
            figures, estimate = _measured(condition, groups[condition,])
            records.append({"question": question, "condition": condition} | figures)
            estimates.append(estimate)
        charts.append(
            Means(question, "CMOS against the others", tuple(estimates), None, 0, _CAPTION)
        )
    return Section("by_condition", "By condition", records, charts)


def _measured(label: str, votes: list[PairVote]) -> tuple[Record, Estimate]:
    """One listener's answers are not independent, so an interval over listeners is given too."""
    whole = mean_interval([vote.score for vote in votes])
    means = [fmean(vote.score for vote in own) for own in grouped(votes, "listener").values()]
    listeners = mean_interval(means)
    figures: Record = {
        "answers": len(votes),
        "cmos": whole.mean,
        "low": whole.low,
        "high": whole.high,
        "listeners": len(means),
        "listener_low": listeners.low,
        "listener_high": listeners.high,
    }
    return figures, Estimate(label, *whole, note=f"{whole.mean:+z.2f}".replace("-", "−"))
