"""Sounds brought to one sample rate and one loudness, so that neither tells them apart."""

import math
from collections.abc import Sequence

import numpy as np
import pyloudnorm

from workbench.audio.sound import Sound

TARGET_LUFS = -23.0  # EBU R 128
_CEILING_DB = -1.0  # for peaks, from the same recommendation
_LEAST_S = 0.5  # the meter needs a block of 0.4 s, so a shorter sound is measured in a loop


def loudness_lufs(sound: Sound) -> float:
    """Integrated loudness by ITU-R BS.1770. Minus infinity for silence."""
    peak = float(np.abs(sound.samples).max(initial=0))
    if not peak:
        return -math.inf
    size = max(len(sound.samples), round(_LEAST_S * sound.rate))
    # At full scale, or the meter's gate would take a quiet recording for silence.
    samples = np.resize(sound.samples.astype(float) / peak, size)
    return pyloudnorm.Meter(sound.rate).integrated_loudness(samples) + 20 * math.log10(peak)


def matched(sounds: Sequence[Sound]) -> tuple[list[Sound], float]:
    """Also gives their loudness, which is below the target if that would clip one of them."""
    rate = max(sound.rate for sound in sounds)
    sounds = [sound.resampled(rate) for sound in sounds]
    levels = [loudness_lufs(sound) for sound in sounds]
    loudest = (
        level + _CEILING_DB - 20 * math.log10(np.abs(sound.samples).max())
        for sound, level in zip(sounds, levels, strict=True)
    )
    target = float(min(TARGET_LUFS, *loudest))
    return [
        Sound(sound.samples * np.float32(10 ** ((target - level) / 20)), rate)
        for sound, level in zip(sounds, levels, strict=True)
    ], target
