import subprocess
import sys
import time

import numpy as np
import pytest

from tests.audio.fake_sounddevice import FakeSounddevice, NoPortAudio
from workbench.audio.devices.playback import Playback, PlaybackError, find_outputs
from workbench.audio.devices.portaudio import DeviceNames
from workbench.audio.sound import Sound, to_pcm

TONE = Sound(0.5 * np.sin(2 * np.pi * 440 * np.arange(8000) / 16000).astype("f4"), 16000)


@pytest.fixture
def device(monkeypatch):
    fake = FakeSounddevice()
    monkeypatch.setitem(sys.modules, "sounddevice", fake)
    yield fake
    fake.flowing.set()


def played(sound, **options):
    playback = Playback(sound, **options)
    playback.wait()
    return playback


def test_every_sample_reaches_the_device_unchanged(device):
    playback = played(TONE)
    (stream,) = device.streams
    assert np.array_equal(stream.frames[:, 0], to_pcm(TONE.samples))
    assert stream.rate == 16000 and stream.drained and stream.closed
    assert playback.finished and playback.error is None


def test_a_device_that_refuses_the_rate_gets_the_same_tone_at_its_own(device):
    device.rates = (48000,)
    played(TONE)
    samples = device.streams[0].frames[:, 0]
    assert len(samples) == 24000
    assert np.abs(np.fft.rfft(samples)).argmax() * 48000 / len(samples) == 440


def test_sound_goes_to_the_device_that_is_named(device):
    assert find_outputs() == DeviceNames("Test speakers", ("Test speakers", "Headphones"))
    played(TONE, device="Headphones")
    assert [stream.name for stream in device.streams] == ["Headphones"]
    assert "“Radio” is not connected" in str(played(TONE, device="Radio").error)


def test_a_loop_begins_where_it_is_told_and_goes_round_with_no_gap(device):
    ramp = Sound(np.linspace(-1, 1, 777, dtype="f4"), 16000)
    playback = Playback(ramp, from_s=0.01, loops=True)
    while not (device.streams and len(device.streams[0].blocks) > 10):
        time.sleep(0.001)
    playback.stop()
    playback.wait()
    heard = device.streams[0].frames[:, 0]
    assert np.array_equal(heard, np.resize(np.roll(to_pcm(ramp.samples), -160), len(heard)))
    assert playback.position_s < ramp.duration_s


def test_a_device_that_refuses_mono_gets_both_channels(device):
    device.channels = (2,)
    played(TONE)
    assert np.array_equal(device.streams[0].frames.T, [to_pcm(TONE.samples)] * 2)


def test_a_stopped_sound_is_cut_off_and_the_next_one_plays_whole(device):
    device.flowing.clear()
    first = Playback(TONE)
    while not device.streams:
        time.sleep(0.001)
    device.streams[0].has_begun.wait()
    first.stop()
    second = Playback(TONE)
    device.flowing.set()
    first.wait()
    second.wait()
    cut, whole = device.streams
    assert len(cut.blocks) == 1 and cut.closed and not cut.drained
    assert first.position_s <= len(cut.frames) / TONE.rate
    assert len(whole.frames) == len(TONE.samples)


@pytest.mark.parametrize(
    ("fault", "value", "message"),
    [
        ("has_card", False, "no sound card"),
        ("unplugged", True, "Device unavailable"),
        ("rates", (1,), "Invalid sample rate"),
    ],
)
def test_a_failure_is_reported_with_its_cause(device, fault, value, message):
    setattr(device, fault, value)
    assert message in str(played(TONE).error)
    assert all(stream.closed for stream in device.streams)


def test_without_portaudio_the_message_names_the_package(monkeypatch):
    monkeypatch.delitem(sys.modules, "sounddevice", raising=False)
    monkeypatch.setattr(sys, "meta_path", [NoPortAudio(), *sys.meta_path])
    with pytest.raises(PlaybackError, match="libportaudio2"):
        find_outputs()


def test_importing_playback_loads_neither_portaudio_nor_qt():
    code = "import sys, workbench.audio.devices.playback\n"
    code += "print({'sounddevice', 'PySide6'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
