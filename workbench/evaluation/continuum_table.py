"""A continuum's files: a sound for each step, and a table of what was measured in it."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from workbench._arrays import Floats
from workbench._files import write_files, writing
from workbench.audio.contour import final_movement, semitones
from workbench.audio.pitch import FRAME_S, PitchLimits, track_pitch
from workbench.audio.sound import encode
from workbench.corpus.spreadsheet import csv_bytes
from workbench.synthesis.rendition import Rendition
from workbench.voice.contexts import IS_SONORANT, PHONE_IDS

TABLE = "steps.csv"
_HEADROOM = 1.4  # around the F0 that was asked for, in which the tracker looks
_FINAL_S = 0.4  # of voicing, in which a final rise is looked for


def write_continuum(steps: Sequence[Rendition], folder: Path) -> str:
    """Write `01.wav` and so on, and the table, whose text is returned. All of them, or none."""
    names = [f"{number:0{max(len(str(len(steps))), 2)}}.wav" for number in range(1, len(steps) + 1)]
    rows = [
        {"step": number, "file": name, **row}
        for number, (name, row) in enumerate(zip(names, measure_steps(steps), strict=True), 1)
    ]
    table = io.StringIO()
    writer = csv.DictWriter(table, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    files = {folder / n: encode(step.sound, Path(n)) for n, step in zip(names, steps, strict=True)}
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
    write_files(files | {folder / TABLE: csv_bytes(table.getvalue())})
    return table.getvalue()


def measure_steps(steps: Sequence[Rendition]) -> list[dict[str, float | None]]:
    """F0 is tracked in each step's samples, by Praat. None is where nothing was voiced."""
    asked = np.concatenate([step.contour.f0_hz for step in steps])
    low, high = np.nanpercentile(asked, [1, 99]).tolist()
    limits = PitchLimits(max(low / _HEADROOM, 40), high * _HEADROOM)
    return [_measure(step, limits) for step in steps]


def _measure(step: Rendition, limits: PitchLimits) -> dict[str, float | None]:
    pitch = track_pitch(step.sound, limits)

    def between(start_s: float, end_s: float) -> Floats:
        own = pitch.f0_hz[slice(*np.searchsorted(pitch.times_s, [start_s, end_s]))]
        return own[np.isfinite(own)]

    whole = between(step.words[0].start_s, step.words[-1].end_s)
    # A tracker is least sure in the weak voicing of a last consonant.
    sonorous = np.concatenate(
        [
            between(phone.start_s, phone.end_s)
            for word in step.words
            for phone in word.timed_phones
            if IS_SONORANT[PHONE_IDS[phone.text.rstrip("012")]]
        ]
    )
    rise, end = final_movement(semitones(sonorous[-round(_FINAL_S / FRAME_S) :], 1))
    row = {
        "duration_s": step.sound.duration_s,
        "mean_f0_hz": _mean(whole),
        "final_f0_hz": 2 ** (end / 12),
        "final_rise_semitones": rise,
    }
    for number, word in enumerate(step.words, 1):
        row[f"word{number}_{word.text}_s"] = word.end_s - word.start_s
        row[f"word{number}_{word.text}_f0_hz"] = _mean(between(word.start_s, word.end_s))
    return {
        name: None if np.isnan(value) else round(float(value), 4 if name.endswith("_s") else 2)
        for name, value in row.items()
    }


def _mean(f0_hz: Floats) -> float:
    return float(np.exp(np.log(f0_hz).mean())) if len(f0_hz) else np.nan
