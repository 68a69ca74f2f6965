"""Sound in from a microphone. Whatever goes wrong, what has been captured is kept."""

import math
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from workbench.audio.devices.portaudio import DEVICE_LOCK, DeviceThread, Direction
from workbench.audio.sound import Sound
from workbench.base.array_types import Floats
from workbench.base.errors import WorkbenchError

CLIPPING_PEAK = 0.99  # a converter's limit may lie a little under full scale
QUIET_DB = -36.0  # a peak below this leaves a 16-bit file ten bits or fewer
LONGEST_TAKE_S = 600.0  # so that a forgotten recorder does not fill the memory
STALL_S = 3.0  # some hosts report no error for an unplugged device, and just send nothing
_BUFFER_S = 0.2  # long enough to outlast a busy window
_POLL_S = 0.01
_AS_LOUD = 0.5  # of the energy, or 3 dB: takes from a stereo microphone then keep to one side
_MOST_SAMPLES = 60_000_000  # the longest take in stereo; beyond it the quietest inputs are let go
_FEWER_CHANNELS = (32, 8, 2, 1)  # ALSA's virtual devices claim more inputs than they can open


class RecordingError(WorkbenchError):
    """No sound can be recorded, or no more."""


_INPUT = Direction("input", RecordingError, "Nothing can be recorded", "microphone")
find_inputs = _INPUT.list_devices


@dataclass(frozen=True)
class Take:
    sound: Sound
    has_gaps: bool = False  # the device's buffer overflowed
    interruption: str = ""  # why it ended, if nobody stopped it
    channel: int = 0  # the device's input that it came from, counted from 0

    @property
    def peak(self) -> float:
        return float(np.abs(self.sound.samples).max(initial=0))

    @property
    def warnings(self) -> list[str]:
        """The reasons to record this take again."""
        found = [self.interruption] if self.interruption else []
        if self.peak >= CLIPPING_PEAK:
            found.append("The take is clipped. Turn the microphone down, or move back from it.")
        elif not self.peak:
            found.append("The take is silent. The microphone may be muted, or not allowed.")
        elif decibels(self.peak) < QUIET_DB:
            found.append("The take is very quiet. Turn the microphone up, or move closer.")
        if self.has_gaps:
            found.append("The take has gaps, because the computer was too busy.")
        return found


def decibels(peak: float) -> float:
    """Return a peak's level re full scale."""
    return 20 * math.log10(peak) if peak else -math.inf


class _Channels:
    """The sound of each of a device's inputs, of which any one may have the microphone."""

    def __init__(self, count: int) -> None:
        self.frames = 0
        self._blocks: dict[int, list[Floats]] = {channel: [] for channel in range(count)}
        self._sums, self._squares = np.zeros(count), np.zeros(count)

    @property
    def loudest(self) -> int:
        """The first channel that is about as loud as any."""
        energies = self._energies()
        enough = _AS_LOUD * max(energies.values())
        return next(channel for channel, energy in energies.items() if energy >= enough)

    def add(self, block: Floats) -> None:
        self.frames += len(block)
        self._sums += block.sum(axis=0, dtype=float)
        self._squares += np.square(block, dtype=float).sum(axis=0)
        for channel, blocks in self._blocks.items():
            blocks.append(block[:, channel].copy())
        while len(self._blocks) > 1 and self.frames * len(self._blocks) > _MOST_SAMPLES:
            energies = self._energies()
            del self._blocks[min(reversed(energies), key=energies.__getitem__)]

    def samples(self, channel: int) -> Floats:
        return np.concatenate(self._blocks[channel])

    def _energies(self) -> dict[int, float]:
        """Return each kept channel's energy about its mean, as an idle input may have an offset."""
        energies = np.maximum(self._squares - self._sums**2 / max(self.frames, 1), 0)
        return {channel: float(energies[channel]) for channel in self._blocks}


class Capture(DeviceThread):
    """Records on a thread of its own, at the device's rate, until it is stopped.

    `device` is one of `find_inputs`, or None for the default. Unless it `keeps` the sound, it
    only measures the level. It begins once any playback has ended, and none begins meanwhile.
    It listens to all of the device's inputs, and the take is the loudest of them.
    """

    def __init__(self, *, device: str | None = None, keeps: bool = True) -> None:
        self.keeps = keeps
        self.error: RecordingError | None = None  # why it ended, if nobody stopped it
        self.take: Take | None = None  # once it has finished, if it kept anything
        self.duration_s = 0.0
        self._device = device
        self._has_gaps = False
        self._peak, self._peak_lock = 0.0, threading.Lock()
        super().__init__(self._run, "capture")

    def read_peak(self) -> float:
        """Return the highest sample since the last call, so that a meter misses none."""
        with self._peak_lock:
            peak, self._peak = self._peak, 0.0
        return peak

    def _run(self) -> None:
        while not DEVICE_LOCK.acquire(timeout=_POLL_S):
            if self._stopped.is_set():
                return
        try:
            self._record(_INPUT.load_sounddevice())
        except RecordingError as error:
            self.error = error
        finally:
            DEVICE_LOCK.release()

    def _record(self, sounddevice: Any) -> None:
        stream, rate = _open(sounddevice, self._device)
        channels = _Channels(stream.channels)
        try:
            stream.start()
            self._read(stream, rate, channels)
        except sounddevice.PortAudioError as error:
            self.error = RecordingError(f"The microphone failed or was unplugged: {error.args[0]}.")
        except RecordingError as error:
            self.error = error
        finally:
            if channels.frames:
                sound = Sound(channels.samples(channels.loudest), rate)
                self.take = Take(sound, self._has_gaps, str(self.error or ""), channels.loudest)
            with suppress(sounddevice.PortAudioError):
                stream.close()

    def _read(self, stream: Any, rate: int, channels: _Channels) -> None:
        """Read only the frames that are waiting, as a read from a lost device may never return."""
        received_at, is_last = time.monotonic(), False
        while not is_last:
            is_last = self._stopped.wait(_POLL_S)
            if frames := stream.read_available:
                block, overflowed = stream.read(frames)
                received_at = time.monotonic()
                self._has_gaps |= bool(overflowed)
                if self.keeps:
                    channels.add(block)
                with self._peak_lock:
                    self._peak = max(self._peak, float(np.abs(block).max()))
                self.duration_s += frames / rate
            elif time.monotonic() - received_at > STALL_S:
                raise RecordingError("The microphone sends no sound. It may have been unplugged.")
            if self.keeps and self.duration_s >= LONGEST_TAKE_S:
                raise RecordingError(f"A take ends after {LONGEST_TAKE_S / 60:g} minutes.")


def _open(sounddevice: Any, name: str | None) -> tuple[Any, int]:
    """Open as many inputs as the device allows, since a stream of n channels has its first n."""
    device = _INPUT.device(sounddevice, name)
    rate, most, reason = round(device["default_samplerate"]), device["max_input_channels"], ""
    for channels in (most, *(fewer for fewer in _FEWER_CHANNELS if fewer < most)):
        try:
            return sounddevice.InputStream(
                rate, device=device["index"], channels=channels, dtype="float32", latency=_BUFFER_S
            ), rate
        except sounddevice.PortAudioError as error:
            reason = reason or error.args[0]
    raise _INPUT.error_because(f"“{name or device['name']}” cannot be opened: {reason}")
