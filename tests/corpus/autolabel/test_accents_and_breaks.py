import numpy as np
import pytest

from tests.in_english import read_transcript
from workbench.audio.contour import Melody, semitones
from workbench.audio.pitch import Pitch
from workbench.audio.sound import Sound
from workbench.corpus.annotation.tiers import AlignedWord
from workbench.corpus.autolabel.accents_and_breaks import label_speaker, measure_cues
from workbench.corpus.autolabel.phrase_ends import label_phrase_ends, measure_endings
from workbench.languages import default_language
from workbench.text.tones import TOBI
from workbench.text.utterance import Break


def label(text, contours, median_hz, pause_after=None):
    """Labels for words of 0.3 s whose pitch, in semitones, goes straight between two values."""
    words, f0_hz, at = [], [], 0.0
    for index, (word, (start, end)) in enumerate(zip(read_transcript(text), contours, strict=True)):
        words.append(AlignedWord(word, tuple(np.linspace(at, at + 0.3, len(word.phones) + 1))))
        f0_hz += list(median_hz * 2 ** (np.linspace(start, end, 30) / 12))
        f0_hz += [np.nan] * 20 * (index == pause_after)
        at = len(f0_hz) / 100
    pitch = Pitch(np.arange(len(f0_hz)) / 100, np.array(f0_hz), *np.empty((3, 0)))
    sound = Sound(np.full(len(f0_hz) * 160, 0.1, np.float32), 16000)
    sure = np.zeros(len(f0_hz), bool)
    melody = Melody(pitch.times_s, semitones(pitch.f0_hz), np.zeros(len(f0_hz)), sure, sure)
    ends = label_phrase_ends([measure_endings(words, melody, default_language().phone_set)], TOBI)
    return label_speaker([measure_cues(words, sound, pitch.times_s, pitch.f0_hz)], ends, TOBI)[0]


FLAT = (0, 0)


@pytest.mark.parametrize("median_hz", [95, 210])
def test_accents_and_breaks_come_from_the_audio(median_hz):
    labels = label("moon moon moon moon.", [FLAT, (2, 6), FLAT, (3, -4)], median_hz, pause_after=1)
    assert labels.accents[:3] == (None, TOBI.usual_accent, None)
    assert labels.breaks == (Break.NONE, Break.PHRASE, Break.NONE, Break.PHRASE)


@pytest.mark.parametrize("median_hz", [95, 210])
@pytest.mark.parametrize(
    ("mark", "ending", "tone"),
    [
        ("?", (0, 8), TOBI.question),
        ("?", (1, -5), TOBI.statement),
        (".", (0, 8), TOBI.question),
        (".", (1, -5), TOBI.statement),
        ("[L-H%]", (-4, 1), TOBI.continuation),
    ],
)
def test_a_written_tone_stands_only_if_it_was_spoken(median_hz, mark, ending, tone):
    assert label(f"Is Ron alone{mark}", [FLAT, FLAT, ending], median_hz).tones == (None, None, tone)
