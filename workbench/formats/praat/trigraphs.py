r"""Praat's backslash trigraphs, by which a TextGrid may spell ʃə as \sh\sw."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

from workbench.formats.grid import IntervalTier, TextGrid, Tier, items_of, start_of

_TRIGRAPH = re.compile(r"\\..", re.DOTALL)
_BACKSLASH = r"\bs"


@cache
def _letters() -> dict[str, str]:
    """Return Praat's own table, found by having it convert every possible trigraph."""
    from parselmouth.praat import call

    signs = [chr(code) for code in range(ord(" "), ord("~") + 1)]
    trigraphs = [f"\\{first}{second}" for first in signs for second in signs]
    grid = call("Create TextGrid", 0, 1, "tier", "")
    call(grid, "Set interval text", 1, 1, "\n".join(trigraphs))
    call(grid, "Convert to Unicode")
    return dict(zip(trigraphs, call(grid, "Get label of interval", 1, 1).split("\n"), strict=True))


def to_unicode(text: str) -> str:
    """Return the text as Praat shows it. A backslash that starts no trigraph stays."""
    return _TRIGRAPH.sub(lambda match: _letters().get(match[0], match[0]), text)


def in_unicode(grid: TextGrid) -> TextGrid:
    """Return the grid with its labels and tier names as Praat shows them."""
    return _respelled(grid, to_unicode)


def escaped(grid: TextGrid) -> TextGrid:
    """Return another tool's grid so spelled that Praat takes none of its text for trigraphs."""
    return _respelled(
        grid, lambda text: text if to_unicode(text) == text else text.replace("\\", _BACKSLASH)
    )


def spelled_like(grid: TextGrid, original: TextGrid) -> TextGrid:
    """Undo `in_unicode(original)` for each label and tier name that `grid` still has."""
    if not any(map(_has_backslash, original.tiers)):
        return grid
    # A file may spell one label in two ways, so a label in its old place keeps its own.
    names, by_text, by_place = {}, {}, {}
    for tier in original.tiers:
        names[name := to_unicode(tier.name)] = tier.name
        for item in (*tier.hidden, *items_of(tier)):
            text = to_unicode(item.text)
            by_text[name, text] = by_place[name, start_of(item), text] = item.text

    def spelled(tier: Tier) -> Tier:
        def spelling(item: Any) -> str:
            elsewhere = by_text.get((tier.name, item.text), item.text)
            return by_place.get((tier.name, start_of(item), item.text), elsewhere)

        return _relabelled(tier, names.get(tier.name, tier.name), spelling)

    return replace(grid, tiers=tuple(map(spelled, grid.tiers)))


def _has_backslash(tier: Tier) -> bool:
    return "\\" in "".join([tier.name, *(item.text for item in (*items_of(tier), *tier.hidden))])


def _respelled(grid: TextGrid, change: Callable[[str], str]) -> TextGrid:
    def respelled(tier: Tier) -> Tier:
        if not _has_backslash(tier):
            return tier
        return _relabelled(tier, change(tier.name), lambda item: change(item.text))

    return replace(grid, tiers=tuple(map(respelled, grid.tiers)))


def _relabelled(tier: Tier, name: str, label_of: Callable[[Any], str]) -> Tier:
    def relabelled(items: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(replace(item, text=label_of(item)) for item in items)

    hidden = relabelled(tier.hidden)
    if isinstance(tier, IntervalTier):
        return replace(tier, name=name, intervals=relabelled(tier.intervals), hidden=hidden)
    return replace(tier, name=name, points=relabelled(tier.points), hidden=hidden)
