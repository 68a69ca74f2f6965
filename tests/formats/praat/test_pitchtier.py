import math

import parselmouth
import pytest
from parselmouth.praat import call

from tests.formats.praat.views import praats_view
from workbench.base.errors import WorkbenchError
from workbench.formats.annotations import annotation_bytes, encode_annotation, read_annotation
from workbench.formats.grid import Point, PointTier, TextGrid
from workbench.formats.praat.pitchtier import format_pitchtier

POINTS = (Point(0.1 + 0.2, "104.93004632536243"), Point(2, "220"))
GRID = TextGrid(0, 2, (PointTier("f0", POINTS),))
PRAATS_NAMES = {
    "long": "text",
    "short": "short text",
    "binary": "binary",
    "spreadsheet": "PitchTier spreadsheet",
    "headerless": "headerless spreadsheet",
}


@pytest.mark.parametrize("form", PRAATS_NAMES)
def test_each_form_is_read_and_written_as_praat_does(tmp_path, form):
    tier = call("Create PitchTier", "p", 0, 2)
    for point in POINTS:
        call(tier, "Add point", point.time_s, float(point.text))
    praats, ours = tmp_path / "praat.PitchTier", tmp_path / "our.pitchtier"
    call(tier, f"Save as {PRAATS_NAMES[form]} file", str(praats))
    assert read_annotation(praats) == GRID
    ours.write_bytes(encode_annotation(GRID, ours, form=form).data)
    assert read_annotation(ours) == GRID
    if form == "headerless":
        assert ours.read_text() == praats.read_text()
    else:
        assert praats_view(ours) == praats_view(praats)


@pytest.mark.parametrize("text", ["time,f0\n0.5,99.5\n", "0,5;99,5\n;\n", "0,5\t99,5", "0.5, 99.5"])
def test_a_spreadsheets_own_spelling_is_read(tmp_path, text):
    (tmp_path / "a.PitchTier").write_text(text)
    assert read_annotation(tmp_path / "a.PitchTier").tiers[0].points == (Point(0.5, "99.5"),)


def test_unvoiced_points_are_left_out(tmp_path):
    (tmp_path / "a.PitchTier").write_text(format_pitchtier([(0.1, math.nan), (0.2, 99)], 1))
    assert call(parselmouth.read(str(tmp_path / "a.PitchTier")), "Get number of points") == 1


def test_tones_and_break_indices_are_not_taken_for_pitch(tmp_path):
    others = PointTier("tones", (Point(1, "H*"),)), PointTier("breaks", (Point(1, "4"),))
    with pytest.raises(WorkbenchError, match="labelled in Hz"):
        annotation_bytes(TextGrid(0, 2, others), tmp_path / "a.PitchTier")
    written = encode_annotation(TextGrid(0, 2, others + GRID.tiers), tmp_path / "a.PitchTier")
    assert written.data == annotation_bytes(GRID, tmp_path / "a.PitchTier")
    assert written.losses == ("It holds one tier, f0. Left out: tones, breaks.",)
