import math
from itertools import product

import numpy as np
import pytest
from scipy import stats
from sklearn.linear_model import LogisticRegression

from workbench.evaluation import statistics


def test_the_counts_of_badino_et_al_give_their_p_values():
    every, consistent = statistics.preference(587, 439, 354), statistics.preference(191, 103, 78)
    assert every.p_excluded < 0.00001
    assert f"{every.p_split:.5f}" == "0.00007"
    assert max(consistent) < 0.00001


def test_a_binomial_test_is_two_sided_and_needs_a_vote():
    assert statistics.binomial_p(9, 1) == statistics.binomial_p(1, 9) == pytest.approx(22 / 1024)
    assert statistics.preference(8, 0, 3).p_split == pytest.approx(22 / 1024)
    assert math.isnan(statistics.preference(0, 0, 4).p_excluded)


def test_the_interval_of_a_mean_is_that_of_students_sleep_data():
    gains = [1.2, 2.4, 1.3, 1.3, 0.0, 1.0, 1.8, 0.8, 4.6, 1.4]
    assert statistics.mean_interval(gains) == pytest.approx((1.58, 0.7001, 2.4599), abs=1e-4)
    assert math.isnan(statistics.mean_interval([1]).low)


def test_the_interval_of_a_share_is_wilsons():
    assert statistics.percent_interval(81, 263)[1:] == pytest.approx((25.53, 36.62), abs=0.005)


def test_chance_is_exact_when_sentences_differ_in_length():
    chances = [1 / 4, 1 / 4, 1 / 7, 1 / 9, 1 / 2]
    slow = sum(
        math.prod(p if hit else 1 - p for p, hit in zip(chances, hits, strict=True))
        for hits in product((0, 1), repeat=5)
        if sum(hits) >= 3
    )
    assert statistics.above_chance_p(3, chances) == pytest.approx(slow)


def test_concordance_is_friedmans_test_even_with_ties():
    ranks = stats.rankdata(np.random.default_rng(0).integers(0, 4, (9, 4)), axis=1)
    assert statistics.concordance(ranks)[:2] == pytest.approx(stats.friedmanchisquare(*ranks.T))
    assert statistics.concordance(np.array([[1, 2, 3]] * 4)).kendall_w == pytest.approx(1)


def test_a_logistic_fit_is_that_of_an_unpenalised_regression():
    random, steps = np.random.default_rng(0), np.repeat(np.arange(1, 8), 20)
    hits = random.logistic(steps, 0.8) > 4.5
    known = LogisticRegression(C=1e12, tol=1e-10).fit(steps[:, None], hits)
    slope = known.coef_[0, 0]
    fit = statistics.logistic(steps, hits)
    assert fit == pytest.approx((-known.intercept_[0] / slope, slope), abs=1e-4)


def test_answers_that_change_at_a_stroke_have_a_boundary_and_no_slope():
    for hits in ([0, 0, 0, 1], [1, 1, 1, 0]):
        assert statistics.logistic([1, 2, 3, 4], hits) == pytest.approx(
            (3.5, math.nan), nan_ok=True
        )
    assert math.isnan(statistics.logistic([1, 2], [1, 1]).boundary)
