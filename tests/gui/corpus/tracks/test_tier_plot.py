from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from workbench.gui.corpus.tracks.tier_plot import spread


@given(st.lists(st.tuples(st.integers(0, 600), st.integers(7, 60)), max_size=30))
def test_the_labels_of_points_never_overlap(points):
    xs, widths = [x for x, _ in sorted(points)], [width for _, width in sorted(points)]
    lefts = spread(xs, widths, 600)
    placed = [(left, width) for left, width in zip(lefts, widths, strict=True) if left is not None]
    assert all(left + width <= after + 1e-6 for (left, width), (after, _) in pairwise(placed))


def test_two_close_points_both_keep_their_labels():
    assert spread([100, 104], [20, 20], 600) == [82, 102]
