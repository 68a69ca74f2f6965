import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench.corpus.index_file import read_index
from workbench.corpus.layout import open_corpus

TEXTS = ['"Well," she said; go.', "Five cats"]


def corpus(folder, index, names=("a", "b")):
    for name in names:
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / f"{name}.wav").touch()
    (folder / "metadata.csv").write_text(index, "utf-8")
    found = open_corpus(folder)
    return [recording.text for recording in found.recordings], found.skipped


@pytest.mark.parametrize(
    "index",
    [
        'a,"Well," she said; go.\nb,Five cats',
        'a,Well,"""Well,"" she said; go."\nb,5 cats,Five cats',
        'a;"""Well,"" she said; go.";\nb;Five cats;\n;;',
        '"a", """Well,"" she\nsaid; go.", "3.5"\n"b", "Five cats", "1.5"',
        'a|"Well," she said; go.|anna\nb|Five cats|anna',
        'a|"""Well,"" she\nsaid; go."\nb|Five cats',
        'a|anna|"Well," she said; go.\nb|anna|Five cats',
        'Batch 2\n\nNote,Transcript,File\nsaid twice,"""Well,"" she said; go.",wavs\\a.WAV\n'
        "far too quiet to use,Five cats,b.wav",
        'id\tnormalized\ttext\na\t\t"Well," she said; go.\nb\tFive cats\t5 cats',
    ],
)
def test_the_texts_are_found_however_the_table_is_laid_out(tmp_path, index):
    assert corpus(tmp_path, index) == (TEXTS, ())


def test_a_quotation_that_runs_over_two_rows_does_not_join_them(tmp_path):
    texts, (skipped,) = corpus(tmp_path, 'a|"Go home\nlost|at once."\nb|No')
    assert (texts, skipped.name) == (['"Go home', "No"], "lost")


def test_namesakes_take_the_text_that_names_their_folder(tmp_path):
    index = "x/1.wav|Yes\ny/1.wav|No"
    assert corpus(tmp_path, index, ["x/1", "y/1"]) == (["Yes", "No"], ())


def test_a_recording_listed_with_two_texts_is_reported(tmp_path):
    texts, (skipped,) = corpus(tmp_path, "a|Yes\nb|No\na|Maybe")
    assert (texts, skipped.name) == (["Maybe", "No"], "metadata.csv, line 1")


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    st.lists(st.from_regex(r'[A-Z][a-zé,;" ]{0,12}[a-z.]', fullmatch=True), min_size=1, max_size=4),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_what_a_spreadsheet_writes_reads_back(tmp_path_factory, texts, separator, quoting):
    rows, written = [(f"take{n}", text) for n, text in enumerate(texts)], io.StringIO()
    csv.writer(written, delimiter=separator, quoting=quoting).writerows(rows)
    path = tmp_path_factory.getbasetemp() / "metadata.csv"
    path.write_bytes(written.getvalue().encode())
    assert [(entry.name, entry.text) for entry in read_index(path, dict(rows))] == rows
