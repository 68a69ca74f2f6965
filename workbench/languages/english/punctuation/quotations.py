"""Which words of a sentence are inside quotation marks."""

import re
from collections.abc import Sequence
from typing import NamedTuple

_QUOTE = re.compile("[\"'“”‘’«»„]")
_SINGLE = "'‘’"


class Quotation(NamedTuple):
    first: int  # its first word, which is 0 if it was opened in an earlier sentence
    end: int  # past its last word
    whole: bool  # both its marks are in this sentence
    nested: bool


def quotations(words: Sequence[str], gaps: Sequence[str]) -> list[Quotation]:
    """`gaps` holds what is written before each word, and after the last."""
    found = []
    open_ones: list[tuple[int, bool]] = []
    for index, gap in enumerate(gaps):
        for mark in _QUOTE.finditer(gap):
            single = mark[0] in _SINGLE
            if index < len(words) and _opens(mark, gap, index):
                open_ones.append((index, single))
            elif open_ones and open_ones[-1][1] == single:
                found.append(Quotation(open_ones.pop()[0], index, True, bool(open_ones)))
            elif index and not (single and mark.start() == 0):  # the apostrophe of "boys' room"
                found.append(Quotation(0, index, False, False))
    return found + [Quotation(first, len(words), False, False) for first, _ in open_ones]


def _opens(mark: re.Match[str], gap: str, index: int) -> bool:
    if mark[0] not in "\"'":
        return mark[0] in "“‘«„"
    touches_next_word = not any(character.isspace() for character in gap[mark.end() :][:20])
    return touches_next_word and (index == 0 or mark.start() > 0)
