"""All that annotation measures of one recording, knowing no other. Runs in a worker process."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from workbench.audio.contour import Melody
from workbench.audio.pitch import Pitch
from workbench.audio.sound import read_sound
from workbench.base.errors import WorkbenchError
from workbench.corpus.alignment.syllable_nuclei import find_syllables
from workbench.corpus.alignment.transcripts import annotation_of, timed_words
from workbench.corpus.annotation.tiers import AlignedWord
from workbench.corpus.autolabel.accents_and_breaks import SHORTEST_PAUSE_S, Cues, measure_cues
from workbench.corpus.autolabel.boundary_tones import Ending, Range, measure_ending
from workbench.corpus.autolabel.reliable_f0 import RATE, track_melody
from workbench.corpus.cache import Cache, digest_of
from workbench.corpus.clipping import is_clipped
from workbench.corpus.layout.recordings import Recording
from workbench.languages.english.phone_set import INVENTORY
from workbench.text.phones import Manner

_AUDIBLE_DB = -20


@dataclass(frozen=True)
class RecordingMeasurements:
    """The tuples have an item for each of `cues.words`."""

    duration_s: float
    cues: Cues
    range: Range
    endings: tuple[Ending | None, ...]  # if a phrase were to end there
    jumps: tuple[bool, ...]  # whether the pitch of its stressed vowel is in doubt
    stray_voice_s: tuple[float, ...]  # loud voicing in the silences beside it, which none explains
    problem: str = ""  # why there is no alignment. The words then stand for syllables
    syllable_confidences: tuple[float, ...] = ()  # and these say how clear each was
    is_clipped: bool = False


def measure_recording(recording: Recording, cache: Cache) -> RecordingMeasurements:
    sound, annotation = read_sound(recording.audio), annotation_of(recording)
    narrow = sound.resampled(RATE)
    melody = cache.get(Melody, digest_of(recording.audio), lambda: track_melody(narrow))
    problem = ""
    confidences: tuple[float, ...] = ()
    try:
        words = timed_words(recording, sound, annotation, cache)
    except WorkbenchError as error:
        if not (syllables := find_syllables(melody)):
            raise
        problem, words = str(error), [word for word, _ in syllables]
        confidences = tuple(confidence for _, confidence in syllables)
    f0_hz = 100 * 2 ** (melody.pitch / 12)
    no_marks = np.empty(0, int), np.empty(0), np.empty(0, bool)
    cues = measure_cues(words, narrow, Pitch(melody.times_s, f0_hz, *no_marks))
    return RecordingMeasurements(
        sound.duration_s,
        replace(cues, f0_hz=np.median(cues.f0_hz, keepdims=True)),
        Range.of(melody.pitch),
        _endings(words, melody),
        tuple(bool(melody.jumps[melody.frames(*word.stressed_vowel_s)].any()) for word in words),
        _stray_voice_s(words, melody),
        problem,
        confidences,
        is_clipped(sound),
    )


def _endings(words: Sequence[AlignedWord], melody: Melody) -> tuple[Ending | None, ...]:
    endings, start_s = [], words[0].start_s
    for word, next_s in zip(words, [*(word.start_s for word in words[1:]), np.inf], strict=True):
        manners = [INVENTORY[phone.rstrip("012")].manner for phone in word.word.phones]
        last = max((i for i, manner in enumerate(manners) if manner >= Manner.NASAL), default=-2)
        endings.append(measure_ending(melody, start_s, word.edges_s[last + 1], next_s))
        if next_s - word.end_s >= SHORTEST_PAUSE_S:
            start_s = next_s
    return tuple(endings)


def _stray_voice_s(words: Sequence[AlignedWord], melody: Melody) -> tuple[float, ...]:
    is_voice = np.isfinite(melody.pitch) & (melody.level_db > _AUDIBLE_DB)
    so_far_s = np.cumsum(is_voice * np.gradient(melody.times_s))
    edges = [0, *(time for word in words for time in (word.start_s, word.end_s)), np.inf]
    gaps = np.diff(np.interp(edges, melody.times_s, so_far_s))[::2]
    return tuple(np.maximum(gaps[:-1], gaps[1:]).tolist())
