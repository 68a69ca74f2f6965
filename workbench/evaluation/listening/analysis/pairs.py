"""Answers to pairs, turned from the sides on which they were heard to the conditions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from workbench.evaluation.listening.analysis.results import Record, Response, Section
from workbench.evaluation.listening.design.design import Kind
from workbench.evaluation.listening.running.frozen_test import FrozenTest
from workbench.evaluation.listening.running.response_form import CMOS_SCALE

_PREFERENCES = (1, -1, 0)  # for A, in the order of the options


@dataclass(frozen=True)
class PairVote:
    listener: str
    sentence: str
    question: str
    first: str  # of the two conditions, the one that the design names first
    second: str
    repeat: int
    score: int  # above 0 where `first` was preferred
    response: Response


def pair_votes(test: FrozenTest, responses: Sequence[Response]) -> Iterator[PairVote]:
    for row, question in enumerate(test.design.questions):
        for own in responses:
            choice, sides = own.choices[row], [stimulus.condition for stimulus in own.shown]
            is_scale = test.design.kind is Kind.CMOS
            for_a = len(CMOS_SCALE) // 2 - choice if is_scale else _PREFERENCES[choice]
            first, second = sorted(sides, key=test.conditions.index)
            score, sentence = for_a if sides[0] == first else -for_a, own.shown[0].sentence
            yield PairVote(
                own.listener, sentence, question, first, second, own.trial.repeat, score, own
            )


def answer_section(votes: Sequence[PairVote]) -> Section:
    records: list[Record] = [
        {
            "listener": vote.listener,
            "sentence": vote.sentence,
            "question": vote.question,
            "first": vote.first,
            "second": vote.second,
            "heard_as_a": vote.response.shown[0].condition,
            "preferred": vote.first if vote.score > 0 else vote.second if vote.score else None,
            "score_for_first": vote.score,
            **vote.response.circumstances,
        }
        for vote in votes
    ]
    return Section("answers", "Answers", records)
