"""The tests in a tier's brackets, read from tokens."""

import re
from collections.abc import Callable

from workbench.corpus.query.parsing.syntax import (
    AllOf,
    AnyOf,
    FromSource,
    InClass,
    LabelClass,
    Limit,
    Measure,
    Not,
    Pattern,
    QueryError,
    Test,
    Verbatim,
)
from workbench.corpus.query.parsing.tokens import (
    QueryToken,
    TokenType,
    compile_pattern,
    nearest,
    written,
)

NOT_LABELS = frozenset({"and", "or", "not", *LabelClass})  # unless they are quoted
_COMPARISONS = ("<", "<=", ">", ">=", "=", "!=")
_FIELDS = ("label", "speaker", "recording")
_OTHER_NAMES = {"dur": "duration", "length": "duration", "pitch": "f0", "f0_mean": "f0"}
_QUANTITY = re.compile(r"([-+−]?(?:\d+\.?\d*|\.\d+))([^\d.]*)")
_UNITS = ("ms", "s", "hz", "st", "db")
_DEEPEST = 40  # far past what anyone can read, and far short of Python's limit on recursion


class TokenCursor:
    def __init__(self, tokens: list[QueryToken]) -> None:
        self._tokens, self._at, self._depth = tokens, 0, 0

    def peek(self, ahead: int = 0) -> QueryToken:
        return self._tokens[min(self._at + ahead, len(self._tokens) - 1)]

    def next(self) -> QueryToken:
        self._at += 1
        return self.peek(-1)

    def take(self, *keys: str) -> bool:
        if found := self.peek().key in keys:
            self._at += 1
        return found

    def deepen(self, levels: int = 1) -> None:
        self._depth += levels
        if self._depth > _DEEPEST:
            raise QueryError("The query has too many parts. Split it up.", self.peek().place)


def read_brackets(cursor: TokenCursor, opening: QueryToken, closing: str) -> Test:
    """Read the tests from just after an opening bracket to just after its partner."""
    cursor.deepen()
    test = _list(cursor, AllOf, (",",), _alternatives)
    if not cursor.take(closing):
        found = cursor.peek()
        if found.type is TokenType.END or found.key in ("[", "]", ")"):
            raise QueryError(f"This {opening.text} needs a closing {closing}.", opening.place)
        raise QueryError(
            f"A comma or {closing} must come before this. "
            'A label that has a space or a sign in it needs "quotes".',
            found.place,
        )
    cursor.deepen(-1)
    return test


def read_name(cursor: TokenCursor, what: str) -> Verbatim | Pattern:
    token = cursor.next()
    if token.type is TokenType.PATTERN:
        return compile_pattern(token)
    if token.type in (TokenType.WORD, TokenType.QUOTED):
        return Verbatim(token.text, token.place)
    raise QueryError(f"{what} must come here.", token.place)


def read_equality(cursor: TokenCursor, field: str = "label") -> Test:
    """Read `= a | b` or `!= a | b`, starting at the sign."""
    negated = cursor.next().key == "!="
    names = [read_name(cursor, f"A {field}")]
    while cursor.peek().key == "|" and cursor.peek(2).key not in _COMPARISONS:
        cursor.next()
        names.append(read_name(cursor, f"A {field}"))
    tests = tuple(n if field == "label" else FromSource(field == "speaker", n) for n in names)
    test = tests[0] if len(tests) == 1 else AnyOf(tests)
    return Not(test) if negated else test


def _list(
    cursor: TokenCursor,
    kind: type[AllOf] | type[AnyOf],
    separators: tuple[str, ...],
    read: Callable[[TokenCursor], Test],
) -> Test:
    tests = [read(cursor)]
    while cursor.take(*separators):
        tests.append(read(cursor))
    return tests[0] if len(tests) == 1 else kind(tuple(tests))


def _alternatives(cursor: TokenCursor) -> Test:
    return _list(cursor, AnyOf, ("or", "|"), lambda c: _list(c, AllOf, ("and",), _signed))


def _signed(cursor: TokenCursor) -> Test:
    negated = False
    while cursor.peek().key == "not" and cursor.peek(1).key not in ("]", ",", "|"):
        cursor.next()
        negated = not negated
    test = _simple(cursor)
    return Not(test) if negated else test


def _simple(cursor: TokenCursor) -> Test:
    token = cursor.peek()
    if cursor.take("("):
        return read_brackets(cursor, token, ")")
    if token.type is TokenType.WORD and cursor.peek(1).key in _COMPARISONS:
        return _comparison(cursor)
    if token.key in set(LabelClass):
        return InClass(LabelClass(token.key), cursor.next().place)
    if token.key in NOT_LABELS:
        message = f"Here {token.text} needs quotes, if it is a label."
        raise QueryError(message, token.place, written(token.text, NOT_LABELS))
    return read_name(cursor, "A label, a class such as vowel, or a limit")


def _comparison(cursor: TokenCursor) -> Test:
    token, sign = cursor.next(), cursor.peek()
    name = _OTHER_NAMES.get(token.text.lower(), token.text.lower())
    if name in _FIELDS:
        if sign.key not in ("=", "!="):
            raise QueryError(f"A {name} can be compared only with = or !=.", sign.place)
        return read_equality(cursor, name)
    if name not in set(Measure):
        known = [*Measure, *_FIELDS]
        fix = nearest(name, known)
        listed = "" if fix else f" There are {', '.join(known)}."
        raise QueryError(f"There is no measure called {token.text}.{listed}", token.place, fix)
    cursor.next()
    value, unit = _quantity(cursor, Measure(name))
    return Limit(Measure(name), sign.key, value, unit, token.place)


def _quantity(cursor: TokenCursor, measure: Measure) -> tuple[float, str]:
    token, units = cursor.next(), {unit.lower(): unit for unit in measure.units}
    listed = " or ".join(measure.units)
    if not (match := _QUANTITY.fullmatch(token.key)):
        raise QueryError(f"A number of {listed} must come here.", token.place)
    value, unit, place = float(match[1].replace("−", "-")), match[2].lower(), token.place
    if cursor.peek().key == "," and cursor.peek().place[0] == place[1] and not unit:
        decimals = cursor.peek(1)
        if decimals.key[:1].isdigit():
            fix = f"{token.text}.{decimals.text}"
            raise QueryError("Write a decimal point.", (place[0], decimals.place[1]), fix)
    if not unit and cursor.peek().key.lower() in _UNITS:
        unit, place = cursor.peek().key.lower(), (place[0], cursor.next().place[1])
    if not unit and measure.units[0] in ("Hz", "dB"):
        return value, measure.units[0]
    if unit not in units:
        likely = "s" if "s" in units and abs(value) < 10 else measure.units[0]
        raise QueryError(f"Give {measure} in {listed}.", place, None if unit else match[1] + likely)
    return value, units[unit]
