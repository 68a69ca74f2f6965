from dataclasses import replace
from itertools import product

import pytest

from workbench.gui.speak.model.mark_cycles import AccentPin, BoundaryPin
from workbench.synthesis.rendition import SpokenWord
from workbench.text.notation.markup import contradiction
from workbench.text.tones import TOBI
from workbench.text.utterance import Break, Marks

WORD = SpokenWord("oh", ("OW1",), False, False, None, Break.NONE, (0.0, 0.1))


def test_no_pin_contradicts_the_marks_that_it_joins():
    fields = (
        (False, True),
        (None, False, True),
        (None, *Break),
        (None, *TOBI.edge_tones),
        (None, 300),
    )
    sound = [marks for values in product(*fields) if not contradiction(marks := Marks(*values))]
    for marks, choice in product(sound, [*AccentPin, *BoundaryPin.choices(TOBI, final=False)]):
        assert contradiction(choice.pin(marks)) is None
        assert choice in (
            AccentPin.pinned(choice.pin(marks)),
            BoundaryPin.pinned(choice.pin(marks), WORD, TOBI),
        )


@pytest.mark.parametrize(
    ("boundary", "tone", "final"),
    [
        (Break.NONE, None, False),
        (Break.INTERMEDIATE, None, False),
        (Break.PHRASE, TOBI.continuation, False),
        *((Break.PHRASE, tone, True) for tone in TOBI.edge_tones),
    ],
)
def test_clicks_on_a_break_offer_every_other_one_and_come_back_to_none_pinned(
    boundary, tone, final
):
    word, marks, seen = replace(WORD, boundary=boundary, tone=tone), Marks(), []
    while not seen or marks != Marks():
        seen.append(BoundaryPin.after_click(marks, word, TOBI, final=final))
        marks = seen[-1].pin(marks)
        assert len(seen) <= len(BoundaryPin.choices(TOBI, final=False))
    assert seen[0] != BoundaryPin.spoken(word, TOBI)
    assert {*seen, BoundaryPin.spoken(word, TOBI)} == set(BoundaryPin.choices(TOBI, final=final))
