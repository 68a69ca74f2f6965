"""A recording's timed words: from its TextGrid where that has phones, otherwise by alignment."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from functools import reduce
from itertools import compress, count, islice, pairwise

import numpy as np

from workbench.audio.sound import Sound
from workbench.base.errors import WorkbenchError
from workbench.corpus.alignment.aligner import align_once
from workbench.corpus.alignment.untranscribed_speech import refuse_short_transcript, speech_span_s
from workbench.corpus.annotation.provenance import Record, read_record
from workbench.corpus.annotation.tier_edits import with_tiers_of
from workbench.corpus.annotation.tiers import AlignedWord
from workbench.corpus.cache import Cache
from workbench.corpus.layout.recordings import Recording, timed_lines
from workbench.files.text_files import read_text
from workbench.formats.annotations import read_annotation
from workbench.formats.praat.textgrid import Interval, IntervalTier, TextGrid
from workbench.languages import default_language
from workbench.languages.english.lexicon.dictionary import is_known, variants
from workbench.languages.english.phone_set import INVENTORY
from workbench.languages.english.syllables import syllabify
from workbench.languages.english.tagger import tag
from workbench.text.reader import read_transcript
from workbench.text.utterance import Word

_NOT_SPEECH = re.compile(r"|sil|sp|pau|h#|#|_|<.*>|\{.*\}|\[.*\]", re.IGNORECASE)
_WORD_TIER = re.compile(r"\bwords?\b|\bort", re.IGNORECASE)
_PHONE_TIER = re.compile(r"\bphon(e|es|eme|emes)?\b|\bsegments?\b", re.IGNORECASE)
_TEXT_TIER = re.compile(r"sentence|utterance|transcri|text|phrase", re.IGNORECASE)
_ANY_TIER_OF_TEXT = re.compile(r"^(?!syllable|phone|accent|tone|break)", re.IGNORECASE)
# HTK ("0 500000 sil") and Xwaves ("0.25 125 pau") label lines, which are not running text.
_HTK_LINE = re.compile(r"^\s*[\d.]+\s+[\d.]+\s+(\S+).*$", re.MULTILINE)
_STRETCH_GAP_S = 0.5  # a longer gap between intervals may hold untranscribed speech
_STRETCH_MARGIN_S = 0.15
_SPEECH_MARGIN_S = 0.5  # holds the voiceless sounds at the ends of an utterance
_OVERRUN_S = 0.05
_LEAST_PHONE_S = 0.015
_FOREIGN_SHARE = 0.2  # in five French sentences, 22 to 62% of the words were not in the dictionary
_FEWEST_FOREIGN = 2
_NOT_ENGLISH = "Its transcript does not seem to be English, and only English can be aligned."


@dataclass(frozen=True)
class RecordingTiers:
    """A recording's tiers, and which of their labels are automatic."""

    grid: TextGrid
    record: Record


def annotation_of(recording: Recording) -> RecordingTiers:
    """From its TextGrid, or else its ELAN file, or else its label files. It may have no tiers."""
    paths = recording.tier_files
    if all(path.suffix.lower() == ".lab" for path in paths):  # alone, it is read as a transcript
        return RecordingTiers(TextGrid(0, 0, ()), Record())
    grid = reduce(with_tiers_of, map(read_annotation, paths))
    return RecordingTiers(grid, read_record(recording.textgrid) if recording.textgrid else Record())


def timed_words(
    recording: Recording,
    sound: Sound,
    annotation: RecordingTiers | None = None,
    cache: Cache | None = None,
) -> list[AlignedWord]:
    """A person's words and phones stand. Automatic ones may be stale, and are made afresh."""
    annotation = annotation or annotation_of(recording)
    text = recording.text or _own_text(recording)
    words = read_transcript(text, default_language()) if text else ()
    grid = _persons_tiers(annotation)
    if given := _given_alignment(grid, words):
        return _within(given, sound, recording)
    if fitted := _align_within_words(grid, words, sound, cache):
        return _within(fitted, sound, recording)
    if words:
        return _align_whole(cache, sound, words)
    if aligned := _align_stretches(_speech(grid, _TEXT_TIER), sound, cache):
        return aligned
    if given := _given_alignment(annotation.grid, words):
        return _within(given, sound, recording)
    if aligned := _align_stretches(
        _speech(grid, _WORD_TIER) or _speech(grid, _ANY_TIER_OF_TEXT), sound, cache
    ):
        return aligned
    if text and any(map(str.isalpha, text)):
        raise WorkbenchError(_NOT_ENGLISH)
    has_file = text is not None or recording.text_files or _speech(grid, _ANY_TIER_OF_TEXT)
    raise WorkbenchError("Its transcript has no words." if has_file else "It has no transcript.")


def transcribed(annotation: RecordingTiers) -> tuple[list[Interval], list[Interval]]:
    """Its spoken words and phones. Phones that our aligner placed, left untouched, do not count."""
    grid = _persons_tiers(annotation)
    return _speech(grid, _WORD_TIER), _speech(grid, _PHONE_TIER)


def _persons_tiers(annotation: RecordingTiers) -> TextGrid:
    """Without the untouched automatic tiers, but for the words over corrected phones."""
    grid, record = annotation.grid, annotation.record
    touched = [not record.is_untouched(tier) for tier in grid.tiers]
    has_phones = any(_PHONE_TIER.search(tier.name) for tier in compress(grid.tiers, touched))
    own = list(compress(grid.tiers, touched))
    if has_phones:
        own += [tier for tier in grid.tiers if tier.name == "words" and tier not in own]
    # A correction to our tier is later than the person's tier that it was made from.
    own.sort(key=lambda tier: tier.name not in record.tiers or record.is_untouched(tier))
    return replace(grid, tiers=tuple(own))


def _within(words: list[AlignedWord], sound: Sound, recording: Recording) -> list[AlignedWord]:
    if words[-1].end_s > sound.duration_s + _OVERRUN_S:
        name = recording.annotation.name if recording.annotation else "Its TextGrid"
        raise WorkbenchError(f"{name} is longer than the audio.")
    return words


def _align_english(
    cache: Cache | None, sound: Sound, words: Sequence[Word], offset_s: float = 0.0
) -> list[AlignedWord]:
    """English rules can pronounce any Latin letters, so another language shows only in failure."""
    try:
        return align_once(cache, sound, words, offset_s=offset_s)
    except WorkbenchError:
        unknown = sum(not is_known(word.text) for word in words)
        if unknown >= max(_FEWEST_FOREIGN, _FOREIGN_SHARE * len(words)):
            raise WorkbenchError(_NOT_ENGLISH) from None
        raise


def _align_whole(cache: Cache | None, sound: Sound, words: Sequence[Word]) -> list[AlignedWord]:
    """Align a transcript that has no times, and so must account for most of the speech."""

    def attempt(part: Sound, start_s: float) -> list[AlignedWord]:
        aligned = _align_english(cache, part, words, start_s)
        refuse_short_transcript(part, aligned, start_s)
        return aligned

    try:
        return attempt(sound, 0.0)
    except WorkbenchError:
        # In a long silence, the aligner may miss the one word that there is.
        start_s, end_s = speech_span_s(sound)
        start_s = max(start_s - _SPEECH_MARGIN_S, 0)
        speech = sound.between(start_s, end_s + _SPEECH_MARGIN_S)
        if 2 * speech.duration_s > sound.duration_s:
            raise
        return attempt(speech, start_s)


def _own_text(recording: Recording) -> str | None:
    for path in recording.text_files:
        text = read_text(path)
        if not (labels := timed_lines(text)):
            labels = _HTK_LINE.findall(text) if path.suffix.lower() == ".lab" else []
            if len(labels) < 2:
                return text
        spoken = [label for label in labels if not _NOT_SPEECH.fullmatch(label)]
        if not all(_arpabet(label) or re.search(r"[\^+=]", label) for label in spoken):
            return " ".join(spoken)
    return None


def _speech(grid: TextGrid, name: re.Pattern[str]) -> list[Interval]:
    """The spoken intervals of the first tier so named that has any."""
    for tier in grid.tiers:
        if isinstance(tier, IntervalTier) and name.search(tier.name):
            trimmed = (replace(item, text=item.text.strip()) for item in tier.intervals)
            if spoken := [item for item in trimmed if not _NOT_SPEECH.fullmatch(item.text)]:
                return spoken
    return []


def _arpabet(label: str) -> str | None:
    label = {"AX": "AH0", "AXR": "ER0", "IX": "IH0"}.get(label.upper(), label.upper())
    return label if label.rstrip("012") in INVENTORY else None


def _given_alignment(grid: TextGrid, transcript: Sequence[Word]) -> list[AlignedWord]:
    """The grid's own words and phones, or nothing unless every word has phones in ARPAbet."""
    labels, phones = _speech(grid, _WORD_TIER), _speech(grid, _PHONE_TIER)
    middles = [(phone.start_s + phone.end_s) / 2 for phone in phones]
    aligned = []
    for label, word in zip(labels, _match_words(labels, transcript), strict=True):
        own = phones[bisect_left(middles, label.start_s) : bisect_left(middles, label.end_s)]
        names = [name for phone in own if (name := _arpabet(phone.text))]
        if not own or len(names) < len(own):
            return []
        heard = replace(word, syllables=syllabify(_with_stress(names, word.text)))
        aligned.append(AlignedWord(heard, (*(phone.start_s for phone in own), own[-1].end_s)))
    return aligned


def _match_words(labels: Sequence[Interval], transcript: Sequence[Word]) -> list[Word]:
    """A word for each label, with the transcript's punctuation and marks where the two agree."""
    texts = [label.text for label in labels]
    known = transcript or read_transcript(" ".join(texts), default_language())
    matcher = SequenceMatcher(
        None, [text.lower() for text in texts], [word.text.lower() for word in known], False
    )
    found = {
        a + i: known[b + i] for a, b, size in matcher.get_matching_blocks() for i in range(size)
    }
    tags = tag(texts) if len(found) < len(texts) else []
    return [found.get(i) or Word(text, (), tags[i], (0, 0)) for i, text in enumerate(texts)]


def _with_stress(names: list[str], spelling: str) -> list[str]:
    """Where labels have no stress digits, take them from the dictionary."""
    vowels = [i for i, name in enumerate(names) if INVENTORY[name.rstrip("012")].is_vowel]
    if all(names[index][-1].isdigit() for index in vowels):
        return names
    patterns = [[p[-1] for p in phones if p[-1].isdigit()] for phones in variants(spelling.lower())]
    digits = next((p for p in patterns if len(p) == len(vowels)), ["1"] + ["0"] * len(vowels))
    stress = dict(zip(vowels, digits, strict=False))
    return [
        name if name[-1].isdigit() else name + stress.get(i, "") for i, name in enumerate(names)
    ]


def _stretches(labels: Sequence[Interval]) -> Iterator[tuple[slice, float, float]]:
    """The labels of each stretch of speech, and the times around them."""
    gaps = [b.start_s - a.end_s >= _STRETCH_GAP_S for a, b in pairwise(labels)]
    cuts = [0, *compress(count(1), gaps), len(labels)] if labels else []
    for first, last in pairwise(cuts):
        start_s = max(labels[first].start_s - _STRETCH_MARGIN_S, 0)
        yield slice(first, last), start_s, labels[last - 1].end_s + _STRETCH_MARGIN_S


def _align_stretches(
    labels: Sequence[Interval], sound: Sound, cache: Cache | None
) -> list[AlignedWord]:
    """Align the text of a tier of sentences, a stretch of speech at a time."""
    stretches = []
    for part, start_s, end_s in _stretches(labels):
        if words := read_transcript(
            " ".join(label.text for label in labels[part]), default_language()
        ):
            aligned = _align_english(cache, sound.between(start_s, end_s), words, start_s)
            stretches.append((labels[part][0].start_s, labels[part][-1].end_s, aligned))
    # One terse turn does not condemn a tier. A tier of speakers' names has nothing else.
    faults = []
    for start_s, end_s, aligned in stretches:
        try:
            refuse_short_transcript(sound.between(start_s, end_s), aligned, max(start_s, 0))
            break
        except WorkbenchError as error:
            faults.append(error)
    if faults and len(faults) == len(stretches):
        raise faults[0]
    return [word for *_, aligned in stretches for word in aligned]


def _align_within_words(
    grid: TextGrid, transcript: Sequence[Word], sound: Sound, cache: Cache | None
) -> list[AlignedWord]:
    """Phones inside the grid's own words, or nothing if it has no such tier that can be aligned."""
    labels = _speech(grid, _WORD_TIER)
    if not labels or np.mean([" " in label.text for label in labels]) > 0.5:
        return []
    groups = [  # a label such as "1995" is several words
        (word,) if word.syllables else read_transcript(label.text, default_language())
        for label, word in zip(labels, _match_words(labels, transcript), strict=True)
    ]
    fitted = []
    for own, start_s, end_s in _stretches(labels):
        words = [word for group in groups[own] for word in group]
        try:
            part = sound.between(start_s, end_s)
            aligned = iter(_align_english(cache, part, words, start_s) if words else ())
        except WorkbenchError:
            if transcript:
                return []
            raise
        for label, group in zip(labels[own], groups[own], strict=True):
            if (placed := list(islice(aligned, len(group)))) and label.end_s > label.start_s:
                fitted += _fit(placed, label)
    return fitted


def _fit(words: Sequence[AlignedWord], label: Interval) -> list[AlignedWord]:
    """Move the outer edges to the label's, and the inner ones only if they would not fit."""
    edges = np.array([edge for word in words for edge in word.edges_s])
    inner = edges[1:-1]
    if ((inner < label.start_s + _LEAST_PHONE_S) | (inner > label.end_s - _LEAST_PHONE_S)).any():
        edges = np.interp(edges, edges[[0, -1]], [label.start_s, label.end_s]).round(4)
    times = iter([label.start_s, *edges[1:-1].tolist(), label.end_s])
    return [replace(word, edges_s=tuple(islice(times, len(word.edges_s)))) for word in words]
