"""What a voice holds: its pairs of phones, and which it has with accents, emphasis and tones."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from workbench.audio.sound import FULL_SCALE, Sound
from workbench.base.array_types import Bools, Ints
from workbench.text.tones import TOBI
from workbench.voice.contexts import NUCLEUS, PHONES, SILENCE_ID, TONE_IDS, Column
from workbench.voice.statistics.coverage import keys_of_pairs
from workbench.voice.store import MANIFEST, published_folder
from workbench.voice.voice import VoiceData

VOWELS = tuple(phone.name for phone in PHONES if phone.is_vowel)
N_PAIRS = len(PHONES) ** 2 - 1  # two silences are no diphone
_FADE_S, _GAP_S = 0.004, 0.35  # against clicks; between a diphone and its word


@dataclass(frozen=True, eq=False)
class DiphoneCounts:
    """The part of a voice that is spoken in one way. A diphone is in it if either half is."""

    name: str
    tokens: Ints  # the phone that starts each diphone
    counts: Ints  # (first phone, second phone)
    words: int | None  # a compact voice holds none
    vowels: tuple[str, ...]

    @property
    def pairs(self) -> int:
        return int(np.count_nonzero(self.counts))

    @property
    def missing_vowels(self) -> tuple[str, ...]:
        return tuple(vowel for vowel in VOWELS if vowel not in self.vowels)


@dataclass(frozen=True)
class DiphoneExample:
    sound: Sound  # the diphone and then, if the voice has them whole, the words around it
    words: str
    recording: str


def diphone_tokens(voice: VoiceData) -> Ints:
    """The phones that start a diphone. In a compact voice, only every other one does."""
    units = voice.units
    is_compact = voice.description.compact
    tokens = voice.diphones if is_compact else np.flatnonzero(np.diff(units.recordings) == 0)
    is_spoken = units.contexts[:, Column.PHONE] != SILENCE_ID
    return tokens[is_spoken[tokens] | is_spoken[tokens + 1]]


def held_by_compact(voice: VoiceData) -> Bools:
    """Of `coverage`'s keys. Its one unit for a pair of phones serves in every context."""
    phones, tokens = voice.units.contexts[:, Column.PHONE], diphone_tokens(voice)
    return keys_of_pairs(phones[tokens], phones[tokens + 1])


def count_diphones(voice: VoiceData) -> tuple[DiphoneCounts, ...]:
    """The whole voice first. A compact voice has only that, as its prosody is imposed."""
    table, tokens = voice.units.contexts, diphone_tokens(voice)
    phones = table[:, Column.PHONE]
    is_nucleus = table[:, Column.SYLLABLE_PART] == NUCLEUS

    def holding(name: str, is_in: Bools) -> DiphoneCounts:
        own = tokens[is_in[tokens] | is_in[tokens + 1]]
        counts = np.zeros((len(PHONES), len(PHONES)), int)
        np.add.at(counts, (phones[own], phones[own + 1]), 1)
        nuclei = is_in & is_nucleus
        places = np.column_stack([voice.units.recordings[nuclei], voice.units.words[nuclei]])
        found = {PHONES[phone].name for phone in np.unique(phones[nuclei])}
        words = None if voice.description.compact else len(np.unique(places, axis=0))
        return DiphoneCounts(name, own, counts, words, tuple(v for v in VOWELS if v in found))

    kinds = {"All": np.ones(len(table), bool)}
    if not voice.description.compact:
        kinds["Accented"] = table[:, Column.ACCENT] > 0
        kinds["Emphasised"] = table[:, Column.EMPHASIS] > 0
        kinds |= {str(tone): table[:, Column.TONE] == TONE_IDS[tone] for tone in TOBI.edge_tones}
    return tuple(holding(name, is_in) for name, is_in in kinds.items())


def example(
    voice: VoiceData, holding: DiphoneCounts, first: int, second: int, number: int
) -> DiphoneExample:
    """One of the `holding.counts[first, second]` tokens of a pair of phones, counted from 0."""
    units, about = voice.units, voice.description
    phones, tokens = units.contexts[:, Column.PHONE], holding.tokens
    token = int(tokens[(phones[tokens] == first) & (phones[tokens + 1] == second)][number])
    recording = int(units.recordings[token])
    words = [word for word in dict.fromkeys(units.words[token : token + 2].tolist()) if word >= 0]
    fade = round(_FADE_S * about.sample_rate)

    def cut(first_unit: int, last_unit: int) -> np.ndarray:
        start, end = voice.marks[[units.spans[first_unit, 0], units.spans[last_unit, 1]]]
        from_edge = np.minimum(np.arange(end - start), np.arange(end - start)[::-1])
        return voice.audio[start:end] / FULL_SCALE * np.minimum(from_edge / fade, 1)

    parts = [cut(2 * token + 1, 2 * token + 2)]
    if not about.compact:
        around = np.flatnonzero((units.recordings == recording) & np.isin(units.words, words))
        gap = np.zeros(round(_GAP_S * about.sample_rate))
        parts += [gap, cut(2 * int(around[0]), 2 * int(around[-1]) + 1)]
    source = about.sources[recording]
    return DiphoneExample(
        Sound(np.concatenate(parts).astype(np.float32), about.sample_rate),
        " ".join(source.words[word] for word in words),
        source.name,
    )


def bytes_on_disk(folder: Path) -> int:
    """Of the voice alone, without the arrays of an earlier build or of one under way."""
    total, arrays = 0, folder.glob(f"{published_folder(folder)}/*")
    for path in (folder / MANIFEST, *arrays):
        try:
            total += path.stat().st_size
        except OSError:  # a build has just cleared it away
            continue
    return total
