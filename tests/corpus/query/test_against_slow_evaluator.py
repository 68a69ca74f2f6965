"""The evaluator against the manual's definitions, applied to one pair of items at a time."""

from typing import NamedTuple

import numpy as np
import regex
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench.corpus.layout.recordings import Corpus, Recording
from workbench.corpus.query.matching.evaluator import Evaluator
from workbench.corpus.query.matching.index import Index
from workbench.corpus.query.matching.tables import TierTable
from workbench.corpus.query.parsing import syntax as s

TIERS = {"long": False, "short": False, "marks": True, "more": True}  # whether it has points
LABELS = ("", "a", "b", "ab")
RECORDINGS = 2


class Item(NamedTuple):
    """Times are in microseconds."""

    tier: str
    recording: int
    row: int
    start: int
    end: int
    label: str

    @property
    def is_point(self):
        return TIERS[self.tier]

    @property
    def is_pause(self):
        return not self.is_point and not self.label

    @property
    def slack(self):
        return min(20_000, (self.end - self.start) // 4)


def is_in(a, b):
    """Here and below, each side is a run of items."""
    if a[0].is_point and b[0].is_point:
        return b[0].start - 1000 <= a[0].start and a[-1].end <= b[-1].end + 1000
    start, end = core(a)
    return b[0].start <= start and end <= b[-1].end


def core(run):
    if run[0].is_point:
        return run[0].start - 1000, run[-1].end - 1000
    return run[0].start + run[0].slack, run[-1].end - run[-1].slack


def overlaps(a, b):
    if a[0].is_point and b[0].is_point:
        return a[0].start <= b[-1].end + 1000 and b[0].start <= a[-1].end + 1000
    one = (a[0].start, a[-1].end) if b[0].is_point else core(a)
    two = (b[0].start, b[-1].end) if a[0].is_point else core(b)
    return one[0] <= two[1] and two[0] <= one[1]


def precedes(a, b):
    if b[0].is_point:
        return a[-1].end < b[0].start if a[0].is_point else core(a[-1:])[0] <= b[0].start
    return core(a)[1] < b[0].start


def follows(a, b):
    return (a[0].start if a[0].is_point and b[0].is_point else core(a)[0]) > b[-1].end


def related(a, query, b, items):
    spoken = [i for i in items if i[:2] == a[0][:2] and not i.is_pause]
    if query.position:
        inside = [item for item in spoken if is_in((item,), b)]
        return is_in(a, b) and (a[0] if query.position > 0 else a[-1]) in at(inside, query.position)
    if query.relation in ("in", "containing"):
        return is_in(a, b) if query.relation == "in" else is_in(b, a)
    if query.relation == "overlapping":
        return overlaps(a, b)
    if query.relation == "before":
        ordered, gap = precedes, b[0].start - a[-1].end
        nearer = [item for item in spoken if item.row > a[-1].row]
    else:
        ordered, gap = follows, a[0].start - b[-1].end
        nearer = [item for item in spoken if item.row < a[0].row]
    is_next = query.reach == "anywhere" or not any(ordered((item,), b) for item in nearer)
    return ordered(a, b) and is_next and (query.reach != "directly" or gap <= 20_000)


def at(ordered, position):
    return [ordered[position - (position > 0)]] if len(ordered) >= abs(position) else []


def passes(item, test):
    match test:
        case s.Verbatim(text):
            return item.label == text
        case s.Pattern(expression):
            return bool(expression.search(item.label))
        case s.InClass():
            return item.is_pause
        case s.Limit(_, comparison, value):
            return eval(f"{item.end - item.start} {comparison} {value * 1000}")
        case s.Not(inner):
            return not passes(item, inner)
    return (all if isinstance(test, s.AllOf) else any)(passes(item, t) for t in test.tests)


def names(item, test, positive=True):
    if isinstance(test, s.Not):
        return names(item, test.test, not positive)
    if isinstance(test, s.AllOf | s.AnyOf):
        return any(names(item, part, positive) for part in test.tests)
    return positive and not isinstance(test, s.Limit) and passes(item, test)


def slowly(query, items):
    """Of one recording's items."""
    match query:
        case s.Items(tier, test):
            passing = (item for item in items if item.tier == tier.text and passes(item, test))
            return {(item,) for item in passing if not item.is_pause or names(item, test)}
        case s.Either(options):
            return set().union(*(slowly(option, items) for option in options))
        case s.Then(first, second):
            ones, twos = slowly(first, items), slowly(second, items)
            return {a + b for a in ones for b in twos if b[0].row == a[-1].row + 1}
    subjects = sorted(slowly(query.subject, items), key=lambda run: (run[0].row, run[-1].row))
    if query.other is None:
        return set(at(subjects, query.position))
    others = slowly(query.other, items)
    if isinstance(query, s.Related):
        return {
            a for a in subjects if any(related(a, query, b, items) for b in others) != query.negated
        }
    test = {"in": is_in, "before": precedes, "after": follows}[query.relation]
    position = query.position
    if query.relation == "before":
        subjects, position = sorted(subjects, key=lambda run: run[-1].row), -abs(position)
    return {a for b in others for a in at([a for a in subjects if test(a, b)], position)}


tests = st.recursive(
    st.sampled_from(
        [
            *map(s.Verbatim, LABELS),
            s.Pattern(regex.compile("^a")),
            s.InClass(s.LabelClass.PAUSE),
            s.Limit(s.Measure.DURATION, ">", 50, "ms"),
            s.Limit(s.Measure.DURATION, "<=", 120, "ms"),
        ]
    ),
    lambda inner: (
        st.builds(s.Not, inner)
        | st.builds(s.AllOf, st.tuples(inner, inner))
        | st.builds(s.AnyOf, st.tuples(inner, inner))
    ),
    max_leaves=3,
)
positions = st.sampled_from([1, 2, -1, -2])


@st.composite
def queries(draw, depth, tier=None):
    tier = tier or draw(st.sampled_from(list(TIERS)))
    shape = draw(st.sampled_from("RRRRPNNTEI")) if depth else "I"
    if shape == "I":
        return s.Items(s.Verbatim(tier), draw(st.just(s.AllOf(())) | st.just(s.AllOf(())) | tests))
    subject = draw(queries(draw(st.integers(0, depth - 1)), tier))
    if shape in "TE":
        second = draw(queries(depth - 1, tier))
        return s.Then(subject, second) if shape == "T" else s.Either((subject, second))
    other, negated = draw(queries(draw(st.integers(0, depth - 1)))), draw(st.booleans())
    if shape == "N":
        relation = draw(st.sampled_from([s.Relation.IN, s.Relation.BEFORE, s.Relation.AFTER, None]))
        return s.Nth(draw(positions), subject, relation or s.Relation.IN, relation and other)
    if shape == "P":
        return s.Related(subject, s.Relation.IN, other, negated, position=draw(positions))
    relation, reach = draw(st.sampled_from(s.Relation)), draw(st.sampled_from(s.Reach))
    return s.Related(subject, relation, other, negated, reach)


def random_items(seed):
    """On a coarse grid, so that boundaries often meet or just miss."""
    chance, items = np.random.default_rng(seed), []
    for name, is_points in TIERS.items():
        for recording in range(RECORDINGS):
            size = chance.integers(0, 20 if name == "short" else 8)
            times = 10_000 * chance.integers(0, 60, size)
            times = np.sort(times) if is_points else np.unique(times)
            ends = times if is_points else times[1:]
            for start, end in zip(times.tolist(), ends.tolist(), strict=False):
                items.append(Item(name, recording, len(items), start, end, chance.choice(LABELS)))
    return items


def quickly(query, items):
    tiers, rows = [], {name: [i for i in items if i.tier == name] for name in TIERS}
    for name, on_tier in rows.items():
        table = [(i.recording, i.start, i.end, LABELS.index(i.label)) for i in on_tier]
        recording, start, end, codes = np.array(table, int).reshape(-1, 4).T
        present = np.arange(RECORDINGS)
        columns = (recording, start / 1e6, end / 1e6, codes, LABELS, present)
        tiers.append(TierTable(name, TIERS[name], *columns))
    index = Index(Corpus((Recording("", None),) * RECORDINGS, ()), tuple(tiers), ())
    evaluator = Evaluator(index, None, lambda: None)
    return [
        tuple(rows[found.tier.name][first : last + 1])
        for found in evaluator.find(query)
        for first, last in zip(found.first, found.last, strict=True)
    ]


@settings(max_examples=400, deadline=None)
@given(queries(2), st.integers(0, 10**6))
def test_the_evaluator_finds_what_the_definitions_do(query, seed):
    items = random_items(seed)
    by_recording = ([item for item in items if item.recording == n] for n in range(RECORDINGS))
    assert sorted(quickly(query, items)) == sorted(
        run for o in by_recording for run in slowly(query, o)
    )
