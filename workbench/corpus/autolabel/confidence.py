"""One speaker's measurements turned into labels, each with a confidence and its main doubt."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from workbench.base.array_types import Floats
from workbench.corpus.alignment.syllable_nuclei import SYLLABLE
from workbench.corpus.annotation.provenance import AutomaticLabel, Doubt
from workbench.corpus.annotation.tiers import AlignedWord, Labels
from workbench.corpus.autolabel.accents_and_breaks import label_speaker, prominences
from workbench.corpus.autolabel.measurements import RecordingMeasurements
from workbench.corpus.autolabel.phrase_ends import PhraseEnds, label_phrase_ends
from workbench.text.language import Language
from workbench.text.phones import PhoneSet
from workbench.text.utterance import Break

INTERVAL_TIERS = ("words", "syllables", "phones")
_TIERS = (*INTERVAL_TIERS, "accents", "tones")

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
_FUNCTION_WORD_HANDICAP = 1.0
_SYLLABLE_THRESHOLD = 0.9  # of prominence: a third of syllables are accented, and half of words
_JUMP_FACTOR = 0.8
_TONELESS_BREAK = 0.65, Doubt.BREAK  # which only lengthening shows
_SURE = 0.9  # from here up a label is given no doubt


@dataclass(frozen=True)
class Proposal:
    """The automatic labels of one recording."""

    measurements: RecordingMeasurements
    tiers: dict[str, list[AutomaticLabel]]


def propose(batch: Sequence[RecordingMeasurements], language: Language) -> list[Proposal]:
    """Label a batch of recordings that are probably, but not surely, one speaker's."""
    ends = label_phrase_ends([measured.endings for measured in batch], language.tones)
    proposals = {}
    for is_aligned in (True, False):  # syllables and words are not to be compared
        numbers = [n for n, measured in enumerate(batch) if is_aligned != bool(measured.problem)]
        if cues := [batch[n].cues for n in numbers]:
            labelled = label_speaker(cues, [ends[n] for n in numbers], language.tones)
            for n, labels, scores in zip(numbers, labelled, prominences(cues), strict=True):
                proposals[n] = _propose(batch[n], labels, scores, ends[n], language)
    return [proposals[n] for n in range(len(batch))]


def _propose(
    measured: RecordingMeasurements,
    labels: Labels,
    scores: Floats,
    ends: PhraseEnds,
    language: Language,
) -> Proposal:
    words = measured.cues.words
    tiers: dict[str, list[AutomaticLabel]] = {name: [] for name in _TIERS}
    if measured.problem:
        for aligned, confidence in zip(words, measured.syllable_confidences, strict=True):
            rating = confidence, Doubt.SYLLABLE
            tiers["syllables"].append(_label(aligned.start_s, aligned.end_s, SYLLABLE, rating))
    else:
        for index, aligned in enumerate(words):
            is_final = labels.breaks[index] is Break.PHRASE
            _add_word(tiers, aligned, is_final, measured.stray_voice_s[index], language.phone_set)
    tiers["accents"] = list(_accents(measured, labels, scores, language))
    for index, aligned in enumerate(words):
        if end := ends.get(index):
            rating = end.confidence, end.doubt
            tiers["tones"].append(_label(aligned.end_s, aligned.end_s, end.tone.label, rating))
        elif labels.breaks[index] and not measured.problem:
            tiers["tones"].append(_label(aligned.end_s, aligned.end_s, "-", _TONELESS_BREAK))
    return Proposal(measured, tiers)


def _add_word(
    tiers: dict[str, list[AutomaticLabel]],
    aligned: AlignedWord,
    is_final: bool,
    stray_voice_s: float,
    phone_set: PhoneSet,
) -> None:
    edges, lengths = aligned.edges_s, np.diff(aligned.edges_s)
    fits = aligned.fits or (0.0,) * len(lengths)
    whole = min(
        _rate(np.average(fits, weights=lengths + 1e-6), _WORD_FIT, Doubt.ALIGNMENT),
        _rate(stray_voice_s, _STRAY_VOICE_S, Doubt.ALIGNMENT),
    )
    ratings, squeezed = [], 0
    for phone, length_s, fit in zip(aligned.word.phones, lengths, fits, strict=True):
        longest_s = _LONGEST_S[phone_set[phone].is_vowel]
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
    tiers["words"].append(_label(aligned.start_s, aligned.end_s, aligned.word.text, min(ratings)))
    tiers["phones"] += map(_label, edges, edges[1:], aligned.word.phones, ratings)
    first = 0
    for syllable in aligned.word.syllables:
        last, text = first + len(syllable.phones), " ".join(syllable.labels)
        tiers["syllables"].append(_label(edges[first], edges[last], text, min(ratings[first:last])))
        first = last


def _accents(
    measured: RecordingMeasurements, labels: Labels, scores: Floats, language: Language
) -> Iterator[AutomaticLabel]:
    """Yield an accent for each word that stands out, and for one word a phrase at the least."""
    words = measured.cues.words
    is_content = [
        bool(measured.problem) or language.is_content_tag(aligned.word.tag) for aligned in words
    ]
    margins = scores - _FUNCTION_WORD_HANDICAP * ~np.array(is_content)
    margins -= _SYLLABLE_THRESHOLD * bool(measured.problem)
    margins[[not any(s.stress for s in aligned.word.syllables) for aligned in words]] = -np.inf
    accented = margins > 0
    ends = np.flatnonzero(np.array(labels.breaks) == Break.PHRASE) + 1
    for first, last in zip([0, *ends], ends, strict=False):
        accented[first + margins[first:last].argmax()] = True
    for index in np.flatnonzero(accented).tolist():
        odds = np.exp(max(margins[index], 0) / _ACCENT_SCALE)
        rating = 0.5 + (_MOST_FOR_ACCENTS - 0.5) * (odds - 1) / (odds + 1), Doubt.ACCENT
        if measured.jumps[index]:
            rating = rating[0] * _JUMP_FACTOR, Doubt.OCTAVE
        time_s = round(sum(words[index].stressed_vowel_s) / 2, 4)
        text = "emphasis" if words[index].word.emphasis else language.tones.usual_accent.label
        yield _label(time_s, time_s, text, rating)


def _rate(value: float, curve: tuple[Sequence[float], Sequence[float]], doubt: Doubt) -> Rating:
    return float(np.interp(value, *curve)), doubt


def _label(start_s: float, end_s: float, text: str, rating: Rating) -> AutomaticLabel:
    confidence, doubt = min(round(float(rating[0]), 2), 0.99), rating[1]
    return AutomaticLabel(
        float(start_s), float(end_s), text, confidence, doubt if confidence < _SURE else Doubt.NONE
    )
