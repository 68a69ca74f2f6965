from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.in_english import ENGLISH, read
from workbench.prosody.alternatives import Alternative, find_alternatives
from workbench.prosody.symbolic_model import OPENING_STATE, STATES, lengths_reached, symbolic_model
from workbench.text.tones import TOBI, EdgeTone
from workbench.text.utterance import Break, Marks, Utterance

PLAIN = "The old farmer carried a dark blue basket to the market."
ACCENT = TOBI.usual_accent
COMMA = "When the rain stopped, we walked to the station."
BREATHLESS = (
    "The committee that had been appointed by the governor to look into the causes of the flood "
    "reported last week that the old dam had not been inspected for many years."
)


def marked(text: str, pins: dict[int, Marks] | None = None) -> Utterance:
    utterance = read(text).utterances[0]
    words = list(utterance.words)
    for index, marks in (pins or {}).items():
        word = words[index]
        words[index] = replace(
            word, marks=marks, emphasis=marks.emphasis, tone=marks.tone or word.tone
        )
    return replace(utterance, words=tuple(words))


def alternatives(
    text: str, pins: dict[int, Marks] | None = None, k: int = 30
) -> tuple[Alternative, ...]:
    return find_alternatives(marked(text, pins), k).alternatives


def labels(alternative: Alternative) -> tuple[object, ...]:
    return alternative.accents, alternative.breaks, alternative.tones


def test_the_likeliest_sequence_accents_nouns_and_not_articles() -> None:
    best = alternatives(PLAIN)[0]
    accented = {w.text for w, on in zip(best.utterance.words, best.accents, strict=True) if on}
    assert {"farmer", "market"} <= accented
    assert not {"The", "a", "to", "the"} & accented


def test_alternatives_are_distinct_paths_of_the_trellis_likeliest_first() -> None:
    found = find_alternatives(marked(PLAIN), 200)
    assert len(set(map(labels, found.alternatives))) == 200
    assert all(a.score >= b.score for a, b in pairwise(found.alternatives))
    for alternative in found.alternatives:
        path = [STATES[state] for state in found.trellis.path(alternative.survivor)]
        assert path == list(zip(map(bool, alternative.accents), alternative.breaks, strict=True))


@pytest.mark.parametrize("text", ["Dogs chase cats at night.", COMMA])
def test_the_ten_best_are_those_of_a_search_that_prunes_nothing(text: str) -> None:
    everything = alternatives(text, k=5000)
    assert 10 < len(everything) < 5000
    assert list(map(labels, alternatives(text, k=10))) == list(map(labels, everything[:10]))


def test_the_log_likelihood_is_the_fused_one_that_training_standardised() -> None:
    model = symbolic_model(ENGLISH)
    for alternative in alternatives(PLAIN):
        words = alternative.utterance.words
        predicted = model.predictor.predict(words)
        lengths = lengths_reached([len(word.syllables) for word in words], alternative.breaks)
        total, before = 0.0, OPENING_STATE
        for at, (accent, after) in enumerate(
            zip(map(bool, alternative.accents), alternative.breaks, strict=True)
        ):
            state = STATES.index((accent, after))
            total += np.log(predicted.accent[at] if accent else 1 - predicted.accent[at])
            total += np.log(predicted.breaks[at, after]) if at < len(words) - 1 else 0
            total += model.fusion.log_factors(np.array([before]), lengths[at : at + 1])[0, state]
            before = state
        assert alternative.log_likelihood == pytest.approx(total / len(words), abs=1e-5)
        assert alternative.score == pytest.approx(
            (total / len(words) - model.log_likelihood_mean) / model.log_likelihood_deviation,
            abs=1e-5,
        )


@pytest.mark.parametrize(
    ("marks", "after", "tone"),
    [
        (Marks(boundary=Break.PHRASE), Break.PHRASE, TOBI.continuation),
        (Marks(boundary=Break.INTERMEDIATE), Break.INTERMEDIATE, None),
        (Marks(pause_ms=300), Break.PHRASE, TOBI.continuation),
        (Marks(pause_ms=300, boundary=Break.NONE), Break.PHRASE, TOBI.continuation),
        (Marks(pause_ms=300, boundary=Break.INTERMEDIATE), Break.INTERMEDIATE, None),
        (Marks(pause_ms=0), Break.NONE, None),
        (Marks(tone=TOBI.question), Break.PHRASE, TOBI.question),
        (Marks(tone=TOBI.question, boundary=Break.INTERMEDIATE), Break.INTERMEDIATE, TOBI.question),
        (Marks(tone=TOBI.question, boundary=Break.NONE), Break.NONE, TOBI.question),
    ],
)
def test_marks_decide_the_break_even_after_an_article(
    marks: Marks, after: Break, tone: EdgeTone | None
) -> None:
    found = alternatives(PLAIN, {4: marks})
    assert {(each.breaks[4], each.tones[4]) for each in found} == {(after, tone)}


def test_a_comma_keeps_its_tone_with_a_break_of_either_strength() -> None:
    assert {(each.breaks[3], each.tones[3]) for each in alternatives(COMMA, k=100)} == {
        (Break.INTERMEDIATE, TOBI.continuation),
        (Break.PHRASE, TOBI.continuation),
    }


def test_pinning_no_break_takes_away_a_commas_tone() -> None:
    found = alternatives(COMMA, {3: Marks(boundary=Break.NONE)})
    assert {(each.breaks[3], each.tones[3]) for each in found} == {(Break.NONE, None)}


def test_no_break_is_offered_inside_a_noun_phrase_or_after_a_preposition() -> None:
    found = alternatives(PLAIN, k=300)
    parted = {at for each in found for at, after in enumerate(each.breaks) if after}
    assert {2, 7} <= parted <= {2, 3, 7, 10}


def test_a_long_sentence_with_no_punctuation_draws_breath() -> None:
    assert Break.PHRASE in alternatives(BREATHLESS)[0].breaks[:-1]


def test_words_after_an_emphasis_lose_their_accents() -> None:
    text = "Mary bought the red car."
    assert alternatives(text)[0].accents.count(ACCENT) > 2
    assert alternatives(text, {0: Marks(emphasis=True)})[0].accents == (ACCENT, *[None] * 4)


def test_accents_return_in_the_phrase_after_an_emphasis() -> None:
    assert alternatives(COMMA, {2: Marks(emphasis=True)})[0].accents[3:6] == (None, None, ACCENT)


def test_optionality_is_the_entropy_except_on_pins_and_departures() -> None:
    found = find_alternatives(marked(PLAIN, {1: Marks(accent=True), 7: Marks(emphasis=True)}), 20)
    chances = np.array(found.accent_probabilities)
    entropy = -chances * np.log2(chances) - (1 - chances) * np.log2(1 - chances)
    entropy[[1, 7]] = 0
    for each in found.alternatives:
        agrees = np.equal(each.accents, found.alternatives[0].accents)
        np.testing.assert_allclose(each.optionality, entropy * agrees)


def test_one_word_is_accented_unless_a_pin_forbids_it() -> None:
    assert [each.accents for each in alternatives("The.")] == [(ACCENT,)]
    assert [each.accents for each in alternatives("The.", {0: Marks(accent=False)})] == [(None,)]


def test_marks_pin_a_break_only_where_the_search_had_a_choice() -> None:
    pins = alternatives(PLAIN)[0].marks()
    assert pins[2].boundary is not None
    assert [pins[at].boundary for at in (0, 4, 10)] == [None] * 3


def test_hundreds_of_words_get_hundreds_of_alternatives() -> None:
    found = alternatives(" and ".join([BREATHLESS[:-1].lower()] * 10), k=200)
    assert len(set(map(labels, found))) == 200
    assert all(np.isfinite(each.score) for each in found)


ANY_MARKS = st.builds(
    Marks,
    emphasis=st.sampled_from([False, False, False, True]),
    accent=st.sampled_from([None, False, False, True]),
    boundary=st.sampled_from([None, None, *Break]),
    tone=st.sampled_from([None, None, None, *TOBI.edge_tones]),
    pause_ms=st.sampled_from([None, None, None, 0, 200]),
)


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.dictionaries(st.integers(0, 8), ANY_MARKS))
def test_any_pins_are_obeyed_and_an_alternatives_marks_leave_only_itself(
    pins: dict[int, Marks],
) -> None:
    found = alternatives(COMMA, pins, k=8)
    for each in found:
        assert (each.breaks[-1], each.tones[-1]) == (Break.PHRASE, each.utterance.words[-1].tone)
        for at, marks in pins.items():
            assert (marks.emphasis or marks.accent) in (None, bool(each.accents[at]))
            assert marks.boundary in (None, each.breaks[at]) or marks.pause_ms or at == 8
            assert marks.tone in (None, each.tones[at])
        phrase_numbers = np.cumsum([0, *map(bool, each.breaks[:-1])])
        for _, members in groupby(range(9), phrase_numbers.__getitem__):
            phrase = list(members)
            forbidden = all(pins.get(at, Marks()).accent is False for at in phrase)
            assert forbidden or any(each.accents[at] for at in phrase)
    assert list(map(labels, alternatives(COMMA, found[-1].marks()))) == [labels(found[-1])]
