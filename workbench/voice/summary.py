"""A voice's size, range and coverage, in words."""

import numpy as np

from workbench.text.utterance import Tone
from workbench.voice.contexts import NUCLEUS, PHONES, TONE_IDS, Column
from workbench.voice.voice import VoiceData


def summarise(voice: VoiceData) -> str:
    about, table = voice.description, voice.units.contexts
    nuclei = table[table[:, Column.SYLLABLE_PART] == NUCLEUS]
    word_ends = nuclei[nuclei[:, Column.TO_WORD_END] == 0]
    tones = [f"{(word_ends[:, Column.TONE] == TONE_IDS[tone]).sum()} {tone}" for tone in Tone]
    present = set(np.unique(table[:, Column.PHONE]).tolist())
    missing = [phone.name for index, phone in enumerate(PHONES) if index not in present]
    rows = {
        "Voice": about.name,
        "Recordings": f"{len(about.sources)} used, {len(about.skipped)} skipped",
        "Audio": f"{len(voice.audio) / about.sample_rate / 60:.1f} min at {about.sample_rate} Hz",
        "Half-phones": len(voice.units.spans),
        "Diphone types": len(np.unique(table[:, [Column.PHONE, Column.RIGHT]], axis=0)),
        "Missing phones": " ".join(missing) or "none",
        "F0": f"median {about.median_f0_hz:.0f} Hz, "
        f"90% within {about.low_f0_hz:.0f} to {about.high_f0_hz:.0f} Hz",
        "Words": f"{len(word_ends)}, {word_ends[:, Column.WORD_ACCENT].sum()} accented, "
        f"{word_ends[:, Column.EMPHASIS].sum()} emphasised",
        "Tones": ", ".join(tones),
    }
    return "\n".join(f"{name + ':':<16}{value}" for name, value in rows.items())
