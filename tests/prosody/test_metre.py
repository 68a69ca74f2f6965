from workbench.prosody.symbolic_model import Metre, lengths_reached
from workbench.text.utterance import Break

NONE, INTERMEDIATE, PHRASE = Break


def test_an_intermediate_break_restarts_only_the_intermediate_phrase() -> None:
    lengths = lengths_reached([1, 2, 3, 1, 2], [NONE, INTERMEDIATE, NONE, PHRASE, PHRASE])
    assert lengths.tolist() == [[1, 1], [3, 3], [3, 6], [4, 7], [2, 2]]


def test_each_break_is_favoured_at_the_lengths_where_it_was_seen() -> None:
    metre = Metre.count([2] * 4000, [NONE, INTERMEDIATE, NONE, PHRASE] * 1000)
    favoured = metre.log_ratios().argmax(axis=2)
    assert (favoured[2, 2], favoured[4, 4], favoured[4, 8]) == (NONE, INTERMEDIATE, PHRASE)
    assert metre.usual_syllables == 8
