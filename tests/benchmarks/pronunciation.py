"""What the spontaneous style costs, and how much it changes.

python tests/benchmarks/pronunciation.py [SENTENCES]
"""

import sys
import time
from pathlib import Path

import numpy as np
from rapidfuzz.distance import Levenshtein

from workbench.languages import default_language
from workbench.prosody.alternatives import find_alternatives
from workbench.synthesis.spontaneous import with_reductions
from workbench.text.phones import without_stress
from workbench.text.reader import read


def phones(symbolic):
    """Each word's, as the likeliest alternative says it."""
    best = symbolic.alternatives[0]
    return [
        [without_stress(phone) for syllable in syllables for phone in syllable.phones]
        for word, accent in zip(best.utterance.words, best.accents, strict=True)
        for syllables in [word.accented_syllables if accent else word.syllables]
    ]


def timed_ms(symbolic, casualness):
    start_s = time.process_time()
    reduced = with_reductions(symbolic, casualness, default_language().phone_set.speakable)
    return 1000 * (time.process_time() - start_s), reduced


def main(path):
    lines = filter(str.strip, path.read_text("utf-8").splitlines())
    searches = [
        find_alternatives(read(line, default_language()).utterances[0], 20) for line in lines
    ]
    careful = [word for symbolic in searches for word in phones(symbolic)]
    print(f"Model: {default_language().conversation.weights.stat().st_size / 1e6:.2f} MB")
    print(f"First use: {timed_ms(searches[0], 0.5)[0]:.0f} ms of CPU")
    for casualness in (0.2, 0.5, 1.0):
        times_ms, reduced = zip(
            *(timed_ms(symbolic, casualness) for symbolic in searches), strict=True
        )
        casual = [word for symbolic in reduced for word in phones(symbolic)]
        edits = np.array(list(map(Levenshtein.distance, careful, casual)))
        print(
            f"Casualness {casualness}: median {np.median(times_ms):.1f} ms of CPU a sentence, "
            f"at most {max(times_ms):.1f}; changes {edits.sum() / sum(map(len, careful)):.1%} "
            f"of phones and {(edits > 0).mean():.0%} of words"
        )


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("tuning_sentences.txt"))
