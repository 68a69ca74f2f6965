import pytest

from workbench._errors import WorkbenchError
from workbench.formats.textgrid import (
    Interval,
    IntervalTier,
    Point,
    PointTier,
    TextGrid,
    format_textgrid,
    read_textgrid,
)

GRID = TextGrid(
    0,
    2,
    (
        IntervalTier.filled("wörds", [Interval(0.25, 1.125, 'say "ʃ"\nagain')], 2),
        PointTier("tones", (Point(1.125, "H-H%"),)),
    ),
)


@pytest.mark.parametrize("short", [False, True])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_praat_reads_what_we_write(tmp_path, short, encoding):
    (tmp_path / "a.TextGrid").write_text(format_textgrid(GRID, short=short), encoding)
    assert read_textgrid(tmp_path / "a.TextGrid") == GRID


def test_gaps_are_filled():
    assert [(i.start_s, i.end_s) for i in GRID.tiers[0].intervals] == [
        (0, 0.25),
        (0.25, 1.125),
        (1.125, 2),
    ]


def test_a_cut_off_file_is_named(tmp_path):
    (tmp_path / "cut.TextGrid").write_text(format_textgrid(GRID)[:300], "utf-8")
    with pytest.raises(WorkbenchError, match=r"cut\.TextGrid"):
        read_textgrid(tmp_path / "cut.TextGrid")
