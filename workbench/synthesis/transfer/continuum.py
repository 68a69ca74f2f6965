"""Equal steps from one rendition to another, all made of the first one's units."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from workbench.audio.contour import semitones, steady_voicing
from workbench.audio.psola import Changes
from workbench.base.array_types import Bools, Floats
from workbench.base.errors import WorkbenchError
from workbench.shaping import mark_targets
from workbench.shaping.final_damping import damping_db
from workbench.synthesis.rendition import Rendition, SpokenWord
from workbench.synthesis.settings import Dimension
from workbench.voice.contexts import IS_SONORANT, PHONE_IDS

STEP_LIMITS = (2, 100)
_STRETCH_LIMITS = (0.01, 8.0)
_LONGEST_FRAME_S = 0.025  # a longer one is a pause's digital silence


def continuum(
    start: Rendition, end: Rendition, steps: int, vary: Dimension, words: range | None = None
) -> list[Rendition]:
    """F0 goes by equal semitones and each phone by equal seconds. Level stays as in `start`.

    Only the `words` at those indices vary, if they are given.
    """
    if not STEP_LIMITS[0] <= steps <= STEP_LIMITS[1]:
        raise WorkbenchError("A continuum has {} to {} steps, not {}.".format(*STEP_LIMITS, steps))
    if [word.text.lower() for word in start.words] != [word.text.lower() for word in end.words]:
        raise WorkbenchError("The two ends of a continuum must have the same words.")
    ours, theirs = (_pauses(own, words) for own in (start, end))
    if vary is not Dimension.F0 and ours < theirs:  # a pause can be shortened, but not made
        return continuum(end, start, steps, vary, words)[::-1]
    ours_s, theirs_s = _landmarks(start, end)
    marks_s = start.warp.moved / start.timeline.rate
    times_s, changes = start.contour.times_s, start.changes
    voiced = np.isfinite(start.contour.f0_hz)
    free = np.ones(len(times_s), bool)
    if words is not None:
        if not words or words[0] < 0 or words[-1] >= len(start.words):
            raise WorkbenchError(f"The words to vary must lie within 1 to {len(start.words)}.")
        free = (times_s > start.words[words[0]].start_s) & (times_s < start.words[words[-1]].end_s)

    shift, longer = np.zeros(len(times_s)), np.zeros(len(times_s))
    known = np.isfinite(end.contour.f0_hz)
    if vary is not Dimension.DURATION and known.any():
        there = np.interp(times_s, *_pitch_landmarks(start, end))
        wanted = np.interp(there, end.contour.times_s[known], semitones(end.contour.f0_hz[known]))
        shift = np.where(voiced & free, wanted - semitones(start.contour.f0_hz), 0)
        shift = np.clip(
            shift, -mark_targets.MOST_SHIFT_SEMITONES, mark_targets.MOST_SHIFT_SEMITONES
        )
    if vary is not Dimension.F0:
        ratios = np.diff(theirs_s) / np.maximum(np.diff(ours_s), 1e-4)
        ratios = np.concatenate([[1], np.clip(ratios, *_STRETCH_LIMITS), [1]])
        longer = free * (ratios[np.searchsorted(ours_s, times_s)] - 1)
    if np.abs(shift).max() < mark_targets.UNHEARD_SEMITONES and (
        np.abs(longer) @ np.diff(marks_s) < mark_targets.UNHEARD_S
    ):
        cue = {Dimension.F0: "F0", Dimension.DURATION: "duration"}.get(vary, "F0 or duration")
        raise WorkbenchError(f"The two ends of the continuum do not differ in {cue}.")

    rebuilt = _rebuilt(start, (shift != 0) | (longer != 0))
    own, added = (
        damping_db(start.selection.search.targets, start.timeline, amounts)
        for amounts in (changes.semitones, shift)
    )
    gain_db = changes.gain_db + np.minimum(added - own, 0)
    return [
        replace(
            start,
            changes=Changes(
                changes.semitones + share * shift,
                changes.stretch * (1 + share * longer),
                gain_db,
                rebuilt,
            ),
            outcomes=(),
        )
        for share in np.linspace(0, 1, steps)
    ]


def _pauses(rendition: Rendition, words: range | None) -> set[int]:
    """The words that a pause follows, inside the varied stretch."""
    pairs = enumerate(pairwise(rendition.words))
    paused = {index for index, (word, following) in pairs if following.start_s > word.end_s}
    return paused if words is None else paused & set(words[:-1])


def _landmarks(start: Rendition, end: Rendition) -> tuple[Floats, Floats]:
    """Times in the one and the other that correspond: phones' edges, in like pronunciations."""
    ours: list[float] = []
    theirs: list[float] = []
    for own, other in zip(start.words, end.words, strict=True):
        ours += own.edges_s
        theirs += [other.time_at(place) for place in np.linspace(0, 1, len(own.edges_s))]
    return np.array(ours), np.array(theirs)


def _pitch_landmarks(start: Rendition, end: Rendition) -> tuple[Floats, Floats]:
    """As `_landmarks`, but a boundary tone's voicing ends at corresponding times.

    The units of a fall often lose their voicing early, and would miss the end of a rise.
    """
    ours_s, theirs_s = _landmarks(start, end)
    for ours, theirs in zip(start.words, end.words, strict=True):
        spans = _voicing_s(start, ours), _voicing_s(end, theirs)
        if not (theirs.tone and spans[0] and spans[1]):
            continue
        (first_s, last_s), (_, their_last_s) = spans[0], spans[1]
        if np.interp(last_s, ours_s, theirs_s) < their_last_s:
            # The phones that have voicing in the one are spread over those of the other.
            kept = (ours_s <= first_s) | (ours_s >= ours.end_s)
            ours_s, theirs_s = ours_s[kept], theirs_s[kept]
            at = np.searchsorted(ours_s, last_s)
            ours_s, theirs_s = np.insert(ours_s, at, last_s), np.insert(theirs_s, at, their_last_s)
    return ours_s, theirs_s


def _voicing_s(rendition: Rendition, word: SpokenWord) -> tuple[float, float] | None:
    """Return when the word's last vowel starts, and when its steady voicing ends after that."""
    sonorants = [p for p in word.timed_phones if IS_SONORANT[PHONE_IDS[p.text.rstrip("012")]]]
    if not (vowels := [phone for phone in sonorants if phone.text[-1].isdigit()]):
        return None
    contour, start_s = rendition.contour, vowels[-1].start_s
    inside = (contour.times_s > start_s) & (contour.times_s < sonorants[-1].end_s)
    voiced = steady_voicing(np.flatnonzero(inside & np.isfinite(contour.f0_hz)))
    return (start_s, float(contour.times_s[voiced[-1]])) if len(voiced) else None


def _rebuilt(start: Rendition, varied: Bools) -> Bools:
    """The frames that every step resynthesises, so that no step stands out as the untouched one.

    They reach into the unvoiced frames on either side, which lets each keep its length exactly.
    """
    timeline, changes = start.timeline, start.changes
    touched = varied | (changes.semitones != 0) | (changes.stretch != 1)
    unvoiced = np.isnan(timeline.f0_hz)
    stretches = np.cumsum(unvoiced)
    touched |= ~unvoiced & np.isin(stretches, stretches[touched & ~unvoiced])
    touched = np.convolve(touched, np.ones(5), "same") > 0
    return touched & (np.diff(timeline.marks) < _LONGEST_FRAME_S * timeline.rate)
