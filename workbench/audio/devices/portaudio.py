"""PortAudio, as playing and recording share it. sounddevice is imported when first needed."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain, count
from typing import Any, Literal

from workbench.base.errors import WorkbenchError

# PortAudio is not thread-safe, and some devices cannot be opened twice.
DEVICE_LOCK = threading.Lock()
STUCK_THREADS: list[threading.Thread] = []  # in a call to a device that has gone
# PortAudio cannot read from or write to a stream of this host API: it has no blocking interface.
_CALLBACKS_ONLY = "Windows WDM-KS"


@dataclass(frozen=True)
class DeviceNames:
    default: str
    names: tuple[str, ...]


@dataclass(frozen=True)
class Direction:
    """Input or output: its devices, and how a failure to find one is reported."""

    kind: Literal["input", "output"]
    error_type: type[WorkbenchError]
    failure: str  # how each message opens
    hardware: str  # what a message calls a device

    def list_devices(self, *, afresh: bool = False) -> DeviceNames:
        """Name the devices, or raise `error_type`. `afresh` finds newly plugged ones too."""
        with DEVICE_LOCK:
            sounddevice = self.load_sounddevice(afresh=afresh)
            default, devices = self.device(sounddevice, None), _by_name(sounddevice, self.kind)
        names = (name for name, device in devices.items() if device["index"] == default["index"])
        return DeviceNames(next(names, str(default["name"])), tuple(devices))

    def load_sounddevice(self, *, afresh: bool = False) -> Any:
        """Return the sounddevice module. The caller must hold `DEVICE_LOCK`."""
        try:
            import sounddevice
        except OSError as error:
            raise self.error_because(
                "the PortAudio library is missing "
                "(on Debian or Ubuntu: sudo apt install libportaudio2)"
            ) from error
        except Exception as error:  # its own error class cannot be named when its import has failed
            raise self.error_type(f"{self.failure}: {error}.") from error
        if afresh and may_restart():  # PortAudio lists its devices only when it starts
            try:
                sounddevice._terminate()
                sounddevice._initialize()
            except sounddevice.PortAudioError as error:
                raise self.error_type(f"{self.failure}: {error.args[0]}.") from error
        return sounddevice

    def device(self, sounddevice: Any, name: str | None) -> Any:
        """Return the device that has one of `DeviceNames.names`, or the default for None."""
        try:
            if name is None:
                return sounddevice.query_devices(kind=self.kind)
            return _by_name(sounddevice, self.kind)[name]
        except KeyError:
            raise self.error_because(f"“{name}” is not connected") from None
        except (sounddevice.PortAudioError, ValueError) as error:
            raise self.error_because(f"no {self.hardware} was found") from error

    def error_because(self, reason: str) -> WorkbenchError:
        return self.error_type(f"{self.failure}, because {reason}.")


class DeviceThread:
    """A use of a device, on a thread that starts at once. A subclass calls `__init__` last."""

    def __init__(self, run: Callable[[], None], name: str) -> None:
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=run, name=name)
        self._thread.start()

    @property
    def finished(self) -> bool:
        return not self._thread.is_alive()

    def stop(self) -> None:
        """Ask the thread to stop, without waiting for it."""
        self._stopped.set()

    def wait(self) -> None:
        self._thread.join()


def may_restart() -> bool:
    """Return whether PortAudio can restart without freeing a stream under a stuck thread."""
    return not any(thread.is_alive() for thread in STUCK_THREADS)


def _by_name(sounddevice: Any, direction: Literal["input", "output"]) -> dict[str, Any]:
    """Return every device that can be used, each under a name that no other has.

    A name is what is remembered, since indices change as devices come and go. The first device of
    a name keeps it plain. Windows lists a device again under each host API, which is then added
    to the name, and the second of two identical devices gets a number.
    """
    apis = [api["name"] for api in sounddevice.query_hostapis()]
    usable = [
        device
        for device in sounddevice.query_devices()
        if device[f"max_{direction}_channels"] and apis[device["hostapi"]] != _CALLBACKS_ONLY
    ]
    firsts = {device["name"]: device for device in reversed(usable)}
    devices: dict[str, Any] = {}
    for device in usable:
        name, first = device["name"], firsts[device["name"]]
        if device is not first:
            if device["hostapi"] != first["hostapi"]:
                name += f" ({apis[device['hostapi']]})"
            names = chain([name], (f"{name} ({number})" for number in count(2)))
            name = next(free for free in names if free not in firsts and free not in devices)
        devices[name] = device
    return devices
