import numpy as np
import pytest

from tests.in_english import read_transcript
from workbench.corpus.annotation.manual_labels import corrected, read_corrections
from workbench.corpus.annotation.provenance import AutomaticLabel, Record
from workbench.corpus.annotation.tiers import AlignedWord, Labels
from workbench.formats.grid import Point, PointTier, TextGrid
from workbench.text.tones import TOBI
from workbench.text.utterance import Break

WORDS = [  # a second each
    AlignedWord(word, tuple(np.linspace(at, at + 1, len(word.phones) + 1)))
    for at, word in enumerate(read_transcript("Ron knew men."))
]
NONE, MINOR, MAJOR = Break
ACCENT = TOBI.usual_accent
HEARD = Labels(
    (ACCENT, None, ACCENT), (False,) * 3, (MINOR, NONE, MAJOR), (None, None, TOBI.statement)
)


def labels(written=None, **tiers):
    """What a voice makes of those tiers, if the automatic labels were `written`."""
    made = (PointTier(name, tuple(Point(*p) for p in points)) for name, points in tiers.items())
    marks = {
        name: tuple(AutomaticLabel(time, time, text, 0.8) for time, text in points)
        for name, points in (written or {}).items()
    }
    grid = TextGrid(0, 3, tuple(made))
    return corrected(HEARD, read_corrections(grid, Record(marks), WORDS, TOBI), WORDS, TOBI)


def test_untouched_automatic_labels_change_nothing():
    tiers = {"accents": [(1.5, "*")], "tones": [(3, "H-H%")]}
    assert labels(tiers, **tiers) == HEARD


def test_a_moved_accent_leaves_one_word_for_another_and_spares_the_rest():
    got = labels({"accents": [(0.5, "*")]}, accents=[(1.5, "emphasis")])
    assert (got.accents, got.emphases) == ((None, ACCENT, ACCENT), (False, True, False))


def test_a_removed_break_goes_but_a_pause_stays():
    got = labels({"tones": [(1, "-"), (3, "L-L%")]}, tones=[])
    assert (got.breaks, got.tones) == ((NONE, NONE, MAJOR), HEARD.tones)


@pytest.mark.parametrize("accent", ["H*", "L+H*", "!H*", "L*+H", "*"])
def test_a_persons_own_tobi_tier_names_all_the_accents(accent):
    got = labels(tones=[(0.01, "%H"), (0.4, "HiF0"), (1.5, accent)])
    assert (got.accents, got.breaks) == ((None, ACCENT, None), HEARD.breaks)


@pytest.mark.parametrize(
    ("points", "tone"),
    [
        ([(2, "L-H%")], TOBI.continuation),
        ([(2.03, "H-H%")], TOBI.question),
        ([(2, "!H-L%")], TOBI.continuation),
        ([(1.8, "L-"), (1.95, "H%")], TOBI.continuation),
        ([(2, "L%")], TOBI.statement),
        ([(2, "L-")], None),
    ],
)
def test_edge_tones_are_read_whole_or_in_parts(points, tone):
    got = labels(tones=points)
    assert (got.breaks, got.tones) == ((NONE, MINOR, MAJOR), (None, tone, TOBI.statement))


def test_break_indices_are_read():
    assert labels(breaks=[(1, "1"), (2, "3p"), (3, "4")]).breaks == (NONE, MINOR, MAJOR)
