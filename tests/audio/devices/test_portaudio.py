import sys
import time

import numpy as np
import pytest

from tests.audio.fake_sounddevice import Card, FakeSounddevice
from workbench.audio.devices.playback import Playback, find_outputs
from workbench.audio.devices.recording import Capture, find_inputs
from workbench.audio.sound import Sound


def played_on(fake, name):
    playback = Playback(Sound(np.zeros(160), 16000), device=name)
    playback.wait()
    assert playback.error is None
    return fake.streams[-1].card


def recorded_from(fake, name):
    capture = Capture(device=name)
    while not (capture.duration_s or capture.finished):
        time.sleep(0.002)
    capture.stop()
    capture.wait()
    assert capture.error is None
    return fake.inputs[-1].card


@pytest.fixture(params=[(find_inputs, recorded_from), (find_outputs, played_on)], ids=["in", "out"])
def offered(request, monkeypatch):
    """Plugs cards in. Gives the default's name, and the card that each name on offer opens."""
    fake, (find, use) = FakeSounddevice(), request.param
    monkeypatch.setitem(sys.modules, "sounddevice", fake)

    def plug_in(*cards):
        fake.connected = cards
        found = find(afresh=True)
        return found.default, {name: use(fake, name) for name in found.names}

    return plug_in


def headset(name="Headset", **options):
    return Card(name, inputs=1, outputs=2, **options)


def test_identical_devices_are_each_offered_and_the_first_keeps_its_plain_name(offered):
    first, second, third = headset(), headset(is_default=True), headset()
    assert offered(first, second, third) == (
        "Headset (2)",
        {"Headset": first, "Headset (2)": second, "Headset (3)": third},
    )


def test_a_device_is_offered_under_each_host_api(offered):
    mme, wasapi, twin = headset(), headset(api="Windows WASAPI"), headset(api="Windows WASAPI")
    assert offered(mme, wasapi, twin)[1] == {
        "Headset": mme,
        "Headset (Windows WASAPI)": wasapi,
        "Headset (Windows WASAPI) (2)": twin,
    }


def test_a_number_never_takes_the_name_by_which_another_device_is_remembered(offered):
    first, twin, other = headset(), headset(), headset("Headset (2)")
    assert offered(first, twin, other)[1] == {
        "Headset": first,
        "Headset (3)": twin,
        "Headset (2)": other,
    }


def test_devices_with_no_blocking_interface_are_not_offered(offered):
    usable = headset()
    kernel = [headset(name, api="Windows WDM-KS") for name in ("Headset", "Line (HD Audio)")]
    assert offered(usable, *kernel)[1] == {"Headset": usable}
