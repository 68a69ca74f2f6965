from pathlib import Path

import numpy as np
import pytest

from tests.in_english import ENGLISH
from workbench.base.array_types import Ints
from workbench.base.errors import WorkbenchError
from workbench.evaluation.accents import Accuracy, evaluate, labeller, speaker_folds
from workbench.formats.helsinki import HelsinkiSentence, HelsinkiToken, read_helsinki
from workbench.prosody.labelled_sentences import LabelledSentence, read_aloud
from workbench.prosody.symbolic_model import symbolic_model

CORPUS = Path(__file__).parents[2].parent / "shared" / "data" / "helsinki" / "dev.txt"


def sentence(*tokens: HelsinkiToken, name: str = "1_1") -> LabelledSentence:
    return read_aloud([HelsinkiSentence(name, tokens)], ENGLISH)[0]


def always_prominent(labelled: LabelledSentence) -> Ints:
    return np.tile([1, 2, 0], (len(labelled.words), 1))


def test_every_row_with_a_label_is_scored_and_no_other() -> None:
    rows = sentence(
        HelsinkiToken("Mr"),
        HelsinkiToken("Gray", 2, 0),
        HelsinkiToken(",", 0, 0),
        HelsinkiToken("come", 1, None),
        HelsinkiToken("in", 1, 2),
        HelsinkiToken("."),
    )
    assert evaluate(always_prominent, [rows]) == Accuracy(75.0, 25.0, 66.67)


def test_a_kind_of_label_that_is_absent_has_no_score() -> None:
    assert evaluate(always_prominent, [sentence(HelsinkiToken("?", 2))]) == Accuracy(
        100.0, 100.0, None
    )


def test_a_file_with_no_labels_is_refused() -> None:
    with pytest.raises(WorkbenchError, match="No word has a label"):
        evaluate(always_prominent, [sentence(HelsinkiToken("Go"))])


def test_folds_test_every_sentence_once_and_never_on_a_speaker_seen() -> None:
    sentences = [
        sentence(HelsinkiToken("Go", 1, 2), name=f"{number % 7}_1") for number in range(30)
    ]
    folds = list(speaker_folds(sentences, 3))
    assert sorted(id(each) for _, unseen in folds for each in unseen) == sorted(map(id, sentences))
    for seen, unseen in folds:
        assert not {each.speaker for each in seen} & {each.speaker for each in unseen}


@pytest.mark.skipif(not CORPUS.exists(), reason="the Helsinki corpus is not beside the checkout")
def test_the_shipped_weights_still_fit_the_features_that_they_were_trained_on() -> None:
    sample = read_aloud(read_helsinki(CORPUS)[::12], ENGLISH)
    accuracy = evaluate(labeller(symbolic_model(ENGLISH).predictor), sample)
    assert accuracy.two_way > 82 and accuracy.three_way > 66 and accuracy.boundary > 87
