"""A/B preference: binomial tests, over all pairs and over consistent ones (Badino et al.)."""

from collections.abc import Sequence

from workbench.evaluation import statistics
from workbench.evaluation.charts.kinds import Bar, Shares
from workbench.evaluation.listening.analysis.pairs import PairVote, answer_section, pair_votes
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
from workbench.evaluation.listening.running.response_form import NO_PREFERENCE


def sections(test: FrozenTest, responses: Sequence[Response]) -> list[Section]:
    votes = list(pair_votes(test, responses))
    return [*(_section(test, level, votes) for level in LEVELS), answer_section(votes)]


def _section(test: FrozenTest, level: Level, votes: list[PairVote]) -> Section:
    records: list[Record] = []
    charts, has_neither = [], test.design.no_preference
    caption = "Two-sided binomial test" + ", with “no preference” excluded" * has_neither + "."
    for (question, first, second), compared in grouped(
        votes, "question", "first", "second"
    ).items():
        bars = []
        for label, cell, part in level.parts(compared):
            subsets = {"all": part, "consistent": _consistent(part)}
            for pairs in list(subsets)[: 1 + test.design.both_orders]:
                scores = [vote.score for vote in subsets[pairs]]
                wins, losses, neither = scores.count(1), scores.count(-1), scores.count(0)
                tests = statistics.preference(wins, losses, neither)
                share = statistics.percent_interval(wins, wins + losses)
                records.append(
                    {
                        **cell,
                        "question": question,
                        "first": first,
                        "second": second,
                        "pairs": pairs,
                        "for_first": wins,
                        "for_second": losses,
                        "no_preference": neither,
                        **tests._asdict(),
                        "first_percent": share.mean,
                        "low": share.low,
                        "high": share.high,
                    }
                )
                if pairs == "all" or not level.field:
                    counts = (wins, *[neither] * has_neither, losses)
                    name = label or f"{pairs.capitalize()} pairs"
                    bars.append(Bar(name, counts, p_text(tests.p_excluded)))
        parts = (first, *[NO_PREFERENCE] * has_neither, second)
        charts.append(Shares(question, parts, tuple(bars), 1 if has_neither else None, caption))
    return Section(level.name, level.title, records, charts)


def _consistent(votes: list[PairVote]) -> list[PairVote]:
    """One vote for each pair that a listener answered alike in both orders."""
    twins = grouped(votes, "listener", "sentence", "repeat").values()
    return [own[0] for own in twins if len(own) == 2 and own[0].score == own[1].score]
