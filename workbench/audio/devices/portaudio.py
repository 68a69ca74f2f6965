"""PortAudio, as playing and recording share it. sounddevice is imported when first needed."""

import threading
from itertools import chain, count
from typing import Any, Literal

from workbench.base.errors import WorkbenchError

# PortAudio is not thread-safe, and some devices cannot be opened twice.
DEVICE_LOCK = threading.Lock()
STUCK_THREADS: list[threading.Thread] = []  # in a call to a device that has gone
# PortAudio cannot read from or write to a stream of this host API: it has no blocking interface.
_CALLBACKS_ONLY = "Windows WDM-KS"


def load_sounddevice(
    error_type: type[WorkbenchError], failure: str, *, afresh: bool = False
) -> Any:
    """Import sounddevice, or raise `error_type` with a message that opens with `failure`.

    `afresh` finds newly plugged devices too. The caller must hold `DEVICE_LOCK`.
    """
    try:
        import sounddevice
    except OSError as error:
        raise error_type(
            f"{failure}, because the PortAudio library is missing "
            "(on Debian or Ubuntu: sudo apt install libportaudio2)."
        ) from error
    except Exception as error:  # its own error class cannot be named when its import has failed
        raise error_type(f"{failure}: {error}.") from error
    if afresh and may_restart():  # PortAudio lists its devices only when it starts
        try:
            sounddevice._terminate()
            sounddevice._initialize()
        except sounddevice.PortAudioError as error:
            raise error_type(f"{failure}: {error.args[0]}.") from error
    return sounddevice


def may_restart() -> bool:
    """Return whether PortAudio can restart without freeing a stream under a stuck thread."""
    return not any(thread.is_alive() for thread in STUCK_THREADS)


def devices_by_name(sounddevice: Any, direction: Literal["input", "output"]) -> dict[str, Any]:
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


def listed_name(device: Any, devices: dict[str, Any]) -> str:
    """Return the name that a device has in the result of `devices_by_name`."""
    names = (name for name, listed in devices.items() if listed["index"] == device["index"])
    return next(names, str(device["name"]))
