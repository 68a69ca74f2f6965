"""A recording's timed words: from its TextGrid where that has phones, otherwise by alignment."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from functools import partial, reduce
from itertools import compress, count, islice, pairwise

import numpy as np

from workbench.audio.sound import Sound
from workbench.base.errors import WorkbenchError
from workbench.corpus.alignment import aligner
from workbench.corpus.alignment.untranscribed_speech import refuse_short_transcript, speech_span_s
from workbench.corpus.annotation.provenance import Record, RecordingTiers, read_record
from workbench.corpus.annotation.tier_edits import with_tiers_of
from workbench.corpus.annotation.tiers import AlignedWord
from workbench.corpus.cache import Cache
from workbench.corpus.layout.recordings import Recording, timed_lines
from workbench.files.text_files import read_text, sha256_of
from workbench.formats.annotations import read_annotation
from workbench.formats.grid import Interval, IntervalTier, TextGrid
from workbench.text.language import Language
from workbench.text.phones import stress_digit, stress_pattern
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
_FOREIGN = "Its transcript does not seem to be {0.name}, and only {0.name} can be aligned."

_Align = Callable[[Sound, Sequence[Word], float], list[AlignedWord]]  # of a sound with that start


def annotation_of(recording: Recording) -> RecordingTiers:
    """Read a recording's tiers, if any: from its TextGrid, ELAN file or label files."""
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
    """Return a recording's timed words: a person's as they stand, or else aligned afresh."""
    annotation = annotation or annotation_of(recording)
    language, text = recording.language, recording.text or _text_in_files(recording)
    align = partial(_align, language, cache)
    words = read_transcript(text, language) if text else ()
    grid = _persons_tiers(annotation)
    if given := _given_alignment(grid, words, language):
        return _within(given, sound, recording)
    if fitted := _align_within_words(grid, words, sound, language, align):
        return _within(fitted, sound, recording)
    if words:
        return _align_whole(sound, words, align)
    if aligned := _align_stretches(_speech(grid, _TEXT_TIER), sound, language, align):
        return aligned
    if given := _given_alignment(annotation.grid, words, language):
        return _within(given, sound, recording)
    labels = _speech(grid, _WORD_TIER) or _speech(grid, _ANY_TIER_OF_TEXT)
    if aligned := _align_stretches(labels, sound, language, align):
        return aligned
    if text and any(map(str.isalpha, text)):
        raise WorkbenchError(_FOREIGN.format(language))
    has_file = text is not None or recording.text_files or _speech(grid, _ANY_TIER_OF_TEXT)
    raise WorkbenchError("Its transcript has no words." if has_file else "It has no transcript.")


def transcribed(annotation: RecordingTiers) -> tuple[list[Interval], list[Interval]]:
    """Return the spoken words and phones, without phones that our aligner placed untouched."""
    grid = _persons_tiers(annotation)
    return _speech(grid, _WORD_TIER), _speech(grid, _PHONE_TIER)


def _persons_tiers(annotation: RecordingTiers) -> TextGrid:
    """Return the grid without untouched automatic tiers, but for words over corrected phones."""
    grid, record = annotation.grid, annotation.record
    touched = [not record.is_untouched(tier) for tier in grid.tiers]
    has_phones = any(_PHONE_TIER.search(tier.name) for tier in compress(grid.tiers, touched))
    tiers = list(compress(grid.tiers, touched))
    if has_phones:
        tiers += [tier for tier in grid.tiers if tier.name == "words" and tier not in tiers]
    # A correction to our tier is later than the person's tier that it was made from.
    tiers.sort(key=lambda tier: tier.name not in record.tiers or record.is_untouched(tier))
    return replace(grid, tiers=tuple(tiers))


def _within(words: list[AlignedWord], sound: Sound, recording: Recording) -> list[AlignedWord]:
    if words[-1].end_s > sound.duration_s + _OVERRUN_S:
        name = recording.annotation.name if recording.annotation else "Its TextGrid"
        raise WorkbenchError(f"{name} is longer than the audio.")
    return words


def _align(
    language: Language, cache: Cache | None, sound: Sound, words: Sequence[Word], offset_s: float
) -> list[AlignedWord]:
    """Align, or take the alignment from the cache if it has one for these words and this sound."""
    aligner.aligner_model(language)
    compute = partial(aligner.align, sound, words, language, offset_s)
    digest = sha256_of(sound.samples.tobytes())
    inputs = digest, sound.rate, tuple(words), language, offset_s
    try:
        return cache.get(list[AlignedWord], inputs, compute) if cache else compute()
    except WorkbenchError:
        # Spelling rules can pronounce any letters, so another language shows only in failure.
        unknown = sum(not language.lexicon.is_known(word.text) for word in words)
        if unknown >= max(_FEWEST_FOREIGN, _FOREIGN_SHARE * len(words)):
            raise WorkbenchError(_FOREIGN.format(language)) from None
        raise


def _align_whole(sound: Sound, words: Sequence[Word], align: _Align) -> list[AlignedWord]:
    """Align a transcript that has no times, and so must account for most of the speech."""

    def attempt(part: Sound, start_s: float) -> list[AlignedWord]:
        aligned = align(part, words, start_s)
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


def _text_in_files(recording: Recording) -> str | None:
    for path in recording.text_files:
        text = read_text(path)
        if not (labels := timed_lines(text)):
            labels = _HTK_LINE.findall(text) if path.suffix.lower() == ".lab" else []
            if len(labels) < 2:
                return text
        spoken = [label for label in labels if not _NOT_SPEECH.fullmatch(label)]
        as_phone = recording.language.phonology.from_tier_label
        if not all(as_phone(label) or re.search(r"[\^+=]", label) for label in spoken):
            return " ".join(spoken)
    return None


def _speech(grid: TextGrid, name: re.Pattern[str]) -> list[Interval]:
    """Return the spoken intervals of the first tier that has such a name and any speech."""
    for tier in grid.tiers:
        if isinstance(tier, IntervalTier) and name.search(tier.name):
            trimmed = (replace(interval, text=interval.text.strip()) for interval in tier.intervals)
            if spoken := [label for label in trimmed if not _NOT_SPEECH.fullmatch(label.text)]:
                return spoken
    return []


def _given_alignment(
    grid: TextGrid, transcript: Sequence[Word], language: Language
) -> list[AlignedWord]:
    """Return the grid's words and phones, if every word has phones of the language."""
    labels, phones = _speech(grid, _WORD_TIER), _speech(grid, _PHONE_TIER)
    middles = [(phone.start_s + phone.end_s) / 2 for phone in phones]
    aligned = []
    for label, word in zip(labels, _match_words(labels, transcript, language), strict=True):
        inside = phones[bisect_left(middles, label.start_s) : bisect_left(middles, label.end_s)]
        names = list(filter(None, (language.phonology.from_tier_label(p.text) for p in inside)))
        if not inside or len(names) < len(inside):
            return []
        syllables = language.phonology.syllabify(_with_stress(names, word.text, language))
        heard = replace(word, syllables=syllables)
        aligned.append(AlignedWord(heard, (*(phone.start_s for phone in inside), inside[-1].end_s)))
    return aligned


def _match_words(
    labels: Sequence[Interval], transcript: Sequence[Word], language: Language
) -> list[Word]:
    """Return a word for each label, with the transcript's punctuation and marks if it agrees."""
    texts = [label.text for label in labels]
    known = transcript or read_transcript(" ".join(texts), language)
    spellings = [text.lower() for text in texts], [word.text.lower() for word in known]
    blocks = SequenceMatcher(None, *spellings, autojunk=False).get_matching_blocks()
    found = {a + i: known[b + i] for a, b, size in blocks for i in range(size)}
    tags = language.tag(texts) if len(found) < len(texts) else []
    return [
        found.get(i) or Word(text, (), tags[i], (0, 0), accent_site=language.accent_site)
        for i, text in enumerate(texts)
    ]


def _with_stress(names: list[str], spelling: str, language: Language) -> list[str]:
    """Return the phones with stress digits, from the dictionary where the labels have none."""
    vowels = [i for i, name in enumerate(names) if language.phone_set[name].is_vowel]
    if all(stress_digit(names[index]) for index in vowels):
        return names
    patterns = map(stress_pattern, language.lexicon.variants(spelling.lower()))
    digits = next((p for p in patterns if len(p) == len(vowels)), "1" + "0" * len(vowels))
    stress = dict(zip(vowels, digits, strict=False))
    return [
        name if stress_digit(name) else name + stress.get(i, "") for i, name in enumerate(names)
    ]


def _stretches(labels: Sequence[Interval]) -> Iterator[tuple[slice, float, float]]:
    """Yield the labels of each stretch of speech, and the times around them."""
    gaps = [b.start_s - a.end_s >= _STRETCH_GAP_S for a, b in pairwise(labels)]
    cuts = [0, *compress(count(1), gaps), len(labels)] if labels else []
    for first, last in pairwise(cuts):
        start_s = max(labels[first].start_s - _STRETCH_MARGIN_S, 0)
        yield slice(first, last), start_s, labels[last - 1].end_s + _STRETCH_MARGIN_S


def _align_stretches(
    labels: Sequence[Interval], sound: Sound, language: Language, align: _Align
) -> list[AlignedWord]:
    """Align the text of a tier of sentences, a stretch of speech at a time."""
    stretches = []
    for part, start_s, end_s in _stretches(labels):
        if words := read_transcript(" ".join(label.text for label in labels[part]), language):
            aligned = align(sound.between(start_s, end_s), words, start_s)
            stretches.append((labels[part][0].start_s, labels[part][-1].end_s, aligned))
    # Refuse a tier only if all its labels are too short, as in a tier of speakers' names.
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
    grid: TextGrid, transcript: Sequence[Word], sound: Sound, language: Language, align: _Align
) -> list[AlignedWord]:
    """Align phones inside the grid's words. Return nothing if it has no usable word tier."""
    labels = _speech(grid, _WORD_TIER)
    if not labels or np.mean([" " in label.text for label in labels]) > 0.5:
        return []
    groups = [  # a label such as "1995" is several words
        (word,) if word.syllables else read_transcript(label.text, language)
        for label, word in zip(labels, _match_words(labels, transcript, language), strict=True)
    ]
    fitted = []
    for span, start_s, end_s in _stretches(labels):
        words = [word for group in groups[span] for word in group]
        try:
            part = sound.between(start_s, end_s)
            aligned = iter(align(part, words, start_s) if words else ())
        except WorkbenchError:
            if transcript:
                return []
            raise
        for label, group in zip(labels[span], groups[span], strict=True):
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
