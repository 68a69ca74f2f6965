import math
from collections import Counter, defaultdict
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.in_english import ENGLISH
from workbench.pronunciation.alignment import KEPT, align, nearest, realise
from workbench.pronunciation.crf import Crf
from workbench.pronunciation.model import Hypotheses, PhoneNgram

PHONES = ENGLISH.heard_phones
phones = st.lists(st.sampled_from(sorted(PHONES)), max_size=6).map(tuple)


@pytest.mark.parametrize(
    ("canonical", "realised", "labels"),
    [
        ("AH N D", "IH N", ["IH", "=", ""]),
        ("L IH T AH L", "L IH DX L", ["=", "=", "DX", "", "="]),
        ("S EH N S", "S EH N T S", ["=", "=", "= T", "="]),
        ("IH T", "Y IH T", ["Y =", "="]),
        ("AH V", "", ["", ""]),
    ],
)
def test_alignment_finds_substitutions_deletions_and_insertions(canonical, realised, labels):
    found = align(tuple(canonical.split()), tuple(realised.split()), ENGLISH)
    assert [" ".join(label) for label in found] == labels


@given(phones.filter(bool), phones)
def test_labels_give_back_the_realised_phones(canonical, realised):
    assert realise(align(canonical, realised, ENGLISH), canonical) == realised


def test_a_missing_phone_becomes_the_nearest_of_its_kind():
    assert nearest("DX", PHONES.keys() - {"DX"}, ENGLISH) == "D"
    assert nearest("DX", {"T", "S", "AH"}, ENGLISH) == "T"
    assert nearest("IY", {"Y", "AA"}, ENGLISH) == "AA"


@pytest.fixture
def chain():
    """A small CRF, its scores, and every sequence's probability by enumeration."""
    random = np.random.default_rng(1)
    scores, transitions = random.normal(size=(5, 3)), random.normal(size=(3, 3))
    scores[2, 1] = -np.inf
    weights = {
        path: math.exp(scores[range(5), path].sum() + transitions[path[:-1], path[1:]].sum())
        for path in product(range(3), repeat=5)
    }
    total = sum(weights.values())
    crf = Crf((), (KEPT, (), ("D",)), {}, np.zeros((1, 3)), transitions, {})
    return crf, scores, {path: weight / total for path, weight in weights.items()}


def test_the_ten_best_are_those_of_a_full_enumeration(chain):
    crf, scores, chances = chain
    paths, potentials = crf.best(scores, 10)
    best = sorted(chances, key=chances.get, reverse=True)[:10]
    assert list(map(tuple, paths.tolist())) == best
    found = np.exp(potentials - crf.log_total(scores))
    assert found == pytest.approx([chances[path] for path in best], rel=1e-4)


@pytest.mark.parametrize("part", [slice(0, 2), slice(1, 4), slice(4, 5)])
def test_a_words_probabilities_are_summed_over_the_other_words(chain, part):
    crf, scores, chances = chain
    summed = Counter()
    for path, chance in chances.items():
        summed[path[part]] += chance
    paths, found = crf.best_within(scores, part, 3)
    assert list(map(tuple, paths.tolist())) == [path for path, _ in summed.most_common(3)]
    assert found == pytest.approx([chance for _, chance in summed.most_common(3)], rel=1e-4)


def test_the_ngram_is_witten_bell_as_the_textbook_has_it():
    corpus = [written.split() for written in ("DH AH K AE T", "DH AH K AA R", "AH K AE T S", "AH")]

    def grams(utterance):
        padded = ["#"] * 4 + utterance + ["#"]
        return [(tuple(padded[at - 4 : at]), padded[at]) for at in range(4, len(padded))]

    after = defaultdict(Counter)
    for history, phone in (gram for utterance in corpus for gram in grams(utterance)):
        for cut in range(5):
            after[history[cut:]][phone] += 1

    def chance(history, phone):
        lower = chance(history[1:], phone) if history else 1 / (len(PHONES) + 1)
        seen = after[history]
        return (seen[phone] + len(seen) * lower) / (seen.total() + len(seen)) if seen else lower

    tried = [written.split() for written in ("DH AH K AE T S", "ZH OY AH K", "")]
    expected = [sum(math.log(chance(*gram)) for gram in grams(said)) for said in tried]
    assert PhoneNgram.count(corpus, ENGLISH).log_probabilities(tried) == pytest.approx(expected)


def test_alpha_weighs_the_ngram_and_beta_the_length():
    found = Hypotheses(
        [], [("T", "T"), ("T",), ("T",) * 3], np.log([0.5, 0.3, 0.2]), np.log([0.01, 0.1, 0.01])
    )
    assert [found.winner(0, 1), found.winner(0.5, 1), found.winner(0, 3)] == [0, 1, 2]
