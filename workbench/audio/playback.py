"""Sound out through the default device. sounddevice is imported only when it is first needed."""

import threading
import time
from typing import Any

import numpy as np

from workbench._errors import WorkbenchError
from workbench.audio.sound import Sound, to_pcm

_BLOCK_S = 0.02  # how soon a stop is noticed
# PortAudio is not thread-safe, and some devices cannot be opened twice.
_DEVICE = threading.Lock()


class PlaybackError(WorkbenchError):
    """No sound can be played."""


def output_device() -> str:
    """The name of the device that sound will go to. Raises PlaybackError if there is none."""
    with _DEVICE:
        return str(_default_output(_sounddevice())["name"])


class Playback:
    """One sound, played on a thread of its own once any earlier one has ended or been stopped."""

    def __init__(self, sound: Sound) -> None:
        self.error: PlaybackError | None = None  # why it failed, once it has finished
        self._sound = sound
        self._stopped = threading.Event()
        self._heard_from: float | None = None
        self._written_s = 0.0
        self._thread = threading.Thread(target=self._run, name="playback")
        self._thread.start()

    @property
    def finished(self) -> bool:
        return not self._thread.is_alive()

    @property
    def position_s(self) -> float:
        """How much has been heard. Not every host API keeps a stream time, so this uses a clock."""
        if self._heard_from is None:
            return 0.0
        return min(max(time.monotonic() - self._heard_from, 0.0), self._written_s)

    def stop(self) -> None:
        """Returns at once."""
        self._stopped.set()

    def wait(self) -> None:
        self._thread.join()

    def _run(self) -> None:
        with _DEVICE:
            try:
                if not self._stopped.is_set():
                    self._play(_sounddevice())
            except PlaybackError as error:
                self.error = error

    def _play(self, sounddevice: Any) -> None:
        try:
            stream, rate, channels = _open(sounddevice, self._sound.rate)
            try:
                frames = np.repeat(
                    to_pcm(self._sound.resampled(rate).samples)[:, None], channels, 1
                )
                # Some hosts drop what is still in their buffer when a stream stops.
                frames = np.pad(frames, ((0, round(stream.latency * rate)), (0, 0)))
                block = round(_BLOCK_S * rate)
                stream.start()
                self._heard_from = time.monotonic() + stream.latency
                for first in range(0, len(frames), block):
                    if self._stopped.is_set():
                        return
                    stream.write(frames[first : first + block])
                    self._written_s = min((first + block) / rate, self._sound.duration_s)
                stream.stop()
            finally:
                stream.close()  # which discards whatever has not been played
        except sounddevice.PortAudioError as error:
            raise PlaybackError(f"The sound device failed: {error.args[0]}.") from error


def _sounddevice() -> Any:
    try:
        import sounddevice
    except OSError as error:
        raise PlaybackError(
            "Sound cannot be played, because the PortAudio library is missing "
            "(on Debian or Ubuntu: sudo apt install libportaudio2)."
        ) from error
    except Exception as error:  # its own error class cannot be named when its import has failed
        raise PlaybackError(f"Sound cannot be played: {error}.") from error
    return sounddevice


def _default_output(sounddevice: Any) -> Any:
    try:
        return sounddevice.query_devices(kind="output")
    except (sounddevice.PortAudioError, ValueError) as error:
        raise PlaybackError("Sound cannot be played, because no sound card was found.") from error


def _open(sounddevice: Any, wanted_rate: int) -> tuple[Any, int, int]:
    """A stream, its rate and its channels: the sound's own if the device takes them."""
    own_rate = round(_default_output(sounddevice)["default_samplerate"])
    *preferred, last = [(rate, count) for rate in (wanted_rate, own_rate) for count in (1, 2)]
    for rate, count in preferred:
        try:
            return sounddevice.OutputStream(rate, channels=count, dtype="int16"), rate, count
        except sounddevice.PortAudioError:
            continue
    return sounddevice.OutputStream(last[0], channels=last[1], dtype="int16"), *last
