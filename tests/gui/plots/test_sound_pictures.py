import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from workbench.audio.sound import Sound
from workbench.gui.plots.painting import at_once
from workbench.gui.plots.plot import Frame
from workbench.gui.plots.sound_pictures import (
    draw_spectrogram,
    draw_waveform,
    peak_of,
    spectrogram_ticks,
)
from workbench.gui.widgets.theme import LIGHT


def darkness(draw, view_s=(0.0, 1.0)):
    frame = Frame(view_s, 200, 100, LIGHT)
    image = QImage(200, 100, QImage.Format.Format_Grayscale8)
    image.fill(255)
    with QPainter(image) as painter:
        at_once(draw(painter, frame))
    return 255 - np.frombuffer(image.constBits(), np.uint8).reshape(100, 200).astype(int)


@pytest.mark.parametrize("rate", [8000, 16000, 48000])
def test_a_tone_lies_at_its_frequency_and_its_time_in_the_spectrogram(qapp, rate):
    times_s = np.arange(rate) / rate
    sound = Sound(((times_s > 0.5) * np.sin(2 * np.pi * 2000 * times_s)).astype("f4"), rate)
    box = QRectF(0, 0, 200, 100)
    ink = darkness(lambda on, frame: draw_spectrogram(on, frame, sound, box, peak_of(sound)))
    ticks = {label: y for y, label in spectrogram_ticks(sound, box)}
    assert np.average(np.arange(100), weights=ink[:, 150]) == pytest.approx(ticks["2 kHz"], abs=2)
    assert not ink[:, :95].any()


def test_a_single_click_shows_in_a_long_waveform_at_its_time(qapp):
    samples = np.zeros(16000 * 100, "f4")
    samples[16000 * 75 + 123] = 0.5
    sound, box = Sound(samples, 16000), QRectF(0, 0, 200, 100)
    ink = darkness(lambda on, frame: draw_waveform(on, frame, sound, box, "#000", 0.5), (0, 100))
    assert np.flatnonzero(ink[10]).tolist() == [150]


@pytest.mark.parametrize("size", [0, 1, 50])
def test_a_sound_that_is_nearly_nothing_leaves_no_ink_beyond_its_end(qapp, size):
    sound, box = Sound(np.ones(size, "f4"), 16000), QRectF(0, 0, 200, 100)
    for draw in (
        lambda on, frame: draw_spectrogram(on, frame, sound, box, peak_of(sound)),
        lambda on, frame: draw_waveform(on, frame, sound, box, "#000", peak_of(sound)),
    ):
        assert not darkness(draw)[:, 5:].any()
