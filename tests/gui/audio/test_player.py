import ctypes.util
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile

from tests.audio.fake_sounddevice import NoPortAudio
from tests.gui.shell.driver import WindowDriver
from tests.gui.user import wait_until
from workbench.audio.sound import to_pcm
from workbench.gui.widgets.notices import Topic

SENTENCE = "The old miller sold us a bag of brown flour on Monday."


def pcm(rendition):
    return to_pcm(rendition.sound.samples)


@pytest.mark.skipif(
    sys.platform != "linux" or not ctypes.util.find_library("portaudio"),
    reason="needs PortAudio and ALSA",
)
@pytest.mark.window
def test_the_alternative_picked_after_typing_and_marking_reaches_the_audio_device(
    voice_folder, say, tmp_path
):
    played, configuration = tmp_path / "played.raw", tmp_path / "alsa.conf"
    configuration.write_text(
        f'pcm.default {{ type file; slave.pcm {{ type null }} file "{played}"; format "raw" }}'
    )
    text = subprocess.check_output(
        [sys.executable, "-m", "tests.gui.audio.heard_through_alsa", voice_folder, SENTENCE],
        cwd=Path(__file__).parents[3],
        env={**os.environ, "ALSA_CONFIG_PATH": str(configuration)},
        text=True,
    ).strip()
    assert "*sold*" in text or "sold[+]" in text
    first, second = say(text).renditions[:2]
    # The file holds what was played since the device was last opened.
    assert pcm(second).tobytes() in played.read_bytes()
    assert pcm(first).tobytes() not in played.read_bytes()


def test_clicks_digits_and_arrows_pick_and_play(user, device):
    user.say(SENTENCE)
    renditions = user.document.renditions
    for act, rank in (
        (lambda: user.alternatives.click(1), 1),
        (lambda: user.press("3"), 2),
        (lambda: user.press("Up"), 1),
        (lambda: user.press("1"), 0),
        (lambda: user.press("Down"), 1),
    ):
        act()
        user.settle()
        assert user.document.chosen == user.alternatives.current_row == rank
        assert np.array_equal(device.streams[-1].frames[:, 0], pcm(renditions[rank]))


def test_the_cursor_moves_while_a_sound_plays_and_escape_stops_it(
    user, window, device, monkeypatch
):
    device.flowing.clear()
    user.press("Space")
    wait_until(lambda: device.streams and device.streams[0].has_begun.is_set())
    monkeypatch.setattr("workbench.audio.devices.playback.Playback.position_s", 0.5)
    wait_until(lambda: user.axis.playing_s == 0.5)
    assert "Stop" in window.button_texts
    user.press("Esc")
    device.flowing.set()
    wait_until(lambda: device.streams[0].closed)
    assert user.axis.playing_s is None
    assert len(device.streams[0].blocks) == 1


def test_tab_plays_the_selection_even_from_the_text_box(user, device):
    user.drag(0.9, 0.4)
    assert user.axis.selection_s == pytest.approx((0.4, 0.9), abs=0.01)
    text = user.text
    user.press("Ctrl+L", "Tab")
    user.settle()
    part = user.document.rendition.sound.between(*user.axis.selection_s)
    assert np.array_equal(device.streams[-1].frames[:, 0], to_pcm(part.samples))
    assert user.text == text


@pytest.mark.parametrize("missing", ["sound card", "PortAudio"])
def test_without_sound_the_window_says_so_and_still_exports(
    launch, device, voice_folder, monkeypatch, tmp_path, missing
):
    device.has_card = False
    if missing == "PortAudio":
        monkeypatch.delitem(sys.modules, "sounddevice")
        monkeypatch.setattr(sys, "meta_path", [NoPortAudio(), *sys.meta_path])
    user = launch()
    user.open_voice(voice_folder)
    window = WindowDriver(user.window)
    wait_until(lambda: window.output_status)
    assert missing in window.notice(Topic.SOUND)
    user.press("2")
    user.settle()
    user.choose_file("Ctrl+E", tmp_path / "said")
    user.settle()
    samples, rate = soundfile.read(tmp_path / "said.wav", dtype="int16")
    assert np.array_equal(samples, pcm(user.document.renditions[1]))
    assert rate == user.document.rendition.sound.rate


def test_a_device_that_fails_is_reported_until_it_works_again(user, window, device):
    device.unplugged = True
    user.press("Space")
    user.settle()
    assert "Device unavailable" in window.notice(Topic.SOUND)
    device.unplugged = False
    user.press("Space")
    user.settle()
    assert not window.notice(Topic.SOUND)
    wait_until(lambda: window.output_status == "Output: Test speakers")


def test_a_device_unplugged_in_mid_sound_is_reported_and_the_work_stays(user, window, device):
    device.flowing.clear()
    user.press("Space")
    wait_until(lambda: device.streams and device.streams[-1].has_begun.is_set())
    texts, device.unplugged = user.texts, True
    device.flowing.set()
    user.settle()
    assert "Device unavailable" in window.notice(Topic.SOUND)
    assert device.streams[-1].closed and user.texts == texts
