"""A voice's size, range and coverage, in words and as tables for a terminal."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

import numpy as np

from workbench.audio.contour import semitones
from workbench.voice.statistics.coverage import DiphoneKeys
from workbench.voice.statistics.phone_pairs import DiphoneCounts, count_diphones
from workbench.voice.store import bytes_on_disk
from workbench.voice.voice import VoiceData

_PROSODY_COLUMNS = "{:<12}{:>7}{:>10}{:>8}  {}"
_MATRIX_KEY = "Tokens of each diphone, from row to column (. is none, ++ is 100 or more)"


def facts(voice: VoiceData, folder: Path, whole: DiphoneCounts) -> dict[str, str]:
    """Return a voice's figures by their headings. `whole` is the first of `count_diphones`."""
    description, nip = voice.description, voice.contours.nip
    seconds = len(voice.audio) / description.sample_rate
    uses = (whole.counts + whole.counts.T).sum(axis=0).tolist()
    missing = [name for name, count in zip(voice.phones.names, uses, strict=True) if not count]
    span = float(semitones(description.high_f0_hz) - semitones(description.low_f0_hz))
    # Two silences are no diphone.
    pairs = f"{whole.pairs:,} of {whole.counts.size - 1:,} pairs of phones"
    if description.compact:
        kind = "compact: one unit for each diphone"
        units = f"{len(voice.diphones):,} diphones, counting reduced and aspirated variants"
    else:
        in_context = DiphoneKeys(voice.codes).count_in_table(voice.units.contexts)
        kind, units = "full: all its speech", f"{len(voice.units.spans):,} half-phones"
        pairs += f"; {np.count_nonzero(in_context):,} in context"
    parameters = asdict(voice.contours.stress_groups).items()
    return {
        "Kind": kind,
        "Corpus": str(description.corpus_folder or "not known"),
        "Recordings": f"{len(description.sources):,} used, {len(description.skipped):,} skipped",
        "Audio": f"{seconds / 60:.1f} min at {description.sample_rate} Hz",
        "On disk": f"{bytes_on_disk(folder) / 1e6:,.1f} MB",
        "Units": units,
        "Diphones": pairs,
        "Missing phones": " ".join(missing) or "none",
        "F0": f"median {description.median_f0_hz:.0f} Hz, 90% within "
        f"{description.low_f0_hz:.0f} to {description.high_f0_hz:.0f} Hz ({span:.1f} st)",
        "Stress groups": ", ".join(f"{k.replace('_', ' ')} {v:+.2f}" for k, v in parameters)
        + " st",
        "NIP database": f"{len(np.unique(nip.sentences)):,} sentences, "
        f"{len(nip.pitch):,} syllables",
    }


def summarise(voice: VoiceData, folder: Path, *, matrix: bool = False) -> str:
    counted = count_diphones(voice)
    rows = {"Voice": voice.description.name, **facts(voice, folder, counted[0])}
    parts = ["\n".join(f"{name + ':':<16}{value}" for name, value in rows.items())]
    if voice.description.compact:
        parts.append("A compact voice holds no words. Its emphasis and tones are imposed.")
    else:
        parts.append(_prosody(counted))
    if matrix:
        parts.append(_matrix(counted[0]))
    return "\n\n".join(parts)


def _prosody(counted: Sequence[DiphoneCounts]) -> str:
    rows = [_PROSODY_COLUMNS.format("Coverage", "Words", "Diphones", "Vowels", "Missing vowels")]
    for part in counted:
        figures = f"{part.words:,}", f"{part.pairs:,}", f"{len(part.vowels)}/{part.possible_vowels}"
        missing = " ".join(part.missing_vowels) if part.vowels else "all"
        rows.append(_PROSODY_COLUMNS.format(part.name, *figures, missing).rstrip())
    return "\n".join(rows)


def _matrix(whole: DiphoneCounts) -> str:
    """Lay the counts out in two blocks, pause and vowels and then consonants, for 80 columns."""
    rows, phones = [_MATRIX_KEY], whole.phones
    names, silence = phones.names, phones.silence_id
    opening = [at for at, phone in enumerate(phones.phones) if phone.is_vowel or at == silence]
    for block in (opening, [at for at in range(len(phones)) if at not in opening]):
        rows += ["", " " * 4 + "".join(f"{names[second]:>3}" for second in block)]
        for first, counts in enumerate(whole.counts.tolist()):
            cells = ("" if first == at == silence else _cell(counts[at]) for at in block)
            rows.append(f"{names[first]:<4}" + "".join(f"{cell:>3}" for cell in cells))
    return "\n".join(rows)


def _cell(count: int) -> str:
    return "++" if count > 99 else str(count or ".")
