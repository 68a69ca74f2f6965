"""Sound in from a microphone. Whatever goes wrong, what has been captured is kept."""

import math
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from workbench._arrays import Floats
from workbench._errors import WorkbenchError
from workbench.audio.devices import DEVICE_LOCK, devices_by_name, load_sounddevice
from workbench.audio.sound import Sound

CLIPPING_PEAK = 0.99  # a converter's limit may lie a little under full scale
QUIET_DB = -36.0  # a peak below this leaves a 16-bit file ten bits or fewer
LONGEST_TAKE_S = 600.0  # so that a forgotten recorder does not fill the memory
STALL_S = 3.0  # some hosts report no error for an unplugged device, and just send nothing
_BUFFER_S = 0.2  # long enough to outlast a busy window
_POLL_S = 0.01
_FAILURE = "Nothing can be recorded"


class RecordingError(WorkbenchError):
    """No sound can be recorded, or no more."""


@dataclass(frozen=True)
class Inputs:
    default: str
    names: tuple[str, ...]


@dataclass(frozen=True)
class Take:
    sound: Sound
    has_gaps: bool = False  # the device's buffer overflowed
    interruption: str = ""  # why it ended, if nobody stopped it

    @property
    def peak(self) -> float:
        return float(np.abs(self.sound.samples).max(initial=0))

    @property
    def warnings(self) -> list[str]:
        """Reasons to record it again."""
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
    """Re full scale."""
    return 20 * math.log10(peak) if peak else -math.inf


def find_inputs(*, afresh: bool = False) -> Inputs:
    """Raises RecordingError if there is none. `afresh` also finds those plugged in since."""
    with DEVICE_LOCK:
        sounddevice = load_sounddevice(RecordingError, _FAILURE, afresh=afresh)
        default = str(_input(sounddevice, None)["name"])
        return Inputs(default, tuple(devices_by_name(sounddevice, "input")))


class Capture:
    """Records on a thread of its own, at the device's rate, until it is stopped.

    `device` is one of `Inputs.names`, or None for the default. Unless it `keeps` the sound, it
    only measures the level. It begins once any playback has ended, and none begins meanwhile.
    """

    def __init__(self, *, device: str | None = None, keeps: bool = True) -> None:
        self.keeps = keeps
        self.error: RecordingError | None = None  # why it ended, if nobody stopped it
        self.take: Take | None = None  # once it has finished, if it kept anything
        self.duration_s = 0.0
        self._device = device
        self._blocks: list[Floats] = []
        self._has_gaps = False
        self._peak, self._peak_lock = 0.0, threading.Lock()
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._run, name="capture")
        self._thread.start()

    @property
    def finished(self) -> bool:
        return not self._thread.is_alive()

    def read_peak(self) -> float:
        """The highest sample since the last call, so that a meter misses none."""
        with self._peak_lock:
            peak, self._peak = self._peak, 0.0
        return peak

    def stop(self) -> None:
        """Returns at once."""
        self._stopped.set()

    def wait(self) -> None:
        self._thread.join()

    def _run(self) -> None:
        while not DEVICE_LOCK.acquire(timeout=_POLL_S):
            if self._stopped.is_set():
                return
        try:
            self._record(load_sounddevice(RecordingError, _FAILURE))
        except RecordingError as error:
            self.error = error
        finally:
            DEVICE_LOCK.release()

    def _record(self, sounddevice: Any) -> None:
        stream, rate = _open(sounddevice, self._device)
        try:
            stream.start()
            self._read(stream, rate)
        except sounddevice.PortAudioError as error:
            self.error = RecordingError(f"The microphone failed or was unplugged: {error.args[0]}.")
        except RecordingError as error:
            self.error = error
        finally:
            if self._blocks:
                channels = np.concatenate(self._blocks)
                # Of an interface's two inputs, only one has the microphone.
                samples = channels[:, np.square(channels).sum(axis=0).argmax()]
                sound = Sound(np.ascontiguousarray(samples), rate)
                self.take = Take(sound, self._has_gaps, str(self.error or ""))
            with suppress(sounddevice.PortAudioError):
                stream.close()

    def _read(self, stream: Any, rate: int) -> None:
        """Only what is waiting, since a read from a device that has gone may never return."""
        heard_at, is_last = time.monotonic(), False
        while not is_last:
            is_last = self._stopped.wait(_POLL_S)
            if frames := stream.read_available:
                block, overflowed = stream.read(frames)
                heard_at = time.monotonic()
                self._has_gaps |= bool(overflowed)
                if self.keeps:
                    self._blocks.append(block)
                with self._peak_lock:
                    self._peak = max(self._peak, float(np.abs(block).max()))
                self.duration_s += frames / rate
            elif time.monotonic() - heard_at > STALL_S:
                raise RecordingError("The microphone sends no sound. It may have been unplugged.")
            if self.keeps and self.duration_s >= LONGEST_TAKE_S:
                raise RecordingError(f"A take ends after {LONGEST_TAKE_S / 60:g} minutes.")


def _input(sounddevice: Any, name: str | None) -> Any:
    try:
        if name is None:
            return sounddevice.query_devices(kind="input")
        return devices_by_name(sounddevice, "input")[name]
    except KeyError:
        raise RecordingError(f"{_FAILURE}, because “{name}” is not connected.") from None
    except (sounddevice.PortAudioError, ValueError) as error:
        raise RecordingError(f"{_FAILURE}, because no microphone was found.") from error


def _open(sounddevice: Any, name: str | None) -> tuple[Any, int]:
    device = _input(sounddevice, name)
    rate, reason = round(device["default_samplerate"]), ""
    for channels in (1, 2):
        try:
            return sounddevice.InputStream(
                rate, device=device["index"], channels=channels, dtype="float32", latency=_BUFFER_S
            ), rate
        except sounddevice.PortAudioError as error:
            reason = reason or error.args[0]
    raise RecordingError(f"{_FAILURE}, because “{device['name']}” cannot be opened: {reason}.")
