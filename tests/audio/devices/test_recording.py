import sys
import time
import tracemalloc

import numpy as np
import pytest

from tests.audio.fake_sounddevice import Card, FakeSounddevice, NoPortAudio
from workbench.audio.devices import recording
from workbench.audio.devices.recording import Capture, RecordingError, Take, find_inputs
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


def plug_in(device, card):
    device.connected = [card]
    device._initialize()


def finished(capture):
    capture.stop()
    capture.wait()
    return capture


@pytest.mark.parametrize(("inputs", "socket"), [(1, 1), (2, 2), (4, 3), (18, 18), (128, 2)])
def test_a_take_has_the_microphone_on_any_input_of_an_interface(device, inputs, socket):
    plug_in(device, Card("Interface", inputs, socket=socket))
    take = finished(hearing(device, TONE)).take
    assert np.array_equal(np.trim_zeros(take.sound.samples), TONE)
    assert (take.channel, take.warnings) == (socket - 1, [])


@pytest.mark.parametrize(("inputs", "socket"), [(2, 2), (8, 7)])
def test_the_level_is_that_of_the_microphone_on_a_later_input(device, inputs, socket):
    plug_in(device, Card("Interface", inputs, socket=socket))
    assert finished(hearing(device, TONE, keeps=False)).read_peak() == pytest.approx(0.3)


def test_a_device_that_claims_too_many_inputs_is_opened_with_fewer(device):
    plug_in(device, Card("default", 128, socket=5))
    device.channels = range(1, 33)
    assert finished(hearing(device, TONE)).take.peak == pytest.approx(0.3)


def test_noise_and_an_offset_on_idle_inputs_do_not_pass_for_the_microphone(device):
    plug_in(device, Card("Interface", 3))
    tone = np.tile(TONE, 20) / 10
    noise = np.random.default_rng(0).normal(0, 0.002, len(tone))
    take = finished(hearing(device, np.c_[noise, np.full(len(tone), 0.05), tone])).take
    assert np.array_equal(np.trim_zeros(take.sound.samples), tone)


def test_takes_from_a_stereo_microphone_keep_to_its_first_side(device):
    take = finished(hearing(device, np.c_[TONE, 1.1 * TONE])).take
    assert np.array_equal(np.trim_zeros(take.sound.samples), TONE)


def test_a_long_take_from_many_inputs_holds_only_the_loudest_in_memory(device, monkeypatch):
    monkeypatch.setattr(recording, "_MOST_SAMPLES", 100_000)
    plug_in(device, Card("Interface", 64, socket=40))
    tracemalloc.start()
    capture = hearing(device, TONE)
    for _ in range(20):
        device.inputs[-1].hear(TONE)
    while device.inputs[-1].waiting:
        time.sleep(0.002)
    held_bytes = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert np.count_nonzero(finished(capture).take.sound.samples) == 21 * len(TONE)
    assert held_bytes < 21 * TONE.nbytes * 64 / 4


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
