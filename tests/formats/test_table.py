import csv
import io

import pytest

from workbench.formats.helsinki import HelsinkiToken, read_helsinki
from workbench.formats.realised import COLUMNS, HeardWord, read_realised
from workbench.text.tagger import read_treebank
from workbench.text.tokens import TaggedSentence


@pytest.fixture(params=["\t", ";", ",", "quoted", "padded", "titled"])
def saved(request, tmp_path):
    """Writes rows as one or another spreadsheet would."""

    def save(rows):
        style, text = request.param, io.StringIO()
        if style == "padded":
            rows = [[*(f"{cell} " for cell in row), ""] for row in rows]
        if style == "titled":
            rows = [["Second batch", ""], [], *rows]
        if style == ";":
            rows = [[cell.replace("0.", "0,") for cell in row] for row in rows]
        quoting = csv.QUOTE_ALL if style == "quoted" else csv.QUOTE_MINIMAL
        csv.writer(text, delimiter=style if len(style) == 1 else "\t", quoting=quoting).writerows(
            rows
        )
        (tmp_path / "table").write_bytes(text.getvalue().encode("utf-16"))
        return tmp_path / "table"

    return save


def test_helsinki_labels_read_the_same_from_any_spreadsheet(saved):
    rows = [["<file>", "1_2.txt"], ["Go", "2", "1", "0.5", "0.25"], [], [",", "NA", "NA"]]
    (sentence,) = read_helsinki(saved(rows))
    assert (sentence.speaker, sentence.tokens) == (
        "1",
        (HelsinkiToken("Go", 2, 1, 0.5, 0.25), HelsinkiToken(",")),
    )


def test_a_treebank_reads_the_same_from_any_spreadsheet(saved):
    rows = [["word", "upos", "xpos"], ['"', "PUNCT", "``"], [";", "PUNCT", ","], []]
    assert read_treebank(saved([*rows, ["Go", "VERB", "VB"]])) == [
        TaggedSentence(('"', ";"), ("``", ",")),
        TaggedSentence(("Go",), ("VB",)),
    ]


def test_heard_words_are_read_by_their_header_from_any_spreadsheet(saved):
    rows = [[*COLUMNS, "note"], ["a", "oh", "0.5", "0.75", "OW1", "", "faint"]]
    rows.append(["a", "oh", "0.75", "1", "OW1", "OW", ""])
    (utterance,) = read_realised(saved([row[::-1] for row in rows]), {"OW"})
    assert utterance.words == (
        HeardWord("oh", 0.5, 0.75, ("OW1",), ()),
        HeardWord("oh", 0.75, 1, ("OW1",), ("OW",)),
    )


def test_quotation_marks_between_tabs_are_tokens(tmp_path):
    (tmp_path / "table").write_text('"\tPUNCT\t``\n""\tPUNCT\t``\n')
    assert read_treebank(tmp_path / "table")[0].tokens == ('"', '""')
