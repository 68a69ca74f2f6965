import numpy as np
import soundfile

from workbench.synthesis.provenance import trace_unit


def test_a_unit_is_found_in_its_recording_at_the_time_that_is_given(say, voice, sample_takes):
    rendition = say("Go home.").renditions[0]
    unit = trace_unit(voice, rendition.units[3])
    (audio,) = (audio for audio, _, _ in sample_takes if unit.recording.endswith(audio.stem))
    recorded, rate = soundfile.read(audio)
    first, last = voice.marks[voice.units.spans[rendition.units[3]]]
    there = recorded[round(unit.start_s * rate) :][: last - first]
    assert np.corrcoef(there, voice.audio[first:last])[0, 1] > 0.9
