from collections import Counter
from pathlib import Path

import parselmouth
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from parselmouth.praat import call

from tests.formats.praat.views import our_view, praats_view
from workbench.base.errors import WorkbenchError
from workbench.formats.annotations import encode_annotation, parse_annotation
from workbench.formats.grid import Interval, IntervalTier, Point, PointTier, TextGrid, items_of
from workbench.formats.praat.textgrid import Form, format_textgrid, read_textgrid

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
    assert praats_view(tmp_path / "a.TextGrid") == our_view(GRID)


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


HEADER = 'File type = "ooTextFile"\nObject class = "TextGrid"\n\n'
ONE_TIER = HEADER + '0\n3\n<exists>\n1\n"IntervalTier"\n"a"\n0\n3\n'
ODDITIES = {
    "negative zero": format_textgrid(GRID).replace("xmin = 0\n", "xmin = -0\n", 1),
    "no space": format_textgrid(GRID).replace(" [", "["),
    "old header": format_textgrid(GRID, short=True).replace(
        'File"\nObject class = ', 'File short"\n'
    ),
    "count too low": ONE_TIER + '1\n0 1 "a"\n1 3 "b"\n',
    "no intervals": ONE_TIER + "0\n",
    "no length": ONE_TIER + '3\n0 1 "a"\n1 1 "b"\n1 3 "c"\n',
    "out of order": ONE_TIER + '2\n2 3 "b"\n0 2.5 "a"\n',
    "odd numbers": ONE_TIER + '2\n+0s 1/3 "a" ! 5 "x\n50% 2,5 "!"\n',
    "undefined": ONE_TIER + '2\n0 --undefined-- "a"\n1e 3 "b"\n',
    "two points": HEADER + '0 3 <exists> 1 "TextTier" "a" 1 2 3 2 "b" 1 "a" 1 "z"',
    "same names": HEADER + "0 3 <exists> 2" + ' "IntervalTier" "a" 1 2 1 1 2 "item [1]: 😀"' * 2,
}


@pytest.mark.parametrize("name", ODDITIES)
def test_oddities_read_as_in_praat_and_survive_every_form(tmp_path, name):
    path = tmp_path / "a.TextGrid"
    path.write_text(ODDITIES[name], "utf-8")
    grid, expected = read_textgrid(path), praats_view(path)
    assert our_view(grid) == expected
    for form in Form:
        path.write_bytes(encode_annotation(grid, path, form=form).data)
        assert praats_view(path) == expected
        assert repr(read_textgrid(path)) == repr(grid)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "latin-1"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends_read_as_in_praat(tmp_path, encoding, newline):
    path = tmp_path / "a.TextGrid"
    path.write_text(ONE_TIER + '1\n0 3 "é\nà"\n', encoding, newline=newline)
    assert read_textgrid(path).tiers[0].intervals[0].text == "é\nà"
    assert our_view(read_textgrid(path)) == praats_view(path)


@pytest.mark.parametrize("form", ["text", "short text", "chronological text", "binary"])
def test_each_form_that_praat_writes_is_read(tmp_path, form):
    path = tmp_path / "a.TextGrid"
    path.write_text(format_textgrid(GRID).replace("again", "again😀é"), "utf-8")
    expected = read_textgrid(path)
    call(parselmouth.read(str(path)), f"Save as {form} file", str(path))
    assert read_textgrid(path) == expected


times = st.floats(-1e6, 1e6)
labels = st.text(st.characters(codec="utf-8", exclude_characters="\0\r"), max_size=6)
spans = st.tuples(times, times).map(lambda span: tuple(sorted(span)))
intervals = st.builds(lambda span, text: Interval(*span, text), spans, labels)
tiers = st.builds(
    IntervalTier, labels, st.lists(intervals, min_size=1, max_size=4).map(tuple), spans
) | st.builds(PointTier, labels, st.lists(st.builds(Point, times, labels)).map(tuple), spans)


@settings(max_examples=80, deadline=None)
@given(spans, st.lists(tiers, min_size=1, max_size=3), st.sampled_from(Form))
def test_any_grid_reads_as_in_praat_to_the_last_bit(tmp_path_factory, span, tiers, form):
    path = tmp_path_factory.getbasetemp() / "any.TextGrid"
    path.write_bytes(encode_annotation(TextGrid(*span, tuple(tiers)), path, form=form).data)
    grid = read_textgrid(path)
    assert our_view(grid) == praats_view(path)
    for written, read in zip(tiers, grid.tiers, strict=True):
        assert Counter(items_of(written)) == Counter(items_of(read) + read.hidden)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: the file is empty"),
        ("hello", "line 1: a Praat file starts with"),
        (
            ONE_TIER + '2\n0 1 "a"\n',
            "line 13: the file ends where the start time of interval 2 of 2",
        ),
        (ONE_TIER + '1\n0\n"a"\n', 'line 14: found "a" where the end time of interval 1'),
        (ONE_TIER + '1\n2 1 "a"\n', "line 13: interval 1 of 1 in tier 1 ends at 1, before it"),
        (ONE_TIER + '1\n0 3 "a\n\n', "line 13: the quotes around the label .* never closed"),
        (ONE_TIER + '1\n0 3 "say "a""\n', "line 13: .* a quote that is not doubled"),
        (ONE_TIER.replace("IntervalTier", "Row"), 'line 8: tier 1 is a "Row"'),
        (
            format_textgrid(GRID).replace("size = 3", "size = 4"),
            "line 14: .* as 4, but should be 3",
        ),
        (
            format_textgrid(GRID).replace("size = 3", "size = 1"),
            "line 14: .* as 1, but should be 3",
        ),
    ],
)
def test_what_praat_refuses_is_refused_with_its_line_and_cause(tmp_path, text, message):
    path = tmp_path / "bad.TextGrid"
    path.write_text(text, "utf-8")
    with pytest.raises(parselmouth.PraatError):
        parselmouth.read(str(path))
    with pytest.raises(WorkbenchError, match=rf"bad\.TextGrid, {message}"):
        read_textgrid(path)


@pytest.mark.parametrize(
    ("name", "warning"),
    [("count too low", "after line 13"), ("no length", '"c" at 1 s'), ("odd numbers", "2,5 on")],
)
def test_what_praat_drops_in_silence_gets_a_warning(name, warning):
    (given_warning,) = parse_annotation(ODDITIES[name].encode(), Path("a.TextGrid")).warnings
    assert warning in given_warning
