"""Each listener's own order of trials and sides.

The page's script does the same with the same hash, so a listener has one order wherever they sit.
"""

from dataclasses import dataclass
from functools import partial

from workbench.evaluation.listening.running.frozen_test import FrozenTest, Trial

_MASK = 2**32 - 1


@dataclass(frozen=True)
class Turn:
    trial: Trial
    stimuli: tuple[str, ...]  # as A, B and so on


def turns_of(test: FrozenTest, listener: str) -> tuple[Turn, ...]:
    """The practice comes first. Where it can be avoided, no sound is in two trials in a row."""

    def draw(*names: str) -> tuple[int, str]:
        return _hash("|".join((str(test.manifest.seed), listener, *names))), names[-1]

    left = sorted(test.trials.values(), key=lambda own: (not own.is_practice, draw(own.id)))
    turns: list[Turn] = []
    while left:
        heard = set(turns[-1].stimuli if turns else ())
        due = (own for own in left if own.is_practice == left[0].is_practice)
        trial = next((own for own in due if heard.isdisjoint(own.stimuli)), left[0])
        left.remove(trial)
        shuffled = tuple(sorted(trial.stimuli, key=partial(draw, trial.id)))
        turns.append(Turn(trial, trial.stimuli if trial.is_ordered else shuffled))
    return tuple(turns)


def _hash(text: str) -> int:
    """FNV-1a, then MurmurHash3's last mixing. A browser has no SHA for a page on plain HTTP."""
    value = 0x811C9DC5
    for byte in text.encode(errors="replace"):
        value = (value ^ byte) * 0x01000193 & _MASK
    value = (value ^ value >> 16) * 0x85EBCA6B & _MASK
    value = (value ^ value >> 13) * 0xC2B2AE35 & _MASK
    return value ^ value >> 16
