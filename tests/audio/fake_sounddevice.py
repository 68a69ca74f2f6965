"""Stands in for the sounddevice module, keeps what it is given to play, and has a microphone."""

import threading
import time
from collections import deque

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
        self.inputs = []  # the streams that have been opened to record
        self.overflowed = False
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
                "max_output_channels": 0 if name.endswith("icrophone") else 2,
                "max_input_channels": 2 if name.endswith("icrophone") else 0,
            }
            for index, name in enumerate(self._listed)
        ]
        if kind == "input":
            devices = [device for device in devices if device["max_input_channels"]]
            if not devices:
                raise PortAudioError("Error querying device -1")
        return devices[0] if kind else devices

    def OutputStream(self, rate, device, channels, dtype):
        if (self.rates and rate not in self.rates) or channels not in self.channels:
            raise PortAudioError("Invalid sample rate")
        self.streams.append(_Stream(self, rate, self._listed[device]))
        return self.streams[-1]

    def InputStream(self, rate, device, channels, dtype, latency):
        if (self.rates and rate not in self.rates) or channels not in self.channels:
            raise PortAudioError("Invalid number of channels")
        self.inputs.append(_Input(self, rate, self._listed[device], channels))
        return self.inputs[-1]


class _Input:
    """Gives what `hear` is given, on its last channel, and otherwise a frame of silence."""

    def __init__(self, device, rate, name, channels):
        self._device, self.rate, self.name, self._channels = device, rate, name, channels
        self.waiting = deque()
        self.closed = self.stalled = False

    def hear(self, samples):
        self.waiting.append(np.asarray(samples, np.float32))

    @property
    def read_available(self):
        if self._device.unplugged:
            raise PortAudioError("Device unavailable")
        return len(self.waiting[0]) if self.waiting else int(not self.stalled)

    def read(self, frames):
        block = np.zeros((frames, self._channels), np.float32)
        if self.waiting and len(self.waiting[0]) == frames:
            block[:, -1] = self.waiting.popleft()
        return block, self._device.overflowed

    def start(self):
        pass

    def close(self):
        self.closed = True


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
