"""PortAudio, as playing and recording share it. sounddevice is imported when first needed."""

import threading
from typing import Any, Literal

from workbench._errors import WorkbenchError

# PortAudio is not thread-safe, and some devices cannot be opened twice.
DEVICE_LOCK = threading.Lock()
STUCK: list[threading.Thread] = []  # in a call to a device that has gone


def load_sounddevice(kind: type[WorkbenchError], failure: str, *, afresh: bool = False) -> Any:
    """Raises `kind`, with a message that opens with `failure`.

    `afresh` also finds devices plugged in since. Hold `DEVICE_LOCK`.
    """
    try:
        import sounddevice
    except OSError as error:
        raise kind(
            f"{failure}, because the PortAudio library is missing "
            "(on Debian or Ubuntu: sudo apt install libportaudio2)."
        ) from error
    except Exception as error:  # its own error class cannot be named when its import has failed
        raise kind(f"{failure}: {error}.") from error
    if afresh and may_restart():  # PortAudio lists its devices only when it starts
        try:
            sounddevice._terminate()
            sounddevice._initialize()
        except sounddevice.PortAudioError as error:
            raise kind(f"{failure}: {error.args[0]}.") from error
    return sounddevice


def may_restart() -> bool:
    """Restarting PortAudio would free the stream under a thread that is stuck in it."""
    return not any(thread.is_alive() for thread in STUCK)


def devices_by_name(sounddevice: Any, direction: Literal["input", "output"]) -> dict[str, Any]:
    """Windows lists a device under each host API. The first is the one that its default uses."""
    devices: dict[str, Any] = {}
    for device in sounddevice.query_devices():
        if device[f"max_{direction}_channels"]:
            devices.setdefault(device["name"], device)
    return devices
