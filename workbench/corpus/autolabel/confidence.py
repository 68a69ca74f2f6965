"""One speaker's measurements turned into labels, each with a confidence and its main doubt."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from workbench.base.array_types import Floats
from workbench.corpus.alignment.syllable_nuclei import SYLLABLE
from workbench.corpus.annotation.provenance import AutomaticLabel, Doubt
from workbench.corpus.annotation.tiers import AlignedWord, Labels
from workbench.corpus.autolabel.accents_and_breaks import label_speaker, prominences
from workbench.corpus.autolabel.boundary_tones import Range, hear_tone
from workbench.corpus.autolabel.measurements import RecordingMeasurements
from workbench.languages.english.phone_set import INVENTORY
from workbench.text.utterance import Break

INTERVAL_TIERS = ("words", "syllables", "phones")

Rating = tuple[float, Doubt]

# Each pair of tuples maps a measure to a confidence. They are set from the aligner's usual scores
# and phones' usual lengths, and tests/benchmarks/annotation.py checks how they rank errors.
_WORD_FIT = (-55, -30, -18, -8), (0.1, 0.5, 0.88, 0.98)
_PHONE_FIT = (-90, -45, -20), (0.2, 0.65, 1.0)
_STRAY_VOICE_S = (0.05, 0.25), (1.0, 0.3)
_OVERLONG = (1.0, 2.0), (1.0, 0.3)  # times the longest that is usual
_LONGEST_S = {True: 0.32, False: 0.22}  # of a vowel, and of a consonant
_FINAL_LENGTHENING = 1.6
# The aligner gives a phone 30 ms at the least, which is what one that was never spoken gets.
_SQUEEZED_S = 0.035
_SQUEEZED = (1, 2, 4), (1.0, 0.8, 0.3)  # phones in a row
_ACCENT_SCALE = 1.0  # of prominence, for each step of one in the log odds
_MOST_FOR_ACCENTS = 0.9  # people agree on accents about this often
_CONTENT_TAGS = ("NN", "VB", "JJ", "RB", "CD", "UH")
_FUNCTION_WORD_HANDICAP = 1.0
_SYLLABLE_THRESHOLD = 0.9  # of prominence: a third of syllables are accented, and half of words
_JUMP_FACTOR = 0.8
_BREAK_CONFIDENCE = 0.65  # one that only lengthening shows
_SURE = 0.9  # from here up a label is given no doubt


@dataclass(frozen=True)
class Proposal:
    """The automatic labels of one recording."""

    hearing: RecordingMeasurements
    tiers: dict[str, list[AutomaticLabel]]


def propose(hearings: Sequence[RecordingMeasurements]) -> list[Proposal]:
    """For recordings that are probably, but not surely, one speaker's."""
    ranges = [hearing.range for hearing in hearings]
    proposals = {}
    for is_aligned in (True, False):  # syllables and words are not to be compared
        own = [i for i, hearing in enumerate(hearings) if is_aligned != bool(hearing.problem)]
        if cues := [hearings[index].cues for index in own]:
            for index, labels, scores in zip(
                own, label_speaker(cues), prominences(cues), strict=True
            ):
                speaker = ranges[index].among(ranges[:index] + ranges[index + 1 :])
                proposals[index] = _propose(hearings[index], labels, scores, speaker)
    return [proposals[index] for index in range(len(hearings))]


def _propose(
    hearing: RecordingMeasurements, labels: Labels, scores: Floats, speaker: Range
) -> Proposal:
    words = hearing.cues.words
    tiers: dict[str, list[AutomaticLabel]] = {name: [] for name in INTERVAL_TIERS}
    if hearing.problem:
        for item, confidence in zip(words, hearing.syllable_confidences, strict=True):
            rating = confidence, Doubt.SYLLABLE
            tiers["syllables"].append(_mark(item.start_s, item.end_s, SYLLABLE, rating))
    else:
        for index, item in enumerate(words):
            is_final = labels.breaks[index] is Break.PHRASE
            _add_word(tiers, item, is_final, hearing.stray_voice_s[index])
    tiers["accents"] = list(_accents(hearing, labels, scores))
    tiers["tones"] = list(_tones(hearing, labels, speaker))
    return Proposal(hearing, tiers)


def _add_word(
    tiers: dict[str, list[AutomaticLabel]], item: AlignedWord, is_final: bool, stray_voice_s: float
) -> None:
    edges, lengths = item.edges_s, np.diff(item.edges_s)
    fits = item.fits or (0.0,) * len(lengths)
    whole = min(
        _rate(np.average(fits, weights=lengths + 1e-6), _WORD_FIT, Doubt.ALIGNMENT),
        _rate(stray_voice_s, _STRAY_VOICE_S, Doubt.ALIGNMENT),
    )
    ratings, squeezed = [], 0
    for phone, length_s, fit in zip(item.word.phones, lengths, fits, strict=True):
        longest_s = _LONGEST_S[INVENTORY[phone.rstrip("012")].is_vowel]
        longest_s *= _FINAL_LENGTHENING if is_final else 1
        squeezed = squeezed + 1 if length_s < _SQUEEZED_S else 0
        ratings.append(
            min(
                whole,
                _rate(fit, _PHONE_FIT, Doubt.ALIGNMENT),
                _rate(length_s / longest_s, _OVERLONG, Doubt.DURATION),
                _rate(squeezed, _SQUEEZED, Doubt.DURATION),
            )
        )
    tiers["words"].append(_mark(item.start_s, item.end_s, item.word.text, min(ratings)))
    tiers["phones"] += map(_mark, edges, edges[1:], item.word.phones, ratings)
    first = 0
    for syllable in item.word.syllables:
        last, text = first + len(syllable.phones), " ".join(syllable.labels)
        tiers["syllables"].append(_mark(edges[first], edges[last], text, min(ratings[first:last])))
        first = last


def _accents(
    hearing: RecordingMeasurements, labels: Labels, scores: Floats
) -> Iterator[AutomaticLabel]:
    """The words that stand out, and in each phrase one at the least."""
    words = hearing.cues.words
    is_content = [item.word.tag.startswith(_CONTENT_TAGS) for item in words]
    margins = scores - _FUNCTION_WORD_HANDICAP * ~np.array(is_content)
    margins -= _SYLLABLE_THRESHOLD * bool(hearing.problem)
    margins[[not any(s.stress for s in item.word.syllables) for item in words]] = -np.inf
    accented = margins > 0
    ends = np.flatnonzero(np.array(labels.breaks) == Break.PHRASE) + 1
    for first, last in zip([0, *ends], ends, strict=False):
        accented[first + margins[first:last].argmax()] = True
    for index in np.flatnonzero(accented).tolist():
        odds = np.exp(max(margins[index], 0) / _ACCENT_SCALE)
        rating = 0.5 + (_MOST_FOR_ACCENTS - 0.5) * (odds - 1) / (odds + 1), Doubt.ACCENT
        if hearing.jumps[index]:
            rating = rating[0] * _JUMP_FACTOR, Doubt.OCTAVE
        time_s = round(sum(words[index].stressed_vowel_s) / 2, 4)
        yield _mark(time_s, time_s, "emphasis" if words[index].word.emphasis else "*", rating)


def _tones(
    hearing: RecordingMeasurements, labels: Labels, speaker: Range
) -> Iterator[AutomaticLabel]:
    for item, ending, strength, has_tone in zip(
        hearing.cues.words, hearing.endings, labels.breaks, labels.tones, strict=True
    ):
        if has_tone:
            tone, confidence = hear_tone(ending, speaker)
            doubt = Doubt.OCTAVE if ending and ending.has_jump else Doubt.TONE
            yield _mark(item.end_s, item.end_s, str(tone), (confidence, doubt))
        elif strength and not hearing.problem:
            yield _mark(item.end_s, item.end_s, "-", (_BREAK_CONFIDENCE, Doubt.BREAK))


def _rate(value: float, curve: tuple[Sequence[float], Sequence[float]], doubt: Doubt) -> Rating:
    return float(np.interp(value, *curve)), doubt


def _mark(start_s: float, end_s: float, text: str, rating: Rating) -> AutomaticLabel:
    confidence, doubt = min(round(float(rating[0]), 2), 0.99), rating[1]
    return AutomaticLabel(
        float(start_s), float(end_s), text, confidence, doubt if confidence < _SURE else Doubt.NONE
    )
