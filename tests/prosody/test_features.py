import numpy as np

from tests.in_english import ENGLISH, read
from workbench.formats.helsinki import HelsinkiSentence, HelsinkiToken
from workbench.prosody.features import Features
from workbench.prosody.labelled_sentences import read_aloud
from workbench.prosody.symbolic_model import symbolic_model


def typed(text: str) -> Features:
    return symbolic_model(ENGLISH).predictor.vocabulary.describe(read(text).utterances[0].words)


def assert_same(first: Features, second: Features) -> None:
    np.testing.assert_array_equal(first.categories, second.categories)
    np.testing.assert_array_equal(first.measures, second.measures)


def test_a_corpus_sentence_has_the_features_that_it_would_have_if_typed() -> None:
    rows = ["When", "it", "rained", ",", "we", "didn't", "go", "to", "the", "station", "."]
    (sentence,) = read_aloud([HelsinkiSentence("1_1", tuple(map(HelsinkiToken, rows)))], ENGLISH)
    described = symbolic_model(ENGLISH).predictor.vocabulary.describe(sentence.words)
    assert_same(described, typed("When it rained, we didn't go to the station."))


def test_marks_do_not_change_the_features() -> None:
    assert_same(typed("We *sold*[|] the[+] old[H-H%] house."), typed("We sold the old house."))
