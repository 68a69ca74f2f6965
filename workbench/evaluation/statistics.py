"""Intervals and tests. NaN stands for what the data do not determine."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize, special, stats

from workbench.base.array_types import Floats

CONFIDENCE = 0.95


class MeanInterval(NamedTuple):
    mean: float
    low: float
    high: float

    def cells(self, mean_column: str) -> dict[str, float]:
        return {mean_column: self.mean, "low": self.low, "high": self.high}


class Preference(NamedTuple):
    p_excluded: float
    p_split: float


class Concordance(NamedTuple):
    chi_square: float
    p: float
    kendall_w: float


class Logistic(NamedTuple):
    boundary: float  # the step at which the fitted share is a half
    slope: float  # in log odds for each step


def binomial_p(first: int, second: int) -> float:
    """Return the exact two-sided p of two counts, against even odds."""
    return float(stats.binomtest(first, first + second).pvalue) if first + second else math.nan


def preference(first: int, second: int, neither: int) -> Preference:
    """Test a preference with ties excluded, and split evenly (Badino et al., section 5)."""
    half = neither // 2  # of an odd number of ties, one is left out
    return Preference(binomial_p(first, second), binomial_p(first + half, second + half))


def mean_interval(values: Sequence[float] | Floats) -> MeanInterval:
    """Return the mean with its confidence interval, by Student's t."""
    mean = float(np.mean(values)) if len(values) else math.nan
    if len(values) < 2:
        return MeanInterval(mean, math.nan, math.nan)
    error = float(np.std(values, ddof=1)) / math.sqrt(len(values))
    reach = float(stats.t.ppf((1 + CONFIDENCE) / 2, len(values) - 1)) * error
    return MeanInterval(mean, mean - reach, mean + reach)


def rounded_ends(interval: MeanInterval, decimals: int) -> tuple[float, float] | None:
    """Return the interval's rounded ends, or None if it has none, as JSON has no NaN."""
    if math.isnan(interval.low):
        return None
    return round(interval.low, decimals), round(interval.high, decimals)


def percent_interval(hits: int, total: int) -> MeanInterval:
    """Return the percentage of hits with its Wilson score interval."""
    if not total:
        return MeanInterval(math.nan, math.nan, math.nan)
    low, high = stats.binomtest(hits, total).proportion_ci(CONFIDENCE, "wilson")
    return MeanInterval(100 * hits / total, 100 * low, 100 * high)


def above_chance_p(hits: int, chances: Sequence[float]) -> float:
    """Return the exact probability of guessing as many hits or more, given each one's chance."""
    if not chances:
        return math.nan
    spread = np.ones(1)
    for chance, count in zip(*np.unique(chances, return_counts=True), strict=True):
        spread = np.convolve(spread, stats.binom.pmf(np.arange(count + 1), count, chance))
    return min(float(spread[hits:].sum()), 1.0)


def concordance(ranks: Floats) -> Concordance:
    """Return Friedman's test and Kendall's W for a row of ranks from each judge, ties allowed."""
    judges, items = ranks.shape  # scipy's test refuses two conditions, so it is not used
    centred = ranks - (items + 1) / 2
    spread = float(np.square(centred).sum())
    if judges < 2 or not spread:
        return Concordance(math.nan, math.nan, math.nan)
    chi_square = (items - 1) * float(np.square(centred.sum(axis=0)).sum()) / spread
    p = float(stats.chi2.sf(chi_square, items - 1))
    return Concordance(chi_square, p, chi_square / (judges * (items - 1)))


def logistic(steps: Sequence[int], hits: Sequence[bool]) -> Logistic:
    """Fit a logistic curve by maximum likelihood. An abrupt change has a boundary but no slope."""
    x, y = np.array(steps, float), np.array(hits, bool)
    if y.all() or not y.any() or np.ptp(x) == 0:
        return Logistic(math.nan, math.nan)
    for below, above in ((x[y], x[~y]), (x[~y], x[y])):
        if below.max() <= above.min():
            return Logistic(float(below.max() + above.min()) / 2, math.nan)
    terms = np.column_stack([np.ones(len(x)), x - x.mean()])

    def cost(weights: Floats) -> tuple[float, Floats]:
        odds = terms @ weights
        return np.mean(np.logaddexp(0, odds) - y * odds), (special.expit(odds) - y) @ terms / len(x)

    level, slope = optimize.minimize(cost, np.zeros(2), jac=True, tol=1e-9).x.tolist()
    boundary = float(x.mean()) - level / slope if abs(slope) > 1e-6 else math.nan
    return Logistic(boundary, slope)
