"""How often the first five alternatives differ audibly, measured from their samples.

python tests/benchmarks/variety.py SENTENCES [VOICE]
"""

import sys
from itertools import combinations
from pathlib import Path

import numpy as np
import parselmouth

from workbench.audio.psola import Changes
from workbench.synthesis.engine import Engine
from workbench.synthesis.settings import Settings
from workbench.text.reader import read
from workbench.voice.loading import load_voice, sample_voice

SEMITONES, SECONDS = 1.5, 0.08


def profile(rendition):
    """Each word's median pitch in semitones, and its length."""
    sound = parselmouth.Sound(rendition.sound.samples.astype(float), rendition.rate)
    pitch = sound.to_pitch_ac(0.01, 75, pitch_ceiling=500)
    f0_hz, times_s = pitch.selected_array["frequency"], pitch.xs()
    rows = []
    for word in rendition.words:
        in_word = f0_hz[(f0_hz > 0) & (times_s >= word.start_s) & (times_s < word.end_s)]
        rows.append(
            (
                12 * np.log2(np.median(in_word)) if len(in_word) >= 3 else np.nan,
                word.end_s - word.start_s,
            )
        )
    return np.array(rows)


def unshaped(rendition):
    size = len(rendition.speech.f0_hz)
    return rendition.with_changes(Changes(np.zeros(size), np.ones(size), np.zeros(size)))


def pairs_differ(renditions):
    pairs = combinations(map(profile, renditions), 2)
    return [(np.abs(a - b) >= (SEMITONES, SECONDS)).any() for a, b in pairs]


def main(sentences, voice=None):
    engine = Engine(load_voice(voice) if voice else sample_voice())
    shaped, as_selected, counts = [], [], []
    for line in filter(str.strip, Path(sentences).read_text("utf-8").splitlines()):
        utterance = read(line, engine.voice.language).utterances[0]
        renditions = engine.speak(utterance, Settings()).renditions
        counts.append(len(renditions))
        shaped += pairs_differ(renditions[:5])
        as_selected += pairs_differ(map(unshaped, renditions[:5]))
    print(f"{100 * np.mean(shaped):.1f}% of {len(shaped)} pairs differ")
    print(f"{100 * np.mean(as_selected):.1f}% differ in their units alone, before shaping")
    print(f"renditions a sentence: mean {np.mean(counts):.1f}, fewest {min(counts)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
