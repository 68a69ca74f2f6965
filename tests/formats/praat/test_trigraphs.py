from dataclasses import replace
from itertools import product

import pytest
from parselmouth import read
from parselmouth.praat import call

from tests.cli.test_convert import convert
from workbench.corpus.annotation.annotation_file import AnnotationFile
from workbench.corpus.annotation.tier_edits import set_label
from workbench.corpus.layout.discovery import open_corpus
from workbench.corpus.query.search import search
from workbench.formats.annotations import encode_annotation, read_annotation
from workbench.formats.grid import Interval, IntervalTier, TextGrid
from workbench.formats.praat.textgrid import read_textgrid

LABELS = [r"\tS\ics", "ʧɪs", r"\te\ic\ng", "H\\% ", r"r\`"]
SHOWN = ["ʧɪs", "ʧɪs", "θɪŋ", "H%", r"r\`"]


def write(path, labels, name="words", form=None):
    tier = IntervalTier(name, tuple(Interval(n, n + 1, text) for n, text in enumerate(labels)))
    path.write_bytes(encode_annotation(TextGrid(0, len(labels), (tier,)), path, form=form).data)
    return path


def labels_of(grid):
    return [interval.text for interval in grid.tiers[0].intervals]


def test_every_trigraph_is_read_as_praat_converts_it(tmp_path):
    signs = [chr(code) for code in range(32, 127)]
    labels = [" x".join(rf"\{first}{second}" for second in signs) for first in signs]
    labels += map("".join, product("\\shb", repeat=5))
    path = write(tmp_path / "a.TextGrid", labels)
    call(grid := read(str(path)), "Convert to Unicode")
    expected = [call(grid, "Get label of interval", 1, n + 1) for n in range(len(labels))]
    assert labels_of(read_annotation(path)) == expected != labels


def test_elan_gets_the_letters_and_a_textgrid_keeps_the_trigraphs(tmp_path):
    path = write(tmp_path / "a.TextGrid", LABELS, r'W\o"rter')
    convert(path, tmp_path / "a.eaf", "--tier", "Wörter")
    assert labels_of(read_annotation(tmp_path / "a.eaf")) == SHOWN
    convert(path, tmp_path / "b.TextGrid")
    assert (tmp_path / "b.TextGrid").read_bytes() == path.read_bytes()


@pytest.mark.parametrize("form", ["long", "short", "chronological", "binary"])
def test_a_save_respells_no_label_that_was_not_edited(tmp_path, form):
    path = write(tmp_path / "a.TextGrid", LABELS, form=form)
    before, file = path.read_bytes(), AnnotationFile.open(path)
    assert labels_of(file.grid) == SHOWN
    file = file.save(file.grid)
    assert path.read_bytes() == before
    grid = set_label(file.grid, 0, 4, "ə")
    file.save(replace(grid, tiers=(*grid.tiers, IntervalTier.filled("new", [], 5))))
    assert labels_of(read_textgrid(path)) == [*LABELS[:4], "ə"]


def test_the_backslashes_of_other_tools_do_not_become_trigraphs(tmp_path):
    path = write(tmp_path / "a.eaf", [r"r\aed", r"r\`"])  # X-SAMPA
    convert(path, tmp_path / "b.TextGrid")
    assert labels_of(read_textgrid(tmp_path / "b.TextGrid")) == [r"r\bsaed", r"r\`"]
    file = AnnotationFile.open(path)
    assert labels_of(read_annotation(file.save(file.grid).path)) == [r"r\aed", r"r\`"]


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("words[ʧɪs]", ["ʧɪs", "ʧɪs"]),
        (r"words[\te\ic\ng]", ["θɪŋ"]),
        ("words[/ŋ$/]", ["θɪŋ"]),
        ("words[H%]", ["H%"]),
        (r'words["H\% "]', ["H%"]),
        (r"words[r\`]", [r"r\`"]),
    ],
)
def test_a_query_finds_a_label_in_either_spelling(tmp_path, query, found):
    write(tmp_path / "a.TextGrid", LABELS)
    hits = search(open_corpus(tmp_path, need_audio=False), query).hits
    assert [hit.label for hit in hits] == found
