from pathlib import Path
from xml.etree import ElementTree

import pytest

from workbench.base.errors import WorkbenchError
from workbench.formats.annotations import encode_annotation, parse_annotation
from workbench.formats.grid import Interval, IntervalTier, Point, PointTier, TextGrid, timed_spans

PATH = Path("a.eaf")


def aligned(name, first, second):
    return (
        f'<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="{name}" TIME_SLOT_REF1="{first}" '
        f'TIME_SLOT_REF2="{second}"><ANNOTATION_VALUE>{name}</ANNOTATION_VALUE>'
        "</ALIGNABLE_ANNOTATION></ANNOTATION>"
    )


def referring(name, parent, previous=None):
    after = f'PREVIOUS_ANNOTATION="{previous}"' if previous else ""
    return (
        f'<ANNOTATION><REF_ANNOTATION ANNOTATION_ID="{name}" ANNOTATION_REF="{parent}" {after}>'
        f"<ANNOTATION_VALUE>{name}</ANNOTATION_VALUE></REF_ANNOTATION></ANNOTATION>"
    )


EAF = f"""<?xml version="1.0" encoding="UTF-8"?>
<ANNOTATION_DOCUMENT><HEADER TIME_UNITS="milliseconds"/><TIME_ORDER>
<TIME_SLOT TIME_SLOT_ID="t1" TIME_VALUE="1000"/><TIME_SLOT TIME_SLOT_ID="t2"/>
<TIME_SLOT TIME_SLOT_ID="t3"/><TIME_SLOT TIME_SLOT_ID="t4" TIME_VALUE="3000"/></TIME_ORDER>
<TIER TIER_ID="gloss" PARENT_REF="morphs">{referring("PL", "s")}</TIER>
<TIER TIER_ID="morphs" PARENT_REF="words">{referring("s", "cats", "cat")}
{referring("cat", "cats")}</TIER>
<TIER TIER_ID="phones" PARENT_REF="words">{aligned("l", "t1", "t2")}
{aligned("é", "t2", "t3")}</TIER>
<TIER TIER_ID="words" PARENT_REF="text">{aligned("le", "t1", "t3")}{aligned("cats", "t3", "t4")}
</TIER><TIER TIER_ID="text">{aligned("all", "t1", "t4")}</TIER>
</ANNOTATION_DOCUMENT>"""


def labelled(data):
    tiers = parse_annotation(data, PATH).grid.tiers
    return {t.name: [(s.start_s, s.end_s, s.text) for s in timed_spans(t) if s.text] for t in tiers}


@pytest.mark.parametrize(
    "data",
    [EAF.encode(), EAF.encode("utf-16"), EAF.replace("UTF-8", "macintosh").encode("macintosh")],
    ids=["utf-8", "saved again as utf-16", "declared"],
)
def test_subdivisions_share_their_parents_time(data):
    assert labelled(data) == {
        "gloss": [(2.5, 3, "PL")],
        "morphs": [(2, 2.5, "cat"), (2.5, 3, "s")],
        "phones": [(1, 1.5, "l"), (1.5, 2, "é")],
        "words": [(1, 2, "le"), (2, 3, "cats")],
        "text": [(1, 3, "all")],
    }


def test_overlapping_annotations_are_all_kept():
    whole = aligned("all", "t1", "t4")
    tiers = labelled(EAF.replace(whole, whole + aligned("too", "t3", "t4")).encode())
    assert (tiers["text"], tiers["text (2)"]) == ([(1, 3, "all")], [(2, 3, "too")])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("</TIME_ORDER>", "", "line 12: its XML is broken"),
        ('REF2="t4"', 'REF2="t9"', 'line 11: there is no time slot "t9"'),
        ('ANNOTATION_REF="s"', 'ANNOTATION_REF="PL"', "line 5: the annotation refers to PL"),
        ('"1000"', '"soon"', 'line 3: the time "soon" is not a number'),
        ("?>", '?><!DOCTYPE a [<!ENTITY b "c">]>', "line 1: it uses an XML entity"),
    ],
)
def test_a_broken_file_gets_its_line_and_cause(old, new, message):
    with pytest.raises(WorkbenchError, match=rf"a\.eaf, {message}"):
        labelled(EAF.replace(old, new).encode())


def test_a_grid_comes_back_with_its_points_empty_intervals_and_length():
    spans = [Interval(0.5, 1, ' <a> & "b"\nc'), Interval(1, 1.25, "")]
    tiers = IntervalTier.filled("w", spans, 3), PointTier("t", (Point(1, "H*"), Point(3, "L%")))
    grid = TextGrid(0, 3, (*tiers, PointTier("none", ())))
    assert parse_annotation(encode_annotation(grid, PATH).data, PATH).grid == grid


def test_what_is_written_keeps_the_schemas_rules_and_says_what_changed():
    spans = (Interval(-1, 0.0101, "a\x07"), Interval(0.0101, 0.0102, "b"), Interval(0.0102, 1, "c"))
    written = encode_annotation(TextGrid(-1, 1, (IntervalTier("w", spans),) * 2), PATH)
    root = ElementTree.fromstring(written.data)
    order = ["HEADER", "TIME_ORDER", "TIER", "TIER", "LINGUISTIC_TYPE", "LINGUISTIC_TYPE"]
    assert [child.tag for child in root] == order
    assert {"AUTHOR", "DATE", "VERSION"} <= set(root.attrib)
    times = [int(slot.get("TIME_VALUE")) for slot in root.iter("TIME_SLOT")]
    assert times == sorted(times)
    assert len({a.get("ANNOTATION_ID") for a in root.iter("ALIGNABLE_ANNOTATION")}) == 6
    fitted = [(0, 0.01, "a"), (0.01, 0.011, "b"), (0.011, 1, "c")]
    assert labelled(written.data) == {"w": fitted, "w-2": fitted}
    for loss in ("rounded", "moved to fit", "control characters", '"w-2"'):
        assert loss in " ".join(written.losses)
