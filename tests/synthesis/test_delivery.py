import re

import numpy as np
import pytest


def prosody(attribute):
    return f"<speak><prosody {attribute}>We are all alone now.</prosody></speak>"


def test_a_volume_that_would_clip_is_reported_with_what_was_reached(say):
    plain, loud = (say(prosody(f'volume="+{db}dB"'), k=1) for db in (0, 20))
    levels = [readings.renditions[0].sound.samples.std() for readings in (loud, plain)]
    (warning,) = loud.warnings
    reached_db = int(re.search(r"asks for \+20 dB, and gets \+(\d+) dB", warning)[1])
    assert reached_db == pytest.approx(20 * np.log10(levels[0] / levels[1]), abs=1)


@pytest.mark.parametrize("pitch", ["900Hz", "40Hz", "-300Hz"])
def test_a_pitch_in_hertz_that_is_out_of_reach_is_reported(say, pitch):
    (warning,) = say(prosody(f'pitch="{pitch}"'), k=1).warnings
    assert "more than an octave" in warning


def test_prosody_is_said_to_be_ignored_only_when_shaping_is_off(say):
    text = prosody('pitch="220Hz" volume="+2dB"')
    assert say(text, k=1).warnings == ()
    assert "shaping is off" in say(text, k=1, shaping=False).warnings[0]
