"""The punctuation that all languages share, and the marks that a language may take it for.

A *gap* is what is written between two words. A sentence has one before each word, and one after
the last.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from workbench.text.tones import EdgeTone

BLANK_LINE = re.compile(r"\n[^\S\n]*\n")
# What SSML and pasted markup are translated to. Each is a blank line, and so ends a sentence. The
# record separators, which are white space, keep the second from ending a paragraph too.
PARAGRAPH_BREAK, SENTENCE_BREAK = "\n\n", "\x1e\n\x1e\n\x1e"
PARAGRAPH_END = re.compile(r"\n[^\S\n\x1e]*\n")
ELLIPSIS = re.compile(r"\.(?: ?\.)+|…")
DASH = re.compile(r"[—―]|(?<!\s)--|--(?!$)|\s[-–]\s")  # but not the option in "type --help"


class PunctuationMarks(NamedTuple):
    """What a sentence's punctuation and typography ask for. A range is of word indices."""

    tones: Sequence[EdgeTone | None]  # for each word; the last word always has one
    emphases: Sequence[range] = ()
    exclamations: Sequence[range] = ()


def is_pause(gap: str) -> bool:
    """Return whether what is written between two words has an ellipsis or a dash."""
    return gap != " " and bool(ELLIPSIS.search(gap) or DASH.search(gap))
