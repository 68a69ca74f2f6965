import os
import shutil

import pytest

from tests.gui.corpus.conftest import GRID
from tests.gui.user import wait_until
from workbench.audio.sound import read_sound
from workbench.base.resource_paths import SAMPLE_CORPUS
from workbench.corpus.layout.discovery import open_corpus
from workbench.formats.annotations import annotation_bytes, read_annotation
from workbench.gui.corpus.files import copying, opening
from workbench.gui.shell.messages import OpenCorpus
from workbench.gui.widgets.notices import Topic
from workbench.project.user_data.user_folder import data_folder


def words_in(path):
    return [interval.text for interval in read_annotation(path).tiers[0].intervals]


def change_outside(path, old, new):
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")


def test_edits_outlast_a_change_of_recording_and_closing_asks_about_them(she, folder):
    she.keys("one")
    she.press("Alt+PgDown")
    assert (she.name, she.tiers, she.step) == ("anne/take10", ["words", "tones"], "")
    she.keys("two")
    she.press("Alt+PgUp")
    assert (she.labels(0)[0], she.step) == ("one", "Label “one” on mots")
    assert she.column("Labels") == ["unsaved", "unsaved", "none"]
    with she.answering("Cancel"):
        she.window.send(OpenCorpus(folder / "bob"))
    assert she.labels(0)[0] == "one"
    assert "anne/take10" in she.choose("Ctrl+Q", "Cancel")[0]
    assert she.window.isVisible()
    with she.answering("Save"):
        she.press("Ctrl+Q")
    assert not she.window.isVisible()
    assert words_in(folder / "anne/take2.TextGrid")[0] == "one"
    assert words_in(folder / "anne/take10.TextGrid") == ["two"]


def test_edits_come_back_after_a_crash_but_not_after_being_discarded(she, visit, folder):
    she.keys("kept")
    she.window.keep_work()
    she.window.hide()
    she.window.finish()
    again = visit(folder)
    assert (again.name, again.labels(0)[0]) == ("anne/take2", "kept")
    assert "recovered" in again.notice(Topic.VOICE)
    assert words_in(folder / "anne/take2.TextGrid")[0] == ""
    with again.answering("Discard"):
        again.press("Ctrl+Q")
    last = visit()  # which also goes back to the corpus and the recording
    assert (last.name, last.labels(0)[0]) == ("anne/take2", "")
    assert last.recent_corpora == [str(folder)]


def test_a_draft_is_written_soon_after_an_edit_and_removed_by_saving(she):
    def drafts():
        return list(data_folder().glob("unsaved labels/take2*.TextGrid"))

    she.keys("kept")
    wait_until(drafts)
    she.settle()
    assert [words_in(path)[0] for path in drafts()] == ["kept"]
    she.press("Ctrl+S")
    assert not drafts()


def test_a_file_changed_on_disk_is_followed_but_never_at_the_cost_of_edits(she, folder, tmp_path):
    path = folder / "anne/take2.TextGrid"
    change_outside(path, "jour", "soir")
    wait_until(lambda: "soir" in she.labels(0))
    assert not she.window.isWindowModified()
    she.keys("mine")
    change_outside(path, "soir", "theirs")
    assert "changed by another" in she.choose("Ctrl+S", "Cancel")[0]
    assert words_in(path) == ["", "bon", "theirs", ""]
    wait_until(lambda: she.is_told_of_change_on_disk)
    she.click_button("Reload")
    assert she.labels(0) == words_in(path)
    assert not she.is_told_of_change_on_disk
    she.press("Ctrl+Z")
    assert she.labels(0)[0] == "mine"
    change_outside(path, "theirs", "again")
    she.choose("Ctrl+S", "Overwrite")
    assert words_in(path) == ["mine", "bon", "soir", ""]
    she.keys("!")
    change_outside(path, "soir", "last")
    she.choose("Ctrl+S", "Save Mine As…", tmp_path / "mine")
    assert (words_in(tmp_path / "mine.TextGrid")[0], words_in(path)[2]) == ("mine!", "last")


def test_a_new_take_replaces_the_sound_in_view_and_does_not_get_the_old_labels(she, folder):
    (folder / "anne/take2.TextGrid").unlink()
    shutil.copy(folder / "bob/take1.wav", folder / "anne/take2.wav")
    she.notice_changes_on_disk()
    assert (she.sound.duration_s, she.grid.end_s, she.labels(0)) == (3, 3, [""])
    assert (she.column("Labels")[0], she.window.isWindowModified()) == ("none", False)
    she.keys("mine")
    shutil.copy(folder / "anne/take10.wav", folder / "anne/take2.wav")
    she.notice_changes_on_disk()
    assert (she.sound.duration_s, she.labels(0)) == (1, ["mine"])
    assert "may not fit" in she.notice(Topic.VOICE)
    she.press("Ctrl+S")
    she.keys("!")
    she.press("Ctrl+Z")
    assert she.labels(0) == ["mine"]  # undo stops at what was saved


@pytest.mark.parametrize("name", ["anne/take2.eaf", "lab/take2.lab"])
def test_edits_to_another_format_go_to_a_textgrid_that_the_corpus_then_finds(visit, folder, name):
    (folder / "anne/take2.TextGrid").unlink()
    path = folder / name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(data := annotation_bytes(GRID, path))
    she = visit(folder)
    she.click_row(0)
    she.click(0, 1.9)
    she.keys("end")
    she.press("Ctrl+S")
    assert "is left as it was" in she.notice(Topic.FILE)
    assert (path.read_bytes(), she.column("Labels")[0]) == (data, "TextGrid")
    (found,) = (take for take in open_corpus(folder).recordings if take.name == "anne/take2")
    assert words_in(found.annotation) == ["", "bon", "jour", "end"]


def test_the_sample_is_offered_first_and_edits_go_to_a_copy(visit, folder, tmp_path, monkeypatch):
    assert copying.is_read_only(SAMPLE_CORPUS / "TextGrid" / "sample_0001.TextGrid")
    for module in (copying, opening):
        monkeypatch.setattr(module, "SAMPLE_CORPUS", folder)
    files = {path: path.read_bytes() for path in folder.rglob("*.*")}
    she = visit()
    assert "synthetic speech, read-only" in she.window.windowTitle()
    she.click_row(0)
    she.click(0, 0.2)
    she.keys("mine")
    she.choose("Ctrl+Shift+A", "Cancel")
    she.choose("Ctrl+S", "Save the Labels As…", folder / "new")
    assert "part of the program" in she.notice(Topic.FILE)
    she.choose("Ctrl+S", "Copy the Corpus…", tmp_path / "copy")
    assert {path: path.read_bytes() for path in folder.rglob("*.*")} == files
    assert len(list((tmp_path / "copy").rglob("*.*"))) == len(files)
    assert words_in(tmp_path / "copy/anne/take2.TextGrid")[0] == "mine"
    assert (she.corpus_title, she.step) == ("copy", "Label “mine” on mots")


def test_tiers_f0_sound_and_figures_go_out_and_tiers_come_in(she, folder, tmp_path):
    she.choose("Ctrl+Shift+E A", tmp_path / "all")
    assert [tier.name for tier in read_annotation(tmp_path / "all.eaf").tiers] == she.tiers
    she.click(1, 0.8)
    she.choose("Ctrl+Shift+E T", tmp_path / "one")
    assert words_in(tmp_path / "one.lab") == ["", "b", "õ", "ʒuʁ"]
    she.choose("Ctrl+Shift+E S", tmp_path / "vowel")
    assert read_sound(tmp_path / "vowel.wav").duration_s == 0.4
    she.choose("Ctrl+Shift+E G", tmp_path / "figure.svg")
    assert "jour" in (tmp_path / "figure.svg").read_text("utf-8")
    she.choose("Ctrl+Shift+E F", tmp_path / "vowel")
    she.choose("Ctrl+Shift+I", tmp_path / "vowel.PitchTier")
    assert (she.tiers[3], she.step) == ("f0", "Import vowel.PitchTier")
    assert list(map(float, she.labels(3))) == pytest.approx([200] * 40, abs=0.1)
    assert "PitchTier" in she.f0_legend
    she.choose("Ctrl+Shift+I", tmp_path / "one.lab")
    assert she.tier(4).intervals == she.tier("phones").intervals
    sound = (folder / "bob/take1.wav").read_bytes()
    she.choose("Ctrl+Shift+E S", folder / "bob/take1.wav", "Yes")
    assert "corpus's own files" in she.notice(Topic.FILE)
    assert (folder / "bob/take1.wav").read_bytes() == sound


def test_an_imported_pitch_tier_has_short_labels_and_its_zeros_are_pointed_out(she, tmp_path):
    (tmp_path / "a.PitchTier").write_text("0.5 187.34567890123456\n1 0\n1.5 98.76543210987654\n")
    she.choose("Ctrl+Shift+I", tmp_path / "a.PitchTier")
    assert she.labels(len(she.tiers) - 1) == ["187.3", "0", "98.77"]
    assert "first 0 Hz at 1 s" in she.notice(Topic.FILE)


def test_the_selected_sound_is_exported_in_the_format_of_its_name(she, tmp_path):
    she.choose("Ctrl+Shift+E S", tmp_path / "a.ogg")
    assert (tmp_path / "a.ogg").read_bytes().startswith(b"OggS")


def test_a_bad_file_is_named_and_stops_nothing_else(visit, folder, tmp_path):
    change_outside(folder / "anne/take2.TextGrid", '"IntervalTier"', '"Nonsense"')
    shutil.copy(folder / "anne/take10.txt", folder / "bob/take1.wav")
    she = visit(folder)
    she.click_row(0)
    assert "take2.TextGrid, line " in she.notice(Topic.TEXT)
    assert (she.column("Labels")[0], she.tiers) == ("unreadable", [])
    assert she.sound.duration_s == 2
    she.click_row(2)
    assert "Cannot read" in she.placeholder("Sound")
    assert not she.notice(Topic.TEXT)
    (tmp_path / "empty").mkdir()
    she.choose("Ctrl+Shift+O", tmp_path / "empty")
    assert "holds no recordings" in she.notice(Topic.FILE)
    assert she.name == "bob/take1"


def test_saving_does_not_hide_an_unreadable_elan_file_behind_an_empty_textgrid(visit, folder):
    (folder / "bob/take1.eaf").write_text("<ANNOTATION_DOCUMENT><", "utf-8")
    she = visit(folder / "bob")
    she.press("Ctrl+S")
    assert "no tiers to save" in she.notice(Topic.FILE)
    assert not list(folder.glob("bob/*.TextGrid"))


def test_labels_in_a_folder_that_cannot_be_written_are_saved_elsewhere(she, folder, monkeypatch):
    access = os.access
    monkeypatch.setattr(os, "access", lambda p, mode: p != folder / "anne" and access(p, mode))
    she.keys("mine")
    asked = she.choose("Ctrl+S", "Save the Labels As…", folder.parent / "mine")
    assert "cannot be written to" in asked[0]
    assert words_in(folder.parent / "mine.TextGrid")[0] == "mine"
    assert words_in(folder / "anne/take2.TextGrid")[0] == ""
    with she.answering(folder.parent / "copy"):
        she.click_menu("File", "Copy the Corpus…")
    assert words_in(folder.parent / "copy/anne/take2.TextGrid") == ["", "bon", "jour", ""]
