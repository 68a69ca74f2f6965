import shutil

import numpy as np
import parselmouth
import pytest
from parselmouth.praat import call
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.gui.user import LEFT
from workbench.audio.sound import read_sound, to_pcm
from workbench.formats.annotations import annotation_bytes, read_annotation
from workbench.formats.grid import Interval, IntervalTier, Point, PointTier, TextGrid
from workbench.gui.corpus.editor import playback

PIXEL_S = 0.004


def test_boundaries_and_labels_are_made_from_the_keyboard_and_undone_by_name(she):
    first = she.desk.grid
    she.click(0, 1.3)
    assert (she.desk.span_s, she.editor.box.label) == ((1.0, 1.6), "jour")
    she.keys("n es")
    assert she.labels(0)[2] == "journ es"
    assert she.step == "Label “journ es” on mots"
    she.click_sound(1.4)
    she.press("Left", "Left", "Return")  # the label is cut at the text cursor
    assert she.labels(0) == ["", "bon", "journ ", "es", ""]
    added_s = she.starts(0)[3]
    assert added_s == pytest.approx(1.4, abs=PIXEL_S)
    she.press("Ctrl+Down", "Ctrl+Shift+Down")
    assert she.starts(0)[3] == pytest.approx(added_s + 0.011)
    she.fill_in("Ctrl+T", "1.25")
    assert she.starts(0)[3] == 1.25
    she.press("Alt+Down", "Return")
    assert 1.25 in she.starts(1)
    she.press("Alt+Up", "Alt+Backspace")
    assert (she.labels(0)[2], she.step) == ("journ es", "Remove boundary from mots")
    she.press(*["Ctrl+Z"] * 6)
    assert she.desk.grid == first
    assert not she.window.isWindowModified()
    she.press("Ctrl+Y")
    assert (she.desk.span_s, she.editor.box.label) == ((1.0, 1.6), "journ es")

    she.press("Alt+Left", "Alt+Shift+Right")
    assert she.desk.span_s == (0.4, 1.6)
    she.click(0, 0.7)
    she.press("Return")  # nothing to add, so on to the next
    assert she.desk.span_s == (1.0, 1.6)
    she.click(0, 0.2)
    she.press("Alt+Backspace")
    assert "cannot be removed" in she.status


def test_a_drag_takes_shared_boundaries_along_unless_ctrl_is_held(she):
    she.drag(0, 1.6, 1.8)
    moved_s = she.starts(0)[3]
    assert moved_s == pytest.approx(1.8, abs=PIXEL_S)
    assert she.starts(1)[4] == she.starts(2)[1] == moved_s
    assert she.step == "Move boundary on 3 tiers"
    she.drag(0, 1.0, 0.603, Qt.KeyboardModifier.ControlModifier)
    assert she.starts(0)[2] == 0.6  # it has snapped to the phone's
    assert she.starts(1)[3] == 1.0
    she.drag(1, 1.0, 0.1)
    assert she.starts(1)[3] == pytest.approx(0.601)  # and passes no neighbour
    before = she.desk.grid
    she.drag(2, 0.8, 1.2, before_release=lambda: she.press("Esc"))
    assert she.desk.grid is before

    she.click_sound(0.2)
    ring = she.track.to_widget(she.track.ring_of(1))
    QTest.mouseClick(she.track.viewport(), LEFT, pos=ring)
    assert she.starts(1)[1] == she.desk.axis.cursor_s
    she.click_sound(0.26)
    she.press("Ctrl+M")
    assert she.starts(1)[1] == pytest.approx(0.26, abs=PIXEL_S)
    she.press("Ctrl+0")  # a buzz at 200 Hz crosses zero every 2.5 ms
    assert she.starts(1)[1] / 0.0025 == pytest.approx(round(she.starts(1)[1] / 0.0025), abs=0.01)


def test_points_are_typed_and_the_palette_puts_each_label_in_its_place(she):
    she.click(2, 0.2)
    she.keys("%H")
    assert she.labels(2) == ["%H", "H*", "L-L%"]
    she.press("Alt+Backspace")
    she.drag(2, 0.5, 1.9)
    she.keys("ab")
    assert she.labels(2) == ["H*", "ab", "L-L%"]
    she.press("Ctrl+Z")
    she.click(0, 0.7)
    for label in ("L+H*", "H-", "3"):
        she.user.click_button(label)
    she.press("Alt+Right")
    for label in ("!H*", "H-H%", "4"):
        she.user.click_button(label)
    assert she.labels(2) == ["L+H*", "H-", "!H*", "H-H%"]
    assert she.starts(2) == [0.8, 1.0, 1.3, 1.6]
    assert (she.tiers[3], she.labels(3), she.starts(3)) == ("breaks", ["3", "4"], [1.0, 1.6])


def test_tiers_are_added_renamed_reordered_and_removed(she):
    she.fill_in("Ctrl+Shift+P", "notes")
    assert she.tiers == ["mots", "notes", "phones", "tones"]
    assert isinstance(she.desk.grid.tiers[1], PointTier)
    she.fill_in("F2", "misc")
    she.press("Alt+Shift+Down")
    assert she.tiers == ["mots", "phones", "misc", "tones"]
    names = she.editor.tiers.names
    top, bottom = (QPoint(50, she.at(tier, 0).y()) for tier in (0, 3))
    QTest.mousePress(names, LEFT, pos=bottom)
    QTest.mouseMove(names, top)
    QTest.mouseRelease(names, LEFT, pos=top)
    assert she.tiers == ["tones", "mots", "phones", "misc"]
    she.press("Ctrl+Shift+K")
    assert (she.tiers[0], she.step) == ("mots", "Remove tier tones")
    she.press(*["Ctrl+Z"] * 5)
    assert she.tiers == ["mots", "phones", "tones"]


def test_praats_keys_play_and_zoom(she, device, folder, monkeypatch):
    samples = to_pcm(read_sound(folder / "anne/take2.wav").samples)
    she.click(0, 0.7)
    she.press("Tab")
    she.settle()
    assert np.array_equal(device.streams[-1].frames[:, 0], samples[6400:16000])
    assert "F0 200.0 Hz" in she.editor.readout.text()
    she.press("Ctrl+N")
    assert she.desk.axis.view_s == (0.4, 1.0)
    she.press("Ctrl+A", "Ctrl+B", "PgDown")
    assert she.desk.axis.view_s == pytest.approx((0.88, 1.48))
    she.press("Ctrl+A")
    monkeypatch.setattr(playback, "_PIECE_S", 0.75)
    she.press("Shift+Tab")
    she.settle()
    assert np.array_equal(np.concatenate([s.frames[:, 0] for s in device.streams[1:]]), samples)
    bar = she.editor.play_bar
    QTest.mouseClick(bar, LEFT, pos=bar.parts()[0][1].center().toPoint())
    she.settle()
    assert len(device.streams[-1].frames) == 6400
    she.click_sound(1.5, Qt.KeyboardModifier.ShiftModifier)
    assert she.desk.span_s == pytest.approx((0.4, 1.5), abs=PIXEL_S)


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
    assert she.editor.wave.plot.text == "These labels have no recording."
    she.click(0, 0.2)
    she.keys("!")
    assert she.labels(0)[0] == "a\u00a0!\nb!"
    seen = []
    for _ in range(3):
        she.press("Alt+Right")
        seen.append(she.editor.box.label)
    assert seen == ["c", "d", "d"]
    she.press("Alt+Up")
    she.settle()
    assert she.track.frame.area.contains(she.track.rows.row(41))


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
    assert she.track.frame.area.contains(she.track.rows.row(len(before.tiers) - 1))
    she.click(tier, time_s)
    assert she.editor.box.label == label
    she.keys(' "x"')
    she.press("Ctrl+S")
    index = she.desk.index + 1
    praat = parselmouth.read(str(path))
    assert call(praat, "Get label of interval", tier + 1, index) == f'{label} "x"'
    after = read_annotation(path)
    assert [n for n, own in enumerate(after.tiers) if own != before.tiers[n]] == [tier]
