"""How near each contour model comes to the speaker, on recordings that it has not seen.

Every model speaks each held-out sentence from its text alone, and its F0 is read back from the
sound by the tracker that measures the recording.
"""

import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from workbench.audio.contour import semitones
from workbench.audio.pitch import Pitch, PitchLimits, find_limits, track_pitch
from workbench.audio.sound import read_sound
from workbench.base.array_types import Floats
from workbench.base.errors import WorkbenchError
from workbench.base.progress import Progress
from workbench.corpus.alignment.transcripts import timed_words
from workbench.corpus.annotation.tiers import AlignedWord
from workbench.corpus.cache import Cache
from workbench.corpus.layout.discovery import open_corpus
from workbench.corpus.layout.recordings import Recording
from workbench.evaluation.statistics import mean_interval, rounded_ends
from workbench.prosody.contours.nip import NipDatabase
from workbench.synthesis.edits import NO_EDITS, Edits
from workbench.synthesis.engine import Engine
from workbench.synthesis.settings import ContourModel, EngineKind, Settings
from workbench.synthesis.transfer.imitation import trace
from workbench.text.utterance import Utterance
from workbench.voice.build.builder import build_voice
from workbench.voice.build.segmentation import survey_pitch
from workbench.voice.loading import load_voice

_FEWEST_SYLLABLES = 4  # voiced in both, for a sentence's correlation to mean anything
_RANGE_PERCENT = (5, 95)
_MOST_HELD_OUT = 150
_DIPHONES = Settings(k=1, engine=EngineKind.DIPHONE)


@dataclass(frozen=True)
class Score:
    rmse_semitones: float  # over all syllables
    correlation: float  # within a sentence, as a mean over sentences
    correlation_interval: tuple[float, float] | None  # 95%, of that mean; one sentence has none
    range_semitones: float  # from a sentence's 5th percentile to its 95th, as a mean


@dataclass(frozen=True)
class Comparison:
    trained_on: int
    held_out: int
    speaker_range_semitones: float
    models: dict[str, Score]


def compare_contours(corpus: Path, every: int, progress: Progress = lambda *_: None) -> Comparison:
    """Hold out one recording in `every`, and build a voice from the rest."""
    recordings = open_corpus(corpus).recordings
    if every < 2:
        raise WorkbenchError(f"One recording in {every} cannot be held out: give 2 or more.")
    held_out = recordings[every - 1 :: every][:_MOST_HELD_OUT]
    if not held_out:
        raise WorkbenchError(f"{corpus} has fewer than {every} recordings, so none is held out.")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        without = {recording.name for recording in held_out}
        build_voice(corpus, Path(folder, "voice"), progress, without=without)
        return _compare(Engine(load_voice(Path(folder, "voice"))), held_out, progress)


def _compare(engine: Engine, held_out: Sequence[Recording], progress: Progress) -> Comparison:
    limits = find_limits(survey_pitch(recording, Cache()) for recording in held_out)
    line = _declining_line(engine.voice.contours.nip, engine.voice.description.median_f0_hz)
    sentences = []
    for done, recording in enumerate(held_out, 1):
        try:
            sentences.append(_contours(engine, recording, limits, line))
        except WorkbenchError:  # as the build skips what it cannot use
            continue
        finally:
            progress("Speaking the held-out sentences", done, len(held_out))
    sentences = [pitch for pitch in sentences if len(pitch["speaker"]) >= _FEWEST_SYLLABLES]
    if not sentences:
        raise WorkbenchError("None of the held-out recordings can be aligned and measured.")
    truth = [sentence.pop("speaker") for sentence in sentences]
    return Comparison(
        len(engine.voice.description.sources),
        len(sentences),
        _mean_range(truth),
        {name: score([sentence[name] for sentence in sentences], truth) for name in sentences[0]},
    )


def score(contours: Sequence[Floats], truth: Sequence[Floats]) -> Score:
    """Compare contours, each a sentence's pitch by syllable. A flat one has a correlation of 0."""
    errors = np.concatenate(contours) - np.concatenate(truth)
    correlations = [
        np.corrcoef(contour, true)[0, 1] if np.ptp(contour) and np.ptp(true) else 0
        for contour, true in zip(contours, truth, strict=True)
    ]
    correlation = mean_interval(correlations)
    return Score(
        round(float(np.sqrt(np.square(errors).mean())), 2),
        round(correlation.mean, 3),
        rounded_ends(correlation, 3),
        _mean_range(contours),
    )


def _mean_range(contours: Sequence[Floats]) -> float:
    return round(float(np.mean([np.ptp(np.percentile(c, _RANGE_PERCENT)) for c in contours])), 2)


def _declining_line(database: NipDatabase, median_hz: float) -> Callable[[Floats], Floats]:
    """Fit a line to the training syllables: F0 in hertz by share of the way through a sentence."""
    sizes = np.bincount(database.sentences, database.tiers.sizes).astype(int)
    places = np.concatenate([(np.arange(size) + 0.5) / size for size in sizes])
    slope, start = np.polyfit(places, database.pitch, 1)
    return lambda share: median_hz * 2 ** ((start + slope * share) / 12)


def _contours(
    engine: Engine, recording: Recording, limits: PitchLimits, line: Callable[[Floats], Floats]
) -> dict[str, Floats]:
    """Return, for each model, the pitch of the syllables that are voiced in every version."""
    if recording.audio is None:
        raise WorkbenchError("It has no audio.")
    sound = read_sound(recording.audio)
    aligned = timed_words(recording, sound)
    words = tuple(replace(timed_word.word, full_form=()) for timed_word in aligned)
    utterance = Utterance(" ".join(word.text for word in words), words, engine.voice.language)
    pitch = track_pitch(sound, limits)

    def drawn(times_s: Floats, f0_hz: Floats) -> Edits:
        return Edits(trace([timed_word.edges_s for timed_word in aligned], times_s, f0_hz))

    voiced, ends_s = np.isfinite(pitch.f0_hz), np.array([aligned[0].start_s, aligned[-1].end_s])
    unshaped = replace(_DIPHONES, shaping=False)  # the model alone, with no final fall added
    versions = {
        "resynthesis": (_DIPHONES, drawn(pitch.times_s[voiced], pitch.f0_hz[voiced])),
        "nip": (replace(unshaped, contour=ContourModel.NIP), NO_EDITS),
        "stress-group": (replace(unshaped, contour=ContourModel.STRESS_GROUP), NO_EDITS),
        "units": (Settings(), NO_EDITS),
        "line": (_DIPHONES, drawn(ends_s, line(np.array([0.0, 1.0])))),
    }
    contours = {"speaker": _by_syllable(aligned, pitch)}
    for name, (settings, edits) in versions.items():
        best = next(engine.speak_in_stages(utterance, settings, edits)).renditions[0]
        timed = [AlignedWord(w, said.edges_s) for w, said in zip(words, best.words, strict=True)]
        contours[name] = _by_syllable(timed, track_pitch(best.sound, limits))
    known = np.isfinite(list(contours.values())).all(axis=0)
    return {name: contour[known] for name, contour in contours.items()}


def _by_syllable(words: Sequence[AlignedWord], pitch: Pitch) -> Floats:
    """Return the median pitch of each vowel in semitones, or NaN where it is unvoiced."""
    medians = []
    for timed_word in words:
        first = 0
        for syllable in timed_word.word.syllables:
            vowel_s = timed_word.edges_s[first + syllable.nucleus :][:2]
            f0_hz = pitch.f0_hz[slice(*np.searchsorted(pitch.times_s, vowel_s))]
            medians.append(np.nanmedian(f0_hz) if np.isfinite(f0_hz).any() else np.nan)
            first += len(syllable.phones)
    return semitones(np.array(medians))
