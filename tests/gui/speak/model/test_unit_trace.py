import numpy as np
import soundfile

from workbench.gui.speak.model.unit_trace import trace_unit


def test_a_unit_is_found_in_its_recording_at_the_time_that_is_given(say, sample_takes):
    rendition = say("Go home.").renditions[0]
    unit, voice = trace_unit(rendition.voice, rendition.selection.units[3]), rendition.voice
    (audio,) = (audio for audio, _, _ in sample_takes if unit.recording.endswith(audio.stem))
    recorded, rate = soundfile.read(audio)
    first, last = voice.marks[voice.units.spans[rendition.selection.units[3]]]
    there = recorded[round(unit.start_s * rate) :][: last - first]
    assert np.corrcoef(there, voice.audio[first:last])[0, 1] > 0.9
