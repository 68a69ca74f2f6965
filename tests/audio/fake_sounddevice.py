"""Stands in for the sounddevice module, and keeps what it is given to play."""

import threading
import time

import numpy as np

_BLOCKS_AT_ONCE = 1000  # later ones take their time, or a loop would fill the memory


class PortAudioError(Exception):
    pass


class FakeSounddevice:
    PortAudioError = PortAudioError

    def __init__(self):
        self.has_card = True
        self.rates = None  # all of them
        self.channels = (1, 2)
        self.unplugged = False
        self.flowing = threading.Event()  # clear it to hold a stream after its first block
        self.flowing.set()
        self.streams = []
        self.connected = ["Test speakers", "Microphone", "Headphones"]
        self._initialize()

    def _terminate(self):
        self._listed = ()

    def _initialize(self):
        self._listed = tuple(self.connected)

    def query_devices(self, kind=None):
        if not self.has_card:
            raise PortAudioError("Error querying device -1")
        devices = [
            {
                "name": name,
                "index": index,
                "default_samplerate": 48000.0,
                "max_output_channels": 0 if name == "Microphone" else 2,
            }
            for index, name in enumerate(self._listed)
        ]
        return devices[0] if kind else devices

    def OutputStream(self, rate, device, channels, dtype):
        if (self.rates and rate not in self.rates) or channels not in self.channels:
            raise PortAudioError("Invalid sample rate")
        self.streams.append(_Stream(self, rate, self._listed[device]))
        return self.streams[-1]


class _Stream:
    latency = 0.0

    def __init__(self, device, rate, name):
        self._device, self.rate, self.name = device, rate, name
        self.blocks = []
        self.has_begun = threading.Event()
        self.began = None  # by the clock and in CPU time
        self.drained = self.closed = False

    @property
    def frames(self):
        return np.concatenate(self.blocks)

    def start(self):
        self.blocks.clear()

    def write(self, block):
        if self._device.unplugged:
            raise PortAudioError("Device unavailable")
        self.blocks.append(block)
        self.began = self.began or (time.perf_counter(), time.process_time())
        self.has_begun.set()
        self._device.flowing.wait()
        if len(self.blocks) > _BLOCKS_AT_ONCE:
            time.sleep(len(block) / self.rate)

    def stop(self):
        self.drained = True

    def close(self):
        self.closed = True


class NoPortAudio:
    """An import hook under which sounddevice fails as it does without its library."""

    def find_spec(self, name, path, target=None):
        if name == "sounddevice":
            raise OSError("PortAudio library not found")
