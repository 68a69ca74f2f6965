import numpy as np
import parselmouth
import pytest

from workbench.audio.pitch import f0_at
from workbench.audio.sound import Sound, encode, read_sound
from workbench.gui.corpus.model.sound_source import SoundSource


@pytest.mark.parametrize("name", ["french/F_F_B003-P9.wav", "tobi/test.wav"])
def test_blocks_give_the_f0_and_intensity_that_praat_finds_in_the_whole(shared_data, name):
    source, sound = SoundSource(shared_data / name), read_sound(shared_data / name)
    times_s, f0_hz = np.array(source.contour((0, source.duration_s))).T
    lead = round((1.5 / source.limits.floor_hz - 0.0025) * sound.rate)  # to have the same frames
    tail = lead + -len(sound.samples) % sound.rate
    whole = Sound(np.pad(sound.samples, (lead, tail)), sound.rate)
    whole_hz = f0_at(whole, source.limits, times_s + lead / sound.rate)
    assert np.mean(np.isnan(f0_hz) == np.isnan(whole_hz)) > 0.99
    assert np.nanpercentile(np.abs(12 * np.log2(f0_hz / whole_hz)), 95) < 0.05
    praat = parselmouth.Sound(sound.samples.astype(float), sound.rate).to_intensity(100, 0.002)
    levels_db = np.interp(times_s, praat.xs(), praat.values[0])
    errors_db = np.abs(source.intensity_db[: len(times_s)] - levels_db)[levels_db > 30]
    assert np.nanpercentile(errors_db, 95) < 0.2


def test_only_what_is_in_view_of_a_long_recording_is_analysed(visit, tmp_path):
    path, samples = tmp_path / "long.wav", np.zeros(200 * 8000)
    samples[150 * 8000 + 40] = 0.5
    path.write_bytes(encode(Sound(samples, 8000), path))
    she = visit(path)
    source = she.sound
    assert she.view_s == (0, 30)
    assert np.flatnonzero(source.is_analysed).tolist() == list(range(16))
    she.press("Ctrl+A")
    she.settle()
    assert source.is_analysed.sum() == 16
    assert np.flatnonzero(source.highs).tolist() == [15000]
    assert "Zoom in" in she.placeholder("Spectrogram")
