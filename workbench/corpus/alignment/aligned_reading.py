"""One reading of a known text by an unknown speaker: its timed words and its F0."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from workbench.audio.contour import FRAME_S, running_median
from workbench.audio.sound import Sound
from workbench.base.array_types import Floats
from workbench.base.errors import WorkbenchError
from workbench.corpus.annotation.tiers import AlignedWord
from workbench.languages import default_language
from workbench.text.language import Language
from workbench.text.utterance import Marks, Word

# On CMU ARCTIC and LJ Speech, clean and in noise, true readings left under 6% of their voicing
# outside the words, and their worst half second fitted at -53 or better. With half the text
# missing or replaced, they left 14% or more, or fitted at -67 or worse.
_MOST_UNEXPLAINED = 0.1
_STRETCH_S, _WORST_FIT = 0.5, -60
_SHORTEST_VOICING_S = 0.04  # anything shorter is likely a burst or a hiss, mistaken for voice
_LOWER_FLOOR = 0.85  # one sentence may lie high in its speaker's range, and still end low


@dataclass(frozen=True)
class AlignedReading:
    words: tuple[AlignedWord, ...]
    times_s: Floats  # of the voiced frames in its words
    f0_hz: Floats


def analyse_reading(
    sound: Sound, words: Sequence[Word], language: Language | None = None
) -> AlignedReading:
    """Time the words and track their F0. Raises WorkbenchError if the sound is not of them.

    It holds the GIL for a while.
    """
    from workbench.audio.pitch import find_limits, rough_f0_hz, track_pitch
    from workbench.corpus.alignment.aligner import align, aligner_model
    from workbench.corpus.alignment.untranscribed_speech import refuse_short_transcript

    aligner_model(language := language or default_language())
    if not len(rough := rough_f0_hz(sound)):
        raise WorkbenchError("The reading has no voiced speech.")
    try:
        aligned = align(sound, words, language)
    except WorkbenchError as error:
        raise WorkbenchError("The reading does not match the text.") from error
    limits = find_limits([rough])
    pitch = track_pitch(sound, replace(limits, floor_hz=_LOWER_FLOOR * limits.floor_hz))
    edges_s = [edge for timed in aligned for edge in (timed.start_s, timed.end_s)]
    kept = np.isfinite(pitch.f0_hz) & (np.searchsorted(edges_s, pitch.times_s) % 2 == 1)
    if kept.sum() <= (1 - _MOST_UNEXPLAINED) * np.isfinite(pitch.f0_hz).sum():
        raise WorkbenchError("The reading does not match the text: it has other speech too.")
    if (word := _misfit(aligned)) is not None:
        raise WorkbenchError(f'The reading does not match the text, around "{word.text}".')
    refuse_short_transcript(sound, aligned)  # one word may have been stretched over it all
    if [len(timed.word.phones) for timed in aligned] != [len(word.phones) for word in words]:
        with suppress(WorkbenchError):  # again, in the voice's pronunciations, so that phones pair
            pinned = [replace(word, marks=Marks(phones=word.phones)) for word in words]
            aligned = align(sound, pinned, language)
    runs = np.cumsum(np.diff(kept, prepend=False))
    lasting = kept & (np.bincount(runs)[runs] * FRAME_S >= _SHORTEST_VOICING_S)
    kept = lasting if lasting.any() else kept
    return AlignedReading(tuple(aligned), pitch.times_s[kept], running_median(pitch.f0_hz[kept], 5))


def _misfit(aligned: Sequence[AlignedWord]) -> Word | None:
    """Return the word in the middle of a stretch that sounds like something else, if any does."""
    frames = [
        np.maximum(np.rint(np.diff(timed.edges_s) / FRAME_S), 1).astype(int) for timed in aligned
    ]
    fits = np.concatenate(
        [np.repeat(timed.fits, counts) for timed, counts in zip(aligned, frames, strict=True)]
    )
    width = min(round(_STRETCH_S / FRAME_S), len(fits))
    means = np.convolve(fits, np.ones(width) / width, "valid")
    ends = np.cumsum([counts.sum() for counts in frames])
    worst = np.searchsorted(ends, means.argmin() + width // 2)
    return aligned[int(worst)].word if means.min() < _WORST_FIT else None
