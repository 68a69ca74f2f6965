import numpy as np
import pytest

from workbench import WorkbenchError
from workbench.evaluation.contours import compare_contours, score


def test_scores_have_their_known_values():
    truth = [np.array([0.0, 1, 2, 3]), np.array([0.0, 2, 0, 2])]
    result = score([truth[0] + 2, np.ones(4)], truth)
    assert result.rmse_semitones == pytest.approx(2.5**0.5, abs=0.01)
    assert result.correlation == 0.5
    assert result.range_semitones == pytest.approx(0.9 * 3 / 2)


def test_the_interval_of_few_sentences_is_students_and_one_has_none():
    rise = np.arange(4.0)
    reach = 4.303 / 3  # t for two degrees of freedom, times the standard error of 1, 1 and 0
    interval = score([rise, rise, np.ones(4)], [rise] * 3).correlation_interval
    assert interval == pytest.approx((2 / 3 - reach, 2 / 3 + reach), abs=0.001)
    assert score([rise], [rise]).correlation_interval is None


def test_the_recordings_own_contour_is_the_ceiling(make_corpus, tmp_path):
    comparison = compare_contours(make_corpus(tmp_path / "corpus", 11), 4)
    assert (comparison.trained_on, comparison.held_out) == (9, 2)
    models = dict(comparison.models)
    ceiling = models.pop("resynthesis")
    assert set(models) == {"nip", "stress-group", "units", "line"}
    assert ceiling.correlation > max(0.95, *(model.correlation for model in models.values()))
    with pytest.raises(WorkbenchError, match="none is held out"):
        compare_contours(tmp_path / "corpus", 12)
