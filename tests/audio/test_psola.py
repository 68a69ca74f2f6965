import numpy as np
import pytest

from workbench.audio import psola
from workbench.audio.pitch import PitchLimits, track_pitch
from workbench.audio.sound import Sound

RATE, PERIOD, FRAMES = 16000, 100, 120
MARKS = np.arange(FRAMES + 1) * PERIOD
RINGING = np.exp(-np.arange(PERIOD) / 20) * np.cos(np.arange(PERIOD) * 2 * np.pi * 700 / RATE)
VOWEL = np.tile(0.3 * RINGING, FRAMES).astype(np.float32)


def reshape(samples, *, semitones=0.0, stretch=1.0, gain_db=0.0, voiced=True):
    """Changes the middle half."""
    middle = (np.arange(FRAMES) >= 30) & (np.arange(FRAMES) < 90)
    changes = psola.Changes(semitones * middle, np.where(middle, stretch, 1.0), gain_db * middle)
    warp = psola.plan(MARKS, np.full(FRAMES, voiced), changes)
    return psola.apply(samples, warp, np.zeros(len(MARKS))), warp


def formant_hz(samples):
    power = np.abs(np.fft.rfft(samples * np.hanning(len(samples)))) ** 2
    return np.average(np.fft.rfftfreq(len(samples), 1 / RATE), weights=power**2)


@pytest.mark.parametrize(("semitones", "stretch"), [(5, 1), (-4, 1), (0, 1.7), (7, 0.7), (-2, 2)])
def test_pitch_and_length_change_as_asked_and_only_there(semitones, stretch):
    result, warp = reshape(VOWEL, semitones=semitones, stretch=stretch)
    assert len(result) == warp.moved[-1] == pytest.approx(6000 + 6000 * stretch, abs=PERIOD)
    assert np.array_equal(result[:3000], VOWEL[:3000])
    assert np.array_equal(result[-3000:], VOWEL[-3000:])
    middle = result[3300:-3300]
    f0_hz = np.nanmedian(track_pitch(Sound(middle, RATE), PitchLimits(90, 300)).f0_hz)
    assert 12 * np.log2(f0_hz / 160) == pytest.approx(semitones, abs=0.1)
    assert middle.std() == pytest.approx(VOWEL.std(), rel=0.1)
    assert formant_hz(middle) == pytest.approx(formant_hz(VOWEL), rel=0.08)


def test_gain_alone_moves_no_sample():
    result, _ = reshape(VOWEL, gain_db=6)
    assert result[3100:8900] == pytest.approx(VOWEL[3100:8900] * 1.995, abs=1e-3)
    assert np.array_equal(result[:2900], VOWEL[:2900])


def test_lengthened_noise_does_not_buzz():
    noise = np.random.default_rng(1).normal(0, 0.1, len(VOWEL)).astype(np.float32)
    middle = reshape(noise, stretch=2, voiced=False)[0][3000:-3000]
    assert np.corrcoef(middle[:-PERIOD], middle[PERIOD:])[0, 1] < 0.15
