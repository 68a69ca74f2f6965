from contextlib import suppress
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.formats.praat.views import our_view, praats_view
from workbench.base.errors import WorkbenchError
from workbench.corpus.annotation import tier_edits
from workbench.corpus.annotation.annotation_file import AnnotationFile
from workbench.corpus.annotation.boundary_moves import begin_move
from workbench.formats.grid import Interval, IntervalTier, Point, PointTier, TextGrid, timed_spans
from workbench.formats.praat.textgrid import format_textgrid, read_textgrid


def move(grid, tier, time_s, to_s, linked=True):
    return begin_move(grid, tier, time_s, linked=linked).moved(to_s)


def tier(name, edges, labels):
    return IntervalTier(name, tuple(map(Interval, edges, edges[1:], labels)))


GRID = TextGrid(
    0,
    4,
    (
        tier("words", [0, 2, 4], ["see", "me"]),
        tier("words", [0, 1, 2.000001, 3, 4], "simi"),
        PointTier("tones", (Point(1.5, "H*"), Point(2, "L-"))),
    ),
)
ODD = TextGrid(
    0,
    4,
    (
        IntervalTier(
            "gaps",
            (
                Interval(0.5, 1, "a"),
                Interval(1, 1, "b"),
                Interval(2, 3, "d"),
                Interval(2.5, 4, "e"),
            ),
            hidden=(Interval(1, 2, "c"),),
        ),
        PointTier("twins", (Point(1, "3"), Point(2, "4")), (0.5, 3), (Point(1, "3p"),)),
    ),
)


def rows(grid, index):
    return [(span.start_s, span.end_s, span.text) for span in timed_spans(grid.tiers[index])]


def test_a_split_leaves_the_label_on_the_left_or_cuts_it_at_the_cursor():
    assert rows(tier_edits.add_boundary(GRID, 0, 1), 0)[:2] == [(0, 1, "see"), (1, 2, "")]
    assert rows(tier_edits.add_boundary(GRID, 0, 1, split_at=1), 0)[:2] == [
        (0, 1, "s"),
        (1, 2, "ee"),
    ]
    assert rows(tier_edits.add_interval(GRID, 0, 2, 3), 0)[1:] == [(2, 3, "me"), (3, 4, "")]


def test_a_merge_joins_the_labels_on_that_tier_alone():
    merged = tier_edits.remove_boundary(GRID, 0, 2)
    assert rows(merged, 0) == [(0, 4, "seeme")]
    assert merged.tiers[1] is GRID.tiers[1]


def test_points_are_added_in_order_labelled_and_removed():
    grid = tier_edits.set_label(tier_edits.add_point(GRID, 2, 1), 2, 0, "L*\r\n")
    assert rows(tier_edits.remove_point(grid, 2, 1.5), 2) == [(1, 1, "L*\n"), (2, 2, "L-")]


def test_shared_marks_move_together_unless_unlinked():
    assert begin_move(GRID, 0, 2).tiers == (0, 1, 2)
    moved = move(GRID, 0, 2, 2.5)
    assert [rows(moved, 0)[1][0], rows(moved, 1)[2][0], rows(moved, 2)[1][0]] == [2.5] * 3
    assert move(GRID, 0, 2, 3.5, linked=False).tiers[1:] == GRID.tiers[1:]


def test_a_move_stops_short_of_the_nearest_mark_on_any_linked_tier():
    assert rows(move(GRID, 0, 2, 9), 0)[0][1] == pytest.approx(2.999)
    assert rows(move(GRID, 0, 2, -9), 0)[0][1] == pytest.approx(1.501)


def test_tiers_are_told_apart_by_index():
    grid = tier_edits.rename_tier(GRID, 1, " phones ")
    grid = tier_edits.add_tier(
        tier_edits.duplicate_tier(grid, 0, name="copy"), "breaks", points=True
    )
    grid = tier_edits.remove_tier(tier_edits.move_tier(grid, 3, 0), 1)
    assert [t.name for t in grid.tiers] == ["tones", "copy", "phones", "breaks"]
    assert (rows(grid, 1), rows(grid, 2), rows(grid, 3)) == (rows(GRID, 0), rows(GRID, 1), [])


def test_an_edit_that_changes_nothing_gives_the_same_grid():
    assert tier_edits.set_label(GRID, 0, 0, "see") is GRID
    assert tier_edits.move_tier(GRID, 2, 3) is GRID
    assert move(GRID, 0, 2, 2) is GRID


def test_what_praat_hides_comes_out_when_its_place_is_free():
    assert rows(tier_edits.remove_boundary(ODD, 0, 1), 0)[:2] == [(0.5, 1, "ab"), (1, 2, "c")]
    moved = move(ODD, 1, 1, 1.5, linked=False)
    assert rows(tier_edits.remove_point(moved, 1, 1.5), 1)[0] == (1.5, 1.5, "3p")


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda: tier_edits.add_boundary(GRID, 1, 2), "already has a boundary"),
        (lambda: tier_edits.add_boundary(GRID, 0, 5), "outside words"),
        (lambda: tier_edits.add_boundary(GRID, 2, 1), "tier of points"),
        (lambda: tier_edits.add_point(GRID, 2, 2), "already has a point"),
        (lambda: tier_edits.remove_boundary(GRID, 0, 4), "cannot be removed"),
        (lambda: move(GRID, 0, 0, 1), "cannot be moved"),
        (lambda: tier_edits.rename_tier(GRID, 0, " "), "needs a name"),
        (lambda: tier_edits.remove_tier(tier_edits.new_grid(1), 0), "only tier"),
    ],
)
def test_an_impossible_edit_says_why(edit, message):
    with pytest.raises(WorkbenchError, match=message):
        edit()


def some_mark(grid, index, pick):
    times = [time for row in rows(grid, index) for time in row[:2]] or [0]
    return times[pick % len(times)]


EDITS = [
    lambda g, i, n, t, text: tier_edits.add_boundary(g, i, t, split_at=n % 3),
    lambda g, i, n, t, text: tier_edits.add_point(g, i, t, text),
    lambda g, i, n, t, text: tier_edits.remove_boundary(g, i, some_mark(g, i, n)),
    lambda g, i, n, t, text: tier_edits.remove_point(g, i, some_mark(g, i, n)),
    lambda g, i, n, t, text: move(g, i, some_mark(g, i, n), t),
    lambda g, i, n, t, text: move(g, i, some_mark(g, i, n), t, linked=False),
    lambda g, i, n, t, text: tier_edits.set_label(g, i, n % 3, text),
    lambda g, i, n, t, text: tier_edits.add_tier(g, text, points=bool(n % 2), at=i),
    lambda g, i, n, t, text: tier_edits.rename_tier(g, i, text),
    lambda g, i, n, t, text: tier_edits.duplicate_tier(g, i, "copy"),
    lambda g, i, n, t, text: tier_edits.move_tier(g, i, n % 4),
    lambda g, i, n, t, text: tier_edits.remove_tier(g, i),
]
times = st.floats(-1, 5) | st.integers(0, 16).map(lambda n: n / 4)
steps = st.tuples(st.sampled_from(EDITS), st.integers(0, 9), st.integers(0, 99), times, st.text())


@settings(max_examples=120, deadline=None)
@given(st.sampled_from([GRID, ODD]), st.booleans(), st.lists(steps, min_size=5, max_size=30))
def test_any_run_of_edits_leaves_a_valid_grid_that_praat_reads_the_same(
    tmp_path_factory, start, short, steps
):
    path = tmp_path_factory.getbasetemp() / "edited.TextGrid"
    path.write_text(format_textgrid(start, short=short), "utf-8")
    file = AnnotationFile.open(path)
    grid = file.grid
    for edit, index, *details in steps:
        with suppress(WorkbenchError):
            grid = edit(grid, index % len(grid.tiers), *details)
    for index, tier in enumerate(grid.tiers):
        spans = rows(grid, index)
        assert all(one[0] < other[0] for one, other in pairwise(spans))
        assert all(0 <= start_s <= end_s <= 4 for start_s, end_s, _ in spans)
        if start is GRID and isinstance(tier, IntervalTier):
            assert [0, *(end for _, end, _ in spans)] == [*(begin for begin, *_ in spans), 4]
            assert all(start_s < end_s for start_s, end_s, _ in spans)
    file.save(grid)
    assert praats_view(path) == our_view(read_textgrid(path)) == our_view(grid)
