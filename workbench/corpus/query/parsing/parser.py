"""A query's text to its tree.

query  = chain {"or" chain}
chain  = [ordinal] run [link {("and" | "or") link}]
link   = ["not"] relation [ordinal] run [link]
run    = term {"then" term}
term   = tier ["[" tests "]" | ("=" | "!=") labels] | "(" query ")"
"""

import re
from dataclasses import dataclass

from workbench.corpus.query.parsing.conditions import (
    TokenCursor,
    read_brackets,
    read_equality,
    read_name,
)
from workbench.corpus.query.parsing.syntax import (
    Either,
    Items,
    LabelClass,
    Measure,
    Nth,
    Query,
    QueryError,
    Reach,
    Related,
    Relation,
    Then,
)
from workbench.corpus.query.parsing.tokens import TokenType, nearest, tokenise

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
    cursor = TokenCursor(tokenise(text))
    if cursor.peek().type is TokenType.END:
        raise QueryError(f"The query is empty. Try {_EXAMPLE}.", (0, 0))
    query = _query(cursor)
    if cursor.peek().type is not TokenType.END:
        raise _unexpected(cursor)
    return query


def _query(cursor: TokenCursor) -> Query:
    options = _chain(cursor)
    while cursor.take("or"):
        options += _chain(cursor)
    return options[0] if len(options) == 1 else Either(tuple(options))


def _chain(cursor: TokenCursor) -> list[Query]:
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


def _opens_link(cursor: TokenCursor, ahead: int = 0) -> bool:
    """Whether a relation comes next, perhaps after an ordinal: "last in", not "last words"."""
    while _rank(cursor.peek(ahead).key):
        ahead += 1
    return cursor.peek(ahead).key in (*Relation, *_REACHES, "not")


def _link(cursor: TokenCursor) -> _Link:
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


def _ordinal(cursor: TokenCursor) -> int | None:
    if (rank := _rank(cursor.peek().key)) is None:
        return None
    token = cursor.next()
    if not rank:
        raise QueryError("Counting starts at one.", token.place, "first")
    return -rank if rank > 0 and cursor.take("last") else rank


def _run(cursor: TokenCursor) -> Query:
    run = _term(cursor)
    while cursor.peek().key == "then":
        place = cursor.next().place
        run = Then(run, _term(cursor), place)
    return run


def _term(cursor: TokenCursor) -> Query:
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
    tier = None if cursor.take("any") else read_name(cursor, "A tier's name")
    opening = cursor.peek()
    if cursor.take("["):
        return Items(tier, read_brackets(cursor, opening, "]"))
    return Items(tier, read_equality(cursor)) if opening.key in ("=", "!=") else Items(tier)


def _unexpected(cursor: TokenCursor) -> QueryError:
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
