"""Containment, order and position between the stretches found on two tiers."""

import numpy as np

from workbench.base.array_types import Bools, Ints
from workbench.corpus.query.matching.tables import (
    SAME_TIME_TICKS,
    SLACK_TICKS,
    Found,
    ends_of,
    expand,
)
from workbench.corpus.query.parsing.syntax import Reach, Relation


def holds(subject: Found, relation: Relation, other: Found, reach: Reach = Reach.NEXT) -> Bools:
    """Mark the subject's stretches that have this relation to any of the other's."""
    if relation in (Relation.BEFORE, Relation.AFTER):
        return _in_order(subject, relation is Relation.BEFORE, other, reach)
    if relation is Relation.CONTAINING:
        chosen = pairs_in(other, subject)[1]
    elif relation is Relation.IN:
        chosen = pairs_in(subject, other)[0]
    else:
        chosen = pairs_overlapping(subject, other)[0]
    return _marked(len(subject), chosen)


def nth(subject: Found, position: int, relation: Relation, other: Found) -> Bools:
    """Mark, for each of the other's stretches, the nth of the subject's that are related to it."""
    if relation is Relation.IN:
        inner, outer = pairs_in(subject, other)
        ranked = inner[np.lexsort((inner, outer))]
        sizes = np.bincount(outer, minlength=len(other))
        low, high = sizes.cumsum() - sizes, sizes.cumsum()
    else:
        is_before = relation is Relation.BEFORE
        keys = _key(subject, is_before, other)
        ranked = np.argsort(keys, kind="stable")
        opening, closing = ends_of(other.recording)
        limits = (opening, other.start) if is_before else (other.end + 1, closing)
        low, high = np.searchsorted(keys[ranked], limits)
        position = -abs(position) if is_before else position  # "the second word before" looks back
    return _marked(len(subject), ranked[_pick(low, high, position)])


def nth_in_recording(subject: Found, position: int) -> Bools:
    _, low, sizes = np.unique(subject.recording, return_index=True, return_counts=True)
    return _marked(len(subject), _pick(low, low + sizes, position))


def at_position(subject: Found, position: int, other: Found) -> Bools:
    """Mark the subject's stretches that are the nth item of their tier in one of the other's."""
    spoken = subject.tier.spoken()
    inner, outer = pairs_in(spoken, other)
    rows = spoken.first[inner[np.lexsort((inner, outer))]]
    sizes = np.bincount(outer, minlength=len(other))
    owners = np.flatnonzero(sizes >= abs(position))
    wanted = np.full(len(other), -1)
    wanted[owners] = rows[_pick(sizes.cumsum() - sizes, sizes.cumsum(), position)]
    inner, outer = pairs_in(subject, other)
    edge = subject.first if position > 0 else subject.last
    return _marked(len(subject), inner[edge[inner] == wanted[outer]])


def joined(first: Found, second: Found) -> Found:
    """Join each run of `first` to each run of `second` that starts on the very next row."""
    following = first.last + 1
    firsts, seconds = expand(*np.searchsorted(second.first, (following, following + 1)))
    together = first.recording[firsts] == second.recording[seconds]
    return Found.distinct(first.tier, first.first[firsts][together], second.last[seconds][together])


def pairs_in(inner: Found, outer: Found) -> tuple[Ints, Ints]:
    (start, end), (opening, closing) = _core(inner, outer), _extent(outer, inner)
    inside, owner = _between(start, opening, closing)
    fits = end[inside] <= closing[owner]
    return inside[fits], owner[fits]


def pairs_overlapping(left: Found, right: Found) -> tuple[Ints, Ints]:
    """Return the indices of the pairs of stretches that overlap. A pair may come twice."""
    spans = [
        _extent(found, other) if other.tier.is_points else _core(found, other)
        for found, other in ((left, right), (right, left))
    ]
    if left.tier.is_points and right.tier.is_points:
        spans[0] = left.start, left.end
    lefts, rights = _between(spans[0][0], *spans[1])
    more_rights, more_lefts = _between(spans[1][0], *spans[0])
    return np.concatenate([lefts, more_lefts]), np.concatenate([rights, more_rights])


def _core(found: Found, other: Found) -> tuple[Ints, Ints]:
    """Return the ticks less each end's slack. A point on a boundary is in the interval before."""
    if found.tier.is_points:
        shift = 0 if other.tier.is_points else SAME_TIME_TICKS
        return found.start - shift, found.end - shift
    return found.start + found.tier.slack[found.first], found.end - found.tier.slack[found.last]


def _extent(found: Found, other: Found) -> tuple[Ints, Ints]:
    if found.tier.is_points and other.tier.is_points:
        return found.start - SAME_TIME_TICKS, found.end + SAME_TIME_TICKS
    return found.start, found.end


def _key(found: Found, is_before: bool, other: Found) -> Ints:
    """Return the ticks that must precede the other's start, or follow its end."""
    if not is_before:
        return _core(found, other)[0]
    if other.tier.is_points and not found.tier.is_points:
        # A boundary tone lies at or a little before the end of the word that it follows.
        return _core(found.tier.rows(found.last), other)[0] - 1
    return _core(found, other)[1]


def _in_order(subject: Found, is_before: bool, other: Found, reach: Reach) -> Bools:
    # `after` is `before` with time turned round.
    sign = 1 if is_before else -1
    targets = np.sort(other.start if is_before else -other.end)
    limit = sign * ends_of(subject.recording)[is_before]
    spoken = subject.tier.spoken()
    if reach is not Reach.ANYWHERE and len(spoken):
        edge = subject.last + 1 if is_before else subject.first
        at = np.searchsorted(spoken.first, edge) - (not is_before)
        keys = sign * _key(spoken, is_before, other).take(at, mode="clip")
        limit = np.where((at >= 0) & (at < len(spoken)), np.minimum(keys, limit), limit)
    if reach is Reach.DIRECTLY:
        limit = np.minimum(limit, (subject.end if is_before else -subject.start) + SLACK_TICKS)
    low, high = np.searchsorted(targets, (sign * _key(subject, is_before, other), limit), "right")
    return high > low


def _between(times: Ints, low: Ints, high: Ints) -> tuple[Ints, Ints]:
    """Return the indices of each pair of a time and a range that holds it, ends included."""
    order = np.argsort(times, kind="stable")
    owner, ranks = expand(*np.searchsorted(times[order], (low, high + 1)))
    return order[ranks], owner


def _pick(low: Ints, high: Ints, position: int) -> Ints:
    chosen = low + position - 1 if position > 0 else high + position
    return chosen[high - low >= abs(position)]


def _marked(size: int, chosen: Ints) -> Bools:
    marks = np.zeros(size, bool)
    marks[chosen] = True
    return marks
