"""Which words end a phrase with a tone, and with which: for TextGrids and voices alike."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from workbench.audio.contour import Melody
from workbench.base.array_types import Floats
from workbench.base.grouping import grouped
from workbench.corpus.annotation.provenance import Doubt
from workbench.corpus.annotation.tiers import AlignedWord, pauses_after
from workbench.corpus.autolabel.boundary_tones import Ending, Range, hear_tone, measure_ending
from workbench.corpus.layout.recordings import Recording
from workbench.text.phones import Manner, PhoneSet
from workbench.text.tones import EdgeTone, ToneInventory
from workbench.text.utterance import Break

# A speaker's recordings are compared this many at a time at most: enough to show their habits,
# and few enough that an annotation that is cancelled has something to show.
_BATCH = 24


@dataclass(frozen=True)
class RecordingEndings:
    words: Sequence[AlignedWord]
    range: Range
    endings: dict[int, Ending | None]  # by word, where a pause or punctuation may end a phrase


@dataclass(frozen=True)
class PhraseEnd:
    strength: Break
    tone: EdgeTone
    confidence: float
    doubt: Doubt


PhraseEnds = dict[int, PhraseEnd]  # of one recording, by word


def measure_endings(
    words: Sequence[AlignedWord], melody: Melody, phone_set: PhoneSet
) -> RecordingEndings:
    """Measure the melody wherever a phrase may end. A syllable with no phones counts as voiced."""
    endings, start_s = {}, words[0].start_s
    for index, (aligned, pauses) in enumerate(zip(words, pauses_after(words), strict=True)):
        next_s = words[index + 1].start_s if index + 1 < len(words) else np.inf
        if pauses or aligned.word.tone:
            sonorant_ends_s = [
                end_s
                for phone, end_s in zip(aligned.word.phones, aligned.edges_s[1:], strict=True)
                if phone not in phone_set or phone_set[phone].manner >= Manner.NASAL
            ]
            voiced_until_s = max(sonorant_ends_s, default=aligned.end_s)
            endings[index] = measure_ending(melody, start_s, voiced_until_s, next_s)
        if pauses:
            start_s = next_s
    return RecordingEndings(words, Range.of(melody.pitch), endings)


def lengthening(words: Sequence[AlignedWord]) -> Floats:
    """Return each word's length, and its last rhyme's, over their usual length: (words, 2)."""
    lengths: dict[str, list[float]] = defaultdict(list)
    for aligned in words:
        for phone, length in zip(aligned.word.phones, np.diff(aligned.edges_s), strict=True):
            lengths[phone].append(max(length, 0.01))
    means = {phone: sum(values) / len(values) for phone, values in lengths.items()}
    rows = []
    for aligned in words:
        usual, last = [means[phone] for phone in aligned.word.phones], aligned.word.syllables[-1]
        rhyme = len(last.phones) - last.nucleus
        of_word = max(aligned.end_s - aligned.start_s, 0.01) / sum(usual)
        rows.append((of_word, (aligned.end_s - aligned.edges_s[-1 - rhyme]) / sum(usual[-rhyme:])))
    return np.array(rows)


def speaker_batches(recordings: Sequence[Recording]) -> Iterator[list[Recording]]:
    """Yield a corpus's recordings in the groups that are labelled together."""
    for group in grouped(recordings, lambda recording: recording.speaker).values():
        parts = math.ceil(len(group) / _BATCH)
        for part in range(parts):
            yield group[part * len(group) // parts : (part + 1) * len(group) // parts]


def label_phrase_ends(batch: Sequence[RecordingEndings], tones: ToneInventory) -> list[PhraseEnds]:
    """Label one of `speaker_batches`. A phrase ends at a pause, or at lengthened punctuation."""
    rhymes = lengthening([word for recording in batch for word in recording.words])
    ranges, labelled, first = [recording.range for recording in batch], [], 0
    for number, recording in enumerate(batch):
        speaker_range = recording.range.among(ranges[:number] + ranges[number + 1 :])
        pauses, ends = pauses_after(recording.words), {}
        for index, ending in recording.endings.items():
            if pauses[index] or rhymes[first + index, 1] > 1:
                strength = Break.PHRASE if pauses[index] else Break.INTERMEDIATE
                doubt = Doubt.OCTAVE if ending and ending.has_jump else Doubt.TONE
                ends[index] = PhraseEnd(strength, *hear_tone(ending, speaker_range, tones), doubt)
        labelled.append(ends)
        first += len(recording.words)
    return labelled
