"""Keep only those renditions of a sentence that a listener would tell apart."""

from collections.abc import Iterator

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.base.kernels import kernel
from workbench.synthesis.rendition import Rendition
from workbench.synthesis.selection.selector import DISTINCT_S, DISTINCT_SEMITONES

_LEAST_VOICING_S = 0.04  # less has no pitch to speak of


def _profile(rendition: Rendition) -> Floats:
    """Return shape (3, words): median and mean pitch, NaN with too little voicing; and length."""
    contour, spans_s = rendition.contour, np.array([(w.start_s, w.end_s) for w in rendition.words])
    return _measure_words(contour.f0_hz, contour.times_s.searchsorted(spans_s), spans_s)


@kernel(fastmath={"reassoc"})
def _measure_words(f0_hz: Floats, frames: Ints, spans_s: Floats) -> Floats:
    profile, periods_s = np.empty((3, len(frames))), np.empty(len(f0_hz))
    for word in range(len(frames)):
        count, total_s, weighted, median_s = 0, 0.0, 0.0, 0.0
        for value in f0_hz[frames[word, 0] : frames[word, 1]]:
            if value > 0:
                periods_s[count], count = 1 / value, count + 1
                total_s, weighted = total_s + 1 / value, weighted + 12 * np.log2(value) / value
        for period_s in periods_s[:count]:  # a median over time, in which a long period counts more
            if period_s > median_s:
                as_low_s = 0.0
                for other in range(count):
                    as_low_s += periods_s[other] if periods_s[other] >= period_s else 0.0
                median_s = period_s if as_low_s >= total_s / 2 else median_s
        is_heard = total_s >= _LEAST_VOICING_S
        profile[0, word] = -12 * np.log2(median_s) if is_heard else np.nan
        profile[1, word] = weighted / total_s if is_heard else np.nan
        profile[2, word] = spans_s[word, 1] - spans_s[word, 0]
    return profile


def distinct_renditions(
    best: Rendition, others: Iterator[Rendition], k: int
) -> tuple[Rendition, ...]:
    """Return `best`, and others until there are `k` of which no two sound alike, by score."""
    kept, profiles = [best], [_profile(best)]
    while len(kept) < k and (rendition := next(others, None)):
        apart = abs(np.array(profiles) - (profile := _profile(rendition)))
        pitch_differs = apart[:, :2].min(axis=1) >= DISTINCT_SEMITONES
        if (pitch_differs | (apart[:, 2] >= DISTINCT_S)).any(axis=1).all():
            kept.append(rendition)
            profiles.append(profile)
    return tuple(sorted(kept, key=lambda rendition: -rendition.weighted_scores.total))
