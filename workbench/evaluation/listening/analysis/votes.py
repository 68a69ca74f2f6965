"""Listeners' answers in the form that every analysis counts, and ways to group them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from operator import attrgetter
from typing import Any, TypeVar

from workbench.base import grouping
from workbench.evaluation.charts.kinds import Chart
from workbench.evaluation.listening.analysis.results import Cell, Record, Section
from workbench.evaluation.listening.running.frozen_test import Stimulus

_Member = TypeVar("_Member")


@dataclass(frozen=True)
class Response:
    """A listener's answer to one trial, with the stimuli that they heard."""

    listener: str
    shown: tuple[Stimulus, ...]  # as A, B and so on
    choices: tuple[int, ...]
    repeat: int
    log: Record  # the last columns of its rows in the table of answers


@dataclass(frozen=True)
class Vote:
    """One judgement within a response. Each kind of test adds what was judged, and how."""

    response: Response
    sentence: str

    @property
    def listener(self) -> str:
        return self.response.listener

    def record(self, **cells: Cell) -> Record:
        """Return the vote's row in the table of answers, with `cells` in the middle."""
        return {"listener": self.listener, "sentence": self.sentence, **cells, **self.response.log}


def grouped(members: Iterable[_Member], *fields: str) -> dict[Any, list[_Member]]:
    """Group by one attribute, or by a tuple of several, in order of first appearance."""
    return grouping.grouped(members, attrgetter(*fields))


class Breakdown(Enum):
    """How votes are split for a section. The name names its files, and the value is a column."""

    SUMMARY = ""
    BY_SENTENCE = "sentence"
    BY_LISTENER = "listener"

    def parts(self, votes: Iterable[_Member]) -> Iterator[tuple[str, Record, list[_Member]]]:
        """Yield each part's label, the cell that names the part in a table, and its votes."""
        groups = grouped(votes, self.value) if self.value else {"": list(votes)}
        for label, part in groups.items():
            yield label, {self.value: label} if self.value else {}, part

    def section(self, records: Sequence[Record], charts: Sequence[Chart]) -> Section:
        return Section(self.name.lower(), self.name.replace("_", " ").capitalize(), records, charts)
