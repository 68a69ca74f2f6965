"""What punctuation means in any language that has no rules of its own for it.

A *gap* is what is written between two words. A sentence has one before each word, and one after
the last.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from workbench.text.tones import EdgeTone, ToneInventory

BLANK_LINE = re.compile(r"\n[^\S\n]*\n")
# What SSML and pasted markup are translated to. Each is a blank line, and so ends a sentence. The
# record separators, which are white space, keep the second from ending a paragraph too.
PARAGRAPH_BREAK, SENTENCE_BREAK = "\n\n", "\x1e\n\x1e\n\x1e"
PARAGRAPH_END = re.compile(r"\n[^\S\n\x1e]*\n")
ELLIPSIS = re.compile(r"\.(?: ?\.)+|…")
DASH = re.compile(r"[—―]|(?<!\s)--|--(?!$)|\s[-–]\s")  # but not the option in "type --help"
_SENTENCE_END = re.compile(r"""[.?!…]["'”’»)\]]*+(?=\s)""")


class PunctuationMarks(NamedTuple):
    """What a sentence's punctuation and typography ask for. A range is of word indices."""

    tones: Sequence[EdgeTone | None]  # for each word; the last word always has one
    emphases: Sequence[range] = ()
    exclamations: Sequence[range] = ()


def is_pause(gap: str) -> bool:
    """Return whether what is written between two words has an ellipsis or a dash."""
    return gap != " " and bool(ELLIPSIS.search(gap) or DASH.search(gap))


def plain_sentence_end(text: str, start: int, end: int) -> int | None:
    """Return the offset of a blank line in the gap `text[start:end]`, or that after a full stop."""
    if blank := BLANK_LINE.search(text, start, end):
        return blank.start()
    return max((stop.end() for stop in _SENTENCE_END.finditer(text, start, end)), default=None)


def plain_marks(gaps: Sequence[str], inventory: ToneInventory) -> PunctuationMarks:
    """Give a question mark, a full stop and a comma the tones that the inventory has for them."""
    by_sign = {"?": inventory.question} | dict.fromkeys(".!;:", inventory.statement)
    by_sign[","] = inventory.continuation
    tones = [next((by_sign[sign] for sign in by_sign if sign in gap), None) for gap in gaps[1:]]
    return PunctuationMarks([*tones[:-1], tones[-1] or inventory.statement])
