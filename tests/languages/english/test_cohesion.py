import pytest

from workbench.languages.english.tagger import leans_on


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
    (word, tag), (_, next_tag) = (tagged.split("/") for tagged in pair.split())
    assert leans_on(word, tag, next_tag) is bound
