"""What one alternative asks of the voice: a context and a predicted sound for each half-phone."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from workbench.audio.contour import semitones
from workbench.base.array_types import Bools, Floats, Ints
from workbench.corpus.annotation.tiers import Labels
from workbench.pronunciation.reduced_word import phone_names
from workbench.prosody.alternatives import Alternative
from workbench.prosody.contours.phrasing import Phrasing
from workbench.shaping.mark_sizes import EMPHASIS_STRETCH
from workbench.shaping.speech import PitchRange
from workbench.synthesis.edits import Edits, ForcedUnit
from workbench.synthesis.settings import EngineKind, Settings
from workbench.text.utterance import Break, Word
from workbench.voice.contexts import NUCLEUS, Column, Contexts, describe
from workbench.voice.models.acoustic_network import tree_inputs
from workbench.voice.models.context_trees import Mixtures
from workbench.voice.units import LOG_DURATION, PITCH, PITCH_SLOPE, VOICING
from workbench.voice.voice import VoiceData

# In log duration. Of a phone's tokens the longer are the clearer, so selection aims this much
# over the usual. Set by word error rate on the tuning sentences.
_CARE = 0.15
_REACH = 0.8  # of the top of the speaker's range; few units lie higher
_LENGTH_REACH = 0.4  # in log duration; likewise


@dataclass(frozen=True)
class Targets:
    """The outer halves of the end silences are not spoken, so step n is half-phone n + 1."""

    alternative: Alternative
    edits: Edits
    contexts: Contexts
    predicted: Floats  # (half-phones, N_MEASURES)
    optionality: Floats  # per phone
    toned: Bools  # per half-phone: it must be voiced, to carry a tone or a drawn pitch
    phone: Mixtures  # a row for each half-phone
    syllable: Mixtures
    phrase: Mixtures
    phrasing: Phrasing  # its words are as pronounced: an accented word has its full form
    imposes_timing: bool  # the predicted durations and levels replace the units' own
    contour: Floats | None  # per syllable: the pitch that replaces the units' own

    @property
    def steps(self) -> int:
        return len(self.predicted) - 2


def step_of(forced: ForcedUnit, phone_words: Ints, words: Sequence[Word]) -> int | None:
    """Return the step that a forced unit is for, or None if its word, as said, lacks the phone."""
    phones = np.flatnonzero(phone_words == forced.word)
    names = phone_names(words[forced.word]) if len(phones) else ()
    if forced.phone not in names:
        return None
    return 2 * int(phones[names.index(forced.phone)]) + forced.unit.half - 1


def pitch_range(voice: VoiceData) -> PitchRange:
    speaker = voice.description
    return PitchRange(speaker.low_f0_hz, speaker.median_f0_hz, speaker.high_f0_hz)


def make_targets(
    alternative: Alternative,
    voice: VoiceData,
    settings: Settings,
    edits: Edits,
    contour_of: Callable[[Phrasing], Floats] | None = None,
) -> Targets:
    models = voice.models
    words = tuple(
        replace(word, syllables=word.accented_syllables) if accent else word
        for word, accent in zip(alternative.utterance.words, alternative.accents, strict=True)
    )
    breaks = tuple(
        Break.PHRASE if word.marks.pause_ms else strength
        for word, strength in zip(words, alternative.breaks, strict=True)
    )
    emphases = tuple(word.emphasis for word in words)
    labels = Labels(alternative.accents, emphases, breaks, alternative.tones)
    contexts = describe(words, labels, voice.codes)
    predicted = models.predictor.predict(contexts.table, voice.codes)
    phrasing = Phrasing(words, alternative.accents, breaks, alternative.tones, voice.language)
    if (contour := contour_of(phrasing) if contour_of else None) is not None:
        syllables = contexts.syllables.repeat(2)
        predicted[syllables >= 0, PITCH] = contour[syllables[syllables >= 0]]
    # Diphones are not selected, so marks and edits are left to shaping, which can be switched off.
    toned = _toned(words, contexts) & settings.tone_cost
    if not (imposes_timing := settings.engine is EngineKind.DIPHONE):
        predicted[:, LOG_DURATION] += _CARE
        _aim_at_marks(predicted, words, contexts, voice, settings)
        toned |= _aim_at_edits(predicted, edits, contexts, voice)
        predicted[toned, VOICING] = 1
    return Targets(
        alternative,
        edits,
        contexts,
        predicted,
        np.array([*alternative.optionality, 1.0])[contexts.words],
        toned,
        models.phone.predict(tree_inputs(contexts.table, voice.phones)),
        models.syllable.predict(contexts.syllable_table),
        models.phrase.predict(contexts.phrase_table),
        phrasing,
        imposes_timing,
        contour,
    )


def _toned(words: tuple[Word, ...], contexts: Contexts) -> Bools:
    """Return the sonorants under a rise or a pinned tone. A plain fall may well end in creak."""
    table = contexts.table
    pinned = np.array([word.marks.tone is not None for word in words] + [False])[contexts.words]
    asked = contexts.codes.rises[table[:, Column.TONE]] | (pinned & (table[:, Column.TONE] > 0))
    return (asked & contexts.phones.is_sonorant[table[:, Column.PHONE]]).repeat(2)


def _aim_at_marks(
    predicted: Floats,
    words: tuple[Word, ...],
    contexts: Contexts,
    voice: VoiceData,
    settings: Settings,
) -> None:
    """Move the predicted sound towards what the marks ask, as far as the speaker's units go.

    The predictor cannot have learnt what the corpus lacks, and the nearer the units come, the less
    shaping has to do.
    """
    speaker, table = pitch_range(voice), contexts.table.repeat(2, axis=0)
    owners, pitch = contexts.words.repeat(2), predicted[:, PITCH]
    in_vowel = table[:, Column.SYLLABLE_PART] == NUCLEUS
    for index, word in enumerate(words):
        if word.emphasis and settings.emphasis_cost:
            stressed = (owners == index) & (table[:, Column.ACCENT] == 1)
            pitch[stressed] = np.maximum(pitch[stressed], _REACH * speaker.high)
            predicted[stressed & in_vowel, LOG_DURATION] += np.log(EMPHASIS_STRETCH) / 2
            after = np.arange(len(table)) > np.flatnonzero(stressed)[-1]
            after &= np.cumsum(after & (owners < 0)) == 0
            pitch[after] = np.minimum(pitch[after], speaker.after_emphasis)
    rising = owners[contexts.codes.rises[table[:, Column.TONE]]]
    for index in set(rising.tolist()) if settings.tone_cost else ():
        in_word = owners == index
        tail = in_word & (np.cumsum(in_word & in_vowel & (table[:, Column.TONE] > 0)) > 0)
        pitch[tail] = np.maximum(pitch[tail], 0)
        predicted[tail, PITCH_SLOPE] = np.maximum(predicted[tail, PITCH_SLOPE], 0)


def _aim_at_edits(predicted: Floats, edits: Edits, contexts: Contexts, voice: VoiceData) -> Bools:
    """Move the predicted sound towards the edits. Return the sonorants that have drawn pitch."""
    speaker = pitch_range(voice)
    owners, syllables = contexts.words.repeat(2), contexts.syllables.repeat(2)
    drawn = defaultdict(list)
    for point in edits.pitch:
        halves = np.flatnonzero(owners == point.word)
        drawn[halves[min(int(point.place * len(halves)), len(halves) - 1)]].append(point.f0_hz)
    for half, f0_hz in drawn.items():
        wanted = semitones(np.array(f0_hz), voice.description.median_f0_hz).mean()
        predicted[half, PITCH] = np.clip(wanted, speaker.low, speaker.high)
    for edit in edits.lengths:
        part = owners == edit.word
        if edit.syllable is not None:
            part &= syllables == syllables[part][0] + edit.syllable
        if part.any():
            change = np.log(edit.length_s / np.exp(predicted[part, LOG_DURATION]).sum())
            predicted[part, LOG_DURATION] += np.clip(change, -_LENGTH_REACH, _LENGTH_REACH)
    is_drawn = np.isin(np.arange(len(predicted)), list(drawn))
    return is_drawn & contexts.phones.is_sonorant[contexts.table[:, Column.PHONE]].repeat(2)
