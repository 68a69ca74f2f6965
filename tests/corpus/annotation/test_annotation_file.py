import os
import shutil

import pytest

from tests.formats.praat.views import praats_view
from workbench.base.errors import WorkbenchError
from workbench.corpus.annotation import tier_edits
from workbench.corpus.annotation.annotation_file import AnnotationFile, ChangedOnDiskError
from workbench.formats.annotations import encode_annotation
from workbench.formats.grid import items_of
from workbench.formats.praat.textgrid import Form, read_textgrid

ODD = """File type = "ooTextFile"
Object class = "TextGrid"
! checked twice
-0 3 <exists> 2
"IntervalTier" "mots" 0.50 2 1
! doubtful
0.50 2 "été"
"TextTier" "tons" 0 3 2
1.000 "H*"
1.000 "L*"
2 "past the count"
"""


def relabel(file, text, **options):
    return file.save(tier_edits.set_label(file.grid, 0, 0, text), **options)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "a.TextGrid").write_text(ODD, "utf-8")
    return tmp_path / "a.TextGrid"


def test_an_edit_to_any_public_textgrid_changes_that_label_alone(shared_data, tmp_path):
    originals = [
        p
        for name in ("french", "tobi", "formats")
        for p in (shared_data / name).rglob("*.TextGrid")
    ]
    assert len(originals) > 60
    for original in originals:
        path = shutil.copyfile(original, tmp_path / "copy.TextGrid")
        file = AnnotationFile.open(path)
        if not items_of(file.grid.tiers[0]):
            continue
        relabel(file, 'mon "édit"')
        pairs = zip(praats_view(original), praats_view(path), strict=True)
        assert [new for old, new in pairs if new != old] == [('mon "édit"',)], original


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "latin-1"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_saving_keeps_the_encoding_comments_and_oddities(path, encoding, newline):
    path.write_text(ODD, encoding, newline=newline)
    before = path.read_bytes()
    file = AnnotationFile.open(path)
    file.save(file.grid)
    assert path.read_bytes() == before
    relabel(file, "Noël")
    text = path.read_text(encoding)
    assert text.startswith(ODD[: ODD.index('"Interval')])
    assert text.endswith(ODD[ODD.index('"TextTier') :])
    assert all(part in text for part in ("! doubtful", '"Noël"'))
    assert (path.read_bytes()[:3], b"\r" in path.read_bytes()) == (before[:3], newline != "\n")
    assert read_textgrid(path).tiers[0].span_s == (0.5, 2)


def test_an_edited_tier_keeps_what_praat_hides(path):
    file = AnnotationFile.open(path)
    file.save(tier_edits.add_point(file.grid, 1, 0.5, "%H"))
    assert [point.text for point in read_textgrid(path).tiers[1].hidden] == ["L*"]
    assert "past the count" in path.read_text("utf-8")


def test_a_comment_that_is_kept_does_not_swallow_a_tier(path):
    path.write_text(ODD.replace("<exists> 2\n", "<exists> 2 "), "utf-8")
    file = AnnotationFile.open(path)
    assert file.save(tier_edits.add_tier(file.grid, "notes")).grid == read_textgrid(path)
    assert "! checked twice" in path.read_text("utf-8")


@pytest.mark.parametrize("form", Form)
def test_saving_keeps_the_form(path, form):
    path.write_bytes(encode_annotation(read_textgrid(path), path, form=form).data)
    saved = relabel(AnnotationFile.open(path), "new")
    assert path.read_bytes() == encode_annotation(saved.grid, path, form=form).data


@pytest.mark.parametrize("label", ["ʃ", "Ã©"])
def test_a_label_that_latin_1_would_spoil_turns_the_file_to_utf_8(path, label):
    path.write_text(ODD, "latin-1")
    assert "UTF-8" in relabel(AnnotationFile.open(path), label).notes[0]
    assert (label,) in praats_view(path)


def test_a_change_on_disk_is_noticed_even_at_the_same_size_and_time(path):
    file, stat = relabel(relabel(AnnotationFile.open(path), "one"), "two"), path.stat()
    theirs = path.read_bytes().replace(b"H*", b"L%")
    path.write_bytes(theirs)
    os.utime(path, ns=(stat.st_atime_ns, stat.st_mtime_ns))
    with pytest.raises(ChangedOnDiskError):
        relabel(file, "mine")
    assert path.read_bytes() == theirs
    assert not relabel(file, "mine", overwrite=True).changed_on_disk()


def test_a_new_file_does_not_replace_one_that_has_appeared(path):
    file = AnnotationFile(path, tier_edits.new_grid(1))
    with pytest.raises(ChangedOnDiskError):
        relabel(file, "mine")
    path.unlink()
    assert relabel(file, "mine").grid == read_textgrid(path)


def test_a_failed_save_leaves_the_file_as_it_was(path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    before = path.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(WorkbenchError, match="no space left"):
        relabel(AnnotationFile.open(path), "new")
    assert (list(path.parent.iterdir()), path.read_bytes()) == ([path], before)


def test_another_format_is_left_alone_and_saved_beside_under_a_free_name(path):
    eaf = path.with_suffix(".eaf")
    textgrid = AnnotationFile.open(path)
    exported = textgrid.save_as(textgrid.grid, eaf)
    assert exported.path == path
    assert "ELAN has no points" in " ".join(exported.notes)
    before = eaf.read_bytes(), path.read_bytes()
    saved = relabel(AnnotationFile.open(eaf), "one")
    assert "Saved as a-2.TextGrid" in saved.notes[0]
    assert relabel(saved, "two").grid == read_textgrid(path.with_name("a-2.TextGrid"))
    assert (eaf.read_bytes(), path.read_bytes()) == before
