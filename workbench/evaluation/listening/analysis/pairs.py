"""Tests of pairs: A/B preference (Badino et al.) and comparison mean opinion scores (CMOS)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from workbench.evaluation.charts.kinds import Bar, Estimate, Means, Shares
from workbench.evaluation.listening.analysis.results import Record, Section, p_text
from workbench.evaluation.listening.analysis.votes import Breakdown, Response, Vote, grouped
from workbench.evaluation.listening.design.design import Kind
from workbench.evaluation.listening.running.frozen_test import FrozenTest
from workbench.evaluation.listening.running.response_form import CMOS_SCALE, NO_PREFERENCE
from workbench.evaluation.statistics import mean_interval, percent_interval, preference

_PREFERENCES = (1, -1, 0)  # the score for A, in the order of the options
_CMOS_CAPTION = "Means and 95% intervals over the answers, on a scale from −3 to 3."
_CMOS_LIMITS = (-3.0, 3.0)


@dataclass(frozen=True)
class _PairVote(Vote):
    question: str
    first: str  # of the two conditions, the one that the design names first
    second: str
    score: int  # above 0 where `first` was preferred


def sections(test: FrozenTest, responses: Sequence[Response]) -> list[Section]:
    votes = list(_votes(test, responses))
    if test.design.kind is Kind.CMOS:
        summary, *parts = (_cmos_section(breakdown, votes) for breakdown in Breakdown)
        tables = [summary, _cmos_by_condition(test, votes), *parts]
    else:
        tables = [_preference_section(test, breakdown, votes) for breakdown in Breakdown]
    answers = [
        vote.record(
            question=vote.question,
            first=vote.first,
            second=vote.second,
            heard_as_a=vote.response.shown[0].condition,
            preferred=vote.first if vote.score > 0 else vote.second if vote.score else None,
            score_for_first=vote.score,
        )
        for vote in votes
    ]
    return [*tables, Section("answers", "Answers", answers)]


def _votes(test: FrozenTest, responses: Sequence[Response]) -> Iterator[_PairVote]:
    """Turn each choice between the sides A and B into a score for the design's first condition."""
    is_cmos = test.design.kind is Kind.CMOS
    for row, question in enumerate(test.design.questions):
        for response in responses:
            choice, (a, b) = response.choices[row], response.shown
            for_a = len(CMOS_SCALE) // 2 - choice if is_cmos else _PREFERENCES[choice]
            first, second = sorted((a.condition, b.condition), key=test.conditions.index)
            score = for_a if a.condition == first else -for_a
            yield _PairVote(response, a.sentence, question, first, second, score)


def _by_pair(votes: list[_PairVote]) -> Iterator[tuple[_PairVote, Record, list[_PairVote]]]:
    """For each question and pair, yield one vote, the cells that name the pair, and all votes."""
    fields = "question", "first", "second"
    for key, compared in grouped(votes, *fields).items():
        yield compared[0], dict(zip(fields, key, strict=True)), compared


def _preference_section(test: FrozenTest, breakdown: Breakdown, votes: list[_PairVote]) -> Section:
    """Run binomial tests over all pairs and, if both orders were heard, over consistent ones."""
    records: list[Record] = []
    charts, has_neither = [], test.design.no_preference
    caption = "Two-sided binomial test" + ", with “no preference” excluded" * has_neither + "."
    for pair, pair_cells, compared in _by_pair(votes):
        bars = []
        for label, cell, part in breakdown.parts(compared):
            subsets = {"all": part, "consistent": _consistent(part)}
            for subset in list(subsets)[: 1 + test.design.both_orders]:
                scores = [vote.score for vote in subsets[subset]]
                wins, losses, neither = scores.count(1), scores.count(-1), scores.count(0)
                p_values = preference(wins, losses, neither)
                tally = {"for_first": wins, "for_second": losses, "no_preference": neither}
                share = percent_interval(wins, wins + losses).cells("first_percent")
                figures = {**tally, **p_values._asdict(), **share}
                records.append({**cell, **pair_cells, "pairs": subset, **figures})
                if subset == "all" or breakdown is Breakdown.SUMMARY:
                    counts = (wins, *[neither] * has_neither, losses)
                    name = label or f"{subset.capitalize()} pairs"
                    bars.append(Bar(name, counts, p_text(p_values.p_excluded)))
        parts = (pair.first, *[NO_PREFERENCE] * has_neither, pair.second)
        neutral = 1 if has_neither else None
        charts.append(Shares(pair.question, parts, tuple(bars), neutral, caption))
    return breakdown.section(records, charts)


def _consistent(votes: list[_PairVote]) -> list[_PairVote]:
    """Return one vote for each pair that a listener answered alike in both orders."""
    pairs = grouped(votes, "listener", "sentence", "response.repeat").values()
    return [both[0] for both in pairs if len(both) == 2 and both[0].score == both[1].score]


def _cmos_section(breakdown: Breakdown, votes: list[_PairVote]) -> Section:
    records: list[Record] = []
    rows: dict[tuple[str, str], list[Estimate]] = {}
    is_summary = breakdown is Breakdown.SUMMARY
    for pair, pair_cells, compared in _by_pair(votes):
        name = f"{pair.first} over {pair.second}"
        axis = "CMOS" if is_summary else f"CMOS, {name}"
        for label, cell, part in breakdown.parts(compared):
            figures, estimate = _cmos(label or name, part)
            records.append(cell | pair_cells | figures)
            rows.setdefault((pair.question, axis), []).append(estimate)
    charts = [
        Means(*titles, tuple(estimates), None if is_summary else _CMOS_LIMITS, 0, _CMOS_CAPTION)
        for titles, estimates in rows.items()
    ]
    return breakdown.section(records, charts)


def _cmos_by_condition(test: FrozenTest, votes: list[_PairVote]) -> Section:
    """Score each condition against all the others, as in figure 5 of Obin et al."""
    records: list[Record] = []
    charts, axis = [], "CMOS against the others"
    mirrored = [replace(v, first=v.second, second=v.first, score=-v.score) for v in votes]
    for question, asked in grouped([*votes, *mirrored], "question").items():
        estimates, groups = [], grouped(asked, "first")
        for condition in filter(groups.get, test.conditions):
            figures, estimate = _cmos(condition, groups[condition])
            records.append({"question": question, "condition": condition, **figures})
            estimates.append(estimate)
        charts.append(Means(question, axis, tuple(estimates), None, 0, _CMOS_CAPTION))
    return Section("by_condition", "By condition", records, charts)


def _cmos(label: str, votes: list[_PairVote]) -> tuple[Record, Estimate]:
    """One listener's answers are not independent, so an interval over listeners is given too."""
    overall = mean_interval([vote.score for vote in votes])
    means = [fmean(vote.score for vote in part) for part in grouped(votes, "listener").values()]
    _, low, high = mean_interval(means)
    figures: Record = {"answers": len(votes), **overall.cells("cmos"), "listeners": len(means)}
    figures |= {"listener_low": low, "listener_high": high}
    return figures, Estimate(label, *overall, note=f"{overall.mean:+z.2f}".replace("-", "−"))
