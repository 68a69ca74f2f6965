import pytest

from workbench.languages.english.cohesion import leans_on
from workbench.text.utterance import Syllable, Word


@pytest.mark.parametrize(
    ("pair", "bound"),
    [
        ("the/DT very/RB", True),
        ("dark/JJ blue/JJ", True),
        ("on/IN it/PRP", True),
        ("Ann/NNP Smith/NNP", True),
        ("in/IN was/VBD", False),
        ("this/DT is/VBZ", False),
        ("canoe/NN slid/VBD", False),
    ],
)
def test_a_word_leans_on_the_next_only_inside_a_close_constituent(pair: str, bound: bool) -> None:
    first, second = (
        Word(text, (Syllable(("AH",), 0, 1),), tag, (0, 0))
        for text, tag in (item.split("/") for item in pair.split())
    )
    assert leans_on(first, second) is bound
