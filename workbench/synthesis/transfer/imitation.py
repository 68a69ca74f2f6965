"""Say it like this: a reading in any voice, or a PitchTier, as editable targets."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from workbench.audio.contour import semitones
from workbench.audio.sound import read_sound
from workbench.base.array_types import Floats
from workbench.base.errors import WorkbenchError
from workbench.corpus.alignment.aligned_reading import AlignedReading, analyse_reading
from workbench.corpus.annotation.tiers import AlignedWord, close_gaps
from workbench.formats.praat.pitchtier import PitchTier, read_contour
from workbench.prosody.alternatives import find_alternatives
from workbench.shaping.edits import F0_LIMITS_HZ, LENGTH_LIMITS_S, Length, PitchPoint
from workbench.shaping.mark_sizes import IMPOSED_LIMITS_SEMITONES
from workbench.synthesis.edits import Edits
from workbench.synthesis.engine import Engine
from workbench.synthesis.passages.speaking import speak
from workbench.synthesis.rendition import SpokenWord
from workbench.synthesis.selection.targets import pitch_range
from workbench.synthesis.settings import Settings
from workbench.text.notation.writer import with_marks
from workbench.text.reader import read
from workbench.text.utterance import Break, Marks, Passage, Utterance
from workbench.voice.voice import VoiceData

_POINT_SPACING_S = 0.03  # close enough to be a drawn line, and few enough to edit
_TEMPO_LIMITS = (0.85, 1.25)  # of the voice's usual lengths; beyond them PSOLA is plainly heard
_EXTREMES_PERCENT = (2, 98)
_ROOM_SEMITONES = (-2.0, 2.0)  # past what marks may ask: the reading is the user's own wish
_SAME_LENGTH = 0.02  # a PitchTier this near in length was made for this very sound


@dataclass(frozen=True)
class Imitation:
    """What one sentence needs in order to be said like a reading."""

    text: str  # with the reading's pauses pinned, and no others allowed
    pitch: tuple[PitchPoint, ...]
    lengths: tuple[Length, ...]

    def over(self, edits: Edits) -> Edits:
        """Return those edits, with their pitch and lengths replaced."""
        return replace(edits, pitch=self.pitch, lengths=self.lengths)


def imitate(
    reading: AlignedReading, utterances: Sequence[Utterance], voice: VoiceData
) -> list[Imitation]:
    """Return an imitation for each utterance, from one reading of all their words."""
    f0_hz = _in_range(reading.f0_hz, voice)
    phones = [voice.phones.id_of(label) for w in reading.words for label in w.word.phones]
    tempo = sum(w.end_s - w.start_s for w in reading.words)
    tempo /= float(voice.models.phone_lengths_s[phones].sum())
    scale = float(np.clip(tempo, *_TEMPO_LIMITS)) / tempo

    imitations, first = [], 0
    for utterance in utterances:
        words = close_gaps(reading.words[first : (first := first + len(utterance.words))])
        pitch, lengths = trace([aligned.edges_s for aligned in words], reading.times_s, f0_hz), []
        for index, aligned in enumerate(words):
            lengths += _lengths(index, aligned, scale)
        imitations.append(Imitation(_with_pauses(utterance, words, scale), pitch, tuple(lengths)))
    return imitations


def pitch_from_tier(
    tier: PitchTier, words: Sequence[SpokenWord], duration_s: float, voice: VoiceData
) -> tuple[PitchPoint, ...]:
    """Return the tier as pitch points on the words of a sound of that duration.

    A tier of the sound's own length keeps its times. Any other is stretched over the words. One
    that lies in the voice's range keeps its hertz.
    """
    usable = [(t, hz) for t, hz in tier.points if np.isfinite(t) and 0 < hz < np.inf]
    if not usable:
        raise WorkbenchError("The PitchTier has no points.")
    times_s, f0_hz = np.array(usable).T
    start_s, end_s = words[0].start_s, words[-1].end_s
    if abs(tier.end_s - tier.start_s - duration_s) <= _SAME_LENGTH * duration_s:
        times_s = times_s - tier.start_s
    elif np.ptp(times_s):
        times_s = np.interp(times_s, times_s[[0, -1]], [start_s, end_s])
    speaker = pitch_range(voice)
    middle = semitones(np.median(f0_hz), voice.description.median_f0_hz)
    if not speaker.floor <= middle <= speaker.ceiling:
        f0_hz = _in_range(f0_hz, voice)
    return trace([word.edges_s for word in words], times_s, f0_hz)


def trace(
    words: Sequence[Sequence[float]], times_s: Floats, f0_hz: Floats
) -> tuple[PitchPoint, ...]:
    """Return a contour as points through each phone, for words given by their phones' edges.

    Unvoiced stretches are bridged, since the voice's own units may be voiced there.
    """
    points = []
    for word, edges_s in enumerate(words):
        counts = np.maximum(np.rint(np.diff(edges_s) / _POINT_SPACING_S), 1).astype(int)
        places = np.concatenate([at + (np.arange(n) + 0.5) / n for at, n in enumerate(counts)])
        points_s = np.interp(places, np.arange(len(edges_s)), edges_s)
        heights = np.clip(np.interp(points_s, times_s, f0_hz), *F0_LIMITS_HZ).round(1).tolist()
        places = (places / len(counts)).round(4)
        points += [PitchPoint(word, *point) for point in zip(places.tolist(), heights, strict=True)]
    return tuple(points)


def _in_range(f0_hz: Floats, voice: VoiceData) -> Floats:
    """Move F0 to the voice's median. Intervals are kept, unless all must shrink to fit."""
    pitch, speaker = semitones(f0_hz, float(np.median(f0_hz))), pitch_range(voice)
    floor, ceiling = np.add([speaker.floor, speaker.ceiling], _ROOM_SEMITONES)
    low, high = np.percentile(pitch, _EXTREMES_PERCENT)
    pitch *= min(1, (ceiling - floor) / max(high - low, 1e-6))
    low, high = np.percentile(pitch, _EXTREMES_PERCENT)
    pitch += max(floor - low, 0) - max(high - ceiling, 0)
    pitch = np.clip(pitch, *IMPOSED_LIMITS_SEMITONES)
    return voice.description.median_f0_hz * 2 ** (pitch / 12)


def _lengths(word: int, aligned: AlignedWord, scale: float) -> list[Length]:
    """Return each syllable's length, shared among its phones as the reader shared it."""
    ends = np.cumsum([len(syllable.phones) for syllable in aligned.word.syllables])
    lengths = []
    for at, phones_s in enumerate(np.split(np.maximum(np.diff(aligned.edges_s), 1e-3), ends[:-1])):
        length_s = round(float(np.clip(scale * phones_s.sum(), *LENGTH_LIMITS_S)), 3)
        shares = tuple((phones_s / phones_s.sum()).round(3).tolist())
        lengths.append(Length(word, at if len(ends) > 1 else None, length_s, shares))
    return lengths


def _with_pauses(utterance: Utterance, words: Sequence[AlignedWord], scale: float) -> str:
    """Pin each of the reading's pauses, and rule out any other that the voice might make."""
    marks: dict[int, Marks] = {}
    for index, (aligned, following) in enumerate(pairwise(words)):
        if (gap_s := following.start_s - aligned.end_s) > 0:
            pause_ms = round(min(scale * gap_s, LENGTH_LIMITS_S[1]) * 100) * 10
            marks[index] = replace(utterance.words[index].marks, boundary=None, pause_ms=pause_ms)
    while True:
        pinned = tuple(
            replace(w, marks=marks.get(i, w.marks)) for i, w in enumerate(utterance.words)
        )
        found = find_alternatives(replace(utterance, words=pinned), Settings.k).alternatives
        unwanted = {
            index: replace(word.marks, boundary=Break.INTERMEDIATE, pause_ms=None)
            for index, word in enumerate(pinned[:-1])
            if index not in marks
            and (word.marks.pause_ms or any(other.breaks[index] is Break.PHRASE for other in found))
        }
        if not unwanted:
            return with_marks(utterance, marks)
        marks |= unwanted


def like(
    engine: Engine, passage: Passage, settings: Settings, model: Path
) -> tuple[Passage, list[Edits]]:
    """Return the passage and edits that copy `model`: a reading of it, or a .PitchTier file."""
    if model.suffix.lower() == ".pitchtier":
        tier, warnings = read_contour(model)
        passage = replace(passage, warnings=(*passage.warnings, *warnings))
        return passage, _tier_edits(engine, passage, settings, tier)
    words = [word for utterance in passage.utterances for word in utterance.words]
    sound = read_sound(model)
    try:
        reading = analyse_reading(sound, words, engine.voice.language)
    except WorkbenchError as error:
        raise WorkbenchError(f"{model}: {error}") from error
    copies = imitate(reading, passage.utterances, engine.voice)
    utterances = tuple(
        replace(
            utterance, text=copy.text, words=read(copy.text, utterance.language).utterances[0].words
        )
        for utterance, copy in zip(passage.utterances, copies, strict=True)
    )
    return replace(passage, utterances=utterances), [copy.over(Edits()) for copy in copies]


def _tier_edits(
    engine: Engine, passage: Passage, settings: Settings, tier: PitchTier
) -> list[Edits]:
    plain = speak(engine, passage, settings).renditions[0]
    points = pitch_from_tier(tier, plain.words, plain.duration_s, engine.voice)
    edits, first = [], 0
    for utterance in passage.utterances:
        indices = range(first, first := first + len(utterance.words))
        pitch = (replace(p, word=p.word - indices.start) for p in points if p.word in indices)
        edits.append(Edits(tuple(pitch)))
    return edits
