"""Between a unit's number in one build of a voice, and its lasting name."""

import numpy as np

from workbench.synthesis.edits import UnitName
from workbench.voice.contexts import PHONES, Column
from workbench.voice.voice import VoiceData


def name_unit(voice: VoiceData, unit: int) -> UnitName:
    phone, half = divmod(int(unit), 2)
    recording = voice.units.recordings[phone]
    return UnitName(
        voice.description.sources[recording].name,
        int(voice.units.places[phone]),
        PHONES[voice.units.contexts[phone, Column.PHONE]].name,
        half,
    )


def find_unit(voice: VoiceData, name: UnitName) -> int | None:
    """None if the voice has no such unit."""
    units = voice.units
    for recording, source in enumerate(voice.description.sources):
        if source.name == name.recording:
            first, last = units.recordings.searchsorted(np.array([0, 1], np.int32) + recording)
            for phone in first + np.flatnonzero(units.places[first:last] == name.phone):
                unit = 2 * int(phone) + name.half
                # A compact voice lacks the audio of its diphones' outer halves.
                if (
                    name.half in (0, 1)
                    and name_unit(voice, unit) == name
                    and np.ptp(units.spans[unit])
                ):
                    return unit
    return None
