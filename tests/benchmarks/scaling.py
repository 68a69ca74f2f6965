"""How time grows with the voice, and time and memory with the text.

python tests/benchmarks/scaling.py SENTENCES VOICE

The large voice is the given one's units ten times over, each copy a little different.
"""

import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from piper_comparison import lines_of, spread, timed

from workbench.languages import default_language
from workbench.synthesis.engine import Engine
from workbench.synthesis.settings import Settings
from workbench.text.reader import read
from workbench.voice.loading import load_voice
from workbench.voice.units import Measures, Units

TIMES, ROUNDS = 10, 5


def enlarged(voice):
    random = np.random.default_rng(0)

    def tiled(array, noise=0.0):
        copies = np.concatenate([array] * TIMES)
        if noise:
            copies += random.normal(0, noise, copies.shape).astype(array.dtype)
        copies.flags.writeable = False
        return copies

    units, original = voice.units, voice.units.measures
    measures = Measures(
        tiled(original.spectra, 0.5),
        tiled(original.pitch, 0.3),
        tiled(original.voicing),
        tiled(original.durations_s),
    )
    rest = (
        units.confusion,
        units.contexts,
        units.recordings,
        units.words,
        units.places,
        units.starts_s,
    )
    return replace(voice, units=Units(tiled(units.spans), measures, *map(tiled, rest)))


def voice_ratio(lines, voice):
    utterances = [read(line, default_language()).utterances[0] for line in lines]
    engines, spent = [Engine(voice), Engine(enlarged(voice))], [0.0, 0.0]
    for _ in range(2):  # the first round gathers each phone's units
        spent = [0.0, 0.0]
        for utterance in utterances:
            for index, engine in enumerate(engines):
                start = time.process_time()
                engine.speak(utterance, Settings())
                spent[index] += time.process_time() - start
    print(f"A voice {TIMES} times as large: {spent[1] / spent[0]:.2f} of the time a sentence")


def text_ratio(lines, voice):
    with tempfile.TemporaryDirectory() as folder:
        text, wav, runs = Path(folder, "in.txt"), Path(folder, "out.wav"), []
        for some in (lines[:1], lines, lines * TIMES) * ROUNDS:
            text.write_text(" ".join(some), "utf-8")
            say = ["say", "--file", text, "-o", wav, "--voice", voice]
            runs.append(
                (*timed([sys.executable, "-m", "workbench", *say]), wav.stat().st_size / 1e6)
            )
    start, short, long = np.array(runs).reshape(ROUNDS, 3, -1).transpose(1, 2, 0)
    ratio = (long[0] - start[0]) / (short[0] - start[0])
    print(f"A text {TIMES} times as long: {spread(ratio)} of the time, start-up apart")
    memory, audio = long[1:] - short[1:]
    print(f"  {spread(memory)} MB more memory, for {audio[0]:.0f} MB more audio")


if __name__ == "__main__":
    sentences, folder = sys.argv[1:]
    text_ratio(lines_of(sentences), folder)
    voice_ratio(lines_of(sentences), load_voice(folder))
