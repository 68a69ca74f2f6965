"""Sound out through a device."""

import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from workbench.audio.devices.portaudio import DEVICE_LOCK, STUCK_THREADS, DeviceThread, Direction
from workbench.audio.sound import Sound, to_pcm
from workbench.base.array_types import Ints
from workbench.base.errors import WorkbenchError

_BLOCK_S = 0.02  # how soon a stop is noticed
_POLL_S = 0.1
_STALL_S = 10.0  # longer than a wireless device takes to wake


class PlaybackError(WorkbenchError):
    """No sound can be played."""


_OUTPUT = Direction("output", PlaybackError, "Sound cannot be played", "sound card")
find_outputs = _OUTPUT.list_devices


class Playback(DeviceThread):
    """One sound, played on a thread of its own once any earlier one has ended or been stopped.

    `device` is one of `find_outputs`, or None for the default. A sound that `loops` begins at
    `from_s` like any other, and then goes round whole, with no gap, until it is stopped.
    """

    def __init__(
        self, sound: Sound, *, device: str | None = None, from_s: float = 0.0, loops: bool = False
    ) -> None:
        self.error: PlaybackError | None = None  # why it failed, once it has finished
        self._sound, self._device, self._from_s = sound, device, from_s
        self._loops = loops and len(sound.samples) > 0
        self._heard_from: float | None = None
        self._written_s = 0.0
        super().__init__(self._run, "playback")

    @property
    def position_s(self) -> float:
        """The time in the sound that is being heard, by a clock: not every host API keeps one."""
        if self._heard_from is None:
            return self._from_s
        at_s = self._from_s + min(max(time.monotonic() - self._heard_from, 0.0), self._written_s)
        duration_s = self._sound.duration_s
        return at_s % duration_s if self._loops else min(at_s, duration_s)

    def _run(self) -> None:
        """Watch a second thread play, as a write to an unplugged device may never return."""
        with DEVICE_LOCK:
            feeder = threading.Thread(target=self._feed, name="feeder", daemon=True)
            feeder.start()
            written_s, stalled_s = 0.0, 0.0
            while feeder.is_alive():
                if stalled_s > _STALL_S:
                    self.stop()
                    self.error = PlaybackError("The sound device has stalled. Is it plugged in?")
                    STUCK_THREADS.append(feeder)
                    return
                feeder.join(_POLL_S)
                is_stalled = self._heard_from is not None and self._written_s == written_s
                written_s, stalled_s = self._written_s, (stalled_s + _POLL_S) * is_stalled

    def _feed(self) -> None:
        try:
            if not self._stopped.is_set():
                self._play(_OUTPUT.load_sounddevice())
        except PlaybackError as error:
            self.error = error

    def _play(self, sounddevice: Any) -> None:
        try:
            stream, rate, channels = _open(sounddevice, self._device, self._sound.rate)
            try:
                samples = to_pcm(self._sound.resampled(rate).samples)
                stream.start()
                self._heard_from = time.monotonic() + stream.latency
                for block in self._blocks(samples, rate, stream.latency):
                    if self._stopped.is_set():
                        return
                    stream.write(np.repeat(block[:, None], channels, 1))
                    self._written_s += len(block) / rate
                stream.stop()
            finally:
                stream.close()  # which discards whatever has not been played
        except sounddevice.PortAudioError as error:
            raise PlaybackError(f"The sound device failed: {error.args[0]}.") from error

    def _blocks(self, samples: Ints, rate: int, latency_s: float) -> Iterator[Ints]:
        first, size = round(self._from_s * rate), round(_BLOCK_S * rate)
        while self._loops and len(samples):
            yield samples.take(np.arange(first, first + size), mode="wrap")
            first = (first + size) % len(samples)
        # Some hosts drop what is still in their buffer when a stream stops.
        padded = np.pad(samples, (0, round(latency_s * rate)))
        for start in range(first, len(padded), size):
            yield padded[start : start + size]


def _open(sounddevice: Any, name: str | None, wanted_rate: int) -> tuple[Any, int, int]:
    """Return a stream, its rate and its channels, which are the sound's if the device allows."""
    device = _OUTPUT.device(sounddevice, name)

    def stream(rate: int, count: int) -> tuple[Any, int, int]:
        opened = sounddevice.OutputStream(
            rate, device=device["index"], channels=count, dtype="int16"
        )
        return opened, rate, count

    rates = wanted_rate, round(device["default_samplerate"])
    *preferred, last = [(rate, count) for rate in rates for count in (1, 2)]
    for form in preferred:
        with suppress(sounddevice.PortAudioError):
            return stream(*form)
    return stream(*last)
