"""A linear-chain CRF from canonical phones to their labels, decoded by the GVA."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from workbench.base.array_types import Bools, Floats, Ints
from workbench.pronunciation.alignment import KEPT, Label
from workbench.pronunciation.features import WordSequence, describe
from workbench.search.gva import search


@dataclass(frozen=True, eq=False)
class Crf:
    features: tuple[str, ...]  # beyond the canonical phones
    labels: tuple[Label, ...]  # `KEPT` is first
    attributes: Mapping[str, int]  # each one's row of `weights`
    weights: Floats  # (attributes + 1, labels); the last row, of zeros, is for unknown attributes
    transitions: Floats  # (labels, labels), from and to
    possible: Mapping[str, Bools]  # the labels that each canonical phone had in training

    def potentials(self, sequence: WordSequence) -> Floats:
        """Return each label's log potential, of shape (phones, labels)."""
        find = self.attributes.get
        rows = [[find(name, -1) for name in row] for row in describe(sequence, self.features)]
        return self.weights[np.array(rows)].sum(axis=0, dtype=float)

    def scores(self, sequence: WordSequence) -> Floats:
        """Return the log potentials, with minus infinity for a label that is not possible."""
        only_kept = np.array([label == KEPT for label in self.labels])
        possible = [self.possible.get(phone, only_kept) for phone in sequence.phones]
        return np.where(possible, self.potentials(sequence), -np.inf)

    def log_total(self, scores: Floats) -> float:
        """Return the log of the summed potential of all sequences."""
        return float(np.logaddexp.reduce(_incoming(scores[:-1], self.transitions) + scores[-1]))

    def best(self, scores: Floats, count: int) -> tuple[Ints, Floats]:
        """Return the likeliest sequences of label numbers, a row each, and their log potentials."""
        trellis = search(_Chain(scores, self.transitions), per_list=count)
        return trellis.paths()[:count], -trellis.costs[:count]

    def best_within(self, scores: Floats, part: slice, count: int) -> tuple[Ints, Floats]:
        """Return the likeliest labels for some phones, and their probabilities over all ways to
        label the rest.
        """
        within = scores[part].copy()
        within[0] += _incoming(scores[: part.start], self.transitions)
        within[-1] += _incoming(scores[part.stop :][::-1], self.transitions.T)
        paths, potentials = self.best(within, count)
        return paths, np.exp(potentials - self.log_total(within))


def _incoming(scores: Floats, transitions: Floats) -> Floats:
    """Return the log of the summed potential of all paths through `scores` into each next label."""
    message: Floats = np.zeros(len(transitions))
    factors = np.exp(transitions, dtype=float)
    for row in scores:
        top = (reached := message + row).max()
        message = top + np.log(np.exp(reached - top) @ factors)
    return message


class _Chain:
    """The GVA's model: a step for each phone and a list for each label, so the search is exact.

    A survivor's history is the cost of going on from it to each label.
    """

    def __init__(self, scores: Floats, transitions: Floats) -> None:
        self._scores, self._onward = scores.astype(np.float32), -transitions.astype(np.float32)
        self.steps = len(scores)

    def start(self) -> Floats:
        return np.zeros_like(self._onward[:1])

    def lists(self, step: int) -> None:
        return None

    def costs(self, step: int, history: Floats) -> Floats:
        return history - self._scores[step]

    def advance(self, step: int, history: Floats, parents: Ints, states: Ints) -> Floats:
        return self._onward[states]
