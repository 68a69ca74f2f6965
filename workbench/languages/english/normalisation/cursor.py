"""What a rule of the normaliser can see around it, and what it gives back."""

import re
from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from workbench.languages.english.punctuation.sentence_ends import Ends, stop_ends_sentence
from workbench.languages.english.word_lists import FUNCTION_WORDS
from workbench.text.tokens import Token, TokenKind

_FOLLOWING = re.compile(r"(?:\s{1,80}|-)([^\W\d_]{1,40})")
_CLAUSE_MARK = re.compile(r"""[.?!:"“‘(\[—]|\s'|--|\n""")
_SENTENCE_END = re.compile(r"[.?!;]\s")
# A mark after a digit or "in" is not counted as a closing one: it may be inches, or a dropped g.
_SINGLE_QUOTES = re.compile(r"(?P<opening>‘|(?<![\w.,!?])'(?!\d\d))|(?<!\d)(?<!in)'(?!\w)")
_DOUBLE_QUOTES = re.compile(r"""(?P<opening>“|(?<![\w.,!?'])"(?!\s))|(?<!\d)["”]""")
_LONGEST_QUOTATION = 200
_ENDING = re.compile(r"\.'?s\b(?!\.\w)")  # of "Jr.'s" and "Ph.D.s"
_LETTER = re.compile("[A-Z](?:'s)?")


class Count(Enum):
    """The grammatical number that an amount gives to the unit after it."""

    ONE = auto()
    MANY = auto()


class Reading(NamedTuple):
    words: str  # separated by spaces; a lone capital is a spelt letter
    amount: Count | None = None  # if this is an amount
    stop: Ends | None = None  # if this is an abbreviation, which may have a full stop after it
    end: int | None = None  # if it is not the end of the rule's match
    kind: TokenKind | None = None  # if it is not to be told from the words


class Cursor:
    """A place in a text, with the words that were read before it."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.position = 0
        self.tokens: list[Token] = []
        self._count: Count | None = None
        self._amount_start = 0  # index of the last amount's first token
        self._line = (0, -1, False)

    @property
    def gap(self) -> str:
        """What is written between the last word and here."""
        return self.text[self.tokens[-1].end if self.tokens else 0 : self.position]

    @property
    def count(self) -> Count | None:
        """The number of the amount that stands just before here, if one does."""
        return self._count if self._count and self.gap in ("", " ", "-", "\n") else None

    @property
    def opens_clause(self) -> bool:
        """Whether any word here would have a capital."""
        return not self.tokens or bool(_CLAUSE_MARK.search(self.gap))

    @property
    def in_capital_line(self) -> bool:
        start, end, in_capitals = self._line
        if not start <= self.position <= end:
            start = self.text.rfind("\n", 0, self.position) + 1
            end = self.text.find("\n", self.position) % (len(self.text) + 1)
            in_capitals = self.text[start:end].isupper()
            self._line = (start, end, in_capitals)
        return in_capitals

    def before(self, distance: int = 1) -> str:
        """Return the spelling of an earlier word, or "" if punctuation comes between."""
        if distance > len(self.tokens):
            return ""
        position = self.position
        for token in reversed(self.tokens[-distance:]):
            gap = self.text[token.end : position]
            if gap.strip() not in ("", "-") or gap.count("\n") > 1:
                return ""
            position = token.start
        return self.tokens[-distance].spelling

    def earlier(self, characters: int) -> str:
        """Return the text just before here, as it is written."""
        return self.text[max(0, self.position - characters) : self.position]

    def words_near(self, end: int, *, before: int, after: int = 0) -> set[str]:
        """Return the written words around here, in lower case, as far as the sentence's ends."""
        earlier = _SENTENCE_END.split(self.earlier(12 * before))[-1].lower()
        later = _SENTENCE_END.split(self.text[end : end + 12 * after])[0].lower()
        return {*re.findall("[a-z]+", earlier)[-before:], *re.findall("[a-z]+", later)[:after]}

    def before_amount(self) -> str:
        """Return the spelling of the word in front of the last amount, as `before` would."""
        return self.before(len(self.tokens) - self._amount_start + 1)

    def after(self, end: int) -> str:
        """Return the word that follows `end`, or "" if something else does."""
        following = _FOLLOWING.match(self.text, end)
        return following[1] if following and following[0].count("\n") < 2 else ""

    def closes_quotation(self, mark: int) -> bool:
        """Return whether the quotation mark or apostrophe at `mark` may end a quotation."""
        marks = _SINGLE_QUOTES if self.text[mark] == "'" else _DOUBLE_QUOTES
        earlier = [*marks.finditer(self.text, max(0, mark - _LONGEST_QUOTATION), mark)]
        if not earlier or not earlier[-1]["opening"]:
            return False
        later = marks.search(self.text, mark + 1, mark + _LONGEST_QUOTATION)
        return later is None or bool(later["opening"])

    def follows_name(self) -> bool:
        word = self.before()
        return word[:1].isupper() and word.lower() not in FUNCTION_WORDS

    def modifies_noun(self, end: int, *, after_amount: bool = False) -> bool:
        """Return whether an amount is used as in "a $5 bill", where its unit stays singular."""
        article = self.before_amount() if after_amount else self.before()
        noun = self.after(end).lower()
        return article.lower() in ("a", "an") and bool(noun) and noun not in FUNCTION_WORDS

    def advance(self, reading: Reading, end: int) -> None:
        end = reading.end or end
        words = reading.words
        if reading.stop and self.text.startswith(".", end):
            if ending := _ENDING.match(self.text, end):
                words, end = words + "'s", ending.end()
            elif not stop_ends_sentence(self.text, end, reading.stop):
                end += 1
        if reading.amount:
            self._amount_start = len(self.tokens)
        for word in words.split():
            kind = reading.kind or (TokenKind.LETTER if _LETTER.fullmatch(word) else TokenKind.WORD)
            self.tokens.append(Token(word, self.position, end, kind))
        self._count = reading.amount
        self.position = end


Reader = Callable[[re.Match[str], Cursor], Reading | str | None]


class Rule(NamedTuple):
    """Where `pattern` matches, `read` gives the words, or None to leave it to a later rule."""

    pattern: re.Pattern[str]
    read: Reader


def rule(pattern: str) -> Callable[[Reader], Rule]:
    """Make a function into the rule for a pattern, in which digits and words are ASCII."""
    return lambda read: Rule(re.compile(pattern, re.ASCII), read)


class Rules(list[Rule]):
    """A module's rules, which are tried in the order that they are written in."""

    def add(self, pattern: str) -> Callable[[Reader], None]:
        return lambda read: self.append(rule(pattern)(read))
