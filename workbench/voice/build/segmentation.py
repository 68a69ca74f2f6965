"""One recording, aligned and cut into measured half-phones. Runs in a worker process."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from workbench.audio.contour import running_median, semitones
from workbench.audio.pitch import Pitch, PitchLimits, rough_f0_hz, track_pitch
from workbench.audio.sound import Sound, read_sound, to_pcm
from workbench.audio.spectrum import describe_spectra, levels_db
from workbench.base.array_types import Bools, Floats, Ints
from workbench.base.errors import WorkbenchError
from workbench.corpus.alignment.transcripts import annotation_of, timed_words
from workbench.corpus.annotation.manual_labels import Correction, read_corrections
from workbench.corpus.annotation.tiers import AlignedWord, close_gaps
from workbench.corpus.autolabel.accents_and_breaks import Cues, measure_cues
from workbench.corpus.autolabel.measurements import melody_of
from workbench.corpus.autolabel.phrase_ends import RecordingEndings, measure_endings
from workbench.corpus.cache import Cache, digest_of, words_and_labels_of
from workbench.corpus.clipping import is_clipped
from workbench.corpus.layout.recordings import Recording
from workbench.voice.units import MARGIN_S, SPEECH_LEVEL_DB, Measures

_SILENCE_UNIT_S = 0.08  # of a silence, only the ends next to speech are kept as units
_HIGHEST_PEAK = 0.98
_SURVEY_S = 20.0


@dataclass(frozen=True)
class Analysis:
    """Half-phones are in spoken order, with a silence at each end and in each pause."""

    name: str
    cues: Cues  # its words' times are those of `pcm`
    endings: RecordingEndings  # in the recording's own times, as annotation measures them
    pcm: Ints  # the recording with a margin of silence at each end
    marks: Ints
    fractions: Floats
    voiced: Bools
    spans: Ints  # (half-phones, 2): the first and last pitch mark
    measures: Measures  # pitch in semitones re 100 Hz
    corrections: tuple[Correction, ...]  # a person's, for each word
    gain: float  # from the recording to `pcm`
    is_clipped: bool


def survey_pitch(recording: Recording, cache: Cache) -> Floats:
    return cache.get(
        np.ndarray,
        ("survey", digest_of(recording.audio)),
        lambda: rough_f0_hz(read_sound(recording.audio).between(0, _SURVEY_S)),
    )


def analyse(recording: Recording, rate: int, limits: PitchLimits, cache: Cache) -> Analysis:
    """Analyse a recording, or take the result from the cache if no input has changed."""
    inputs = digest_of(recording.audio), words_and_labels_of(recording), rate, limits
    original = read_sound(recording.audio)
    samples = original.resampled(rate).samples
    sound = Sound(np.pad(samples - samples.mean(), round(MARGIN_S * rate)), rate)
    # The samples are most of the bytes and little of the work, so they are not kept.
    kept = cache.get(Analysis, inputs, lambda: _analyse(recording, original, sound, limits, cache))
    return replace(kept, name=recording.name, pcm=to_pcm(sound.samples * np.float32(kept.gain)))


def _analyse(
    recording: Recording, original: Sound, padded: Sound, limits: PitchLimits, cache: Cache
) -> Analysis:
    annotation = annotation_of(recording)
    timed, language = timed_words(recording, original, annotation, cache), recording.language
    words = close_gaps(timed)
    corrections = read_corrections(annotation.grid, annotation.record, words, language.tones)
    words = [replace(w, edges_s=tuple(edge + MARGIN_S for edge in w.edges_s)) for w in words]
    gain = _gain(padded, words)
    sound = Sound(padded.samples * np.float32(gain), padded.rate)
    pitch = track_pitch(sound, limits)
    spans = _cut(words, pitch.marks / sound.rate)
    return Analysis(
        "",
        measure_cues(words, sound, pitch.times_s, pitch.f0_hz),
        measure_endings(timed, melody_of(recording, original, cache), language.phone_set),
        np.empty(0, np.int16),
        pitch.marks,
        pitch.fractions,
        pitch.voiced,
        spans,
        _measure(sound, pitch, pitch.marks[spans]),
        corrections,
        gain,
        is_clipped(original),
    )


def _gain(sound: Sound, words: Sequence[AlignedWord]) -> float:
    """Return the gain that brings speech to one level, so that any two takes can be joined."""
    times = np.concatenate([np.linspace(word.start_s, word.end_s, 20) for word in words])
    centres = np.minimum(np.rint(times * sound.rate).astype(int), len(sound.samples))
    gain = 10 ** ((SPEECH_LEVEL_DB - np.percentile(levels_db(sound, centres), 80)) / 20)
    return float(np.minimum(gain, _HIGHEST_PEAK / (np.abs(sound.samples).max() + 1e-6)))


def _cut(words: Sequence[AlignedWord], marks_s: Floats) -> Ints:
    halves: list[tuple[float, float]] = []

    def add(start_s: float, end_s: float, longest_s: float = np.inf) -> None:
        reach = min((end_s - start_s) / 2, longest_s)
        halves.extend([(start_s, start_s + reach), (end_s - reach, end_s)])

    reached = 0.0
    for word in words:
        if word.start_s > reached:
            add(reached, word.start_s, _SILENCE_UNIT_S)
        for start_s, end_s in zip(word.edges_s, word.edges_s[1:], strict=False):
            add(start_s, end_s)
        reached = word.end_s
    add(reached, float(marks_s[-1]), _SILENCE_UNIT_S)

    times = np.array(halves)
    spans = np.rint(np.interp(times, marks_s, np.arange(len(marks_s)))).astype(int)
    # Every unit holds a period at the least, even if that delays the boundaries after it.
    least = np.arange(spans.size).reshape(spans.shape)
    least = (least + 1) // 2
    spans = np.maximum.accumulate((spans - least).ravel()).reshape(spans.shape) + least
    if spans[-1, 1] >= len(marks_s):
        raise WorkbenchError("Its phones are too short to be cut into units.")
    return spans


def _measure(sound: Sound, pitch: Pitch, edges: Ints) -> Measures:
    points = np.column_stack([edges[:, 0], edges.sum(axis=1) // 2, edges[:, 1]])
    distinct, where = np.unique(points, return_inverse=True)
    voiced = np.isfinite(pitch.f0_hz)
    contour = running_median(semitones(pitch.f0_hz[voiced]), 3)
    times = points / sound.rate
    return Measures(
        spectra=describe_spectra(sound, distinct)[where.reshape(points.shape)],
        pitch=np.interp(times, pitch.times_s[voiced], contour).astype(np.float32),
        voicing=np.interp(times, pitch.times_s, voiced.astype(float)).astype(np.float32),
        durations_s=(times[:, 2] - times[:, 0]).astype(np.float32),
    )
