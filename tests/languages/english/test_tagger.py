import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.in_english import ENGLISH
from workbench.base.errors import WorkbenchError
from workbench.languages.english.tagger import WEIGHTS, tag
from workbench.text.tagger import Tagger, accuracy, read_treebank, train_tagger
from workbench.text.tokens import TaggedSentence

TREEBANK = Path(__file__).parents[3].parent / "shared" / "data" / "ewt" / "dev.tsv"


def tags_of(sentence: str) -> list[str]:
    return tag(re.findall(r"[\w'’]+|\S", sentence))


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("Record the song.", "VB DT NN ."),
        ("We object to the object.", "PRP VBP IN DT NN ."),
        ("They live near a live wire.", "PRP VBP IN DT JJ NN ."),
        ("I have read the book.", "PRP VBP VBN DT NN ."),
        ("WIND THE CLOCK.", "VB DT NN ."),
    ],
)
def test_homographs_are_told_apart_by_their_context(sentence: str, expected: str) -> None:
    assert tags_of(sentence) == expected.split()


@pytest.mark.parametrize("apostrophe", "'’")
def test_a_word_with_a_clitic_has_the_tag_of_its_host(apostrophe: str) -> None:
    sentence = "John's dog doesn't lead.".replace("'", apostrophe)
    assert tags_of(sentence) == ["NNP", "NN", "VBZ", "VB", "."]


@pytest.mark.parametrize("tokens", [[], [""], ["'s"], ["\ud800", "\0", "日本語"]])
def test_any_tokens_get_one_tag_each(tokens: list[str]) -> None:
    assert len(tag(tokens)) == len(tokens)


def test_threads_get_the_same_tags_as_one_caller() -> None:
    sentences = ["Close the door.", "They refuse to collect the refuse."] * 100
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(tags_of, sentences)) == list(map(tags_of, sentences))


def test_training_learns_commands_from_the_clauses_after_modals() -> None:
    statement = TaggedSentence(("We", "must", "oil", "it", "."), ("PRP", "MD", "VB", "PRP", "."))
    tagger = Tagger(train_tagger([statement] * 5, ENGLISH))
    assert tagger.tag(["Oil", "it", "."]) == ["VB", "PRP", "."]


def test_a_malformed_treebank_row_is_reported_with_its_line(tmp_path: Path) -> None:
    path = tmp_path / "bad.tsv"
    path.write_text("Go\tVERB\tVB\n\nhome\tADV\n")
    with pytest.raises(WorkbenchError, match="line 3"):
        read_treebank(path)


@pytest.mark.skipif(not TREEBANK.exists(), reason="the treebank is not beside the checkout")
def test_the_shipped_tagger_is_right_on_94_percent_of_unseen_text() -> None:
    assert accuracy(Tagger(WEIGHTS.read_bytes()), read_treebank(TREEBANK)) > 94
