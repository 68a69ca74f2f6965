import numpy as np
import pytest

from tests.gui.corpus.linguist import CORPUS, Linguist
from workbench.audio.sound import Sound, encode
from workbench.formats.annotations import annotation_bytes
from workbench.formats.grid import Interval, IntervalTier, Point, PointTier, TextGrid

_WORDS = [Interval(0.4, 1.0, "bon"), Interval(1.0, 1.6, "jour")]
_PHONES = [Interval(0.4, 0.6, "b"), Interval(0.6, 1.0, "õ"), Interval(1.0, 1.6, "ʒuʁ")]
GRID = TextGrid(
    0,
    2,
    (
        IntervalTier.filled("mots", _WORDS, 2),
        IntervalTier.filled("phones", _PHONES, 2),
        PointTier("tones", (Point(0.8, "H*"), Point(1.6, "L-L%"))),
    ),
)


@pytest.fixture
def folder(tmp_path):
    """Two speakers' buzzes. Of anne's, take2 has three tiers, and take10 only a transcript."""
    root = tmp_path / "corpus"
    for name, f0_hz, duration_s in (
        ("anne/take2", 200, 2),
        ("anne/take10", 220, 1),
        ("bob/take1", 100, 3),
    ):
        path, times_s = root / f"{name}.wav", np.arange(duration_s * 16000) / 16000
        buzz = sum(0.2 / n * np.sin(2 * np.pi * n * f0_hz * times_s) for n in (1, 2, 3))
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(encode(Sound(buzz, 16000), path))
    (root / "anne/take10.txt").write_text("Très bien", "utf-8")
    path = root / "anne/take2.TextGrid"
    path.write_bytes(annotation_bytes(GRID, path))
    return root


@pytest.fixture
def visit(launch):
    """Opens the Corpus workspace on a path, or with none, as its tab does."""
    return lambda path=None, *others: Linguist(launch(CORPUS, *others), path)


@pytest.fixture
def she(visit, folder):
    linguist = visit(folder)
    linguist.click_row(0)
    linguist.click("mots", 0.2)
    return linguist
