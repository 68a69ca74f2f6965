"""The metric model: how long phrases are, in syllables."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.text.utterance import Break

# Longer phrases are too few to tell apart, and share the last entry of a table.
LONGEST_SYLLABLES = 40
# Each length counts as seen this many more times at the overall rate, to steady the rare ones.
_SMOOTHING_WORDS = 50
# The share of phrases that count as of a usual length.
_USUAL_SHARE = 0.95


@dataclass(frozen=True)
class Metre:
    """The distributions of length, for intermediate phrases and for full ones, as hazards.

    A hazard is the chance that a phrase ends with a word, given the length that it has reached.
    Multiplied along a phrase, hazards give the probability of its length; unlike that
    probability, they let a search compare phrases that are still open.
    """

    hazards: Floats  # (2, LONGEST_SYLLABLES + 1): of any break, and of a phrase break given any
    rates: Floats  # (2,): the same two chances, whatever the length
    usual_syllables: int  # few full phrases are longer

    @classmethod
    def count(cls, syllables: Sequence[int], breaks: Sequence[int]) -> "Metre":
        """Estimate the hazards from the syllables and the `Break` of each word of a text."""
        intermediate, full = lengths_reached(syllables, breaks).T
        broken, paused = np.greater(breaks, Break.NONE), np.equal(breaks, Break.PHRASE)
        reached = _histograms(intermediate, full[broken])
        ended = _histograms(intermediate[broken], full[paused])
        rates = (ended.sum(axis=1) + 1) / (reached.sum(axis=1) + 2)
        hazards = (ended + _SMOOTHING_WORDS * rates[:, None]) / (reached + _SMOOTHING_WORDS)
        return cls(hazards, rates, int(np.quantile(full[paused], _USUAL_SHARE)))

    def log_ratios(self) -> Floats:
        """Return how much likelier each `Break` is at a length than at any length.

        Indexed by the syllables of the intermediate phrase, those of the full phrase, and the
        break. The linguistic model already knows how common breaks are: only this ratio is new.
        """
        ends = np.log(self.hazards / self.rates[:, None])
        goes_on = np.log((1 - self.hazards) / (1 - self.rates[:, None]))
        ratios = np.empty((LONGEST_SYLLABLES + 1, LONGEST_SYLLABLES + 1, len(Break)))
        ratios[..., Break.NONE] = goes_on[0][:, None]
        ratios[..., Break.INTERMEDIATE] = ends[0][:, None] + goes_on[1]
        ratios[..., Break.PHRASE] = ends[0][:, None] + ends[1]
        return ratios


def lengths_reached(syllables: Sequence[int], breaks: Sequence[int]) -> Ints:
    """Return the lengths of the intermediate and the full phrase at each word: shape (words, 2)."""
    lengths = []
    intermediate = full = 0
    for count, after in zip(syllables, breaks, strict=True):
        intermediate, full = intermediate + count, full + count
        lengths.append((intermediate, full))
        intermediate *= after == Break.NONE
        full *= after != Break.PHRASE
    return np.minimum(lengths, LONGEST_SYLLABLES)


def _histograms(*lengths: Ints) -> Ints:
    return np.array([np.bincount(column, minlength=LONGEST_SYLLABLES + 1) for column in lengths])
