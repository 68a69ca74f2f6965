"""How closely `say --like` follows each reading of a corpus, with F0 read back from both sounds.

python tests/benchmarks/imitation.py CORPUS VOICE
"""

import sys
from pathlib import Path

import numpy as np

from workbench import WorkbenchError
from workbench.audio.pitch import PitchLimits, track_pitch
from workbench.audio.sound import read_sound
from workbench.corpus.alignment.aligned_reading import analyse_reading
from workbench.corpus.layout.discovery import open_corpus
from workbench.languages import default_language
from workbench.synthesis.engine import Engine
from workbench.synthesis.passages.speaking import speak
from workbench.synthesis.settings import Settings
from workbench.synthesis.transfer.imitation import like
from workbench.text.reader import read
from workbench.voice.loading import load_voice

LIMITS = PitchLimits(75, 600)  # Praat's defaults


def correlations(engine, recording):
    """The result's log F0 against the copied contour, and against a raw track of the reading.

    They are compared frame by frame, each word's time being mapped linearly.
    """
    passage, sound = read(recording.text, default_language()), read_sound(recording.audio)
    reading = analyse_reading(
        sound, [w for utterance in passage.utterances for w in utterance.words]
    )
    passage, edits = like(engine, passage, Settings(k=1), recording.audio)
    copy = speak(engine, passage, Settings(k=1), edits).renditions[0]
    edges = [np.ravel([(w.start_s, w.end_s) for w in speech.words]) for speech in (reading, copy)]
    ours, found = track_pitch(copy.render(), LIMITS), []
    for theirs in (reading, track_pitch(sound, LIMITS)):
        f0_hz = np.interp(np.interp(theirs.times_s, *edges), ours.times_s, ours.f0_hz)
        both = np.isfinite(f0_hz) & np.isfinite(theirs.f0_hz)
        found.append(np.corrcoef(np.log(f0_hz[both]), np.log(theirs.f0_hz[both]))[0, 1])
    return found


def main(corpus, voice):
    engine, rows = Engine(load_voice(voice)), []
    for recording in open_corpus(Path(corpus)).recordings:
        try:
            rows.append(correlations(engine, recording))
        except WorkbenchError as error:
            print(recording.name, error)
    for name, scores in zip(("copied contour", "raw track"), np.transpose(rows), strict=True):
        reached = f"{(scores >= 0.9).sum()} of {len(scores)} reach 0.9"
        print(f"{name}: median {np.median(scores):.3f}, lowest {scores.min():.3f}, {reached}")


if __name__ == "__main__":
    main(*sys.argv[1:])
