"""A recording's F0 where it can be trusted. Parselmouth holds the GIL: call this from workers.

Trackers fail most at the ends of phrases, which is where tones are read. So the track is cut into
smooth runs, and a run is believed only if it is strong or follows on from those that are.
"""

import numpy as np
import parselmouth
from scipy.ndimage import uniform_filter1d
from scipy.signal import butter, sosfiltfilt

from workbench.audio.contour import FRAME_S, Melody, semitones
from workbench.audio.sound import Sound
from workbench.base.array_types import Bools, Floats
from workbench.base.errors import WorkbenchError

RATE = 8000
_BAND_HZ = (65, 1500)  # above mains hum, and below the fricatives that pass for a high voice
_BAND_FILTER = butter(4, _BAND_HZ, "bandpass", fs=RATE, output="sos")
_ANY_VOICE_HZ = (55.0, 750.0)
# Where the second pass looks, in semitones. A question can end an octave and a half above its body.
_UNDER_BOTTOM, _UNDER_QUARTILE, _OVER_QUARTILE = 3, 10, 18
_SHORTEST_S = 0.15
_LEVEL_WINDOW_S = 0.03
_SMOOTH_SEMITONES = 2.2  # a frame. The larynx manages about half of this
# A frame's worth goes from 0 to 1 between these: of periodicity, and of dB below the loud vowels.
_STRENGTHS = (0.45, 0.8)
_LEVELS_DB = (-38, -22)
_LEAST_WORTH = 1.5  # of a run, in frames
_CREAK_SEMITONES = 8.0  # below the median, where few voices are still modal
_ADJACENT_FRAMES = 4  # no voice crosses an octave in this time
_NEAR_FRAMES = 40
_LEAP_SEMITONES = 5.0
# A leap upward is the usual error in creak and breath. To be believed, it needs this much worth
# and this mean periodicity.
_LEAP_WORTH = 3.5
_LEAP_STRENGTH = 0.75


def track_melody(sound: Sound) -> Melody:
    """Track F0 with no knowledge of the speaker. Raises WorkbenchError if nothing is voiced."""
    if sound.duration_s < _SHORTEST_S:
        raise WorkbenchError("The recording is too short to have a pitch.")
    samples = sosfiltfilt(_BAND_FILTER, sound.resampled(RATE).samples.astype(float))
    _, pitch, strength, level_db = _track(samples, *_ANY_VOICE_HZ)
    worth = _worth(strength, level_db)
    clear = worth * (strength > _LEAP_STRENGTH)
    worth = clear if clear.sum() >= _LEAST_WORTH else worth
    if worth.sum() < _LEAST_WORTH:
        raise WorkbenchError("The recording has no voiced speech.")
    bottom, low, median, high = np.quantile(
        pitch[worth > 0], [0.1, 0.25, 0.5, 0.75], weights=worth[worth > 0], method="inverted_cdf"
    )
    limits = np.array([min(bottom - _UNDER_BOTTOM, low - _UNDER_QUARTILE), high + _OVER_QUARTILE])
    limits_hz = np.clip(100 * 2 ** (limits / 12), *_ANY_VOICE_HZ)
    times_s, pitch, strength, level_db = _track(samples, *limits_hz)
    believed, jumps = _believed(pitch, strength, _worth(strength, level_db), median)
    creaky = (pitch < median - _CREAK_SEMITONES) & (level_db > _LEVELS_DB[1])
    if not np.isfinite(believed).any():
        raise WorkbenchError("The recording has no voiced speech.")
    return Melody(times_s, believed, level_db, jumps, creaky)


def _track(
    samples: Floats, floor_hz: float, ceiling_hz: float
) -> tuple[Floats, Floats, Floats, Floats]:
    """Return each frame's time, pitch, periodicity and level."""
    track = parselmouth.Sound(samples, RATE).to_pitch_ac(
        FRAME_S, floor_hz, pitch_ceiling=ceiling_hz, silence_threshold=0.01
    )
    f0_hz, strength = track.selected_array["frequency"], track.selected_array["strength"]
    power = uniform_filter1d(np.square(samples), round(_LEVEL_WINDOW_S * RATE))
    level_db = 10 * np.log10(np.maximum(power[(track.xs() * RATE).astype(int)], 1e-14))
    loud = level_db[f0_hz > 0] if f0_hz.any() else level_db
    loud = loud[loud > np.quantile(loud, 0.98) + _LEVELS_DB[1]]  # a hum may outlast the speech
    pitch = semitones(np.where(f0_hz > 0, f0_hz, np.nan))
    return track.xs(), pitch, strength * (f0_hz > 0), level_db - np.quantile(loud, 0.9)


def _worth(strength: Floats, level_db: Floats) -> Floats:
    return np.interp(strength, _STRENGTHS, (0, 1)) * np.interp(level_db, _LEVELS_DB, (0, 1))


def _believed(
    pitch: Floats, strength: Floats, worth: Floats, median: float
) -> tuple[Floats, Bools]:
    pitch = np.where(worth > 0, pitch, np.nan)
    cuts = np.flatnonzero(~(np.abs(np.diff(pitch)) < _SMOOTH_SEMITONES)) + 1
    runs = [run for run in np.split(np.arange(len(pitch)), cuts) if len(run) > 2]
    believed, jumps = np.full(len(pitch), np.nan), np.zeros(len(pitch), bool)

    def priority(run: np.ndarray) -> float:
        """Rank a run, so that long, clear runs in the middle of the range are placed first."""
        return float(worth[run].sum() / (1 + (np.median(pitch[run] - median) / 6) ** 2))

    for run in sorted(runs, key=priority, reverse=True):
        run_pitch, total = pitch[run], worth[run].sum()
        is_clear = strength[run].mean() > _LEAP_STRENGTH
        if total < _LEAST_WORTH:
            continue
        if np.median(run_pitch) < median - _CREAK_SEMITONES:
            # Not creak but the low start of a question, if most of that is spoken high.
            goes_on = np.isfinite(believed[run[-1] : run[-1] + _NEAR_FRAMES]).any()
            if not (goes_on and is_clear and total >= 2 * _LEAP_WORTH):
                continue
        step, gap = _step_from_neighbour(believed, run, run_pitch)
        if gap <= _ADJACENT_FRAMES and abs(step) > 12 - _LEAP_SEMITONES:
            jumps[run] = True
            if is_clear and abs(abs(step) - 12) < _SMOOTH_SEMITONES + gap / 2:
                believed[run] = run_pitch - np.copysign(12, step)
        elif (step if gap < _NEAR_FRAMES else run_pitch.mean() - median) > _LEAP_SEMITONES and not (
            is_clear and total >= _LEAP_WORTH
        ):
            jumps[run] = True
        elif is_clear or total >= _LEAP_WORTH or step < _SMOOTH_SEMITONES:
            believed[run] = run_pitch
    return believed, jumps


def _step_from_neighbour(believed: Floats, run: np.ndarray, run_pitch: Floats) -> tuple[float, int]:
    """Return how far a run lies above the nearest believed frame, and how many frames away."""
    before = believed[max(run[0] - _NEAR_FRAMES, 0) : run[0]][::-1]
    after = believed[run[-1] + 1 : run[-1] + 1 + _NEAR_FRAMES]
    nearest = (0.0, _NEAR_FRAMES)
    for side, edge in ((before, run_pitch[0]), (after, run_pitch[-1])):
        voiced = np.flatnonzero(np.isfinite(side))
        if len(voiced) and voiced[0] < nearest[1]:
            nearest = (float(edge - side[voiced[0]]), int(voiced[0]))
    return nearest
