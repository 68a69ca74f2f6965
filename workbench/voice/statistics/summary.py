"""A voice's size, range and coverage, in words and as tables for a terminal."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

import numpy as np

from workbench.audio.contour import semitones
from workbench.voice.contexts import PHONES, SILENCE_ID
from workbench.voice.statistics.coverage import count_in_table
from workbench.voice.statistics.phone_pairs import (
    N_PAIRS,
    VOWELS,
    DiphoneCounts,
    bytes_on_disk,
    count_diphones,
)
from workbench.voice.voice import VoiceData

_PROSODY_COLUMNS = "{:<12}{:>7}{:>10}{:>8}  {}"
_MATRIX_KEY = "Tokens of each diphone, from row to column (. is none, ++ is 100 or more)"


def facts(voice: VoiceData, folder: Path, whole: DiphoneCounts) -> dict[str, str]:
    """`whole` is the first of the voice's `count_diphones`."""
    about, nip = voice.description, voice.contours.nip
    seconds = len(voice.audio) / about.sample_rate
    uses = (whole.counts + whole.counts.T).sum(axis=0).tolist()
    missing = [phone.name for phone, count in zip(PHONES, uses, strict=True) if not count]
    span = float(semitones(about.high_f0_hz) - semitones(about.low_f0_hz))
    pairs = f"{whole.pairs:,} of {N_PAIRS:,} pairs of phones"
    if about.compact:
        units = f"{len(voice.diphones):,} diphones, counting reduced and aspirated variants"
    else:
        units = f"{len(voice.units.spans):,} half-phones"
        pairs += f"; {np.count_nonzero(count_in_table(voice.units.contexts)):,} in context"
    parameters = asdict(voice.contours.stress_groups).items()
    return {
        "Kind": "compact: one unit for each diphone" if about.compact else "full: all its speech",
        "Corpus": str(about.corpus_folder or "not known"),
        "Recordings": f"{len(about.sources):,} used, {len(about.skipped):,} skipped",
        "Audio": f"{seconds / 60:.1f} min at {about.sample_rate} Hz",
        "On disk": f"{bytes_on_disk(folder) / 1e6:,.1f} MB",
        "Units": units,
        "Diphones": pairs,
        "Missing phones": " ".join(missing) or "none",
        "F0": f"median {about.median_f0_hz:.0f} Hz, 90% within {about.low_f0_hz:.0f} to "
        f"{about.high_f0_hz:.0f} Hz ({span:.1f} st)",
        "Stress groups": ", ".join(f"{k.replace('_', ' ')} {v:+.2f}" for k, v in parameters)
        + " st",
        "NIP database": f"{len(np.unique(nip.sentences)):,} sentences, "
        f"{len(nip.pitch):,} syllables",
    }


def summarise(voice: VoiceData, folder: Path, *, matrix: bool = False) -> str:
    held = count_diphones(voice)
    rows = {"Voice": voice.description.name, **facts(voice, folder, held[0])}
    parts = ["\n".join(f"{name + ':':<16}{value}" for name, value in rows.items())]
    if voice.description.compact:
        parts.append("A compact voice holds no words. Its emphasis and tones are imposed.")
    else:
        parts.append(_prosody(held))
    if matrix:
        parts.append(_matrix(held[0]))
    return "\n\n".join(parts)


def _prosody(held: Sequence[DiphoneCounts]) -> str:
    rows = [_PROSODY_COLUMNS.format("Coverage", "Words", "Diphones", "Vowels", "Missing vowels")]
    for own in held:
        figures = f"{own.words:,}", f"{own.pairs:,}", f"{len(own.vowels)}/{len(VOWELS)}"
        missing = " ".join(own.missing_vowels) if own.vowels else "all"
        rows.append(_PROSODY_COLUMNS.format(own.name, *figures, missing).rstrip())
    return "\n".join(rows)


def _matrix(whole: DiphoneCounts) -> str:
    """In two blocks, pause and vowels and then consonants, so that it fits 80 columns."""
    rows = [_MATRIX_KEY]
    opening = [at for at, phone in enumerate(PHONES) if phone.is_vowel or at == SILENCE_ID]
    for block in (opening, [at for at in range(len(PHONES)) if at not in opening]):
        rows += ["", " " * 4 + "".join(f"{PHONES[second].name:>3}" for second in block)]
        for first, phone in enumerate(PHONES):
            cells = (_cell(whole, first, second) for second in block)
            rows.append(f"{phone.name:<4}" + "".join(f"{cell:>3}" for cell in cells))
    return "\n".join(rows)


def _cell(whole: DiphoneCounts, first: int, second: int) -> str:
    count = int(whole.counts[first, second])
    return "" if first == second == SILENCE_ID else "++" if count > 99 else str(count or ".")
