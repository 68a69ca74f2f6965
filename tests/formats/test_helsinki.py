from pathlib import Path

import pytest

from workbench.base.errors import WorkbenchError
from workbench.formats.helsinki import HelsinkiSentence, HelsinkiToken, read_helsinki


def read(tmp_path: Path, text: str) -> list[HelsinkiSentence]:
    path = tmp_path / "labels.txt"
    path.write_bytes(text.encode())
    return read_helsinki(path)


def test_rows_of_three_and_five_columns_are_read_by_sentence(tmp_path: Path) -> None:
    first, second = read(
        tmp_path,
        "<file>\t12_3_4.txt\r\nGo\t2\t1\t1.5\t0.9\r\n.\tNA\tNA\tNA\tNA\r\n<file>\t7_1.txt\r\nNo\t1\tNA",
    )
    assert (first.speaker, second.speaker) == ("12", "7")
    assert first.tokens == (HelsinkiToken("Go", 2, 1, 1.5, 0.9), HelsinkiToken("."))
    assert second.tokens == (HelsinkiToken("No", 1),)


def test_blank_lines_divide_sentences_where_there_are_no_headers(tmp_path: Path) -> None:
    sentences = read(tmp_path, "Go 1 0\non 1 2\n\n\nStop 2 2\n")
    assert [len(sentence.tokens) for sentence in sentences] == [2, 1]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("word\t1", "found 2"),
        ("word\t3\t0", "not '3'"),
        ("word\t1\t0\thigh\t0.1", "not 'high'"),
        ("word\t1\t0\t0.5\tinf", "not 'inf'"),
    ],
)
def test_a_malformed_row_is_reported_with_its_line(tmp_path: Path, row: str, cause: str) -> None:
    with pytest.raises(WorkbenchError, match=f"line 3: .*{cause}"):
        read(tmp_path, f"<file>\t1_1.txt\nA\t0\t0\n{row}\n")


def test_a_file_with_no_words_is_refused(tmp_path: Path) -> None:
    with pytest.raises(WorkbenchError, match="no words"):
        read(tmp_path, "<file>\t1_1.txt\n")
