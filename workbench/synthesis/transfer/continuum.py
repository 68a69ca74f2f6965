"""Equal steps from one rendition to another, all made of the first one's units."""

from itertools import pairwise

import numpy as np

from workbench.audio.contour import semitones, steady_voicing
from workbench.audio.psola import Changes
from workbench.base.array_types import Bools, Floats
from workbench.base.errors import WorkbenchError
from workbench.shaping.final_damping import damping_db
from workbench.shaping.mark_sizes import MOST_SHIFT_SEMITONES, UNHEARD_S, UNHEARD_SEMITONES
from workbench.synthesis.rendition import Rendition
from workbench.synthesis.settings import Dimension

STEP_LIMITS = (2, 100)
_STRETCH_LIMITS = (0.01, 8.0)
_LONGEST_FRAME_S = 0.025  # a longer one is a pause's digital silence


def continuum(
    start: Rendition, end: Rendition, steps: int, vary: Dimension, words: range | None = None
) -> list[Rendition]:
    """Return steps of equal semitones in F0 and equal seconds in each phone, at `start`'s level.

    Only the `words` at those indices vary, if they are given.
    """
    if not STEP_LIMITS[0] <= steps <= STEP_LIMITS[1]:
        raise WorkbenchError("A continuum has {} to {} steps, not {}.".format(*STEP_LIMITS, steps))
    if [word.text.lower() for word in start.words] != [word.text.lower() for word in end.words]:
        raise WorkbenchError("The two ends of a continuum must have the same words.")
    ours, theirs = (_pauses(rendition, words) for rendition in (start, end))
    if vary is not Dimension.F0 and ours < theirs:  # a pause can be shortened, but not made
        return continuum(end, start, steps, vary, words)[::-1]
    ours_s, theirs_s = _landmarks(start, end)
    marks_s = start.warp.moved / start.rate
    times_s, changes = start.contour.times_s, start.shaping.changes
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
        shift = np.clip(shift, -MOST_SHIFT_SEMITONES, MOST_SHIFT_SEMITONES)
    if vary is not Dimension.F0:
        ratios = np.diff(theirs_s) / np.maximum(np.diff(ours_s), 1e-4)
        ratios = np.concatenate([[1], np.clip(ratios, *_STRETCH_LIMITS), [1]])
        longer = free * (ratios[np.searchsorted(ours_s, times_s)] - 1)
    if np.abs(shift).max() < UNHEARD_SEMITONES and (np.abs(longer) @ np.diff(marks_s) < UNHEARD_S):
        cue = {Dimension.F0: "F0", Dimension.DURATION: "duration"}.get(vary, "F0 or duration")
        raise WorkbenchError(f"The two ends of the continuum do not differ in {cue}.")

    rebuilt = _rebuilt(start, (shift != 0) | (longer != 0))
    damped = damping_db(start.speech, start.alternative, changes.semitones)
    added = damping_db(start.speech, start.alternative, shift)
    gain_db = changes.gain_db + np.minimum(added - damped, 0)

    def changes_at(share: float) -> Changes:
        stretch = changes.stretch * (1 + share * longer)
        return Changes(changes.semitones + share * shift, stretch, gain_db, rebuilt)

    return [start.with_changes(changes_at(share)) for share in np.linspace(0, 1, steps)]


def _pauses(rendition: Rendition, words: range | None) -> set[int]:
    """Return the words that a pause follows, inside the varied stretch."""
    pairs = enumerate(pairwise(rendition.words))
    paused = {index for index, (word, following) in pairs if following.start_s > word.end_s}
    return paused if words is None else paused & set(words[:-1])


def _landmarks(start: Rendition, end: Rendition) -> tuple[Floats, Floats]:
    """Return times in the two that correspond: phones' edges, in like pronunciations."""
    ours: list[float] = []
    theirs: list[float] = []
    for word, other in zip(start.words, end.words, strict=True):
        ours += word.edges_s
        theirs += [other.time_at(place) for place in np.linspace(0, 1, len(word.edges_s))]
    return np.array(ours), np.array(theirs)


def _pitch_landmarks(start: Rendition, end: Rendition) -> tuple[Floats, Floats]:
    """Return landmarks at which a boundary tone's voicing ends at corresponding times too.

    The units of a fall often lose their voicing early, and would miss the end of a rise.
    """
    ours_s, theirs_s = _landmarks(start, end)
    for index, (ours, theirs) in enumerate(zip(start.words, end.words, strict=True)):
        spans = _voicing_s(start, index), _voicing_s(end, index)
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


def _voicing_s(rendition: Rendition, word: int) -> tuple[float, float] | None:
    """Return when the word's last vowel starts, and when its steady voicing ends after that."""
    phones = rendition.speech.phones
    in_word = np.flatnonzero(phones.words == word)
    vowel, frame_phones = in_word[phones.is_nucleus[in_word]][-1], phones.frame_phones
    last_sonorant = in_word[phones.is_sonorant[in_word]].max(initial=0)
    in_rhyme = (frame_phones >= vowel) & (frame_phones <= last_sonorant)
    voiced = steady_voicing(np.flatnonzero(in_rhyme & rendition.speech.voiced))
    start_s = rendition.words[word].edges_s[vowel - in_word[0]]
    return (start_s, float(rendition.contour.times_s[voiced[-1]])) if len(voiced) else None


def _rebuilt(start: Rendition, varied: Bools) -> Bools:
    """Return the frames that every step resynthesises, so that none stands out as untouched.

    They reach into the unvoiced frames on either side, which lets each keep its length exactly.
    """
    speech, changes = start.speech, start.shaping.changes
    touched = varied | (changes.semitones != 0) | (changes.stretch != 1)
    unvoiced = ~speech.voiced
    stretches = np.cumsum(unvoiced)
    touched |= ~unvoiced & np.isin(stretches, stretches[touched & ~unvoiced])
    touched = np.convolve(touched, np.ones(5), "same") > 0
    return touched & (np.diff(speech.marks) < _LONGEST_FRAME_S * start.rate)
