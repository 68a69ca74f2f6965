from pathlib import Path

import numpy as np
import pytest
import soundfile

from workbench.audio.pitch import find_limits, rough_f0_hz, track_pitch
from workbench.audio.sound import Sound, encode, read_sound, to_pcm
from workbench.audio.spectrum import describe_spectra
from workbench.audio.splice import Splices, limit, phase_lags, splice
from workbench.base.errors import WorkbenchError

RATE = 16000


def buzz(f0_hz, rate=RATE, seconds=0.5):
    times = np.arange(round(rate * seconds)) / rate
    waves = [np.sin(2 * np.pi * f0_hz * n * times) / n for n in range(1, 9)]
    return (0.2 * np.sum(waves, axis=0)).astype(np.float32)


@pytest.mark.parametrize("f0_hz", [75, 120, 230, 400])
def test_pitch_marks_are_a_period_apart_for_any_speaker(f0_hz):
    sound = Sound(np.pad(buzz(f0_hz), 2000), RATE)
    pitch = track_pitch(sound, find_limits([rough_f0_hz(sound)]))
    periods = np.diff(pitch.marks)[pitch.voiced[:-1]]
    assert np.median(periods) == pytest.approx(RATE / f0_hz, abs=1)
    assert periods.sum() == pytest.approx(0.5 * RATE, rel=0.1)
    assert (pitch.marks[0], pitch.marks[-1]) == (0, len(sound.samples))


def test_spectra_do_not_depend_on_the_sample_rate():
    low, high = (
        describe_spectra(Sound(buzz(200, rate), rate), np.array([rate // 4]))
        for rate in (16000, 44100)
    )
    assert low == pytest.approx(high, abs=0.5)
    assert low[0, 0] == pytest.approx(10 * np.log10(np.square(buzz(200)).mean()), abs=0.3)


def test_a_cut_out_of_phase_is_moved_into_phase():
    source, end, start = to_pcm(buzz(200)), np.array([2000]), np.array([5025])
    lag = phase_lags(source, end, start, np.array([80]))
    assert lag.tolist() == [15]
    splices = Splices(np.array([0, 5040]), np.array([2000, 7000]), np.zeros(2, int))
    joined = splice(source, splices, np.zeros((1, 15)), RATE)
    assert joined[100:3800] == pytest.approx(buzz(200)[100:3800], abs=1e-3)


def test_a_step_between_stretches_makes_no_click():
    source = np.repeat(np.int16([16000, -16000]), 2000)
    splices = Splices(np.array([500, 2500]), np.array([1500, 3500]), np.array([0, 100]))
    joined = splice(source, splices, np.zeros((1, 15)), RATE)
    assert np.abs(np.diff(joined, prepend=0)).max() < 0.02


def test_the_limiter_touches_only_the_peak():
    samples = buzz(200)
    samples[4000:4100] *= 5
    limited = limit(samples, RATE)
    assert np.abs(limited).max() < 0.99 < np.abs(samples).max()
    assert np.array_equal(limited[:3500], samples[:3500])


@pytest.mark.parametrize("other", [1, 0, -1])
def test_stereo_keeps_its_speech_when_a_channel_is_dead_or_inverted(tmp_path, other):
    soundfile.write(tmp_path / "a.wav", np.column_stack([buzz(200), other * buzz(200)]), RATE)
    assert np.abs(read_sound(tmp_path / "a.wav").samples) == pytest.approx(abs(buzz(200)), abs=1e-3)


@pytest.mark.parametrize("name", ["a.wav", "a.FLAC"])
def test_what_is_written_reads_back(tmp_path, name):
    (tmp_path / name).write_bytes(encode(Sound(buzz(200), RATE), Path(name)))
    assert soundfile.info(tmp_path / name).format == name[2:].upper()
    assert np.array_equal(to_pcm(read_sound(tmp_path / name).samples), to_pcm(buzz(200)))


def test_a_file_that_is_not_audio_is_named(tmp_path):
    (tmp_path / "notes.wav").write_text("not audio")
    with pytest.raises(WorkbenchError, match=r"notes\.wav"):
        read_sound(tmp_path / "notes.wav")
