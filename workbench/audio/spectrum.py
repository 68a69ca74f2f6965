"""Short-time spectra at chosen instants."""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from workbench.audio.sound import Sound
from workbench.base.array_types import Floats, Ints

N_CEPSTRA = 14
_N_BANDS = 32
_BAND_LIMITS_HZ = (60.0, 7800.0)  # the same at every rate, so that one set of weights fits all
_WINDOW_S = 0.025
_HISS_FROM_HZ = 2000.0
_HIGH_VOICE_HZ = (520, 250)
_NOISE_FLOOR_DB = -75.0  # of a band; differences below it are not heard beside speech


def describe_spectra(sound: Sound, centres: Ints) -> Floats:
    """Return the level in dB re full scale and the mel cepstra: shape (centres, 1 + N_CEPSTRA).

    The cepstra are scaled so that Euclidean distance is the RMS difference, in dB, between two
    smoothed mel spectra of equal mean.
    """
    _, bands, cosines = _analysis_matrices(sound.rate)
    frames = _frames(sound, centres)
    power = np.abs(np.fft.rfft(frames, 2 * (len(bands) - 1))) ** 2
    cepstra = _decibels(power @ bands) @ cosines
    return np.column_stack([_decibels(np.square(frames).sum(axis=1)), cepstra]).astype(np.float32)


def cepstral_shapes(frequencies_hz: Floats, rate: int) -> Floats:
    """Return the decibels that one unit of each cepstrum adds: shape (N_CEPSTRA, frequencies)."""
    bands = np.interp(_mel(frequencies_hz), _corners(rate)[1:-1], np.arange(_N_BANDS))
    return _cosines(bands).T


def levels_db(sound: Sound, centres: Ints) -> Floats:
    """Return the level, re full scale, around each of the samples `centres`."""
    return _decibels(np.square(_frames(sound, centres)).sum(axis=1))


def high_periodicity(sound: Sound, centres: Ints) -> Floats:
    """Return how well the hiss around each centre repeats at a high voice's F0, from 0 to 1."""
    window = _analysis_matrices(sound.rate)[0]
    size = 4 * len(window)
    power = np.abs(np.fft.rfft(_frames(sound, centres), size)) ** 2
    power *= np.fft.rfftfreq(size, 1 / sound.rate) < _BAND_LIMITS_HZ[1]
    hiss = power * (np.fft.rfftfreq(size, 1 / sound.rate) > _HISS_FROM_HZ)
    lags = np.arange(*(round(sound.rate / f0_hz) for f0_hz in _HIGH_VOICE_HZ))
    taper = np.correlate(window, window, "full")[len(window) - 1 + lags]
    repeats = np.abs(np.fft.fft(hiss, size)[:, lags]) / taper
    return repeats.max(axis=1) / (power.sum(axis=1) + 1e-12)


def _frames(sound: Sound, centres: Ints) -> Floats:
    window = _analysis_matrices(sound.rate)[0]
    padded = np.pad(sound.samples, len(window))
    return sliding_window_view(padded, len(window))[centres + len(window) // 2] * window


def _decibels(power: Floats) -> Floats:
    return 10 * np.log10(power + 10 ** (_NOISE_FLOOR_DB / 10))


@cache
def _analysis_matrices(rate: int) -> tuple[Floats, Floats, Floats]:
    window = np.hanning(round(_WINDOW_S * rate))
    size = 1 << (len(window) - 1).bit_length()
    corners, bins = _corners(rate), _mel(np.fft.rfftfreq(size, 1 / rate))
    triangles = 1 - np.abs(bins[:, None] - corners[1:-1]) / (corners[1] - corners[0])
    return (
        (window / np.linalg.norm(window)).astype(np.float32),
        (np.maximum(triangles, 0) * 2 / size).astype(np.float32),
        (_cosines(np.arange(_N_BANDS)) / _N_BANDS).astype(np.float32),
    )


def _corners(rate: int) -> Floats:
    low, high = _BAND_LIMITS_HZ
    return np.linspace(_mel(low), _mel(min(high, rate / 2)), _N_BANDS + 2)


def _cosines(bands: Floats | Ints) -> Floats:
    orders = np.arange(1, N_CEPSTRA + 1)
    return np.cos(np.pi / _N_BANDS * np.outer(bands + 0.5, orders)) * np.sqrt(2)


def _mel(frequency_hz: float | Floats) -> Floats:
    return np.asarray(1127 * np.log1p(frequency_hz / 700))
