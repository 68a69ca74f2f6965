"""A voice's pairs of phones, counted as a whole and under accents, emphasis and each tone."""

from dataclasses import dataclass

import numpy as np

from workbench.audio.sound import FULL_SCALE, Sound
from workbench.base.array_types import Bools, Ints
from workbench.text.phones import PhoneSet
from workbench.voice.contexts import NUCLEUS, Column
from workbench.voice.voice import VoiceData

_FADE_S, _GAP_S = 0.004, 0.35  # against clicks; between a diphone and its word


@dataclass(frozen=True, eq=False)
class DiphoneCounts:
    """The part of a voice that is spoken in one way. A diphone is in it if either half is."""

    name: str
    phones: PhoneSet
    tokens: Ints  # the phone that starts each diphone
    counts: Ints  # (first phone, second phone)
    words: int | None  # a compact voice holds none
    vowels: tuple[str, ...]
    missing_vowels: tuple[str, ...]

    @property
    def pairs(self) -> int:
        return int(np.count_nonzero(self.counts))

    @property
    def possible_vowels(self) -> int:
        return len(self.vowels) + len(self.missing_vowels)


@dataclass(frozen=True)
class DiphoneExample:
    sound: Sound  # the diphone and then, if the voice has them whole, the words around it
    words: str
    recording: str


def diphone_tokens(voice: VoiceData) -> Ints:
    """Return the phones that start a diphone. In a compact voice only every other one does."""
    units = voice.units
    is_compact = voice.description.compact
    tokens = voice.diphones if is_compact else np.flatnonzero(np.diff(units.recordings) == 0)
    is_spoken = units.contexts[:, Column.PHONE] != voice.phones.silence_id
    return tokens[is_spoken[tokens] | is_spoken[tokens + 1]]


def count_diphones(voice: VoiceData) -> tuple[DiphoneCounts, ...]:
    """Count the whole voice and then, unless it is compact, each way of speaking."""
    table, tokens = voice.units.contexts, diphone_tokens(voice)
    phones = table[:, Column.PHONE]
    is_nucleus = table[:, Column.SYLLABLE_PART] == NUCLEUS
    vowels = [phone.name for phone in voice.phones.phones if phone.is_vowel]

    def count(name: str, is_in: Bools) -> DiphoneCounts:
        firsts = tokens[is_in[tokens] | is_in[tokens + 1]]
        counts = np.zeros((len(voice.phones),) * 2, int)
        np.add.at(counts, (phones[firsts], phones[firsts + 1]), 1)
        nuclei = is_in & is_nucleus
        places = np.column_stack([voice.units.recordings[nuclei], voice.units.words[nuclei]])
        found = {voice.phones.names[phone] for phone in np.unique(phones[nuclei])}
        words = None if voice.description.compact else len(np.unique(places, axis=0))
        present = tuple(vowel for vowel in vowels if vowel in found)
        missing = tuple(vowel for vowel in vowels if vowel not in found)
        return DiphoneCounts(name, voice.phones, firsts, counts, words, present, missing)

    kinds = {"All": np.ones(len(table), bool)}
    if not voice.description.compact:
        kinds["Accented"] = table[:, Column.ACCENT] > 0
        kinds["Emphasised"] = table[:, Column.EMPHASIS] > 0
        for tone_id, tone in enumerate(voice.codes.tones, 1):
            kinds[tone.label] = table[:, Column.TONE] == tone_id
    return tuple(count(name, is_in) for name, is_in in kinds.items())


def example(
    voice: VoiceData, part: DiphoneCounts, first: int, second: int, number: int
) -> DiphoneExample:
    """Return a token of a pair of phones. `number` is below `part.counts[first, second]`."""
    units, description = voice.units, voice.description
    phones, tokens = units.contexts[:, Column.PHONE], part.tokens
    token = int(tokens[(phones[tokens] == first) & (phones[tokens + 1] == second)][number])
    recording = int(units.recordings[token])
    words = [word for word in dict.fromkeys(units.words[token : token + 2].tolist()) if word >= 0]
    fade = round(_FADE_S * description.sample_rate)

    def cut(first_unit: int, last_unit: int) -> np.ndarray:
        start, end = voice.marks[[units.spans[first_unit, 0], units.spans[last_unit, 1]]]
        from_edge = np.minimum(np.arange(end - start), np.arange(end - start)[::-1])
        return voice.audio[start:end] / FULL_SCALE * np.minimum(from_edge / fade, 1)

    parts = [cut(2 * token + 1, 2 * token + 2)]
    if not description.compact:
        around = np.flatnonzero((units.recordings == recording) & np.isin(units.words, words))
        gap = np.zeros(round(_GAP_S * description.sample_rate))
        parts += [gap, cut(2 * int(around[0]), 2 * int(around[-1]) + 1)]
    source = description.sources[recording]
    return DiphoneExample(
        Sound(np.concatenate(parts).astype(np.float32), description.sample_rate),
        " ".join(source.words[word] for word in words),
        source.name,
    )
