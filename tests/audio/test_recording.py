import sys
import time

import numpy as np
import pytest

from tests.audio.fake_sounddevice import FakeSounddevice, NoPortAudio
from workbench.audio import recording
from workbench.audio.recording import Capture, RecordingError, Take, find_inputs
from workbench.audio.sound import Sound

TONE = (0.3 * np.cos(np.arange(4800) / 7)).astype(np.float32)


@pytest.fixture
def device(monkeypatch):
    fake = FakeSounddevice()
    monkeypatch.setitem(sys.modules, "sounddevice", fake)
    return fake


def hearing(device, samples, **options):
    capture = Capture(**options)
    while not device.inputs:
        assert not capture.finished
        time.sleep(0.002)
    device.inputs[-1].hear(samples)
    while capture.duration_s < len(samples) / 48000:
        time.sleep(0.002)
    return capture


@pytest.mark.parametrize("channels", [(1, 2), (2,)])
def test_a_take_holds_exactly_what_the_microphone_heard(device, channels):
    device.channels = channels
    capture = hearing(device, TONE)
    capture.stop()
    capture.wait()
    assert np.array_equal(np.trim_zeros(capture.take.sound.samples), TONE)
    assert (capture.take.sound.rate, capture.take.warnings) == (48000, [])
    assert (capture.read_peak(), capture.read_peak()) == (pytest.approx(0.3), 0)
    assert device.inputs[0].closed


@pytest.mark.parametrize("fault", ["error", "stall", "length"])
def test_a_take_that_is_cut_short_keeps_its_sound_and_says_why(device, monkeypatch, fault):
    capture = hearing(device, TONE)
    if fault == "error":
        device.unplugged = True
    elif fault == "stall":
        device.inputs[0].stalled = True
        monkeypatch.setattr(recording, "STALL_S", 0.02)
    else:
        monkeypatch.setattr(recording, "LONGEST_TAKE_S", 0.05)
    capture.wait()
    assert np.array_equal(np.trim_zeros(capture.take.sound.samples), TONE)
    assert ("minutes" if fault == "length" else "unplugged") in capture.take.warnings[0]


def test_a_level_test_keeps_nothing(device):
    capture = hearing(device, TONE, keeps=False)
    capture.stop()
    capture.wait()
    assert capture.take is None
    assert capture.read_peak() == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("gain", "has_gaps", "word"),
    [(4, False, "clipped"), (0, False, "silent"), (0.01, False, "quiet"), (1, True, "gaps")],
)
def test_a_poor_take_has_one_warning(gain, has_gaps, word):
    (warning,) = Take(Sound(np.clip(TONE * gain, -1, 1), 48000), has_gaps).warnings
    assert word in warning


def test_a_missing_microphone_is_named_and_one_plugged_in_later_is_found(device):
    device.connected.remove("Microphone")
    with pytest.raises(RecordingError, match="no microphone was found"):
        find_inputs(afresh=True)
    capture = Capture(device="USB microphone")
    capture.wait()
    assert "“USB microphone” is not connected" in str(capture.error)
    device.connected.append("USB microphone")
    assert find_inputs(afresh=True).names == ("USB microphone",)


def test_a_missing_library_is_named(monkeypatch):
    monkeypatch.delitem(sys.modules, "sounddevice", raising=False)
    monkeypatch.setattr(sys, "meta_path", [NoPortAudio(), *sys.meta_path])
    with pytest.raises(RecordingError, match="Nothing can be recorded, because the PortAudio"):
        find_inputs()
