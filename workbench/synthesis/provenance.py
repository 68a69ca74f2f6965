"""Where a voice's unit came from, its lasting name, and its sound in its recording."""

from dataclasses import dataclass

import numpy as np

from workbench.audio.sound import FULL_SCALE, Sound
from workbench.audio.splice import faded_out
from workbench.synthesis.edits import UnitName
from workbench.voice.contexts import Column
from workbench.voice.voice import VoiceData


@dataclass(frozen=True)
class Provenance:
    phone: str  # or the name of silence
    first_half: bool
    recording: str
    start_s: float  # in that recording
    duration_s: float
    words: tuple[str, ...]  # of that recording
    word: int | None  # the one that it was cut from; None in a pause

    @property
    def cut_from(self) -> str:
        return "a pause" if self.word is None else self.words[self.word]

    @property
    def among_neighbours(self) -> str:
        """The unit's word between its neighbours: enough to tell one "the" from another."""
        if (at := self.word) is None:
            return self.cut_from
        return " ".join([*self.words[:at][-1:], f"[{self.cut_from}]", *self.words[at + 1 :][:1]])


def trace_unit(voice: VoiceData, unit: int) -> Provenance:
    phone, half = divmod(unit, 2)
    source = voice.description.sources[voice.units.recordings[phone]]
    rate, word = voice.description.sample_rate, int(voice.units.words[phone])
    first, last = voice.marks[voice.units.spans[unit]].tolist()
    return Provenance(
        phone=voice.phones.names[voice.units.contexts[phone, Column.PHONE]],
        first_half=half == 0,
        recording=source.name,
        start_s=float(voice.units.starts_s[unit]),
        duration_s=(last - first) / rate,
        words=source.words,
        word=word if word >= 0 else None,
    )


def name_unit(voice: VoiceData, unit: int) -> UnitName:
    phone, half = divmod(int(unit), 2)
    recording = voice.units.recordings[phone]
    return UnitName(
        voice.description.sources[recording].name,
        int(voice.units.places[phone]),
        voice.phones.names[voice.units.contexts[phone, Column.PHONE]],
        half,
    )


def find_unit(voice: VoiceData, name: UnitName) -> int | None:
    """Return the number of the unit with that name, or None if the voice has none."""
    units = voice.units
    for recording, source in enumerate(voice.description.sources):
        if source.name == name.recording and name.half in (0, 1):
            first, last = units.recordings.searchsorted(np.array([0, 1], np.int32) + recording)
            for phone in first + np.flatnonzero(units.places[first:last] == name.phone):
                unit = 2 * int(phone) + name.half
                # A compact voice lacks the audio of its diphones' outer halves.
                if name_unit(voice, unit) == name and np.ptp(units.spans[unit]):
                    return unit
    return None


def in_its_recording(voice: VoiceData, unit: int) -> tuple[Sound, float, float]:
    """Return the unit's word with its neighbours, and the unit's start and end in that sound."""
    units, rate, phone = voice.units, voice.description.sample_rate, unit // 2
    phones = np.flatnonzero(units.recordings == units.recordings[phone])
    words = np.maximum.accumulate(units.words[phones])  # a silence goes with the word before it
    near = phones[np.abs(words - words[phone - phones[0]]) <= 1]
    first, last = voice.marks[[units.spans[2 * near[0], 0], units.spans[2 * near[-1] + 1, 1]]]
    start_s, end_s = ((voice.marks[units.spans[unit]] - first) / rate).tolist()
    return Sound((voice.audio[first:last] / FULL_SCALE).astype(np.float32), rate), start_s, end_s


def in_its_diphone(voice: VoiceData, unit: int) -> Sound:
    """Return the diphone that the unit is half of, which is all that a compact voice has of it."""
    first, rate = unit - 1 + unit % 2, voice.description.sample_rate
    start, end = voice.marks[[voice.units.spans[first, 0], voice.units.spans[first + 1, 1]]]
    samples = (voice.audio[start:end] / FULL_SCALE).astype(np.float32)
    return Sound(faded_out(faded_out(samples[::-1], rate)[::-1], rate), rate)
