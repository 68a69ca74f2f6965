from pathlib import Path

import pytest

from workbench.base.errors import WorkbenchError
from workbench.formats.annotations import Format, encode_annotation, parse_annotation
from workbench.formats.grid import Interval, IntervalTier, Point, PointTier, TextGrid, timed_spans

MLF = '#!MLF!#\n"*/a.lab"\n0 5000000 one\n.\n\n"*/b.rec"\n0 7000000 two\n.\n'


def read(text, name="a.lab", **options):
    grid = parse_annotation(text.encode(), Path(name), **options).grid
    return {t.name: [(s.start_s, s.end_s, s.text) for s in timed_spans(t)] for t in grid.tiers}


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("0 2500000 a\n2500000 10000000 b\n", "a.lab"),
        ("  0.0 2500000.0 a\r\n\r\n2500000.0 10000000.0 b", "a.LAB"),
        ("0 0.25 a\n0.25 1 b\n", "a.lab"),
        ("0,0\t0,25\ta\n0,25\t1,0\tb\n", "a.txt"),
        ("signal a\nseparator ;\n#\n 0.25 -1 a ;\n 1 -1 b ;\n", "a.lab"),
        ("0.25 125 a\n1.0 125 b\n", "a.lab"),
    ],
)
def test_the_kind_of_label_file_and_its_unit_are_recognised(text, name):
    assert read(text, name) == {"labels": [(0, 0.25, "a"), (0.25, 1, "b")]}


@pytest.mark.parametrize(("name", "tier"), [("a.PHN", "phones"), ("a.wrd", "words")])
def test_timits_files_count_in_samples_and_name_their_tier(name, tier):
    assert read("0 4000 a\n", name) == {tier: [(0, 0.25, "a")]}
    tiers = (IntervalTier(name, (Interval(0, 1, name),)) for name in ("notes", "words", "phones"))
    written = encode_annotation(TextGrid(0, 1, tuple(tiers)), Path(name))
    assert written.data == f"0 16000 {tier}\n".encode()


@pytest.mark.parametrize(("encoding", "is_garbled"), [("cp1250", True), ("utf-8", False)])
def test_labels_in_another_code_page_get_a_warning(encoding, is_garbled):
    data = "0 5000000 to\n5000000 9000000 może\n".encode(encoding)
    warnings = parse_annotation(data, Path("a.lab")).warnings
    assert [warning[:12] for warning in warnings] == ["Line 2 shows"] * is_garbled


def test_levels_scores_and_alternatives_get_tiers():
    text = "0 1000000 ay -9.5 ice\n1000000 3000000 s -7\n///\n0 3000000 eyes\n"
    assert read(text) == {
        "labels": [(0, 0.1, "ay"), (0.1, 0.3, "s")],
        "labels score": [(0, 0.1, "-9.5"), (0.1, 0.3, "-7")],
        "labels level 2": [(0, 0.3, "ice")],
        "labels alternative 2": [(0, 0.3, "eyes")],
    }


def test_a_pause_of_no_length_is_kept_as_a_point():
    tiers = read("0 1000000 a\n1000000 1000000 sp\n1000000 2000000 b\n")
    assert tiers == {"labels": [(0, 0.1, "a"), (0.1, 0.2, "b")], "labels (2)": [(0.1, 0.1, "sp")]}


def test_htks_escapes_are_decoded_and_other_backslashes_kept():
    tiers = read("0 1000000 \\303\\251t\\303\\251\n1000000 2000000 r\\\n2000000 3000000 'em\n")
    assert [text for *_, text in tiers["labels"]] == ["été", "r\\", "'em"]


def test_a_master_label_file_gives_all_its_utterances_or_one():
    assert list(read(MLF, "a.mlf")) == ["a", "b"]
    assert read(MLF, "a.mlf", utterance="b") == {"b": [(0, 0.7, "two")]}


@pytest.mark.parametrize("name", ["a.lab", "a.mlf", "a.xwaves"])
def test_awkward_labels_and_gaps_come_back(name):
    labels = ["two words", '"q"', "r\\", "12", "", "é;x", "'em", "///", "#", "a\\101"]
    spans = [Interval((n + 1) / 8, (n + 2) / 8, text) for n, text in enumerate(labels)]
    tier = IntervalTier.filled("words", spans, spans[-1].end_s)
    written = encode_annotation(TextGrid(0, 2, (tier,)), Path(name))
    assert not written.losses
    assert parse_annotation(written.data, Path(name)).grid.tiers[0].intervals == tier.intervals


@pytest.mark.parametrize("format", [Format.HTK, Format.XWAVES])
def test_points_come_back_as_points(format):
    points = (Point(0.5, "H*"), Point(1, "L-L%"))
    grid = TextGrid(0, 2, (PointTier("tones", points),))
    data = encode_annotation(grid, Path("a.lab"), format=format).data
    assert parse_annotation(data, Path("a.lab")).grid.tiers[0].points == points


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: the file is empty"),
        ("Just a transcript.", "line 1: .* does not start with a time"),
        ("0 9000000 a\n\n9000000 50 b", "line 3: the label ends at 50, before it starts"),
        ("#\n0.5 121 a\nb\n", 'line 3: "b" does not start with a time'),
        (MLF[:-2], "line 7: the labels of b do not end"),
    ],
)
def test_a_broken_file_gets_its_line_and_cause(text, message):
    with pytest.raises(WorkbenchError, match=rf"a\.lab, {message}"):
        read(text)
