"""Spoken words as the normaliser finds them, before they have marks, tags or phones."""

import re
from enum import Enum, auto
from typing import NamedTuple

WORD = re.compile(r"[^\W_]+(?:['’][^\W_]+)*")


class TokenKind(Enum):
    WORD = auto()
    LETTER = auto()  # said by its name, perhaps with a plural or possessive ending
    FRAGMENT = auto()  # the false start of a stutter, said as the next word opens
    CAPITALS = auto()  # an ordinary word written in capitals, in a line that has small letters
    UNSPEAKABLE = auto()  # another script, or a picture


class Token(NamedTuple):
    """A spoken word. All those of one written token, such as "$500", have its span."""

    spelling: str  # how to write this word alone
    start: int
    end: int
    kind: TokenKind = TokenKind.WORD


class TaggedSentence(NamedTuple):
    tokens: tuple[str, ...]
    tags: tuple[str, ...]
