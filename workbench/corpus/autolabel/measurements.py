"""What annotation measures of each recording, mostly in worker processes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from workbench.audio.contour import Melody
from workbench.audio.sound import Sound, read_sound
from workbench.base.errors import WorkbenchError
from workbench.corpus.alignment.syllable_nuclei import find_syllables
from workbench.corpus.alignment.transcripts import annotation_of, timed_words
from workbench.corpus.annotation.tiers import AlignedWord
from workbench.corpus.autolabel.accents_and_breaks import Cues, measure_cues
from workbench.corpus.autolabel.phrase_ends import (
    PhraseEnds,
    RecordingEndings,
    label_phrase_ends,
    measure_endings,
    speaker_batches,
)
from workbench.corpus.autolabel.reliable_f0 import RATE, track_melody
from workbench.corpus.cache import Cache, digest_of
from workbench.corpus.clipping import is_clipped
from workbench.corpus.jobs import Workers
from workbench.corpus.layout.recordings import Corpus, Recording

_AUDIBLE_DB = -20


@dataclass(frozen=True)
class RecordingMeasurements:
    """What is measured of one recording. The tuples have an item for each of `cues.words`."""

    duration_s: float
    cues: Cues
    endings: RecordingEndings
    jumps: tuple[bool, ...]  # whether the pitch of its stressed vowel is in doubt
    stray_voice_s: tuple[float, ...]  # loud voicing in the silences beside it, which none explains
    problem: str = ""  # why there is no alignment. The words then stand for syllables
    syllable_confidences: tuple[float, ...] = ()  # and these say how clear each was
    is_clipped: bool = False


def measure_recording(recording: Recording, cache: Cache) -> RecordingMeasurements:
    sound, annotation = read_sound(recording.audio), annotation_of(recording)
    narrow = sound.resampled(RATE)
    melody = melody_of(recording, narrow, cache)
    problem = ""
    syllables: list[tuple[AlignedWord, float]] = []
    try:
        words = timed_words(recording, sound, annotation, cache)
    except WorkbenchError as error:
        if not (syllables := find_syllables(melody)):
            raise
        problem, words = str(error), [word for word, _ in syllables]
    return RecordingMeasurements(
        sound.duration_s,
        measure_cues(words, narrow, melody.times_s, 100 * 2 ** (melody.pitch / 12)),
        measure_endings(words, melody, recording.language.phone_set),
        tuple(bool(melody.jumps[melody.frames(*word.stressed_vowel_s)].any()) for word in words),
        _stray_voice_s(words, melody),
        problem,
        tuple(confidence for _, confidence in syllables),
        is_clipped(sound),
    )


def melody_of(recording: Recording, sound: Sound, cache: Cache) -> Melody:
    return cache.get(Melody, digest_of(recording.audio), lambda: track_melody(sound))


def phrase_ends_as_annotated(
    corpus: Corpus, measured: Mapping[str, RecordingEndings], workers: Workers, cache: Cache
) -> dict[str, PhraseEnds]:
    """Return the phrase ends that `annotate` writes for the measured recordings, by name.

    The other recordings of their batches bear on the speaker's range, and are measured here.
    """
    batches = [b for b in speaker_batches(corpus.recordings) if any(r.name in measured for r in b)]
    endings, labelled = dict(measured), dict[str, PhraseEnds]()
    if others := [r for batch in batches for r in batch if r.name not in measured]:
        job = partial(measure_recording, cache=cache)
        results = workers.each("Finding the pitch range", job, others)
        for recording, result in zip(others, results, strict=True):
            if isinstance(result, RecordingMeasurements):
                endings[recording.name] = result.endings
    for batch in batches:
        names = [recording.name for recording in batch if recording.name in endings]
        ends = label_phrase_ends([endings[name] for name in names], corpus.language.tones)
        labelled.update(zip(names, ends, strict=True))
    return labelled


def _stray_voice_s(words: Sequence[AlignedWord], melody: Melody) -> tuple[float, ...]:
    is_voice = np.isfinite(melody.pitch) & (melody.level_db > _AUDIBLE_DB)
    so_far_s = np.cumsum(is_voice * np.gradient(melody.times_s))
    edges = [0, *(time for word in words for time in (word.start_s, word.end_s)), np.inf]
    gaps = np.diff(np.interp(edges, melody.times_s, so_far_s))[::2]
    return tuple(np.maximum(gaps[:-1], gaps[1:]).tolist())
