"""Stands in for the sounddevice module, keeps what it is given to play, and has a microphone."""

import threading
import time
from collections import deque
from dataclasses import dataclass

import numpy as np

_BLOCKS_AT_ONCE = 1000  # later ones take their time, or a loop would fill the memory
HOST_APIS = ("MME", "Windows DirectSound", "Windows WASAPI", "Windows WDM-KS")


@dataclass(eq=False)
class Card:
    """One entry in PortAudio's list of devices."""

    name: str
    inputs: int = 0
    outputs: int = 0
    api: str = HOST_APIS[0]
    socket: int = 1  # the input that the microphone is plugged into
    is_default: bool = False


class PortAudioError(Exception):
    pass


class FakeSounddevice:
    PortAudioError = PortAudioError

    def __init__(self):
        self.has_card = True
        self.rates = None  # all of them
        self.channels = None  # any number that the device has
        self.unplugged = False
        self.flowing = threading.Event()  # clear it to hold a stream after its first block
        self.flowing.set()
        self.streams = []
        self.connected = ["Test speakers", "Microphone", "Headphones"]  # names, or Cards
        self.inputs = []  # the streams that have been opened to record
        self.overflowed = False
        self._initialize()

    def _terminate(self):
        self._listed = ()

    def _initialize(self):
        self._listed = tuple(c if isinstance(c, Card) else _card(c) for c in self.connected)

    def query_hostapis(self):
        return tuple({"name": name} for name in HOST_APIS)

    def query_devices(self, kind=None):
        if not self.has_card:
            raise PortAudioError("Error querying device -1")
        devices = [
            {
                "name": card.name,
                "index": index,
                "hostapi": HOST_APIS.index(card.api),
                "default_samplerate": 48000.0,
                "max_output_channels": card.outputs,
                "max_input_channels": card.inputs,
            }
            for index, card in enumerate(self._listed)
        ]
        if kind is None:
            return devices
        fitting = [device for device in devices if device[f"max_{kind}_channels"]]
        if not fitting:
            raise PortAudioError("Error querying device -1")
        return max(fitting, key=lambda device: self._listed[device["index"]].is_default)

    def OutputStream(self, rate, device, channels, dtype):
        card = self._listed[device]
        self._check(card, rate, channels, card.outputs)
        self.streams.append(_Stream(self, rate, card))
        return self.streams[-1]

    def InputStream(self, rate, device, channels, dtype, latency):
        card = self._listed[device]
        self._check(card, rate, channels, card.inputs)
        self.inputs.append(_Input(self, rate, card, channels))
        return self.inputs[-1]

    def _check(self, card, rate, channels, most):
        if not 0 < channels <= most or (self.channels and channels not in self.channels):
            raise PortAudioError("Invalid number of channels")
        if self.rates and rate not in self.rates:
            raise PortAudioError("Invalid sample rate")
        if card.api == "Windows WDM-KS":
            raise PortAudioError("Unanticipated host error: 'Blocking API not supported yet'")


def _card(name):
    return Card(name, inputs=2) if name.endswith("icrophone") else Card(name, outputs=2)


class _Input:
    """Gives what `hear` is given, and otherwise a frame of silence.

    As in PortAudio, a stream of n channels has the device's first n inputs, and mixes in no other.
    """

    def __init__(self, device, rate, card, channels):
        self._device, self.rate, self.channels = device, rate, channels
        self.card, self.name = card, card.name
        self.waiting = deque()
        self.closed = self.stalled = False

    def hear(self, samples):
        """Samples come through the microphone; a table of them has a column for each input."""
        block = np.asarray(samples, np.float32)
        if block.ndim == 1:
            block = np.outer(block, np.arange(self.card.inputs) == self.card.socket - 1)
        self.waiting.append(block)

    @property
    def read_available(self):
        if self._device.unplugged:
            raise PortAudioError("Device unavailable")
        return len(self.waiting[0]) if self.waiting else int(not self.stalled)

    def read(self, frames):
        block = np.zeros((frames, self.channels), np.float32)
        if self.waiting and len(self.waiting[0]) == frames:
            block[:] = self.waiting.popleft()[:, : self.channels]
        return block, self._device.overflowed

    def start(self):
        pass

    def close(self):
        self.closed = True


class _Stream:
    latency = 0.0

    def __init__(self, device, rate, card):
        self._device, self.rate, self.card, self.name = device, rate, card, card.name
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
