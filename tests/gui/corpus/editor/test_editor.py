import shutil

import numpy as np
import parselmouth
import pytest
from parselmouth.praat import call

from tests.gui.corpus.linguist import CLICK_ERROR_S, CTRL, SHIFT
from workbench.audio.sound import read_sound, to_pcm
from workbench.formats.annotations import annotation_bytes, read_annotation
from workbench.formats.grid import Interval, IntervalTier, Point, PointTier, TextGrid
from workbench.gui.corpus.editor import playback


def test_boundaries_and_labels_are_made_from_the_keyboard_and_undone_by_name(she):
    first = she.grid
    she.click("mots", 1.3)
    assert (she.selection_s, she.label) == ((1.0, 1.6), "jour")
    she.keys("n es")
    assert she.labels("mots")[2] == "journ es"
    assert she.step == "Label “journ es” on mots"
    she.click_sound(1.4)
    she.press("Left", "Left", "Return")  # the label is cut at the text cursor
    assert she.labels("mots") == ["", "bon", "journ ", "es", ""]
    added_s = she.starts("mots")[3]
    assert added_s == pytest.approx(1.4, abs=CLICK_ERROR_S)
    she.press("Ctrl+Down", "Ctrl+Shift+Down")
    assert she.starts("mots")[3] == pytest.approx(added_s + 0.011)
    she.fill_in("Ctrl+T", "1.25")
    assert she.starts("mots")[3] == 1.25
    she.press("Alt+Down", "Return")
    assert 1.25 in she.starts("phones")
    she.press("Alt+Up", "Alt+Backspace")
    assert (she.labels("mots")[2], she.step) == ("journ es", "Remove boundary from mots")
    she.press(*["Ctrl+Z"] * 6)
    assert she.grid == first
    assert not she.window.isWindowModified()
    she.press("Ctrl+Y")
    assert (she.selection_s, she.label) == ((1.0, 1.6), "journ es")

    she.press("Alt+Left", "Alt+Shift+Right")
    assert she.selection_s == (0.4, 1.6)
    she.click("mots", 0.7)
    she.press("Return")  # nothing to add, so on to the next
    assert she.selection_s == (1.0, 1.6)
    she.click("mots", 0.2)
    she.press("Alt+Backspace")
    assert "cannot be removed" in she.status


def test_a_drag_takes_shared_boundaries_along_unless_ctrl_is_held(she):
    she.drag("mots", 1.6, 1.8)
    moved_s = she.starts("mots")[3]
    assert moved_s == pytest.approx(1.8, abs=CLICK_ERROR_S)
    assert she.starts("phones")[4] == she.starts("tones")[1] == moved_s
    assert she.step == "Move boundary on 3 tiers"
    she.drag("mots", 1.0, 0.603, CTRL)
    assert she.starts("mots")[2] == 0.6  # it has snapped to the phone's
    assert she.starts("phones")[3] == 1.0
    she.drag("phones", 1.0, 0.1)
    assert she.starts("phones")[3] == pytest.approx(0.601)  # and passes no neighbour
    before = she.grid
    she.drag("tones", 0.8, 1.2, before_release=lambda: she.press("Esc"))
    assert she.grid is before

    she.click_sound(0.2)
    she.click_ring("phones")
    assert she.starts("phones")[1] == she.cursor_s
    she.click_sound(0.26)
    she.press("Ctrl+M")
    assert she.starts("phones")[1] == pytest.approx(0.26, abs=CLICK_ERROR_S)
    she.press("Ctrl+0")  # a buzz at 200 Hz crosses zero every 2.5 ms
    assert she.starts("phones")[1] / 0.0025 == pytest.approx(
        round(she.starts("phones")[1] / 0.0025), abs=0.01
    )


def test_points_are_typed_and_the_palette_puts_each_label_in_its_place(she):
    she.click("tones", 0.2)
    she.keys("%H")
    assert she.labels("tones") == ["%H", "H*", "L-L%"]
    she.press("Alt+Backspace")
    she.drag("tones", 0.5, 1.9)
    she.keys("ab")
    assert she.labels("tones") == ["H*", "ab", "L-L%"]
    she.press("Ctrl+Z")
    she.click("mots", 0.7)
    for label in ("L+H*", "H-", "3"):
        she.click_button(label)
    she.press("Alt+Right")
    for label in ("!H*", "H-H%", "4"):
        she.click_button(label)
    assert she.labels("tones") == ["L+H*", "H-", "!H*", "H-H%"]
    assert she.starts("tones") == [0.8, 1.0, 1.3, 1.6]
    assert (she.tiers[3], she.labels("breaks"), she.starts("breaks")) == (
        "breaks",
        ["3", "4"],
        [1.0, 1.6],
    )


def test_tiers_are_added_renamed_reordered_and_removed(she):
    she.fill_in("Ctrl+Shift+P", "notes")
    assert she.tiers == ["mots", "notes", "phones", "tones"]
    assert isinstance(she.tier("notes"), PointTier)
    she.fill_in("F2", "misc")
    she.press("Alt+Shift+Down")
    assert she.tiers == ["mots", "phones", "misc", "tones"]
    she.drag_tier_name("tones", onto="mots")
    assert she.tiers == ["tones", "mots", "phones", "misc"]
    she.press("Ctrl+Shift+K")
    assert (she.tiers[0], she.step) == ("mots", "Remove tier tones")
    she.press(*["Ctrl+Z"] * 5)
    assert she.tiers == ["mots", "phones", "tones"]


def test_keys_shift_extend_and_collapse_the_selection(she):
    she.click("mots", 1.3)
    she.press("Alt+Shift+Left")
    assert she.selection_s == (0.4, 1.6)
    she.press("Down", "Shift+Down", "Shift+Up")  # each step is a fiftieth of the view
    assert she.selection_s == pytest.approx((0.4, 1.68))
    she.press("Alt+End")
    assert she.selection_s == pytest.approx((1.68, 1.68))


def test_a_duplicate_of_a_tier_is_selected_and_can_be_moved_but_not_past_the_end(she):
    she.click("phones", 0.5)
    she.click_menu("Tier", "Duplicate")
    she.press("Alt+Shift+Down", "Alt+Shift+Down")
    assert she.tiers == ["mots", "phones", "tones", "phones copy"]
    assert she.label == "b"


def test_praats_keys_play_and_zoom(she, device, folder, monkeypatch):
    samples = to_pcm(read_sound(folder / "anne/take2.wav").samples)
    she.click("mots", 0.7)
    she.press("Tab")
    she.settle()
    assert np.array_equal(device.streams[-1].frames[:, 0], samples[6400:16000])
    assert "F0 200.0 Hz" in she.readout
    she.press("Ctrl+N")
    assert she.view_s == (0.4, 1.0)
    she.press("Ctrl+A", "Ctrl+B", "PgDown")
    assert she.view_s == pytest.approx((0.88, 1.48))
    she.press("Ctrl+A")
    monkeypatch.setattr(playback, "_PIECE_S", 0.75)
    she.press("Shift+Tab")
    she.settle()
    assert np.array_equal(np.concatenate([s.frames[:, 0] for s in device.streams[1:]]), samples)
    she.click_play_bar(0.2)
    she.settle()
    assert len(device.streams[-1].frames) == 6400
    she.click_sound(1.5, SHIFT)
    assert she.selection_s == pytest.approx((0.4, 1.5), abs=CLICK_ERROR_S)


def test_gaps_overlaps_undefined_times_and_many_tiers_can_be_walked(visit, tmp_path):
    nan = float("nan")
    odd = Interval(0, 0.5, "a\u00a0!\nb"), Interval(0.4, 0.8, "c"), Interval(1, 1, "d")
    tiers = [
        IntervalTier("odd", (*odd, Interval(1.5, nan, "e"))),
        PointTier("", (Point(nan, "f"),)),
    ]
    tiers += [IntervalTier.filled(f"tier {n}", (), 2) for n in range(40)]
    path = tmp_path / "odd.TextGrid"
    path.write_bytes(annotation_bytes(TextGrid(0, 2, tuple(tiers)), path))
    she = visit(path)
    assert she.placeholder("Sound") == "These labels have no recording."
    she.click("odd", 0.2)
    she.keys("!")
    assert she.labels("odd")[0] == "a\u00a0!\nb!"
    seen = []
    for _ in range(3):
        she.press("Alt+Right")
        seen.append(she.label)
    assert seen == ["c", "d", "d"]
    she.press("Alt+Up")
    she.settle()
    assert she.sees_tier("tier 39")


@pytest.mark.parametrize(
    ("name", "tier", "time_s", "label"), [("french", 6, 1.7, "réussi"), ("tobi", 1, 5.3, "Keller")]
)
def test_an_edit_to_a_public_corpus_survives_saving(
    visit, shared_data, tmp_path, name, tier, time_s, label
):
    folder = shutil.copytree(shared_data / name, tmp_path / name, copy_function=shutil.copyfile)
    folder.chmod(0o755)
    (path,) = folder.glob("*.TextGrid")
    before, she = read_annotation(path), visit(folder)
    assert she.sees_tier(len(before.tiers) - 1)
    she.click(tier, time_s)
    assert she.label == label
    she.keys(' "x"')
    she.press("Ctrl+S")
    index = she.selected_index + 1
    praat = parselmouth.read(str(path))
    assert call(praat, "Get label of interval", tier + 1, index) == f'{label} "x"'
    after = read_annotation(path)
    assert [n for n, saved in enumerate(after.tiers) if saved != before.tiers[n]] == [tier]
