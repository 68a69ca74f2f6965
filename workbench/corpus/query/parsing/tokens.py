"""A query's text cut into words, quoted labels, regular expressions and signs."""

import difflib
import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

import regex

from workbench.corpus.query.parsing.syntax import Pattern, QueryError, QuerySpan
from workbench.formats.visible_text import INVISIBLE, visible

_WORD = r"""(?:(?!!=)[^\s\[\]()|,<>="“”])+"""
_TOKEN = re.compile(
    rf"""(?xs)
      "(?P<quoted>(?:[^"]|"")*)"
    | “(?P<curly>[^”]*)”
    | '(?P<single>[^']*)'(?=[\s\])|,]|\Z)
    | /(?P<pattern>(?:[^/\\]|\\.)*)/(?P<flags>\w*)
    | (?P<sign><=|>=|!=|==|[\[\]()|,<>=])
    | (?P<word>(?!/){_WORD})
    | (?P<stray>\S)
    """
)
_REPEAT = re.compile(r"\{\s*(\d{1,18})\d*\s*[,}]")
_MOST_REPEATS = 100_000  # `regex` unrolls a counted repeat in memory as it compiles


class TokenType(Enum):
    WORD = auto()
    QUOTED = auto()
    PATTERN = auto()
    SIGN = auto()
    END = auto()


@dataclass(frozen=True)
class QueryToken:
    type: TokenType
    text: str
    place: QuerySpan
    flags: str = ""

    @property
    def key(self) -> str:
        """The text of a bare word or a sign, which may be a keyword; "" for any other token."""
        return self.text if self.type in (TokenType.WORD, TokenType.SIGN) else ""


def tokenise(query: str) -> list[QueryToken]:
    tokens = []
    unseen = {match.start() for match in INVISIBLE.finditer(query)}
    seen = [at for at in range(len(query)) if at not in unseen]
    for match in _TOKEN.finditer("".join(query[at] for at in seen)):
        place = seen[match.start()], seen[match.end() - 1] + 1
        if stray := match["stray"]:
            if stray == "/":
                raise QueryError("This regular expression needs a closing /.", place)
            raise QueryError("This quotation mark has no partner.", place)
        if match["pattern"] is not None:
            token_type, text = TokenType.PATTERN, match["pattern"]
        elif match["sign"]:
            token_type, text = TokenType.SIGN, match["sign"].replace("==", "=")
        elif match["word"]:
            token_type, text = TokenType.WORD, match["word"]
        else:
            doubled = (match["quoted"] or "").replace('""', '"')
            text = (doubled or match["curly"] or match["single"] or "").strip()
            token_type = TokenType.QUOTED
        tokens.append(QueryToken(token_type, visible(text), place, match["flags"] or ""))
    end = len(query.rstrip())
    return [*tokens, QueryToken(TokenType.END, "", (end, end))]


def compile_pattern(token: QueryToken) -> Pattern:
    start, end = token.place
    if token.flags not in ("", "i"):
        message = "Only i, to ignore case, may follow a regular expression. Write a slash as \\/."
        raise QueryError(message, (end - len(token.flags), end))
    if math.prod(max(int(count), 1) for count in _REPEAT.findall(token.text)) > _MOST_REPEATS:
        raise QueryError("This regular expression repeats too many times.", token.place)
    try:
        return Pattern(regex.compile(token.text, regex.I if token.flags else 0), token.place)
    except regex.error as error:
        at = min(start + 1 + (error.pos or 0), end - 1)
        message = f"This regular expression is broken: {error.msg}."
        raise QueryError(message, (at, at + 1)) from None
    except (RecursionError, OverflowError, ValueError, KeyError):
        raise QueryError("This regular expression cannot be compiled.", token.place) from None


def written(text: str, reserved: Iterable[str] = ()) -> str:
    """Return a label or name as a query must have it: in quotes, unless it can do without."""
    plain = re.fullmatch(_WORD, text) and text[0] not in "/'" and text not in reserved
    return text if plain else '"' + text.replace('"', '""') + '"'


def nearest(word: str, known: Iterable[str], likeness: float = 0.7) -> str | None:
    by_key = {name.casefold(): name for name in known}
    close = difflib.get_close_matches(word.casefold(), by_key, 1, likeness)
    return by_key[close[0]] if close else None


def pointing(query: str, error: QueryError) -> str:
    """Return the error's message, then the query's line with carets beneath the fault."""
    start, end = error.place
    opening = query.rfind("\n", 0, start) + 1
    line = query[opening:].partition("\n")[0].replace("\t", " ")
    before, marked = line[: start - opening], line[start - opening : end - opening]
    where = f"column {len(before) + 1}"
    if "\n" in query.strip():
        where = f"line {query.count(chr(10), 0, start) + 1}, {where}"
    carets = " " * _width(before) + "^" * max(_width(marked), 1)
    return f"In the query, {where}: {error}\n  {line}\n  {carets}"


def _width(text: str) -> int:
    """Return the text's width in a terminal's cells."""
    return sum(
        0 if unicodedata.combining(letter) else 1 + (unicodedata.east_asian_width(letter) in "WF")
        for letter in INVISIBLE.sub("", text)
    )
