import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench.corpus.layout.discovery import open_corpus
from workbench.corpus.layout.transcript_index import read_index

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


def texts_beside_transcripts(folder, index):
    for name in "ab":
        (folder / f"{name}.txt").write_text(f"File {name}.")
    corpus(folder, index)
    found = open_corpus(folder)
    return [recording.plain_transcript() for recording in found.recordings], found.warnings


@pytest.mark.parametrize(
    "index",
    [
        "file,text,spoken_by\na,{},Kim\nb,{},Kim",
        "file,spokenBy,transcript,Language spoken\na,Kim,{},Scots\nb,Lee,{},Welsh",
        "file,sentence,text\na,7,{}\nb,8,{}",
        "file,Sentence no.,Text (English)\na,7,{}\nb,8,{}",
        "file,utterance,notes\na,{},a lorry went past\nb,{},the best of three",
        "file,text,spoken\na,{},yes\nb,{},no",
        "file,word,sentence\na,gate,{}\nb,tea,{}",
        "file,text,sentence\na,Second story,{}\nb,Second story,{}",
        "file,stimulus,place\na,{},New York\nb,{},San Jose",
        "a|{}|a lorry went past\nb|{}|the best of three",
        "a|Kim Lee|{}|British English\nb|Jo May|{}|Irish English",
    ],
)
def test_the_words_are_the_text_and_never_what_is_said_about_them(tmp_path, index):
    texts = ["Shut the gate.", "Tea is ready."]
    assert texts_beside_transcripts(tmp_path, index.format(*texts)) == (texts, ())
    assert open_corpus(tmp_path / "b.wav").recordings[0].text == texts[1]


@pytest.mark.parametrize(
    "index",
    [
        "file,speaker,duration\na,Kim,1.5\nb,Lee,2.5",
        "file,notes\na,A lorry went past.\nb,The best of three.",
        "file,sentence\na,7\nb,8",
        "file,transcript\na,a.txt\nb,b.txt",
    ],
)
def test_a_table_with_no_text_leaves_it_to_the_transcript_files(tmp_path, index):
    assert corpus(tmp_path, index) == ([None, None], ())
    assert "no column of text" in open_corpus(tmp_path).warnings[0]
    assert texts_beside_transcripts(tmp_path, index) == (["File a.", "File b."], ())


@pytest.mark.parametrize(
    ("index", "column"),
    [("a|Kim|1.5\nb|Kim|2.5", "column 2"), ("file,mood\na,glad\nb,cross", 'column "mood"')],
)
def test_a_doubtful_column_is_named_and_gives_way_to_transcript_files(tmp_path, index, column):
    corpus(tmp_path, index)
    assert column in open_corpus(tmp_path).warnings[0]
    texts, (warning,) = texts_beside_transcripts(tmp_path, index)
    assert texts == ["File a.", "File b."]
    assert "0 of 2" in warning


@pytest.mark.parametrize(
    ("index", "texts"),
    [
        ("a|heed\nb|text", ["heed", "text"]),
        ("a|Kim|heed\nb|Kim|hid", ["heed", "hid"]),
        ("a|heed|Kim\nb|hid|Kim", ["heed", "hid"]),
        ("file,word,speaker\na,heed,Kim\nb,hid,Lee", ["heed", "hid"]),
        ("file,text\na,4\nb,9", ["4", "9"]),
        ("a|4|four\nb|9|nine", ["four", "nine"]),
    ],
)
def test_a_corpus_of_single_words_is_read_without_a_warning(tmp_path, index, texts):
    assert corpus(tmp_path, index) == (texts, ())
    assert open_corpus(tmp_path).warnings == ()
