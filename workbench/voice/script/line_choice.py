"""From candidate lines to a script, with a report of its coverage beside a random choice's."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from workbench.base.array_types import Bools, Floats, Ints
from workbench.base.errors import WorkbenchError
from workbench.voice.script.set_cover import best_first, greedy, new_columns, without_redundant
from workbench.voice.statistics.coverage import DiphoneKeys

_MILESTONES_PERCENT = (25, 50, 75, 90, 95, 99)
_RANDOM_ORDERS = 10  # the last diphone's place in one order is luck, so lengths are averaged
_COLUMNS = "{:>16}{:>18}{:>22}{:>22}"


@dataclass(frozen=True)
class ScriptLength:
    lines: int
    words: int  # as spoken


@dataclass(frozen=True)
class Milestone:
    """How much must be read to cover so many of the wanted diphones."""

    diphones: int
    designed: ScriptLength
    random: ScriptLength  # lines in random order, from the first on
    random_useful: ScriptLength  # the same, skipping each line that adds nothing


@dataclass(frozen=True)
class Script:
    lines: tuple[str, ...]  # in the notation, the most useful first
    source: ScriptLength  # of all that they were chosen from
    in_source: int  # diphones in context
    wanted: int  # of those, the ones that the voice lacks; with no voice, all
    milestones: tuple[Milestone, ...]  # the last is the whole script; none if it is empty
    unreachable: tuple[str, ...]  # wanted, but in no line that reads back the same when alone

    @property
    def covered(self) -> int:
        return self.milestones[-1].diphones if self.milestones else 0

    @property
    def text(self) -> str:
        return "".join(f"{line}\n" for line in self.lines)


@dataclass(frozen=True)
class CandidateLines:
    """The lines on offer, as columns. Where all else is equal, an earlier one is preferred."""

    keys: DiphoneKeys
    counts: csr_array  # (lines, keys)
    words: Ints
    costs: Floats
    spare: Bools  # it repeats other lines, and stands in if one of them is refused
    write: Callable[[int], str | None]  # a line's text, or None if none reads back to its diphones


def choose(
    candidates: CandidateLines,
    held: Bools,
    max_words: int | None,
    weigh: Callable[[csr_array], Ints] | None = None,
) -> Script:
    """Cover the keys that the candidates have and that are not `held`.

    If that takes more than `max_words`, cover as many as the limit allows.
    """
    present = np.bincount(candidates.counts.indices, minlength=len(held)) > 0
    keys = np.flatnonzero(present & ~held)
    table, costs = candidates.counts[:, keys], candidates.costs
    rows = greedy(
        table,
        costs,
        weights=weigh(table) if weigh else None,
        accept=lambda row: candidates.write(row) is not None,
    )
    rows = without_redundant(table, rows, costs)
    unreachable = np.delete(keys, table[rows].indices)
    if max_words is not None and candidates.words[rows].sum() > max_words:
        rows = _within(table, candidates, rows, max_words)
    rows = best_first(table, rows, costs)
    offered = np.flatnonzero(~candidates.spare)
    return Script(
        lines=tuple(line for row in rows if (line := candidates.write(row))),
        source=ScriptLength(len(offered), int(candidates.words[offered].sum())),
        in_source=int(present.sum()),
        wanted=len(keys),
        milestones=_milestones(table, candidates.words, rows, offered) if rows else (),
        unreachable=tuple(map(candidates.keys.name_of, unreachable.tolist())),
    )


def _within(
    table: csr_array, candidates: CandidateLines, complete: list[int], max_words: int
) -> list[int]:
    """Return lines within the limit: a fresh choice, or part of a full cover if that is better."""

    def fill(rows: Ints) -> list[int]:
        room = max_words

        def take(index: int) -> bool:
            nonlocal room
            row = int(rows[index])
            if candidates.words[row] > room or candidates.write(row) is None:
                return False
            room -= int(candidates.words[row])
            return True

        costs, words = candidates.costs[rows], candidates.words[rows]
        taken = greedy(table[rows], costs, accept=take, eligible=lambda: words <= room)
        return without_redundant(table, rows[taken].tolist(), candidates.costs)

    choices = fill(np.arange(table.shape[0])), fill(np.sort(complete))
    best = max(choices, key=lambda rows: int(new_columns(table, rows).sum()))
    if not best:
        raise WorkbenchError(f"No line that adds a diphone fits a limit of {max_words} words.")
    return best


def _milestones(
    table: csr_array, words: Ints, rows: list[int], offered: Ints
) -> tuple[Milestone, ...]:
    reached = np.cumsum(new_columns(table, rows))
    goals = np.ceil(np.array(_MILESTONES_PERCENT) * table.shape[1] / 100)
    ends = np.unique(np.searchsorted(reached, [*goals[goals < reached[-1]], reached[-1]]))
    designed = np.column_stack([ends + 1, np.cumsum(words[rows])[ends]])
    totals = np.zeros((len(ends), 4))
    for seed in range(_RANDOM_ORDERS):
        order = np.random.default_rng(seed).permutation(offered)
        new = new_columns(table, order)
        read = np.column_stack([np.ones_like(new), words[order], new > 0, words[order] * (new > 0)])
        totals += np.cumsum(read, axis=0)[np.searchsorted(np.cumsum(new), reached[ends])]
    means = np.rint(totals / _RANDOM_ORDERS).astype(int).tolist()
    return tuple(
        Milestone(diphones, ScriptLength(*length), ScriptLength(*mean[:2]), ScriptLength(*mean[2:]))
        for diphones, length, mean in zip(
            reached[ends].tolist(), designed.tolist(), means, strict=True
        )
    )


def report(script: Script, title: str, *, has_voice: bool) -> str:
    """Describe a script's coverage against its length. `title` names the diphones counted."""
    rows = [f"{title}: {script.in_source:,}"]
    if has_voice:
        rows.append(f"Of those, the voice lacks: {script.wanted:,}")
    if not script.milestones:
        return "\n".join([*rows, "There is nothing to record."])
    length = script.milestones[-1].designed
    rows += [
        f"Covered: {_share(script.covered, script.wanted)}",
        f"Lines: {length.lines:,} of {script.source.lines:,}",
        f"Words: {length.words:,} of {script.source.words:,}",
        "",
        _COLUMNS.format("Diphones", "Designed", "Random", "Random, useful only"),
        _COLUMNS.format("covered", *["lines / words"] * 3),
    ]
    for step in script.milestones:
        lengths = map(_length, (step.designed, step.random, step.random_useful))
        rows.append(_COLUMNS.format(_share(step.diphones, script.wanted), *lengths))
    return "\n".join(rows)


def _share(part: int, whole: int) -> str:
    # Rounded down, so that 100.0% means all.
    return f"{part:,} ({1000 * part // whole / 10:.1f}%)"


def _length(length: ScriptLength) -> str:
    return f"{length.lines:,} / {length.words:,}"
