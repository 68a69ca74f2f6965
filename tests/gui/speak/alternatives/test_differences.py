from dataclasses import replace

from workbench.gui.speak.alternatives.differences import GAP, SummaryToken, abridge, compare
from workbench.synthesis.rendition import SpokenWord
from workbench.text.utterance import Break

WORD = SpokenWord("oh", ("OW1",), False, False, None, Break.NONE, (0.0, 0.1))


def test_a_moved_accent_and_a_lost_break_are_differences():
    best = [replace(WORD, boundary=Break.INTERMEDIATE), replace(WORD), replace(WORD)]
    other = [replace(WORD), replace(WORD, accent=True), replace(WORD)]
    assert [(token.text, token.differs) for token in compare(other, best)] == [
        ("oh", False),
        ("~", True),
        ("oh", True),
        ("oh", False),
    ]


def test_a_line_that_is_too_long_keeps_its_differences():
    tokens = [SummaryToken(str(at), differs=at == 20) for at in range(30)]
    assert abridge(tokens, lambda _: 1, 5) == [GAP, *tokens[19:22], GAP]
