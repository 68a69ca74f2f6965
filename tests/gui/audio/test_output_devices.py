import numpy as np

from tests.gui.user import wait_until
from workbench.audio.sound import to_pcm
from workbench.gui.widgets.notices import Topic


def test_a_device_that_refuses_the_rate_gets_the_same_sound_at_its_own(user, device):
    device.rates = (48000,)
    user.press("Space")
    user.settle()
    expected = to_pcm(user.document.rendition.sound.resampled(48000).samples)
    assert np.array_equal(device.streams[-1].frames[:, 0], expected)


def test_an_unplugged_device_gives_way_to_the_default_and_says_so(user, window, device):
    wait_until(lambda: window.output_status)
    user.choose("Play", "Output", "Headphones")
    device.connected.remove("Headphones")
    user.choose("Play", "Output", "Look for Devices Again")
    wait_until(lambda: "not connected" in window.notice(Topic.SOUND))
    user.press("Space")
    user.settle()
    assert device.streams[-1].name == "Test speakers"
