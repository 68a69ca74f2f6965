"""A query's text to its tree.

query  = chain {"or" chain}
chain  = [ordinal] run [link {("and" | "or") link}]
link   = ["not"] relation [ordinal] run [link]
run    = term {"then" term}
term   = tier ["[" tests "]" | ("=" | "!=") labels] | "(" query ")"
"""

import re
from collections.abc import Callable
from dataclasses import dataclass

from workbench.corpus.query.parsing.syntax import (
    AllOf,
    AnyOf,
    Either,
    FromSource,
    InClass,
    Items,
    LabelClass,
    Limit,
    Measure,
    Not,
    Nth,
    Pattern,
    Query,
    QueryError,
    Reach,
    Related,
    Relation,
    Test,
    Then,
    Verbatim,
)
from workbench.corpus.query.parsing.tokens import (
    QueryToken,
    TokenType,
    compile_pattern,
    nearest,
    tokenise,
    written,
)

_ORDINALS = {"first": 1, "second": 2, "third": 3, "last": -1}
_NUMBERED = re.compile(r"([0-9]{1,6})(?:st|nd|rd|th)")
_REACHES = (Reach.DIRECTLY, Reach.ANYWHERE)
_JOINERS = (*Relation, *_REACHES, "then", "and", "or", "not")
NOT_TIERS = frozenset({*_JOINERS, *_ORDINALS, "any"})  # unless they are quoted
_OTHER_WORDS = {
    **dict.fromkeys(("with", "has", "having", "contains"), "containing"),
    **dict.fromkeys(("inside", "within", "of"), "in"),
    **dict.fromkeys(("preceding", "precedes"), "before"),
    **dict.fromkeys(("following", "follows"), "after"),
    **{"without": "not containing", "->": "then", "&": "and", "|": "or"},
}
_EXAMPLE = "phones[vowel, duration > 120ms]"
NOT_LABELS = frozenset({"and", "or", "not", *LabelClass})  # unless they are quoted
_COMPARISONS = ("<", "<=", ">", ">=", "=", "!=")
_FIELDS = ("label", "speaker", "recording")
_OTHER_NAMES = {"dur": "duration", "length": "duration", "pitch": "f0", "f0_mean": "f0"}
_QUANTITY = re.compile(r"([-+−]?(?:\d+\.?\d*|\.\d+))([^\d.]*)")
_UNITS = ("ms", "s", "hz", "st", "db")
_DEEPEST = 40  # far past what anyone can read, and far short of Python's limit on recursion


class _Cursor:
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


@dataclass(frozen=True)
class _Link:
    relation: Relation
    other: Query
    negated: bool
    reach: Reach
    position: int | None

    def on(self, subject: Query, ordinal: int | None = None) -> Query:
        counts_within = self.relation in (Relation.IN, Relation.BEFORE, Relation.AFTER)
        plain = not self.negated and self.position is None and self.reach is not Reach.DIRECTLY
        if ordinal and counts_within and plain:
            return Nth(ordinal, subject, self.relation, self.other)
        found = Related(subject, self.relation, self.other, self.negated, self.reach, self.position)
        return Nth(ordinal, found) if ordinal else found


def parse(text: str) -> Query:
    """Return a query's syntax tree. Raises QueryError."""
    cursor = _Cursor(tokenise(text))
    if cursor.peek().type is TokenType.END:
        raise QueryError(f"The query is empty. Try {_EXAMPLE}.", (0, 0))
    query = _query(cursor)
    if cursor.peek().type is not TokenType.END:
        raise _unexpected(cursor)
    return query


def _query(cursor: _Cursor) -> Query:
    options = _chain(cursor)
    while cursor.take("or"):
        options += _chain(cursor)
    return options[0] if len(options) == 1 else Either(tuple(options))


def _chain(cursor: _Cursor) -> list[Query]:
    ordinal, subject = _ordinal(cursor), _run(cursor)
    if not _opens_link(cursor):
        return [Nth(ordinal, subject) if ordinal else subject]
    options = [_link(cursor).on(subject, ordinal)]
    while cursor.peek().key == "and" or (cursor.peek().key == "or" and _opens_link(cursor, 1)):
        if cursor.next().key == "and":
            options[-1] = _link(cursor).on(options[-1])
        else:
            options.append(_link(cursor).on(subject, ordinal))
    return options


def _opens_link(cursor: _Cursor, ahead: int = 0) -> bool:
    """Whether a relation comes next, perhaps after an ordinal: "last in", not "last words"."""
    while _rank(cursor.peek(ahead).key):
        ahead += 1
    return cursor.peek(ahead).key in (*Relation, *_REACHES, "not")


def _link(cursor: _Cursor) -> _Link:
    negated, opening = cursor.take("not"), cursor.peek()
    position = _ordinal(cursor)
    reach = Reach(cursor.next().key) if cursor.peek().key in _REACHES else Reach.NEXT
    token = cursor.peek()
    if token.key not in set(Relation):
        fix = _OTHER_WORDS.get(token.key) or nearest(token.key, Relation)
        raise QueryError(f"A relation must come here: {', '.join(Relation)}.", token.place, fix)
    relation = Relation(cursor.next().key)
    if position and relation is not Relation.IN:
        message = f"After a tier, {opening.text} goes only with in. Put it before the tier."
        raise QueryError(message, opening.place)
    if reach and relation not in (Relation.BEFORE, Relation.AFTER):
        raise QueryError(f"Only before or after can follow {reach}.", token.place)
    ordinal, other = _ordinal(cursor), _run(cursor)
    if _opens_link(cursor):
        other = _link(cursor).on(other, ordinal)
    elif ordinal:
        other = Nth(ordinal, other)
    return _Link(relation, other, negated, reach, position)


def _rank(word: str) -> int | None:
    match = _NUMBERED.fullmatch(word)
    return int(match[1]) if match else _ORDINALS.get(word)


def _ordinal(cursor: _Cursor) -> int | None:
    if (rank := _rank(cursor.peek().key)) is None:
        return None
    token = cursor.next()
    if not rank:
        raise QueryError("Counting starts at one.", token.place, "first")
    return -rank if rank > 0 and cursor.take("last") else rank


def _run(cursor: _Cursor) -> Query:
    run = _term(cursor)
    while cursor.peek().key == "then":
        place = cursor.next().place
        run = Then(run, _term(cursor), place)
    return run


def _term(cursor: _Cursor) -> Query:
    cursor.deepen()  # and never undone: a chain of terms makes as deep a tree as brackets do
    token = cursor.peek()
    if cursor.take("("):
        query = _query(cursor)
        if cursor.take(")"):
            return query
        if cursor.peek().type is TokenType.END:
            raise QueryError("This ( needs a closing ).", token.place)
        raise _unexpected(cursor)
    if token.key == "[":
        raise QueryError(f"A tier's name must come before [, as in {_EXAMPLE}.", token.place)
    if token.key in NOT_TIERS - {"any"}:
        message = f'A tier\'s name must come here. A tier called {token.text} needs "quotes".'
        raise QueryError(message, token.place)
    tier = None if cursor.take("any") else _name(cursor, "A tier's name")
    opening = cursor.peek()
    if cursor.take("["):
        return Items(tier, _brackets(cursor, opening, "]"))
    return Items(tier, _equality(cursor)) if opening.key in ("=", "!=") else Items(tier)


def _unexpected(cursor: _Cursor) -> QueryError:
    token = cursor.peek()
    if token.key in ("]", ")"):
        return QueryError(f"This {token.text} closes nothing.", token.place)
    if token.key == "~":
        return QueryError("A regular expression goes between slashes: words[/^th/].", token.place)
    if token.key in ("<", "<=", ">", ">=", ",", "[", "where", "is", *Measure, *LabelClass):
        message = f"Tests go in one pair of brackets after a tier's name, as in {_EXAMPLE}."
        return QueryError(message, token.place)
    if _rank(token.key):
        return QueryError(f"After a tier, {token.text} needs in: {token.text} in.", token.place)
    fix = _OTHER_WORDS.get(token.key.lower()) or nearest(token.key, _JOINERS)
    message = f"A relation must come here: {', '.join(Relation)} or then."
    if not fix and cursor.peek(-1).type is TokenType.WORD:
        message += ' A name that has a space in it needs "quotes".'
    return QueryError(message, token.place, fix)


def _brackets(cursor: _Cursor, opening: QueryToken, closing: str) -> Test:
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


def _name(cursor: _Cursor, what: str) -> Verbatim | Pattern:
    token = cursor.next()
    if token.type is TokenType.PATTERN:
        return compile_pattern(token)
    if token.type in (TokenType.WORD, TokenType.QUOTED):
        return Verbatim(token.text, token.place)
    raise QueryError(f"{what} must come here.", token.place)


def _equality(cursor: _Cursor, field: str = "label") -> Test:
    """Read `= a | b` or `!= a | b`, starting at the sign."""
    negated = cursor.next().key == "!="
    names = [_name(cursor, f"A {field}")]
    while cursor.peek().key == "|" and cursor.peek(2).key not in _COMPARISONS:
        cursor.next()
        names.append(_name(cursor, f"A {field}"))
    tests = tuple(n if field == "label" else FromSource(field == "speaker", n) for n in names)
    test = tests[0] if len(tests) == 1 else AnyOf(tests)
    return Not(test) if negated else test


def _list(
    cursor: _Cursor,
    kind: type[AllOf] | type[AnyOf],
    separators: tuple[str, ...],
    read: Callable[[_Cursor], Test],
) -> Test:
    tests = [read(cursor)]
    while cursor.take(*separators):
        tests.append(read(cursor))
    return tests[0] if len(tests) == 1 else kind(tuple(tests))


def _alternatives(cursor: _Cursor) -> Test:
    return _list(cursor, AnyOf, ("or", "|"), lambda c: _list(c, AllOf, ("and",), _signed))


def _signed(cursor: _Cursor) -> Test:
    negated = False
    while cursor.peek().key == "not" and cursor.peek(1).key not in ("]", ",", "|"):
        cursor.next()
        negated = not negated
    test = _simple(cursor)
    return Not(test) if negated else test


def _simple(cursor: _Cursor) -> Test:
    token = cursor.peek()
    if cursor.take("("):
        return _brackets(cursor, token, ")")
    if token.type is TokenType.WORD and cursor.peek(1).key in _COMPARISONS:
        return _comparison(cursor)
    if token.key in set(LabelClass):
        return InClass(LabelClass(token.key), cursor.next().place)
    if token.key in NOT_LABELS:
        message = f"Here {token.text} needs quotes, if it is a label."
        raise QueryError(message, token.place, written(token.text, NOT_LABELS))
    return _name(cursor, "A label, a class such as vowel, or a limit")


def _comparison(cursor: _Cursor) -> Test:
    token, sign = cursor.next(), cursor.peek()
    name = _OTHER_NAMES.get(token.text.lower(), token.text.lower())
    if name in _FIELDS:
        if sign.key not in ("=", "!="):
            raise QueryError(f"A {name} can be compared only with = or !=.", sign.place)
        return _equality(cursor, name)
    if name not in set(Measure):
        known = [*Measure, *_FIELDS]
        fix = nearest(name, known)
        listed = "" if fix else f" There are {', '.join(known)}."
        raise QueryError(f"There is no measure called {token.text}.{listed}", token.place, fix)
    cursor.next()
    value, unit = _quantity(cursor, Measure(name))
    return Limit(Measure(name), sign.key, value, unit, token.place)


def _quantity(cursor: _Cursor, measure: Measure) -> tuple[float, str]:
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
