"""A continuum's files: a sound for each step, and a table of what was measured in it."""

import csv
import io
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from workbench.audio.contour import FRAME_S, final_movement, without_creak
from workbench.audio.sound import encode
from workbench.base.array_types import Floats
from workbench.base.errors import WorkbenchError
from workbench.corpus.autolabel.reliable_f0 import track_melody
from workbench.files.output_folder import fill_folder
from workbench.formats.csv_writing import csv_bytes
from workbench.synthesis.rendition import Rendition

TABLE = "steps.csv"
_FINAL_S = 0.4  # of voicing, in which a final rise is looked for


def write_continuum(steps: Sequence[Rendition], folder: Path, warn: Callable[[str], object]) -> str:
    """Write `01.wav` and so on and the table, all or none, and return the table's text."""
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
    fill_folder(folder, "continuum", files | {folder / TABLE: csv_bytes(table.getvalue())}, warn)
    return table.getvalue()


def measure_steps(steps: Sequence[Rendition]) -> list[dict[str, float | None]]:
    """Measure each step's durations and F0, without creak. A value is None if unvoiced."""
    return [_measure(step) for step in steps]


def _measure(step: Rendition) -> dict[str, float | None]:
    try:
        melody = track_melody(step.sound)
        times_s, pitch = melody.times_s, melody.pitch
    except WorkbenchError:  # "Psst" has lengths, but no pitch
        times_s = pitch = np.empty(0)

    def between(start_s: float, end_s: float) -> Floats:
        frames = pitch[slice(*np.searchsorted(times_s, [start_s, end_s]))]
        return frames[np.isfinite(frames)]

    whole = between(step.words[0].start_s, step.words[-1].end_s)
    phone_set = step.alternative.utterance.language.phone_set
    rise = end = np.nan
    for word in reversed(step.words):
        # A tracker is least sure in the weak voicing of a last consonant.
        sonorous = np.zeros(len(times_s), bool)
        for phone in word.timed_phones:
            if phone_set.is_sonorant[phone_set.id_of(phone.text)]:
                sonorous |= (times_s >= phone.start_s) & (times_s < phone.end_s)
        steady = without_creak(np.where(sonorous, pitch, np.nan))
        rise, end = final_movement(steady[-round(_FINAL_S / FRAME_S) :])
        if np.isfinite(end):
            break
    row = {
        "duration_s": step.sound.duration_s,
        "mean_f0_hz": _mean_hz(whole),
        "final_f0_hz": _hertz(end),
        "final_rise_semitones": rise,
    }
    for number, word in enumerate(step.words, 1):
        row[f"word{number}_{word.text}_s"] = word.end_s - word.start_s
        row[f"word{number}_{word.text}_f0_hz"] = _mean_hz(between(word.start_s, word.end_s))
    return {
        name: None if np.isnan(value) else round(float(value), 4 if name.endswith("_s") else 2)
        for name, value in row.items()
    }


def _mean_hz(pitch: Floats) -> float:
    return _hertz(float(pitch.mean())) if len(pitch) else np.nan


def _hertz(pitch: float) -> float:
    return 100 * 2 ** (pitch / 12)
