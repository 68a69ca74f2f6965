"""How often the first five alternatives differ audibly, measured from their samples.

python tests/benchmarks/variety.py SENTENCES [VOICE]
"""

import sys
from itertools import combinations
from pathlib import Path

import numpy as np
import parselmouth

import workbench

SEMITONES, SECONDS = 1.5, 0.08


def profile(alternative):
    """Each word's median pitch in semitones, and its length."""
    sound = parselmouth.Sound(alternative.samples.astype(float), alternative.sample_rate)
    pitch = sound.to_pitch_ac(0.01, 75, pitch_ceiling=500)
    f0_hz, times_s = pitch.selected_array["frequency"], pitch.xs()
    rows = []
    for word in alternative.words:
        in_word = f0_hz[(f0_hz > 0) & (times_s >= word.start) & (times_s < word.end)]
        rows.append(
            (
                12 * np.log2(np.median(in_word)) if len(in_word) >= 3 else np.nan,
                word.end - word.start,
            )
        )
    return np.array(rows)


def main(sentences, voice=None):
    synthesizer = workbench.Synthesizer(workbench.Voice.load(voice))
    differ, counts = [], []
    for line in filter(str.strip, Path(sentences).read_text("utf-8").splitlines()):
        alternatives = synthesizer.say(line).alternatives
        counts.append(len(alternatives))
        pairs = combinations(map(profile, alternatives[:5]), 2)
        differ += [(np.abs(a - b) >= (SEMITONES, SECONDS)).any() for a, b in pairs]
    print(f"{100 * np.mean(differ):.1f}% of {len(differ)} pairs differ")
    print(f"alternatives a sentence: mean {np.mean(counts):.1f}, fewest {min(counts)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
