"""A tier of the whole corpus as columns, and the stretches of it that a query finds."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from workbench.base.array_types import Bools, Floats, Ints
from workbench.corpus.query.matching.label_classes import is_pause

# The recordings lie along one clock of microseconds, twelve days apart, so that one binary
# search serves them all.
TICKS_PER_S = 1_000_000
_RECORDING_BITS = 40
_LONGEST_TICKS = 1 << (_RECORDING_BITS - 2)
# Boundaries that were placed by eye on two tiers seldom differ by more. A quarter of a short
# interval is the most that it may be out.
SLACK_TICKS = 20_000
SAME_TIME_TICKS = 1_000  # ELAN keeps milliseconds


def to_ticks(recording: Ints, times_s: Floats) -> Ints:
    ticks = np.clip(np.rint(times_s * TICKS_PER_S), -_LONGEST_TICKS, _LONGEST_TICKS)
    return (recording.astype(np.int64) << _RECORDING_BITS) + ticks.astype(np.int64)


def ends_of(recording: Ints) -> tuple[Ints, Ints]:
    """Return ticks earlier and later than everything in each of those recordings."""
    middle = recording.astype(np.int64) << _RECORDING_BITS
    return middle - 2 * _LONGEST_TICKS, middle + 2 * _LONGEST_TICKS


@dataclass(frozen=True, eq=False)
class TierTable:
    """A row for each interval or point, by recording and then by time."""

    name: str
    is_points: bool
    recording: Ints
    start_s: Floats
    end_s: Floats
    codes: Ints  # into `labels`
    labels: tuple[str, ...]  # each once, trimmed and as `visible` gives it
    present: Ints  # the recordings that have the tier, if only an empty one

    @cached_property
    def start(self) -> Ints:
        return to_ticks(self.recording, self.start_s)

    @cached_property
    def end(self) -> Ints:
        return to_ticks(self.recording, self.end_s)

    @cached_property
    def slack(self) -> Ints:
        return np.minimum((self.end - self.start) // 4, SLACK_TICKS)

    @cached_property
    def pause_labels(self) -> list[bool]:
        return [not self.is_points and is_pause(label) for label in self.labels]

    @cached_property
    def is_pause(self) -> Bools:
        return np.array(self.pause_labels, bool)[self.codes]

    @cached_property
    def texts(self) -> list[str]:
        return [self.labels[code] for code in self.codes.tolist()]

    @cached_property
    def shown(self) -> list[str]:
        """The texts, with a dot for a blank."""
        return [text or "·" for text in self.texts]

    @cached_property
    def has_spaces(self) -> bool:
        return any(" " in label for label in self.labels)

    def rows(self, which: Bools | Ints) -> "Found":
        numbers = np.arange(len(self.codes))[which]
        return Found(self, numbers, numbers)

    def spoken(self) -> "Found":
        return self.rows(~self.is_pause)


@dataclass(frozen=True, eq=False)
class Found:
    """Runs of a tier's rows, each once and in order. Most are one row long."""

    tier: TierTable
    first: Ints
    last: Ints

    def __len__(self) -> int:
        return len(self.first)

    def __getitem__(self, which: Bools | Ints) -> "Found":
        return Found(self.tier, self.first[which], self.last[which])

    @classmethod
    def distinct(cls, tier: TierTable, first: Ints, last: Ints) -> "Found":
        size = max(len(tier.codes), 1)
        return cls(tier, *np.divmod(np.unique(first * size + last), size))

    @property
    def recording(self) -> Ints:
        return self.tier.recording[self.first]

    @property
    def start(self) -> Ints:
        return self.tier.start[self.first]

    @property
    def end(self) -> Ints:
        return self.tier.end[self.last]

    @property
    def start_s(self) -> Floats:
        return self.tier.start_s[self.first]

    @property
    def end_s(self) -> Floats:
        return self.tier.end_s[self.last]


def expand(low: Ints, high: Ints) -> tuple[Ints, Ints]:
    """Return the numbers in all ranges from `low` up to `high`: (range indices, numbers)."""
    sizes = np.maximum(high - low, 0)
    owner = np.repeat(np.arange(len(sizes)), sizes)
    return owner, np.arange(len(owner)) + (low - sizes.cumsum() + sizes)[owner]
