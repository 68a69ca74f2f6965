"""Which word is most prominent: recognition, agreement and confusions (Strom et al., 6.2)."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from workbench.evaluation.charts.kinds import Estimate, Matrix, Means
from workbench.evaluation.listening.analysis.results import (
    LEVELS,
    Level,
    Record,
    Response,
    Section,
    grouped,
    p_text,
)
from workbench.evaluation.listening.running.frozen_test import FrozenTest, Stimulus
from workbench.evaluation.statistics import above_chance_p, percent_interval

_CAPTION = "With 95% intervals. The upright stroke is chance, and p is that of doing as well by it."


@dataclass(frozen=True)
class _Vote:
    listener: str
    sentence: str  # without marks, so that all its emphases are together
    condition: str
    stimulus: Stimulus
    word: int
    response: Response

    @property
    def is_recognised(self) -> bool | None:
        return self.word in self.stimulus.emphasised if self.stimulus.emphasised else None


def sections(test: FrozenTest, responses: Sequence[Response]) -> list[Section]:
    votes = [
        _Vote(own.listener, heard.text, heard.condition, heard, own.choices[0], own)
        for own in responses
        for heard in own.shown
    ]
    tallies = {
        stimulus: Counter(vote.word for vote in own)
        for (stimulus,), own in grouped(votes, "stimulus").items()
    }
    answers: list[Record] = [
        {
            "listener": vote.listener,
            **_described(vote.stimulus),
            "chosen": vote.stimulus.words[vote.word],
            "chosen_number": vote.word + 1,
            "recognised": vote.is_recognised,
            **vote.response.circumstances,
        }
        for vote in votes
    ]
    summary, *parts = (_section(test, level, votes, tallies) for level in LEVELS)
    details = _stimuli(tallies), _confusions(tallies)
    return [summary, *details, *parts, Section("answers", "Answers", answers)]


def _section(
    test: FrozenTest, level: Level, votes: list[_Vote], tallies: dict[Stimulus, Counter[int]]
) -> Section:
    records: list[Record] = []
    rows: dict[str, list[Estimate]] = {}
    groups: dict[str, list[_Vote]] = {
        name: own for (name,), own in grouped(votes, "condition").items()
    }
    for condition, heard in [*groups.items(), *[("", votes)] * (len(groups) > 1)]:
        for label, cell, part in level.parts(heard):
            marked = [vote for vote in part if vote.stimulus.emphasised]
            chances = [len(own.stimulus.emphasised) / len(own.stimulus.words) for own in marked]
            hits = sum(bool(vote.is_recognised) for vote in marked)
            rate, p = percent_interval(hits, len(marked)), above_chance_p(hits, chances)
            chance = 100 * fmean(chances) if chances else math.nan
            records.append(
                {
                    **cell,
                    "condition": condition or "(all)",
                    "answers": len(marked),
                    "recognised": hits,
                    "percent": rate.mean,
                    "low": rate.low,
                    "high": rate.high,
                    "chance_percent": chance,
                    "p_above_chance": p,
                    "agreement_percent": 100 * fmean(_agrees(own, tallies) for own in part),
                }
            )
            name = condition or "All conditions"
            axis = "Emphasis recognised (%)" + f", {name}" * bool(level.field)
            estimate = Estimate(label or name, *rate, note=p_text(p), chance=chance)
            rows.setdefault(axis, []).append(estimate)
    title = test.design.questions[0]
    charts = [
        Means(title, axis, tuple(own), (0, 100), None, _CAPTION) for axis, own in rows.items()
    ]
    return Section(level.name, level.title, records, charts)


def _agrees(vote: _Vote, tallies: dict[Stimulus, Counter[int]]) -> float:
    """Whether it is for the word that most chose. Words that tie for that share the credit."""
    counts = list(tallies[vote.stimulus].values())
    return (tallies[vote.stimulus][vote.word] == max(counts)) / counts.count(max(counts))


def _described(stimulus: Stimulus) -> Record:
    return {
        "sentence": stimulus.text,
        "condition": stimulus.condition,
        "intended": " ".join(stimulus.words[own] for own in stimulus.emphasised),
        "intended_number": stimulus.emphasised[0] + 1 if stimulus.emphasised else None,
    }


def _stimuli(tallies: dict[Stimulus, Counter[int]]) -> Section:
    """As in the paper's table 2."""
    records: list[Record] = []
    for stimulus, tally in tallies.items():
        most, hits = max(tally.values()), sum(tally[own] for own in stimulus.emphasised)
        favourites = [word for at, word in enumerate(stimulus.words) if tally[at] == most]
        records.append(
            {
                **_described(stimulus),
                "answers": tally.total(),
                "percent": 100 * hits / tally.total() if stimulus.emphasised else None,
                "agreement_percent": 100 * most / tally.total(),
                "agreed_on": " / ".join(favourites),
            }
        )
    return Section("by_stimulus", "By stimulus", records)


def _confusions(tallies: dict[Stimulus, Counter[int]]) -> Section:
    records: list[Record] = [
        {**_described(stimulus), "chosen": word, "chosen_number": at + 1, "count": tally[at]}
        for stimulus, tally in tallies.items()
        for at, word in enumerate(stimulus.words)
    ]
    charts = []
    for (text, words), stimuli in grouped(tallies, "text", "words").items():
        stimuli.sort(key=lambda own: own.emphasised)
        has_several = len({own.condition for own in stimuli}) > 1
        rows = [
            f"{_described(own)['intended'] or 'none'}" + f" ({own.condition})" * has_several
            for own in stimuli
        ]
        counts = tuple(tuple(tallies[own][at] for at in range(len(words))) for own in stimuli)
        right = tuple((row, at) for row, own in enumerate(stimuli) for at in own.emphasised)
        caption = "Numbers of answers. The intended word is outlined."
        charts.append(
            Matrix(text, "Intended", "Chosen", tuple(rows), words, counts, right, caption)
        )
    return Section("confusions", "Confusions", records, charts)
