from pathlib import Path

import pytest

from workbench.base.errors import WorkbenchError
from workbench.corpus.annotation.provenance import Doubt, read_record
from workbench.formats.grid import Interval, Point

VERSION_1 = Path(__file__).parents[1] / "version_1.TextGrid"  # only its record exists


def test_a_label_is_automatic_only_while_it_is_as_recorded():
    record = read_record(VERSION_1)
    mark = record.automatic("words", Interval(0.1004, 0.45, "yes"))
    assert (mark.confidence, mark.doubt) == (0.4, Doubt.DURATION)
    assert not record.automatic("words", Interval(0.1, 0.452, "yes"))
    assert not record.automatic("words", Interval(0.1, 0.45, "yeah"))
    assert not record.automatic("notes", Interval(0.1, 0.45, "yes"))


def test_confirming_can_be_undone():
    record, tone = read_record(VERSION_1), Point(0.45, "H-H%")
    assert not record.automatic("tones", tone)
    assert record.confirming("tones", [tone], right=False).automatic("tones", tone)


@pytest.mark.parametrize(
    ("old", "new", "message"), [(":1,", ":9,", "version 9.*Update"), ("]]}", "]", "is damaged")]
)
def test_a_newer_or_damaged_record_is_named(tmp_path, old, new, message):
    text = VERSION_1.with_suffix(".auto.json").read_text()
    (tmp_path / "a.auto.json").write_text(text.replace(old, new))
    with pytest.raises(WorkbenchError, match=message):
        read_record(tmp_path / "a.TextGrid")
