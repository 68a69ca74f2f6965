"""Join selected units into speech that can be shaped: the cuts, pitch marks and pauses."""

from dataclasses import dataclass

import numpy as np

from workbench.audio.blending import even_pitch, move_marks
from workbench.audio.sound import FULL_SCALE
from workbench.audio.splice import Splices, excerpt, phase_lags, splice
from workbench.base.array_types import Bools, Floats, Ints
from workbench.base.kernels import kernel
from workbench.shaping.speech import AlignedPhones, ShapeableSpeech
from workbench.synthesis.selection.targets import Targets, pitch_range
from workbench.text.utterance import Break
from workbench.voice.contexts import NUCLEUS, Column
from workbench.voice.units import SPEECH_LEVEL_DB, Measures
from workbench.voice.voice import VoiceData

# Set by hand, in the order of their strength. The next sentence's opening silence adds to these.
_WEAK_END_PAUSE_S, _SENTENCE_PAUSE_S, _PARAGRAPH_PAUSE_S = 0.1, 0.35, 0.85
# The least at an ellipsis or a dash. A person leaves 200 ms or more, and words ring into a pause.
_DASH_PAUSE_S = 0.3
_SILENT_DB = SPEECH_LEVEL_DB - 30  # beside a pinned pause, anything quieter is cut away


@dataclass(frozen=True, eq=False)
class JoinedUnits:
    """The units' own audio and how to join it, which is done when the samples are asked for."""

    rate: int
    audio: Ints  # 16-bit
    splices: Splices  # of `audio`
    steps_db: Floats  # per cut between splices: the change in level and cepstra that is blended
    marks: Ints
    moves: Floats  # per mark: the samples by which it moved, to even out pitch across the joins

    @property
    def samples(self) -> Floats:
        joined = splice(self.audio, self.splices, self.steps_db, self.rate)
        return move_marks(joined, self.marks, self.moves)


def join_units(targets: Targets, units: Ints, voice: VoiceData) -> ShapeableSpeech:
    rate, spans = voice.description.sample_rate, voice.units.spans[units]
    gaps, owners = _fit_pauses(targets, spans, voice)
    opening = spans[:3].copy()
    if not gaps[0]:
        _trim_silence(voice.audio, voice.marks, opening, 0)
    lengths, fractions, f0_hz, edges, pieces = _frames(
        spans, gaps, owners, voice.marks, voice.fractions, voice.voiced, rate
    )
    heads, first_steps, last_steps, starts, ends, silences, periods = pieces
    lags = phase_lags(voice.audio, ends[:-1], starts[1:], periods[1:])
    starts[1:] += lags
    lengths[heads[1:]] -= lags
    before, after = units[last_steps[:-1]], units[first_steps[1:]]
    steps_db, jumps = _mismatches(targets, before, after, voice.units.measures)
    moves = even_pitch(lengths, f0_hz, heads[1:], jumps, rate)
    whole = np.rint(moves)
    marks = whole.astype(np.int64)
    marks[1:] += lengths.cumsum()
    audio, splices = excerpt(voice.audio, Splices(starts, ends, silences), rate)
    return ShapeableSpeech(
        JoinedUnits(rate, audio, splices, steps_db, marks, moves),
        marks,
        fractions + (moves - whole),
        f0_hz,
        voice.units.measures.spectra[units, :, 0].max(axis=1).repeat(np.diff(edges)),
        _aligned_phones(targets, edges, voice),
        pitch_range(voice),
        first_sound=int((opening - spans[:3]).sum()),
    )


def _aligned_phones(targets: Targets, edges: Ints, voice: VoiceData) -> AlignedPhones:
    contexts = targets.contexts
    phones = contexts.table[:, Column.PHONE]
    return AlignedPhones(
        np.concatenate([edges[:1], edges, edges[-1:]]),  # the outermost halves are not spoken
        contexts.words,
        contexts.syllables,
        contexts.table[:, Column.SYLLABLE_PART] == NUCLEUS,
        voice.phones.is_sonorant[phones],
        voice.phones.is_abrupt[phones],
        voice.models.phone_lengths_s[phones],
    )


def _fit_pauses(targets: Targets, spans: Ints, voice: VoiceData) -> tuple[Ints, Ints]:
    """Return, for each step, the silence to add after it and the step that its frames count as.

    `spans` lose their own silence beside a pinned pause.
    """
    rate, contexts = voice.description.sample_rate, targets.contexts
    gaps, owners = np.zeros(len(spans), np.int64), np.arange(len(spans))
    if leading_ms := targets.alternative.utterance.leading_pause_ms:
        spans[0, 1] = spans[0, 0] + 1  # a gap can only follow a frame
        gaps[0] = max(round(leading_ms * rate / 1000) - np.ptp(voice.marks[spans[0]]), 1)
    for phone in (contexts.words < 0).nonzero()[0][1:].tolist():
        step, is_last = 2 * phone - 1, phone == len(contexts.words) - 1
        pause_ms = targets.phrasing.words[contexts.words[phone - 1]].marks.pause_ms
        if pause_ms is None:
            pause_s = _usual_pause_s(targets, contexts.words[phone - 1], voice)
            recorded = int(np.diff(voice.marks[spans[step : step + 2]]).sum())
            gaps[step] = max(round(pause_s * rate) - recorded, 1)
        else:
            gaps[step] = round(pause_ms * rate / 1000)
            _trim_silence(voice.audio, voice.marks, spans[step - 2 : step + 1], 1)
            if not is_last:
                _trim_silence(voice.audio, voice.marks, spans[step + 1 : step + 4], 0)
                owners[step + 1] += 1
            owners[step] -= 1  # what still sounds in the silence is the word's own end
    return gaps, owners


def _usual_pause_s(targets: Targets, index: int, voice: VoiceData) -> float:
    """Return the length of the pause after that word, where none is pinned."""
    word = targets.phrasing.words[index]
    if index < len(targets.phrasing.words) - 1:
        return max(voice.description.pause_s, _DASH_PAUSE_S * word.pauses)
    if word.marks.boundary is Break.INTERMEDIATE:
        return _WEAK_END_PAUSE_S
    return _PARAGRAPH_PAUSE_S if targets.alternative.utterance.ends_paragraph else _SENTENCE_PAUSE_S


def _mismatches(
    targets: Targets, before: Ints, after: Ints, measures: Measures
) -> tuple[Floats, Floats]:
    """Return what to blend across each cut: the step in level and cepstra, and that in pitch.

    What is to be imposed would be corrected twice. Diphones were chosen to join as they are, and
    blending their spectra lowered the predicted MOS.
    """
    steps_db = measures.spectra[after, 0] - measures.spectra[before, 2]
    jumps = measures.pitch[after, 0] - measures.pitch[before, 2]
    return steps_db * (not targets.imposes_timing), jumps * (targets.contour is None)


@kernel()
def _frames(
    spans: Ints, gaps: Ints, owners: Ints, marks: Ints, fractions: Floats, voiced: Bools, rate: int
) -> tuple[Ints, Floats, Floats, Ints, Ints]:
    """Return the frames' lengths, the marks' fractions, F0, the steps' edges, and the pieces.

    Each unbroken piece of the voice is a column: its first frame, first and last step, first and
    last sample, the gap after it (which is one frame), and its first period if that is voiced.
    """
    size = 0
    for step in range(len(spans)):
        size += spans[step, 1] - spans[step, 0] + (gaps[step] > 0)
    lengths, parts, f0_hz = np.empty(size, np.int64), np.zeros(size + 1), np.empty(size)
    edges, pieces = np.zeros(len(spans) + 1, np.int64), np.zeros((7, len(spans)), np.int64)
    frame, piece, following = 0, -1, -1
    for step in range(len(spans)):
        for mark in range(spans[step, 0], spans[step, 1]):
            lengths[frame], parts[frame] = marks[mark + 1] - marks[mark], fractions[mark]
            f0_hz[frame] = rate / lengths[frame] if voiced[mark] else np.nan
            if mark != following:
                piece += 1
                pieces[0, piece], pieces[1, piece], pieces[3, piece] = frame, step, marks[mark]
                if frame and voiced[mark] and f0_hz[frame - 1] > 0:
                    pieces[6, piece] = lengths[frame]
            pieces[2, piece], pieces[4, piece] = step, marks[mark + 1]
            edges[owners[step] + 1] += 1
            frame, following = frame + 1, mark + 1
        if gaps[step]:
            lengths[frame], f0_hz[frame] = gaps[step], np.nan
            pieces[5, piece] += gaps[step]
            edges[step + 1] += 1
            frame, following = frame + 1, -1
    for step in range(len(spans)):
        edges[step + 1] += edges[step]
    return lengths, parts, f0_hz, edges, pieces[:, : piece + 1].copy()


@kernel()
def _trim_silence(audio: Ints, marks: Ints, spans: Ints, side: int) -> None:
    """Shorten a silence's half, then the halves of the phone beside it, up to the first sound.

    `side` is 0 to cut from their starts and 1 to cut from their ends.
    """
    inward, loud = 1 - 2 * side, FULL_SCALE**2 * 10 ** (_SILENT_DB / 10)
    for order in range(len(spans)):
        span = spans[len(spans) - 1 - order if side else order]
        while span[1] - span[0] > min(order, 1):  # a phone keeps a frame of each half
            # One frame of sound is not enough: the fade at the cut would leave nothing of it.
            frame, least = span[side] - side, np.inf
            for mark in (frame, min(max(frame + inward, 0), len(marks) - 2)):
                energy = 0.0
                for sample in audio[marks[mark] : marks[mark + 1]]:
                    energy += float(sample) ** 2
                least = min(least, energy / max(marks[mark + 1] - marks[mark], 1))
            if least > loud:
                return
            span[side] += inward
