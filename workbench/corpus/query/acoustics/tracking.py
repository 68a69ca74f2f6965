"""One recording's F0 and intensity on a fixed grid of frames. Runs in a worker process."""

from itertools import count

import numpy as np

from workbench.audio.contour import FRAME_S
from workbench.audio.pitch import PitchLimits, f0_at, find_limits, rough_f0_hz
from workbench.audio.sound import read_stretch
from workbench.audio.spectrum import levels_db
from workbench.base.array_types import Floats
from workbench.corpus.layout.recordings import Recording

_BLOCK_S = 60.0  # so that an hour of audio needs the memory of a minute
_MARGIN_S = 0.5  # around a block, for the tracker's path to settle
_SURVEY_S = 30.0
_PRAAT_FULL_SCALE_DB = 93.98  # Praat takes a sample of 1 for a pascal, and 20 µPa for 0 dB
_STEPS_PER_OCTAVE = 6


def survey(recording: Recording) -> Floats:
    """Return the rough F0 of a recording's start, up to where it has a good deal of voicing."""
    found = []
    for block in count():
        sound = read_stretch(recording.audio, block * _SURVEY_S, (block + 1) * _SURVEY_S)
        found.append(rough_f0_hz(sound))
        if sound.duration_s < _SURVEY_S - FRAME_S or sum(map(len, found)) * FRAME_S > _SURVEY_S / 4:
            break
    return np.concatenate(found)


def limits_hz(surveys: list[Floats]) -> tuple[float, float]:
    """Return pitch limits in coarse steps, so that a few more recordings seldom change them."""
    limits = find_limits(surveys)
    steps = np.rint(np.log2([limits.floor_hz, limits.ceiling_hz]) * _STEPS_PER_OCTAVE)
    floor_hz, ceiling_hz = np.rint(2 ** (steps / _STEPS_PER_OCTAVE)).tolist()
    return floor_hz, ceiling_hz


def analyse(limits: dict[str, tuple[float, float]], recording: Recording) -> Floats:
    """Return Hz and dB in shape (frames, 2). Frame k is centred on (k + 1/2) × FRAME_S."""
    blocks = []
    for block in count():
        start_s = block * _BLOCK_S
        offset_s = max(start_s - _MARGIN_S, 0)
        sound = read_stretch(recording.audio, offset_s, start_s + _BLOCK_S + _MARGIN_S)
        times_s = start_s - offset_s + (np.arange(round(_BLOCK_S / FRAME_S)) + 0.5) * FRAME_S
        whole = times_s[-1] < sound.duration_s
        times_s = times_s[times_s < sound.duration_s]
        f0_hz = f0_at(sound, PitchLimits(*limits[recording.speaker]), times_s)
        level = levels_db(sound, (times_s * sound.rate).astype(int)) + _PRAAT_FULL_SCALE_DB
        blocks.append(np.column_stack([f0_hz, level]).astype("<f4"))
        if not whole:
            break
    return np.concatenate(blocks)
