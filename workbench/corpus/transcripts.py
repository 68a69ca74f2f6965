"""A recording's timed words: from its TextGrid where that has phones, otherwise by alignment."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from workbench._errors import WorkbenchError
from workbench._files import read_text
from workbench.audio.sound import Sound
from workbench.corpus.aligner import align
from workbench.corpus.layout import Recording
from workbench.corpus.tiers import AlignedWord
from workbench.formats.textgrid import Interval, IntervalTier, TextGrid, read_textgrid
from workbench.text.english.inventory import INVENTORY
from workbench.text.english.lexicon import variants
from workbench.text.english.syllables import syllabify
from workbench.text.english.tagger import tag
from workbench.text.reader import read_transcript
from workbench.text.utterance import Word

_NOT_SPEECH = re.compile(r"|sil|sp|pau|h#|#|_|<.*>|\{.*\}|\[.*\]", re.IGNORECASE)
_WORD_TIER = re.compile(r"\bwords?\b|\bort", re.IGNORECASE)
_PHONE_TIER = re.compile(r"\bphon(e|es|eme|emes)?\b|\bsegments?\b", re.IGNORECASE)
_TEXT_TIER = re.compile(r"sentence|utterance|transcri|text|phrase", re.IGNORECASE)
# HTK ("0 500000 sil") and Xwaves ("0.25 125 pau") label lines, which are not running text.
_HTK_LINE = re.compile(r"^\s*[\d.]+\s+[\d.]+\s+(\S+).*$", re.MULTILINE)
_STRETCH_GAP_S = 0.5  # a longer gap between intervals may hold untranscribed speech
_STRETCH_MARGIN_S = 0.15
_OVERRUN_S = 0.05


def timed_words(recording: Recording, sound: Sound) -> list[AlignedWord]:
    text = recording.text or _own_text(recording)
    words = read_transcript(text) if text else ()
    if recording.textgrid:
        grid = read_textgrid(recording.textgrid)
        if given := _given_alignment(grid, words):
            if given[-1].end_s > sound.duration_s + _OVERRUN_S:
                raise WorkbenchError(f"{recording.textgrid.name} is longer than the audio.")
            return given
        if not words and (aligned := _align_stretches(grid, sound)):
            return aligned
    if not words:
        has_file = text is not None or recording.text_files or recording.textgrid
        raise WorkbenchError(
            "Its transcript has no words." if has_file else "It has no transcript."
        )
    return align(sound, words)


def _own_text(recording: Recording) -> str | None:
    for path in recording.text_files:
        text = read_text(path)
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
    known = transcript or read_transcript(" ".join(texts))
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


def _align_stretches(grid: TextGrid, sound: Sound) -> list[AlignedWord]:
    """Align the text of a tier of sentences or words, a stretch of speech at a time."""
    labels = _speech(grid, _TEXT_TIER) or _speech(grid, _WORD_TIER) or _speech(grid, re.compile(""))
    stretches: list[Interval] = []
    for label in labels:
        if stretches and label.start_s - stretches[-1].end_s < _STRETCH_GAP_S:
            last = stretches.pop()
            label = Interval(last.start_s, label.end_s, f"{last.text} {label.text}")
        stretches.append(label)
    aligned = []
    for stretch in stretches:
        start_s = max(stretch.start_s - _STRETCH_MARGIN_S, 0)
        part = sound.between(start_s, stretch.end_s + _STRETCH_MARGIN_S)
        if words := read_transcript(stretch.text):
            aligned += align(part, words, offset_s=start_s)
    return aligned
