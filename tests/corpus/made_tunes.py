"""Short recordings with a known last tone, made by Praat's resynthesis."""

import numpy as np
import parselmouth
from parselmouth.praat import call

from workbench.audio.sound import Sound

RATE = 16000
# Each shape: its label, then (place, lowest, highest) points. Places run from the last accent's
# vowel (0) to the end of voicing (1); heights are in semitones from the speaker's median.
SHAPES = {
    "high rise": ("H-H%", [(0, -3, 0), (0.3, -3, 0), (1, 7, 14)]),
    "early rise": ("H-H%", [(0, -3, 0), (0.5, 5, 8), (1, 8, 10)]),
    "late rise": ("H-H%", [(0, -2, 0), (0.6, -3, -1), (1, 5, 10)]),
    "rise with a droop": ("H-H%", [(0, -3, 0), (0.8, 8, 10), (1, 7, 8)]),
    "rise from creak": ("H-H%", [(0, -3, -2), (0.35, -3, -2), (1, 6, 12)]),
    "low rise": ("L-H%", [(0, -3, -2), (0.45, -4, -3), (1, 0, 2)]),
    "fall-rise": ("L-H%", [(0, 4, 7), (0.5, -4, -3), (1, 0.5, 3)]),
    "fall": ("L-L%", [(0, 1, 5), (0.6, -4, -2), (1, -6, -4)]),
    "late peak": ("L-L%", [(0, -1, 1), (0.4, 5, 10), (1, -4, -1)]),
    "shallow fall": ("L-L%", [(0, 0, 1), (1, -2.5, -1.5)]),
    "fall with an upturn": ("L-L%", [(0, 1, 4), (0.75, -5, -4), (1, -4, -3)]),
    "fall into creak": ("L-L%", [(0, 1, 5), (0.5, -2, 0), (1, -4, -3)]),
    "peak into creak": ("L-L%", [(0, -1, 1), (0.3, 4, 7), (0.5, 2, 3), (1, -4, -3)]),
    "fall an octave down": ("L-L%", [(0, 1, 4), (0.55, -3, -2), (0.56, -15, -14), (1, -16, -14)]),
}
CREAK = {"rise from creak": (0, 0.3), "fall into creak": (0.5, 1), "peak into creak": (0.5, 1)}


def as_a_man(sound, median_hz):
    changed = call(_praat(sound), "Change gender", 100, 500, 0.85, median_hz, 1, 1)
    return Sound(changed.values[0].astype(np.float32), RATE)


def voicing(sound):
    """Times and F0 of the voiced frames."""
    rough = _praat(sound).to_pitch_ac(0.01, 60, pitch_ceiling=500).selected_array["frequency"]
    median = np.median(rough[rough > 0])
    pitch = _praat(sound).to_pitch_ac(0.01, 0.6 * median, pitch_ceiling=1.9 * median)
    f0_hz = pitch.selected_array["frequency"]
    return pitch.xs()[f0_hz > 0], f0_hz[f0_hz > 0]


def retuned(sound, shape, start_s, end_s, rng, span=1.0):
    """The sound with that shape from `start_s` to `end_s`, widened or narrowed by `span`."""
    times, f0_hz = voicing(sound)
    median = np.median(f0_hz)
    manipulation = call(_praat(sound), "To Manipulation", 0.01, 0.6 * median, 1.9 * median)
    tier = call("Create PitchTier", "made", 0, sound.duration_s)
    for time, value in zip(times[times < start_s - 0.12], f0_hz, strict=False):
        call(tier, "Add point", time, value)
    places, lows, highs = np.transpose(SHAPES[shape][1])
    heights = rng.uniform(lows, highs)
    heights = np.where(heights < -10, heights, heights * span)
    creak = CREAK.get(shape, (2, 2))
    for time in np.arange(start_s, end_s + 0.005, 0.01):
        place = min((time - start_s) / (end_s - start_s), 1)
        value = median * 2 ** ((np.interp(place, places, heights) + rng.normal(0, 0.2)) / 12)
        if creak[0] <= place <= creak[1]:
            value = rng.uniform(0.25, 0.6) * max(median, 140)
        call(tier, "Add point", time, value)
    call([manipulation, tier], "Replace pitch tier")
    made = call(manipulation, "Get resynthesis (overlap-add)")
    return Sound(made.values[0].astype(np.float32), RATE)


def in_a_room(sound, rng, snr_db):
    """With silence around it, a little echo, mains hum and noise, at any level."""
    samples = np.pad(sound.samples, rng.integers(RATE // 20, RATE, 2))
    echo = rng.normal(0, rng.uniform(0, 0.012), RATE // 5) * np.exp(-np.arange(RATE // 5) / 600)
    samples = samples + np.convolve(samples, echo)[: len(samples)]
    size = np.std(sound.samples) * 10 ** (-snr_db / 20)
    hum = np.sin(2 * np.pi * rng.choice([50, 60, 120]) * np.arange(len(samples)) / RATE)
    samples += size * (rng.normal(0, 1, len(samples)) + 0.5 * hum)
    return Sound((samples * rng.uniform(0.05, 0.9) / abs(samples).max()).astype(np.float32), RATE)


def _praat(sound):
    return parselmouth.Sound(sound.resampled(RATE).samples.astype(float), RATE)
