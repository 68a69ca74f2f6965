"""Which word is most prominent: recognition, agreement and confusions (Strom et al., 6.2)."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from workbench.evaluation.charts.kinds import Estimate, Matrix, Means
from workbench.evaluation.listening.analysis.results import Record, Section, p_text
from workbench.evaluation.listening.analysis.votes import Breakdown, Response, Vote, grouped
from workbench.evaluation.listening.running.frozen_test import FrozenTest, Stimulus
from workbench.evaluation.statistics import above_chance_p, percent_interval

_CAPTION = "With 95% intervals. The upright stroke is chance, and p is that of doing as well by it."
_Tallies = dict[Stimulus, Counter[int]]  # how often each word of each stimulus was chosen


@dataclass(frozen=True)
class _Vote(Vote):
    stimulus: Stimulus
    word: int

    @property
    def is_recognised(self) -> bool | None:
        return self.word in self.stimulus.emphasised if self.stimulus.emphasised else None


def sections(test: FrozenTest, responses: Sequence[Response]) -> list[Section]:
    votes = [
        _Vote(response, stimulus.text, stimulus, response.choices[0])  # one text for all emphases
        for response in responses
        for stimulus in response.shown
    ]
    tallies = {
        stimulus: Counter(vote.word for vote in part)
        for stimulus, part in grouped(votes, "stimulus").items()
    }
    answers = [
        vote.record(
            **_stimulus_cells(vote.stimulus),
            chosen=vote.stimulus.words[vote.word],
            chosen_number=vote.word + 1,
            recognised=vote.is_recognised,
        )
        for vote in votes
    ]
    summary, *parts = (_section(test, breakdown, votes, tallies) for breakdown in Breakdown)
    details = _by_stimulus(tallies), _confusions(tallies)
    return [summary, *details, *parts, Section("answers", "Answers", answers)]


def _section(
    test: FrozenTest, breakdown: Breakdown, votes: list[_Vote], tallies: _Tallies
) -> Section:
    records: list[Record] = []
    rows: dict[str, list[Estimate]] = {}
    groups = grouped(votes, "stimulus.condition")
    for condition, heard in [*groups.items(), *[("", votes)] * (len(groups) > 1)]:
        for label, cell, part in breakdown.parts(heard):
            marked = [vote for vote in part if vote.stimulus.emphasised]
            chances = [len(vote.stimulus.emphasised) / len(vote.stimulus.words) for vote in marked]
            hits = sum(bool(vote.is_recognised) for vote in marked)
            rate, p = percent_interval(hits, len(marked)), above_chance_p(hits, chances)
            chance = 100 * fmean(chances) if chances else math.nan
            records.append(
                {
                    **cell,
                    "condition": condition or "(all)",
                    "answers": len(marked),
                    "recognised": hits,
                    **rate.cells("percent"),
                    "chance_percent": chance,
                    "p_above_chance": p,
                    "agreement_percent": 100 * fmean(_agrees(vote, tallies) for vote in part),
                }
            )
            name = condition or "All conditions"
            axis = "Emphasis recognised (%)" + f", {name}" * (breakdown is not Breakdown.SUMMARY)
            estimate = Estimate(label or name, *rate, note=p_text(p), chance=chance)
            rows.setdefault(axis, []).append(estimate)
    title = test.design.questions[0]
    charts = [
        Means(title, axis, tuple(estimates), (0, 100), None, _CAPTION)
        for axis, estimates in rows.items()
    ]
    return breakdown.section(records, charts)


def _agrees(vote: _Vote, tallies: _Tallies) -> float:
    """Return 1 for a vote for the most chosen word, else 0. Words that tie share the 1."""
    counts = list(tallies[vote.stimulus].values())
    return (tallies[vote.stimulus][vote.word] == max(counts)) / counts.count(max(counts))


def _stimulus_cells(stimulus: Stimulus) -> Record:
    return {
        "sentence": stimulus.text,
        "condition": stimulus.condition,
        "intended": " ".join(stimulus.words[index] for index in stimulus.emphasised),
        "intended_number": stimulus.emphasised[0] + 1 if stimulus.emphasised else None,
    }


def _by_stimulus(tallies: _Tallies) -> Section:
    """Tabulate recognition and agreement for each stimulus, as in the paper's table 2."""
    records: list[Record] = []
    for stimulus, tally in tallies.items():
        most, hits = max(tally.values()), sum(tally[index] for index in stimulus.emphasised)
        favourites = [word for at, word in enumerate(stimulus.words) if tally[at] == most]
        records.append(
            {
                **_stimulus_cells(stimulus),
                "answers": tally.total(),
                "percent": 100 * hits / tally.total() if stimulus.emphasised else None,
                "agreement_percent": 100 * most / tally.total(),
                "agreed_on": " / ".join(favourites),
            }
        )
    return Section("by_stimulus", "By stimulus", records)


def _confusions(tallies: _Tallies) -> Section:
    records: list[Record] = [
        {**_stimulus_cells(stimulus), "chosen": word, "chosen_number": at + 1, "count": tally[at]}
        for stimulus, tally in tallies.items()
        for at, word in enumerate(stimulus.words)
    ]
    charts, axes = [], ("Intended", "Chosen")
    caption = "Numbers of answers. The intended word is outlined."
    for (text, words), stimuli in grouped(tallies, "text", "words").items():
        stimuli.sort(key=lambda stimulus: stimulus.emphasised)
        has_several = len({stimulus.condition for stimulus in stimuli}) > 1
        rows, counts, right = [], [], []
        for row, stimulus in enumerate(stimuli):
            intended = _stimulus_cells(stimulus)["intended"] or "none"
            rows.append(f"{intended} ({stimulus.condition})" if has_several else f"{intended}")
            counts.append(tuple(tallies[stimulus][at] for at in range(len(words))))
            right += [(row, at) for at in stimulus.emphasised]
        charts.append(Matrix(text, *axes, tuple(rows), words, tuple(counts), tuple(right), caption))
    return Section("confusions", "Confusions", records, charts)
