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
        phone - int(np.searchsorted(voice.units.recordings, recording)),
        PHONES[voice.units.contexts[phone, Column.PHONE]].name,
        half,
    )


def find_unit(voice: VoiceData, name: UnitName) -> int | None:
    """None if the voice has no such unit."""
    for recording, source in enumerate(voice.description.sources):
        if source.name == name.recording:
            first = int(np.searchsorted(voice.units.recordings, np.int32(recording)))
            unit = 2 * (first + name.phone) + name.half
            if 0 <= unit < len(voice.units.spans) and name_unit(voice, unit) == name:
                return unit
    return None
