import io
from pathlib import Path

import numpy as np
import pytest

from tests.in_english import ENGLISH, read
from workbench.base.errors import WorkbenchError
from workbench.prosody.symbolic_model import Metre, SymbolicModel, lengths_reached, symbolic_model
from workbench.text.utterance import Break

NONE, INTERMEDIATE, PHRASE = Break


def test_a_saved_model_reads_back_the_same(tmp_path: Path) -> None:
    model, words = symbolic_model(ENGLISH), read("Hold the ladder still.").utterances[0].words
    (tmp_path / "copy.npz").write_bytes(model.to_bytes())
    copy = SymbolicModel.load(tmp_path / "copy.npz", ENGLISH)
    np.testing.assert_array_equal(
        copy.predictor.predict(words).strength, model.predictor.predict(words).strength
    )
    np.testing.assert_array_equal(copy.fusion.metre.log_ratios(), model.fusion.metre.log_ratios())


@pytest.mark.parametrize("kept_bytes", [0, 100_000])
def test_a_truncated_model_is_reported(tmp_path: Path, kept_bytes: int) -> None:
    (tmp_path / "cut.npz").write_bytes(ENGLISH.accent_weights.read_bytes()[:kept_bytes])
    with pytest.raises(WorkbenchError, match="damaged"):
        SymbolicModel.load(tmp_path / "cut.npz", ENGLISH)


def test_a_model_of_another_version_is_refused(tmp_path: Path) -> None:
    archive = io.BytesIO()
    np.savez(archive, header=np.frombuffer(b'{"version": 0}', np.uint8))
    (tmp_path / "old.npz").write_bytes(archive.getvalue())
    with pytest.raises(WorkbenchError, match="another version"):
        SymbolicModel.load(tmp_path / "old.npz", ENGLISH)


def test_an_intermediate_break_restarts_only_the_intermediate_phrase() -> None:
    lengths = lengths_reached([1, 2, 3, 1, 2], [NONE, INTERMEDIATE, NONE, PHRASE, PHRASE])
    assert lengths.tolist() == [[1, 1], [3, 3], [3, 6], [4, 7], [2, 2]]


def test_each_break_is_favoured_at_the_lengths_where_it_was_seen() -> None:
    metre = Metre.count([2] * 4000, [NONE, INTERMEDIATE, NONE, PHRASE] * 1000)
    favoured = metre.log_ratios().argmax(axis=2)
    assert (favoured[2, 2], favoured[4, 4], favoured[4, 8]) == (NONE, INTERMEDIATE, PHRASE)
    assert metre.usual_syllables == 8
