import numpy as np
import pytest

from tests.in_english import ENGLISH, read
from workbench import WorkbenchError
from workbench.prosody.contours.nip import NipDatabase, Tiers
from workbench.prosody.contours.phrasing import Phrasing
from workbench.prosody.contours.stress_groups import StressGroups
from workbench.text.utterance import Break

GROUPS = StressGroups(lead_in=-1, top=4, bottom=0, upstep=2, fall=1, final_upstep=3)


def phrasing(text):
    """Accents are where the text pins them, and phrases end at its tones."""
    words = read(text).utterances[0].words
    breaks = [Break.PHRASE if word.tone else Break.NONE for word in words]
    return Phrasing(
        words, [bool(w.marks.accent) for w in words], breaks, [w.tone for w in words], ENGLISH
    )


def syllables(sentence):
    return sum(len(word.syllables) for word in sentence.words)


def test_stress_groups_step_up_fall_and_decline():
    sentence = phrasing("The cat[+] is on the big mat[+] by me[+] now.")
    #            the cat is on the big mat by me now
    expected = [-1, 4, 6, 5, 4, 3 + 3, 2, 4, 0, 2]
    assert GROUPS.contour(sentence).tolist() == expected


def test_declination_starts_again_in_each_phrase():
    contour = GROUPS.contour(phrasing("Dogs[+] bark[+], cats[+] purr[+]."))
    assert contour.tolist() == [4, 0, 4, 0]


def test_fitting_recovers_the_parameters_that_made_the_pitch():
    texts = ["The cat[+] is on the big mat[+] by me[+] now.", "A dog[+] in a van[+] ran[+]."]
    sentences = list(map(phrasing, texts)) * 500
    fitted = StressGroups.fit(sentences, np.concatenate(list(map(GROUPS.contour, sentences))))
    assert list(vars(fitted).values()) == pytest.approx(list(vars(GROUPS).values()), abs=0.05)


@pytest.mark.parametrize("value", [25, np.nan, -np.inf])
def test_an_impossible_parameter_is_refused_by_name(value):
    with pytest.raises(WorkbenchError, match="upstep"):
        StressGroups(0, 0, 0, value, 0, 0)


def test_a_word_is_nearest_itself_then_its_like_then_others():
    ours, theirs = (
        Tiers.of([phrasing(t)])[0] for t in ("The cat[+].", "The cat[+] hat[+] slowly.")
    )
    near = ours.proximities(theirs)
    opening, _, itself, like, other, ending = near[2]
    assert itself == pytest.approx(1)
    assert itself > like > other > opening == ending == 0
    assert (near[0, 0], near[-1, -1], near[0, -1]) == (1, 1, 0)


def test_stress_meets_stress_in_words_of_unlike_length():
    database = NipDatabase.build([phrasing("Banana[+].")], np.array([-2.0, 6.0, 0.0]))
    assert database.contour(phrasing("Cat[+].")) == pytest.approx([6])
    assert database.contour(phrasing("Forget[+].")) == pytest.approx([-2, 6])
    assert database.contour(phrasing("Photography[+].")) == pytest.approx([-2, 6, 3, 0])


@pytest.fixture(scope="module")
def database():
    """Questions rise and statements fall."""
    nouns = ["cat", "dog", "horse", "bird", "man", "child", "goat", "fox"]
    sentences = [phrasing(f"We saw the {n}[+] there[{t}]") for n in nouns for t in ("L-L%", "H-H%")]
    noise = np.random.default_rng(0).normal(0, 1, (len(sentences), 5))
    slopes = np.outer([-1, 1] * len(nouns), np.linspace(-3, 3, 5))
    return NipDatabase.build(sentences, (slopes + noise).ravel())


def test_flattening_is_measured_and_undone(database):
    flat, full = np.ptp(database.quantiles, axis=1)
    assert flat < full
    sentence = phrasing("They fed a mouse[+] here[H-H%]")
    contour = database.contour(sentence)
    assert len(contour) == syllables(sentence)
    assert contour.std() > 1.2 * database.superimposed(sentence).std()
    assert database.contour(sentence, 2 * database.spread_semitones) == pytest.approx(2 * contour)


def test_the_ending_follows_the_sentences_that_end_alike(database):
    rise, fall = (
        database.contour(phrasing(f"They fed a mouse[+] here[{t}]")) for t in ("H-H%", "L-L%")
    )
    assert rise[-1] > fall[-1]


def test_each_word_names_the_stretches_that_shaped_it(database):
    influences = database.influences(phrasing("We saw the goat[+] there[H-H%]"))
    first = influences[3][0]
    assert (first.sentence, first.before, first.word, first.after) == (
        13,
        "we saw the",
        "goat",
        "there",
    )
    assert first.proximity == pytest.approx(1)
    assert len(influences) == 5
    assert all(0 < sum(influence.share for influence in on_word) <= 1 for on_word in influences)
