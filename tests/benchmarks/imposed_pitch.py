"""How far the F0 that Praat reads back is from the contour that the diphone engine imposed.

python tests/benchmarks/imposed_pitch.py SENTENCES VOICE
"""

import sys
from pathlib import Path

import numpy as np

from workbench.audio.contour import semitones
from workbench.audio.pitch import PitchLimits, track_pitch
from workbench.languages import default_language
from workbench.synthesis.engine import Engine
from workbench.synthesis.settings import ContourModel, EngineKind, Settings
from workbench.text.reader import read
from workbench.voice.loading import load_voice


def main(sentences, voice):
    engine = Engine(load_voice(voice))
    lines = list(filter(str.strip, Path(sentences).read_text("utf-8").splitlines()))
    for model in ContourModel:
        settings, errors = Settings(k=1, engine=EngineKind.DIPHONE, contour=model), []
        for line in lines:
            best = engine.speak(read(line, default_language()).utterances[0], settings).renditions[
                0
            ]
            pitch = track_pitch(best.sound, PitchLimits(75, 600))
            imposed_hz = np.interp(pitch.times_s, best.contour.times_s, best.contour.f0_hz)
            errors += abs(semitones(pitch.f0_hz / imposed_hz, 1)).tolist()
        median, high = np.nanpercentile(errors, [50, 90])
        print(f"{model}: median {median:.2f} semitones, 90% within {high:.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
